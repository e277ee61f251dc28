using System.Globalization;
using GridOps.Formats;
using GridOps.Grid;

namespace GridOps.Audit;

/// <summary>A run folder's case, summary and tables. The run store is left unread: the tables are what people use.</summary>
internal sealed class RunRecord
{
    private static readonly string[] SystemColumns =
    [
        "load_mw",
        "generation_mw",
        "load_shed_mw",
        "contingency_shed_mw",
        "overgeneration_mw",
        "inflow_mw",
        "regulation_mwh",
        "cost",
    ];

    private readonly string _folder;
    private readonly Dictionary<string, int> _resources;
    private readonly Dictionary<string, int> _buses;
    private readonly Dictionary<string, int> _seconds = [];

    public RunRecord(string folder, string prefix = "")
    {
        _folder = folder;
        System = new PowerSystem(CaseFolder.Read(Path.Combine(folder, "case")));
        _resources = System.Resources.Index().ToDictionary(resource => resource.Item.Name, resource => resource.Index);
        _buses = System.Case.Buses.Index().ToDictionary(bus => bus.Item.Name, bus => bus.Index);
        Summary = new SummaryRecord(SourceFile.Read(Path.Combine(folder, "summary.json")));
        var horizon = System.Horizon;
        Periods =
        [
            .. Enumerable
                .Range(0, horizon.Periods + 1)
                .Select(t => new State(
                    $"{prefix}hour {t * horizon.PeriodHours:0.##}",
                    t,
                    t,
                    horizon.PeriodHours,
                    false,
                    Formulation == "pw" ? series => series.End(t) : series => series.Mean(t),
                    _resources.Count
                )
                {
                    Actual = System,
                    Foresee = (series, later) => Formulation == "pw" ? series.End(later) : series.Mean(later),
                }),
        ];
        Points =
        [
            .. Enumerable
                .Range(1, (int)Math.Clamp(Summary.RealTime.GetValueOrDefault("intervals"), 0, horizon.Points))
                .Select(k => new State(
                    $"{horizon.TimeOf(k):MM-dd HH:mm}",
                    k,
                    horizon.PeriodOf(k),
                    Horizon.PointHours,
                    true,
                    series => series.At(k, horizon.PointsPerPeriod),
                    _resources.Count
                )
                {
                    Actual = System,
                    Foresee = (series, later) => series.Expected(later, k, horizon.PointsPerPeriod),
                }),
        ];

        foreach (var row in Rows("schedule.csv", "hour"))
            ReadResource(
                row,
                Periods.ElementAtOrDefault((int)Math.Round(row.Number("hour") / horizon.PeriodHours))
                    ?? throw row.Error("hour", "this is outside the case's horizon. Restore the table.")
            );
        foreach (var row in Rows("flows.csv", "market"))
            StateOf(row).Flows[row.Text("line")] = row.Number("flow_mw");
        foreach (var row in Rows("awards.csv", "market"))
            StateOf(row).Awards.Add((row.Text("reserve"), Resource(row), row.Number("mw")));
        foreach (var row in Rows("shortfalls.csv", "market"))
        {
            var (state, key) = (StateOf(row), (row.Text("kind"), row.Text("element")));
            state.Shortfalls[key] = state.Shortfalls.GetValueOrDefault(key) + row.Number("mw");
        }

        foreach (var row in Rows("prices.csv", "market"))
            StateOf(row).Prices[Bus(row)] = (row.Number("price"), row.Number("energy"), row.Number("congestion"));
        foreach (var row in OptionalRows("shadow_prices.csv", "market"))
            StateOf(row).ShadowPrices.Add((row.Text("line"), row.Has("outage") ? row.Text("outage") : "", row.Number("price")));
        foreach (var row in OptionalRows("service_prices.csv", "market"))
            StateOf(row).Services[row.Text("reserve")] = (row.Number("price"), row.Number("required_mw"));
        if (Points.Count > 0)
            ReadRealTime();
    }

    public PowerSystem System { get; }

    public SummaryRecord Summary { get; }

    /// <summary>en, ens or pw.</summary>
    public string Formulation => Summary.Formulation;

    /// <summary>Whether AC cuts, which no table lists, bear on the day-ahead prices.</summary>
    public bool HasAcCheck => File.Exists(Path.Combine(_folder, "voltages.csv"));

    /// <summary>From hour 0.</summary>
    public List<State> Periods { get; }

    /// <summary>From the first five-minute point after midnight.</summary>
    public List<State> Points { get; }

    public List<Happening> Events { get; } = [];

    /// <summary>For each unit, its status in each period as it was operated.</summary>
    public List<bool>[] Commitment { get; private set; } = [];

    public List<AccountRow> Accounts { get; } = [];

    public bool PlantIsDynamic => Summary.PlantIsDynamic;

    /// <summary>The folders of the days' own commitments, where those saw a forecast or began at a later midnight.</summary>
    public IEnumerable<RunRecord> Days =>
        Enumerable
            .Range(0, System.Horizon.Days > 1 || System.Case.HasForecasts ? System.Horizon.Days : 0)
            .Where(day => day == 0 || System.Horizon.Midnight(day) < Points.Count)
            .Select(day => $"{System.Horizon.Date.PlusDays(day):yyyy-MM-dd}")
            .Select(date => new RunRecord(Path.Combine(_folder, "days", date), $"{date}, "));

    /// <summary>Whether hour 0 is a given state, which need not balance.</summary>
    public bool InitialIsGiven => System.Case.Units.Any(unit => unit.InitialMw is not null);

