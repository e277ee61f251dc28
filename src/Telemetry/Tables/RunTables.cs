using GridOps.Formats;
using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;
using static GridOps.Formats.Csv;

namespace GridOps.Telemetry;

/// <summary>The run folder's tidy tables. docs/results.md describes their columns.</summary>
public sealed class RunTables : IDisposable
{
    private const string DayAhead = "day-ahead", RealTime = "real-time";

    private static readonly OrderedDictionary<string, string> Headers = new()
    {
        ["schedule.csv"] = "hour,unit,on,output_mw,reserve_up_mw,reserve_down_mw,reserve_nonspin_mw,level_mwh",
        ["dispatch.csv"] = "time,unit,output_mw,on,scheduled_mw,reserve_up_mw,reserve_down_mw,reserve_nonspin_mw,level_mwh",
        ["system.csv"] = "time,load_mw,generation_mw,load_shed_mw,contingency_shed_mw,overgeneration_mw,area_control_error_mw,reserve_up_mw,"
            + "largest_outage_mw,infeasible_reserve_mw,reserve_shortfall_mw,overload_mw,redispatch_mw,cost",
        ["events.csv"] = "time,kind,element,mw",
        ["prices.csv"] = "market,time,bus,price",
        ["flows.csv"] = "market,time,line,flow_mw,limit_mw",
        ["awards.csv"] = "market,time,reserve,unit,mw",
        ["shortfalls.csv"] = "market,time,kind,element,mw",
    };

    private readonly Dictionary<string, StreamWriter> _open = [];
    private readonly string _folder;
    private readonly PowerSystem _system;

    private RunTables(string folder, PowerSystem system) => (_folder, _system) = (folder, system);

    public static IEnumerable<string> FileNames => Headers.Keys;

    public static void Write(string folder, PowerSystem system, Schedule schedule, IEnumerable<IntervalFacts> intervals)
    {
        using var tables = new RunTables(folder, system);
        foreach (var period in schedule.Periods) tables.WritePeriod(period);
        foreach (var facts in intervals.Where(facts => facts.Point.Step > 0)) tables.WriteInterval(facts);
    }

    /// <summary>The tables of one period solved alone.</summary>
    public static void Write(string folder, PowerSystem system, OperatingPoint period)
    {
        using var tables = new RunTables(folder, system);
        var time = Time(system.Horizon.TimeOf(period.Step * system.Horizon.PointsPerPeriod));
        tables.WriteOutputs(time, period, period.Output);
        tables.WriteNetwork(RealTime, time, period.Step, period);
    }

    /// <summary>The most that a secured unit gives, or any unit where none is secured.</summary>
    public static double LargestOutage(Case source, OperatingPoint point)
    {
        var any = !source.Units.Any(unit => unit.Contingency);
        return source.Units.Select((unit, i) => any || unit.Contingency ? point.Output[i] : 0).DefaultIfEmpty().Max();
    }

    public void Dispose()
    {
        foreach (var writer in _open.Values) writer.Dispose();
    }

    private StreamWriter Table(string name)
    {
        if (_open.TryGetValue(name, out var writer)) return writer;
        writer = _open[name] = new StreamWriter(Path.Combine(_folder, name));
        writer.Write(Headers[name] + "\n");
        return writer;
    }

    private void WritePeriod(OperatingPoint period)
    {
        var horizon = _system.Horizon;
        foreach (var (i, resource) in _system.Resources.Index())
            Table("schedule.csv").WriteRow([Round(period.Step * horizon.PeriodHours), resource.Name, period.On[i] ? 1 : 0, Round(period.Output[i]), .. Holdings(period, i)]);
        WriteNetwork(DayAhead, Time(horizon.TimeOf(period.Step * horizon.PointsPerPeriod)), period.Step, period);
    }

    private void WriteInterval(IntervalFacts facts)
    {
        var (point, horizon) = (facts.Point, _system.Horizon);
        var time = Time(horizon.TimeOf(point.Step));
        WriteOutputs(time, point, facts.Scheduled);
        double[] totals =
        [
            point.Demand.Sum(), point.Output.Sum(), point.Shed.Sum(), point.Total(ShortfallKind.ContingencyShed), point.Surplus.Sum(), -point.Inflow,
            point.ReserveUp.Sum() + point.NonSpin.Sum(), LargestOutage(_system.Case, point), point.Total(ShortfallKind.InfeasibleReserve),
            point.Total(ShortfallKind.ReserveShortfall), point.Total(ShortfallKind.Overload), facts.RedispatchMw,
            facts.Costs.Commitment + facts.Costs.Dispatch + facts.Costs.Reserve,
        ];
        Table("system.csv").WriteRow([time, .. totals.Select(value => (object)Round(value))]);
        var events = Table("events.csv");
        foreach (var happened in facts.Events) events.WriteRow(Time(horizon.TimeAfter(happened.Seconds)), happened.Kind, happened.Element, Round(happened.Mw));
        WriteNetwork(RealTime, time, horizon.PeriodOf(point.Step), point);
    }

    private void WriteOutputs(string time, OperatingPoint point, ImmutableArray<double> scheduled)
    {
        foreach (var (i, resource) in _system.Resources.Index())
            Table("dispatch.csv").WriteRow([time, resource.Name, Round(point.Output[i]), point.On[i] ? 1 : 0, Round(scheduled[i]), .. Holdings(point, i)]);
    }

    private object?[] Holdings(OperatingPoint point, int resource) =>
    [
        Round(point.ReserveUp[resource]), Round(point.ReserveDown[resource]), Round(point.NonSpin[resource]),
        _system.Resources[resource] is Storage ? Round(point.Level[resource - _system.FirstStorage]) : null,
    ];

    private void WriteNetwork(string market, string time, int period, OperatingPoint point)
    {
        var (source, prices, flows, awards, shortfalls) = (_system.Case, Table("prices.csv"), Table("flows.csv"), Table("awards.csv"), Table("shortfalls.csv"));
        foreach (var (bus, price) in point.Price.Index()) prices.WriteRow(market, time, source.Buses[bus].Name, Round(price));
        foreach (var (i, line) in source.Lines.Index())
            flows.WriteRow(market, time, line.Name, Round(point.Flow[i]), line.LimitMw.Mean(period) is var limit && double.IsFinite(limit) ? Round(limit) : null);
        foreach (var (i, link) in source.Links.Index()) flows.WriteRow(market, time, link.Name, Round(point.LinkFlow[i]), link.MaxMw);
        foreach (var award in point.Awards) awards.WriteRow(market, time, source.Reserves[award.Requirement].Name, _system.Resources[award.Resource].Name, Round(award.Mw));
        foreach (var (i, bus) in source.Buses.Index())
        {
            if (point.Shed[i] > 0) shortfalls.WriteRow(market, time, "load-shed", bus.Name, Round(point.Shed[i]));
            if (point.Surplus[i] > 0) shortfalls.WriteRow(market, time, "overgeneration", bus.Name, Round(point.Surplus[i]));
        }

        foreach (var shortfall in point.Shortfalls) shortfalls.WriteRow(market, time, Words.Of(shortfall.Kind), shortfall.Element, Round(shortfall.Mw));
    }
}
