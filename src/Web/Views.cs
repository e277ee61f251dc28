using GridOps.Actors;
using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;
using GridOps.Telemetry;

namespace GridOps.Web;

// What the HTTP API returns. docs/drills.md describes it.

/// <summary>What stays the same throughout a drill.</summary>
internal sealed record DrillView(
    string Role,
    string Name,
    string Briefing,
    string[] Objectives,
    double NominalHz,
    BusPlace[] Buses,
    LineEnds[] Lines,
    ResourcePlace[] Resources
)
{
    public static DrillView Of(Drill drill, PowerSystem system) =>
        new(
            "",
            drill.Name,
            drill.Briefing,
            [.. drill.Objectives.Select(objective => objective.Text)],
            system.Case.Dynamics.FrequencyHz,
            [
                .. system.Case.Buses.Zip(
                    Layout.Of(system),
                    (bus, place) => new BusPlace(bus.Name, Math.Round(place.X, 4), Math.Round(place.Y, 4))
                ),
            ],
            [
                .. system.Case.Lines.Zip(system.LineEnds, (line, ends) => new LineEnds(line.Name, ends.From, ends.To)),
                .. system.Case.Links.Zip(system.LinkEnds, (link, ends) => new LineEnds(link.Name, ends.From, ends.To)),
            ],
            [
                .. system.Resources.Zip(
                    system.ResourceBus,
                    (resource, bus) => new ResourcePlace(resource.Name, bus, resource.GetType().Name.ToLowerInvariant())
                ),
            ]
        );
}

internal sealed record BusPlace(string Name, double X, double Y);

internal sealed record LineEnds(string Name, int From, int To);

internal sealed record ResourcePlace(string Name, int Bus, string Kind);

internal sealed record UnitView(string Status, double Output, double Setpoint, double Min, double Max, double Spare)
{
    /// <summary>$/MWh at its bus, or null while no market sets the outputs.</summary>
    public double? Price { get; init; }

    /// <summary>$ over the drill's finished intervals.</summary>
    public double Revenue { get; init; }

    public double Cost { get; init; }
}

internal sealed record LineView(string Status, double Flow, double? Loading);

internal sealed record BusView(double Load, double Shed, bool Dark);

internal sealed record AlarmView(int Number, string Time, string Text, bool Acknowledged);

