using GridOps.Actors;
using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;
using GridOps.Telemetry;

namespace GridOps.Web;

/// <summary>The simulated time that a console covers, and the seconds between two points of its trends.</summary>
internal sealed record Stretch(int Start, int End, int StepSeconds, bool IsOver);

internal sealed record LineView(string Status, double Flow, double? Loading, double? Limit = null, double? Emergency = null);

/// <param name="Island">Its place among the state's islands.</param>
internal sealed record BusView(double Load, double Shed, bool Dark, int Island);

/// <param name="FrequencyHz">0 where it is dark.</param>
internal sealed record IslandView(double FrequencyHz, double LoadMw, double GenerationMw);

/// <param name="Element">The unit, line or bus that it concerns, if any.</param>
internal sealed record AlarmView(int Number, string Time, string Text, bool Acknowledged, string Priority, string Element);

/// <param name="Seconds">For how long it has lasted.</param>
/// <param name="TripsIn">The seconds until its relay acts, where it would.</param>
internal sealed record OverloadView(string Name, double Flow, double Limit, double? Emergency, int Seconds, double? TripsIn);

/// <summary>The grid now. docs/drills.md describes it.</summary>
internal sealed record StateView(string Time, int Seconds, int Start, int End, DrillStatus Status, bool Over, TrendPoint Now)
{
    private const int MostTrendPoints = 240;
    private const int MostOutages = 12;
    private const int MostAlarms = 200;

    public long Version { get; init; }

    public bool Automatic { get; init; }

    public bool Deploying { get; init; }

    public bool Agc { get; init; }

    /// <summary>Whether the operator may pause and run the clock.</summary>
    public bool MayPause { get; init; }

    public double ShedMw { get; init; }

    public int AlertDue { get; init; }

    public int AlertDeclared { get; init; }

    /// <summary>Seconds since a reportable event, while the ACE has not recovered.</summary>
    public int? Recovering { get; init; }

    /// <summary>Seconds since a reportable event, while the reserve is not restored.</summary>
    public int? Unrestored { get; init; }

    /// <summary>Those of them that lie past the first 15 minutes.</summary>
    public int? Restoring { get; init; }

    public UnitView[] Units { get; init; } = [];

    public LineView[] Lines { get; init; } = [];

    public LineView[] Interfaces { get; init; } = [];

    public BusView[] Buses { get; init; } = [];

    /// <summary>The main one comes first.</summary>
    public IslandView[] Islands { get; init; } = [];

    public OverloadView[] Overloads { get; init; } = [];

    public AlarmView[] Alarms { get; init; } = [];

    public NextOutage[] Outages { get; init; } = [];

    public TrendPoint[] Trend { get; init; } = [];

    public LogLine[] Log { get; init; } = [];

    /// <summary>Null for all but the instructor.</summary>
    public HiddenView? Hidden { get; init; }

    public static StateView Of(IGridNow seen, Stretch stretch, DrillStatus status, ImmutableArray<Account> accounts)
    {
        var grid = seen.Grid;
        var now = seen.Now;
        var board = seen.Board;
        var system = grid.Plan.System;
        var topology = grid.Plan.Network.Topology;
        var islands = Enumerable.Range(0, topology.References.Length).OrderBy(island => island != topology.MainIsland).ToList();
        string Clock(int seconds) => $"{system.Horizon.TimeAfter(seconds):HH:mm:ss}";
        AlarmView Alarm(Alarm alarm, int number) =>
            new(
                number,
                Clock(alarm.Event.Seconds),
                Words.Of(alarm.Event),
                alarm.Acknowledged,
                Words.Of(alarm.Priority),
                alarm.Event.Element
            );
        BusView Bus(double mw, int bus) =>
            new(
                Math.Round(mw, 1),
                Math.Round(now.Shed[bus], 1),
                grid.Dark.Contains(bus),
                islands.IndexOf(topology.IslandOf[bus])
            );
        var few = board.Trend.Chunk(Math.Max(1, (stretch.End - stretch.Start) / stretch.StepSeconds / MostTrendPoints));
        return new StateView(
            Clock(seen.Seconds),
            seen.Seconds,
            stretch.Start,
            stretch.End,
            status,
            stretch.IsOver,
            Rounded(board.Read())
        )
        {
            Automatic = !seen.Yard.IsManual,
            Deploying = seen.Yard.IsDeploying,
            Agc = seen.Yard.IsAgcOn,
            ShedMw = Math.Round(now.Shed.Sum(), 1),
            AlertDue = seen.State.Last!.Alert,
            AlertDeclared = seen.Yard.DeclaredAlert,
            Recovering = seen.Seconds - board.RecoveringSince,
            Unrestored = seen.Seconds - board.UnrestoredSince,
            Restoring = board.RestoringSince is { } since ? Math.Max(0, seen.Seconds - since) : null,
            Units =
            [
                .. ResourceModels
                    .Of(system)
                    .All.Select(each => UnitView.Of(seen, now, each, accounts.ElementAtOrDefault(each.Index))),
            ],
            Lines = [.. LinesOf(seen, now)],
            Interfaces = [.. InterfacesOf(system, now)],
            Buses = [.. now.Demand.Select(Bus)],
            Islands = [.. islands.Select(island => IslandOf(grid, now, island))],
            Overloads =
            [
                .. board.Overloads.OrderBy(each => each.TripsIn ?? double.MaxValue).Select(each => Shown(each, seen.Seconds)),
            ],
            Alarms = [.. board.Alarms.Select(Alarm).TakeLast(MostAlarms)],
            Outages = [.. Outlook.Ranked(grid, now).Take(MostOutages)],
            Trend = [.. few.Select(points => Rounded(points.MaxBy(point => (Math.Abs(point.ControlErrorMw), point.Seconds))))],
        };
    }

