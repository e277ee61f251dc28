using GridOps.Formats;
using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;
using static GridOps.Formats.Csv;

namespace GridOps.Telemetry;

/// <summary>The run folder's tidy tables. docs/results.md describes their columns.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RunTables : IDisposable
{
    private const string DayAhead = "day-ahead",
        RealTime = "real-time";

    private static readonly OrderedDictionary<string, string> Headers = new()
    {
        ["schedule.csv"] = "hour,unit,on,output_mw,reserve_up_mw,reserve_down_mw,reserve_nonspin_mw,level_mwh",
        ["dispatch.csv"] =
            "time,unit,output_mw,on,scheduled_mw,reserve_up_mw,reserve_down_mw,reserve_nonspin_mw,level_mwh,setpoint_mw,governor_mw",
        ["system.csv"] = "time," + string.Join(',', SystemFigures.All.Select(figure => figure.Name)),
        ["storage_energy.csv"] = "time,unit,charged_mwh,discharged_mwh",
        ["events.csv"] = "time,kind,element,mw,cause,setting",
        ["commitment.csv"] = "hour,unit,on",
        ["islands.csv"] = "time,bus,frequency_hz,area_control_error_mw,damping_mw",
        ["frequency.csv"] = "time,frequency_hz,area_control_error_mw,load_shed_mw",
        ["disturbances.csv"] =
            "time,kind,element,mw,nadir_hz,recovery_min,recovered_within_15,reserve_restoration_min,restored_within_90,"
            + "overload_min,unserved_mwh,alert_level,reportable,restored_after_min",
        ["prices.csv"] = "market,time,bus,price,energy,congestion",
        ["service_prices.csv"] = "market,time,reserve,price,required_mw,awarded_mw,surplus_mw",
        ["shadow_prices.csv"] = "market,time,line,outage,price",
        ["accounts.csv"] = "date,account,kind,day_ahead,real_time,services,make_whole,total,cost,followed",
        ["flows.csv"] = "market,time,line,flow_mw,limit_mw",
        ["awards.csv"] = "market,time,reserve,unit,mw",
        ["shortfalls.csv"] = "market,time,kind,element,mw",
    };

    private readonly Dictionary<string, StreamWriter> _open = [];
    private readonly string _folder;
    private readonly PowerSystem _system;
    private readonly GridFollower _grid;
    private Formulation _formulation;

    private RunTables(string folder, PowerSystem system) =>
        (_folder, _system, _grid) = (folder, system, new GridFollower(system));

    public static IEnumerable<string> FileNames => Headers.Keys;

    /// <summary>The tables that every solved period adds to.</summary>
    internal static ImmutableArray<string> NetworkFileNames { get; } =
    ["prices.csv", "service_prices.csv", "shadow_prices.csv", "flows.csv", "awards.csv", "shortfalls.csv"];

    public static void Write(RunStore store, Schedule schedule) => Write(store, schedule, store.Folder);

    internal static void Write(RunStore store, Schedule schedule, string folder)
    {
        using var tables = new RunTables(folder, store.System);
        tables.WriteSchedule(schedule);
        if (store.Settings.Scope == RunScope.DayAheadOnly)
            return;

        var (units, first) = (store.System.Case.Units, store.Days.First().Schedule!);
        var committed = units.Select((_, unit) => first.Periods.Select(period => period.On[unit]).ToList()).ToList();
        foreach (var facts in store.Intervals.Skip(1))
        {
            tables.WriteInterval(facts);
            foreach (var (unit, from, on) in facts.CommitmentChanges)
                committed[unit] = [.. committed[unit].Take(from), .. on];
        }

        foreach (var t in Enumerable.Range(0, committed.FirstOrDefault()?.Count ?? 0))
        {
            foreach (var (i, unit) in units.Index())
                tables
                    .Table("commitment.csv")
                    .WriteRow(Round(t * store.System.Horizon.PeriodHours), unit.Name, committed[i][t] ? 1 : 0);
        }

        foreach (var name in Headers.Keys)
            tables.Table(name);
        foreach (var (last, accounts) in Settlement.Of(store.System, schedule, store.Intervals, store.IsOfFirstRelease))
        {
            foreach (var account in accounts)
                tables.WriteAccount(last, account);
        }

        foreach (var measures in DisturbanceMeasures.Of(store.Intervals))
            tables.WriteDisturbance(measures);
    }

    /// <summary>The tables of a commitment alone.</summary>
    public static void Write(string folder, PowerSystem system, Schedule schedule)
    {
        using var tables = new RunTables(folder, system);
        tables.WriteSchedule(schedule);
    }

    /// <summary>The tables of one period solved alone.</summary>
    public static void Write(string folder, PowerSystem system, OperatingPoint period)
    {
        using var tables = new RunTables(folder, system);
        var time = Time(system.Horizon.TimeOf(period.Step * system.Horizon.PointsPerPeriod));
        tables.WriteOutputs(time, period, period.Output, period.Output);
        tables.WriteNetwork(RealTime, time, period.Step, period);
    }

    public void Dispose()
    {
        foreach (var writer in _open.Values)
            writer.Dispose();
    }

    private StreamWriter Table(string name)
    {
        if (_open.TryGetValue(name, out var writer))
            return writer;
        writer = _open[name] = new StreamWriter(Path.Combine(_folder, name));
        writer.Write(Headers[name] + "\n");
        return writer;
    }

    private void WriteSchedule(Schedule schedule)
    {
        _formulation = schedule.Formulation;
        foreach (var period in schedule.Periods)
            WritePeriod(period);
    }

    private void WriteAccount(int lastPoint, Account account) =>
        Table("accounts.csv")
            .WriteRow(
                $"{_system.Horizon.TimeOf(lastPoint - 1):yyyy-MM-dd}",
                account.Name,
                Words.Of(account.Kind),
                Round(account.DayAhead),
                Round(account.RealTime),
                Round(account.Services),
                Round(account.MakeWhole),
                Round(account.Total),
                Round(account.Cost),
                account.Kind == AccountKind.Unit ? account.Followed : null
            );

    private void WritePeriod(OperatingPoint period)
    {
        var horizon = _system.Horizon;
        foreach (var (i, resource) in _system.Resources.Index())
            Table("schedule.csv")
                .WriteRow([
                    Round(period.Step * horizon.PeriodHours),
                    resource.Name,
                    period.On[i] ? 1 : 0,
                    Round(period.Output[i]),
                    .. Holdings(period, i),
                ]);
        WriteNetwork(DayAhead, Time(horizon.TimeOf(period.Step * horizon.PointsPerPeriod)), period.Step, period);
    }

    private void WriteInterval(IntervalFacts facts)
    {
        var (point, horizon) = (facts.Point, _system.Horizon);
        var time = Time(horizon.TimeOf(point.Step));
        WriteOutputs(time, point, facts.Scheduled, facts.Dispatch.Setpoint.Output);
        Table("system.csv").WriteRow([time, .. SystemFigures.All.Select(figure => (object)Round(figure.Value(_system, facts)))]);
        var (events, islands, frequency) = (Table("events.csv"), Table("islands.csv"), Table("frequency.csv"));
        foreach (var happened in facts.Events)
            events.WriteRow(
                Time(horizon.TimeAfter(happened.Seconds)),
                happened.Kind,
                happened.Element,
                Round(happened.Mw),
                happened.Cause,
                happened.Setting
            );
        foreach (var island in point.Islands)
            islands.WriteRow(
                time,
                _system.Case.Buses[island.Bus].Name,
                Round(island.FrequencyHz),
                Round(island.ControlErrorMw),
                Round(island.DampingMw)
            );
        foreach (var sample in facts.Trace)
            frequency.WriteRow(
                Time(horizon.TimeAfter(sample.Seconds)),
                Round(sample.FrequencyHz),
                Round(sample.ControlErrorMw),
                Round(sample.ShedMw)
            );
        WriteStorageEnergy(time, facts);
        _grid.Follow(facts.Events);
        WriteNetwork(RealTime, time, horizon.PeriodOf(point.Step), point);
    }

    private void WriteStorageEnergy(string time, IntervalFacts facts)
    {
        // Release 0.1 kept no meter readings of the intervals that it stepped through.
        if (facts.StorageEnergy.IsEmpty && !facts.Trace.IsEmpty)
            return;
        foreach (var (i, resource) in _system.Resources.Index())
        {
            if (_system.LevelNumber(i) is not { } number)
                continue;
            var energy = facts.StorageEnergy.IsEmpty
                ? StorageEnergy.At(facts.Dispatch.Setpoint.Output[i], Horizon.PointHours)
                : facts.StorageEnergy[number];
            Table("storage_energy.csv").WriteRow(time, resource.Name, Round(energy.ChargedMwh), Round(energy.DischargedMwh));
        }
    }

    private void WriteOutputs(
        string time,
        OperatingPoint point,
        ImmutableArray<double> scheduled,
        ImmutableArray<double> setpoints
    )
    {
        foreach (var (i, resource) in _system.Resources.Index())
        {
            Table("dispatch.csv")
                .WriteRow([
                    time,
                    resource.Name,
                    Round(point.Output[i]),
                    point.On[i] ? 1 : 0,
                    Round(scheduled[i]),
                    .. Holdings(point, i),
                    Round(setpoints[i]),
                    Round(point.Governor.ElementAtOrDefault(i)),
                ]);
        }
    }

    private void WriteDisturbance(DisturbanceMeasures measures)
    {
        static double? Rounded(double? value) => value is { } known ? Round(known) : null;
        Table("disturbances.csv")
            .WriteRow(
                Time(_system.Horizon.TimeAfter(measures.Seconds)),
                measures.Kind,
                measures.Elements,
                Round(measures.Mw),
                Rounded(measures.NadirHz),
                Rounded(measures.RecoveryMinutes),
                measures.IsTimed ? measures.RecoveredInTime : null,
                Rounded(measures.RestorationMinutes),
                measures.IsTimed ? measures.RestoredInTime : null,
                Round(measures.OverloadMinutes),
                Round(measures.UnservedMwh),
                measures.Alert,
                measures.IsOfFirstRelease ? null : measures.IsTimed,
                Rounded(measures.RestoredAfterMinutes)
            );
    }

    private object?[] Holdings(OperatingPoint point, int resource) =>
        [
            Round(point.ReserveUp[resource]),
            Round(point.ReserveDown[resource]),
            Round(point.NonSpin[resource]),
            _system.LevelNumber(resource) is { } number ? Round(point.Level[number]) : null,
        ];

    private void WriteNetwork(string market, string time, int period, OperatingPoint point)
    {
        var (source, prices, flows, awards, shortfalls) = (
            _grid.System.Case,
            Table("prices.csv"),
            Table("flows.csv"),
            Table("awards.csv"),
            Table("shortfalls.csv")
        );
        var energy = Prices.Energy(point, _grid.Network.Topology);
        foreach (var (bus, price) in point.Price.Index())
            prices.WriteRow(market, time, source.Buses[bus].Name, Round(price), Round(energy[bus]), Round(price - energy[bus]));
        foreach (var (line, outage, price) in point.ShadowPrices)
            Table("shadow_prices.csv").WriteRow(market, time, line, outage, Round(price));
        foreach (
            var (number, price) in point
                .ServicePrice.Index()
                .Where(service => market == DayAhead || !source.Reserves[service.Index].DayAheadOnly)
        )
        {
            var (service, awarded) = (
                source.Reserves[number],
                point.Awards.Where(award => award.Requirement == number).Sum(award => award.Mw)
            );
            var required =
                !point.Required.IsEmpty ? point.Required[number]
                : market == RealTime ? service.Mw.At(point.Step, source.Horizon.PointsPerPeriod)
                : _formulation == Formulation.PW ? service.Mw.End(period)
                : service.Mw.Mean(period);
            Table("service_prices.csv")
                .WriteRow(market, time, service.Name, Round(price), Round(required), Round(awarded), Round(awarded - required));
        }

        foreach (var (i, line) in source.Lines.Index())
            flows.WriteRow(
                market,
                time,
                line.Name,
                Round(point.Flow[i]),
                line.LimitMw.Mean(period) is var limit && double.IsFinite(limit) ? Round(limit) : null
            );
        foreach (var (i, link) in source.Links.Index())
            flows.WriteRow(market, time, link.Name, Round(point.LinkFlow[i]), link.MaxMw);
        foreach (var (path, mw) in source.Interfaces.Zip(_system.InterfaceFlows(point.Flow, point.LinkFlow)))
        {
            var limit = path.LimitOn(Round(mw), period);
            flows.WriteRow(market, time, path.Name, Round(mw), double.IsFinite(limit) ? Round(limit) : null);
        }

        foreach (var award in point.Awards)
            awards.WriteRow(
                market,
                time,
                source.Reserves[award.Requirement].Name,
                _system.Resources[award.Resource].Name,
                Round(award.Mw)
            );
        foreach (var (i, bus) in source.Buses.Index())
        {
            if (point.Shed[i] > 0)
                shortfalls.WriteRow(market, time, "load-shed", bus.Name, Round(point.Shed[i]));
            if (point.Surplus[i] > 0)
                shortfalls.WriteRow(market, time, "overgeneration", bus.Name, Round(point.Surplus[i]));
        }

        foreach (var shortfall in point.Shortfalls)
            shortfalls.WriteRow(market, time, Words.Of(shortfall.Kind), shortfall.Element, Round(shortfall.Mw));
    }
}