/// <summary>The grid now, as anyone may see it.</summary>
internal sealed record StateView(
    long Version,
    string Time,
    int Seconds,
    int Start,
    int End,
    DrillStatus Status,
    bool Over,
    bool Automatic,
    bool Deploying,
    TrendPoint Now,
    double ShedMw
)
{
    private const int MostTrendPoints = 240,
        MostOutages = 12,
        MostAlarms = 200;

    public int AlertDue { get; init; }

    public int AlertDeclared { get; init; }

    /// <summary>Seconds on each recovery clock, while it runs.</summary>
    public int? Recovering { get; init; }

    public int? Restoring { get; init; }

    public UnitView[] Units { get; init; } = [];

    public LineView[] Lines { get; init; } = [];

    public BusView[] Buses { get; init; } = [];

    public AlarmView[] Alarms { get; init; } = [];

    public NextOutage[] Outages { get; init; } = [];

    public TrendPoint[] Trend { get; init; } = [];

    /// <summary>Null for all but the instructor.</summary>
    public HiddenView? Hidden { get; init; }

    public static StateView Of(DrillRun run, DrillStatus status, long version, ImmutableArray<Account> accounts)
    {
        var (grid, now, board, yard) = (run.Grid, run.Now, run.Board, run.Yard);
        var (system, setpoint) = (
            grid.Plan.System,
            run.Plant is null ? run.State.Last!.Dispatch.Setpoint : run.Decisions[^1].Dispatch.Setpoint
        );
        string Service(string name) =>
            !grid.Plan.OutOfService.Contains(name) ? "closed"
            : yard.CanClose(name) ? "open"
            : "tripped";
        LineView Line(string name, double flow, double limit) =>
            new(
                Service(name),
                Math.Round(flow, 1),
                double.IsFinite(limit) ? Math.Round(100 * Math.Abs(flow) / Math.Max(limit, 1e-3), 1) : null
            );
        var stretches = board.Trend.Chunk(
            Math.Max(1, (run.Drill.End - run.Drill.Start) / DynamicPlant.StepSeconds / MostTrendPoints)
        );
        return new StateView(
            version,
            $"{system.Horizon.TimeAfter(run.Seconds):HH:mm:ss}",
            run.Seconds,
            run.Drill.Start,
            run.Drill.End,
            status,
            run.IsOver,
            !yard.IsManual,
            yard.IsDeploying,
            Rounded(board.Read()),
            Math.Round(now.Shed.Sum(), 1)
        )
        {
            AlertDue = run.State.Last!.Alert,
            AlertDeclared = yard.DeclaredAlert,
            Recovering = run.Seconds - board.RecoveringSince,
            Restoring = run.Seconds - board.RestoringSince,
            Units =
            [
                .. system.Resources.Select(
                    (_, i) =>
                        Unit(grid, yard, now, setpoint, i) with
                        {
                            Price = setpoint.Price.IsEmpty ? null : Math.Round(setpoint.Price[system.ResourceBus[i]], 2),
                            Revenue = Math.Round(accounts.ElementAtOrDefault(i)?.Total ?? 0),
                            Cost = Math.Round(accounts.ElementAtOrDefault(i)?.Cost ?? 0),
                        }
                ),
            ],
            Lines =
            [
                .. system.Case.Lines.Select(
                    (line, i) =>
                        line.InService
                            ? Line(line.Name, now.Flow[i], line.LimitMw.Mean(system.Horizon.PeriodOf(now.Step)))
                            : new("tripped", 0, 0)
                ),
                .. system.Case.Links.Select((link, i) => Line(link.Name, now.LinkFlow[i], double.PositiveInfinity)),
            ],
            Buses =
            [
                .. now.Demand.Select(
                    (mw, bus) => new BusView(Math.Round(mw, 1), Math.Round(now.Shed[bus], 1), grid.Dark.Contains(bus))
                ),
            ],
            Alarms =
            [
                .. board
                    .Alarms.Select(
                        (alarm, i) =>
                            new AlarmView(
                                i,
                                $"{system.Horizon.TimeAfter(alarm.Event.Seconds):HH:mm:ss}",
                                Words.Of(alarm.Event),
                                alarm.Acknowledged
                            )
                    )
                    .TakeLast(MostAlarms),
            ],
            Outages = [.. Outlook.Ranked(grid.Plan, now).Take(MostOutages)],
            Trend =
            [
                .. stretches.Select(stretch => Rounded(stretch.MaxBy(point => (Math.Abs(point.ControlErrorMw), point.Seconds)))),
            ],
        };
    }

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

    private static string StatusOf(GridState grid, Switchyard yard, OperatingPoint now, ResourceModel resource)
    {
        if (grid.Plan.OutOfService.Contains(resource.Name))
            return "tripped";
        if (grid.Overrides.ContainsKey(resource.Index))
            return "held";
        if (yard.Curtailed.Contains(resource.Name))
            return "curtailed";
        if (resource.LevelNumber is { } number)
            return $"{now.Level[number]:0} MWh";
        return resource.Index < grid.Plan.Paths.Length ? Commitment(grid.Plan, now, resource.Index) : "on";
    }

    private static string Commitment(OperatingPlan plan, OperatingPoint now, int unit)
    {
        var path = plan.Paths[unit];
        var isStillStarting = path[now.Step].Jumps && now.Output[unit] == 0;
        if (path[now.Step].Up && !isStillStarting)
            return "on";
        var up = Enumerable.Range(now.Step, Math.Max(0, plan.LastPoint - now.Step)).FirstOrDefault(point => path[point].Up);
        if (up > 0)
            return $"up at {plan.System.Horizon.TimeOf(up):HH:mm}";
        return now.Output[unit] > 0 ? "stopping" : "off";
    }

    private static UnitView Unit(GridState grid, Switchyard yard, OperatingPoint now, OperatingPoint setpoint, int i)
    {
        var plan = grid.Plan;
        var resource = ResourceModels.Of(plan.System)[i];
        var (least, most) = resource.Limits(plan.System.Horizon, now.Step, now.Output[i]);
        var status = StatusOf(grid, yard, now, resource);
        var target = status == "tripped" ? 0 : grid.Overrides.GetValueOrDefault(i, setpoint.Output[i]);
        return new UnitView(
            status,
            Math.Round(now.Output[i], 1),
            Math.Round(target, 1),
            Math.Round(least, 1),
            Math.Round(most, 1),
            Math.Round(ManualDispatch.Spare(plan, now, i), 1)
        );
    }
}

/// <summary>The events that are still to come, and the times of the snapshots.</summary>
internal sealed record HiddenView(string[] Events, string[] Snapshots)
{
    public static HiddenView Of(DrillRun run)
    {
        string Time(int seconds) => $"{run.Grid.Plan.System.Horizon.TimeAfter(seconds):HH:mm:ss}";
        var timed = run
            .Hidden.Due.Where(due => due.Cause != Causes.Operator)
            .Select(due => (due.Seconds, Text: $"{Time(due.Seconds)} {Words.Of(due.Kind)} {due.Element}"));
        var waiting = run.Hidden.Waiting.Select(waits =>
            (
                Seconds: waits.When is null ? waits.NotBefore : int.MaxValue,
                Text: $"{(waits.When is null ? Time(waits.NotBefore) : $"when {waits.When.Text}:")} {Words.Of(waits.Order.Verb)} {waits.Order.Target} {waits.Order.Amount}".TrimEnd()
            )
        );
        return new HiddenView(
            [.. timed.Concat(waiting).OrderBy(entry => entry.Seconds).Select(entry => entry.Text)],
            [.. run.Commands.Where(command => command.Verb == DrillRun.Snapshot).Select(command => Time(command.Seconds))]
        );
    }
}