    private static OverloadView Shown(Overload overload, int seconds) =>
        new(
            overload.Name,
            Math.Round(overload.FlowMw, 1),
            Math.Round(overload.NormalMw, 1),
            overload.EmergencyMw,
            seconds - overload.Since,
            overload.TripsIn is { } left ? Math.Round(Math.Max(0, left)) : null
        );

    private static IslandView IslandOf(GridState grid, OperatingPoint now, int island)
    {
        var system = grid.Plan.System;
        bool Holds(int bus) => grid.Plan.Network.Topology.IslandOf[bus] == island;
        var hertz = now.Islands.FirstOrDefault(state => Holds(state.Bus))?.FrequencyHz ?? system.Case.Dynamics.FrequencyHz;
        var load = now.Demand.Select((mw, bus) => Holds(bus) ? mw - now.Shed[bus] : 0).Sum();
        var generation = now.Output.Where((_, resource) => Holds(system.ResourceBus[resource])).Sum();
        return new IslandView(Math.Round(hertz, 4), Math.Round(load, 1), Math.Round(generation, 1));
    }

    private static LineView Loaded(string status, double flow, double limit, double emergency = double.PositiveInfinity)
    {
        if (!double.IsFinite(limit))
            return new LineView(status, Math.Round(flow, 1), null);
        var loading = 100 * Math.Abs(flow) / Math.Max(limit, Tolerance.NoticeableMw);
        return new LineView(
            status,
            Math.Round(flow, 1),
            Math.Round(loading, 1),
            limit,
            double.IsFinite(emergency) ? emergency : null
        );
    }

    private static IEnumerable<LineView> LinesOf(IGridNow seen, OperatingPoint now)
    {
        var plan = seen.Grid.Plan;
        var period = plan.System.Horizon.PeriodOf(now.Step);
        string Status(string name)
        {
            if (!plan.OutOfService.Contains(name))
                return "closed";
            return seen.Yard.CanClose(name) ? "open" : "tripped";
        }

        foreach (var (i, line) in plan.System.Case.Lines.Index())
        {
            yield return line.InService
                ? Loaded(Status(line.Name), now.Flow[i], line.LimitMw.Mean(period), line.ThermalRating(period))
                : new LineView("tripped", 0, 0);
        }

        foreach (var (i, link) in plan.System.Case.Links.Index())
            yield return Loaded(Status(link.Name), now.LinkFlow[i], double.PositiveInfinity);
    }

    private static IEnumerable<LineView> InterfacesOf(PowerSystem system, OperatingPoint now) =>
        system.Case.Interfaces.Zip(system.InterfaceFlows(now.Flow, now.LinkFlow), (path, mw) =>
            Loaded("closed", mw, path.LimitOn(mw, system.Horizon.PeriodOf(now.Step)))
        );

    private static TrendPoint Rounded(TrendPoint point) =>
        new(
            point.Seconds,
            Math.Round(point.LoadMw, 1),
            Math.Round(point.ForecastMw, 1),
            Math.Round(point.FrequencyHz, 4),
            Math.Round(point.ControlErrorMw, 1) + 0.0,
            Math.Round(point.ReserveMw, 1),
            Math.Round(point.LargestMw, 1)
        );
}