    private void ReadRealTime()
    {
        foreach (var row in Rows("dispatch.csv", "time"))
        {
            var (point, i) = (Point(row), Resource(row));
            ReadResource(row, point);
            (point.Setpoint[i], point.Governor[i]) = (row.Number("setpoint_mw"), row.Number("governor_mw"));
        }

        Commitment = [.. System.Case.Units.Select(_ => new List<bool>())];
        foreach (var row in Rows("commitment.csv", "hour"))
            Commitment.ElementAtOrDefault(Resource(row))?.Add(row.Flag("on"));
        foreach (var row in Rows("islands.csv", "time"))
            Point(row).Islands.Add((Bus(row), row.Number("frequency_hz"), row.Number("damping_mw")));
        foreach (var row in OptionalRows("storage_energy.csv", "time"))
            Point(row).Metered[Resource(row)] = (row.Number("charged_mwh"), row.Number("discharged_mwh"));
        foreach (var row in Rows("system.csv", "time"))
        {
            foreach (var column in SystemColumns)
                Point(row).System[column] = row.Number(column);
        }

        Events.AddRange(
            Rows("events.csv", "time")
                .Select(row => new Happening(
                    (Seconds(row) + 299) / 300,
                    row.Text("kind"),
                    row.Text("element"),
                    row.OptionalNumber("setting") ?? 0,
                    row.Number("mw")
                ))
        );
        Accounts.AddRange(
            Rows("accounts.csv", "date")
                .Select(row => new AccountRow(
                    row.Text("date"),
                    row.Text("account"),
                    row.Number("day_ahead"),
                    row.Number("real_time"),
                    row.Number("total"),
                    row.Number("cost"),
                    row.Has("followed") && row.Flag("followed")
                ))
        );
        FollowEvents();
    }

    private void FollowEvents()
    {
        var (outOfService, deployedAt, byPoint) = (
            ImmutableHashSet<string>.Empty,
            0,
            Events.ToLookup(happened => happened.Point)
        );
        var (conditions, actual) = (Conditions.Normal, System);
        foreach (var point in Points)
        {
            foreach (var (_, kind, element, setting, _) in byPoint[point.Step])
            {
                var before = conditions;
                outOfService = kind switch
                {
                    "trip" => outOfService.Add(element),
                    "return" => outOfService.Remove(element),
                    _ => outOfService,
                };
                conditions = kind switch
                {
                    "derate" => conditions with { Derates = conditions.Derates.SetItem(element, setting) },
                    "rerate" => conditions with { Derates = conditions.Derates.Remove(element) },
                    "weather" => conditions with { Losses = conditions.Losses.SetItem(element, setting) },
                    "load-step" => conditions.StepLoad(element, setting),
                    _ => conditions,
                };
                if (conditions != before)
                    actual = conditions.Apply(System);
                if (conditions != before || kind is "trip" or "return" or "dispatch-failed")
                    deployedAt = point.Step + System.Case.ReserveDeploymentMinutes / Horizon.PointMinutes;
            }

            (point.OutOfService, point.Deploying, point.Actual) = (outOfService, point.Step < deployedAt, actual);
        }
    }

    private IReadOnlyList<TableRow> Rows(string name, string key) =>
        Table.Read(SourceFile.Read(Path.Combine(_folder, name)), key).Rows;

    private IReadOnlyList<TableRow> OptionalRows(string name, string key) =>
        File.Exists(Path.Combine(_folder, name)) ? Rows(name, key) : [];

    private int Bus(TableRow row) =>
        _buses.TryGetValue(row.Text("bus"), out var index)
            ? index
            : throw row.Error("bus", "the case has no such bus. Restore the table.");

    private int Resource(TableRow row) =>
        _resources.TryGetValue(row.Text("unit"), out var index)
            ? index
            : throw row.Error("unit", "the case has no such unit. Restore the table.");

    private void ReadResource(TableRow row, State state)
    {
        var i = Resource(row);
        if (state.Listed[i])
            throw row.Error("this unit is listed twice for this time. Restore the table.");
        (state.Listed[i], state.On[i], state.Output[i], state.Level[i]) = (
            true,
            row.Flag("on"),
            row.Number("output_mw"),
            row.OptionalNumber("level_mwh") ?? 0
        );
        (state.Up[i], state.Down[i], state.NonSpin[i]) = (
            row.Number("reserve_up_mw"),
            row.Number("reserve_down_mw"),
            row.Number("reserve_nonspin_mw")
        );
    }

    private State StateOf(TableRow row) =>
        row.Text("market") != "day-ahead"
            ? Point(row)
            : Periods.ElementAtOrDefault(Seconds(row) / 60 / System.Horizon.PeriodMinutes)
                ?? throw row.Error("time", "this is outside the case's horizon. Restore the table.");

    private State Point(TableRow row) =>
        Points.ElementAtOrDefault(Seconds(row) / 300 - 1)
        ?? throw row.Error("time", "this is outside the run. Restore the table.");

    private int Seconds(TableRow row)
    {
        var text = row.Text("time");
        if (_seconds.TryGetValue(text, out var known))
            return known;
        return _seconds[text] = DateTimeOffset.TryParse(
            text,
            CultureInfo.InvariantCulture,
            DateTimeStyles.AssumeUniversal,
            out var time
        )
            ? (int)Math.Clamp((time - System.Horizon.TimeOf(0)).TotalSeconds, -1e9, 1e9)
            : throw row.Error("time", "this is not an ISO 8601 time. Restore the table.");
    }
}
