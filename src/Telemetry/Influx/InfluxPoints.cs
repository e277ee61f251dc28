using GridOps.Formats;
using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;

namespace GridOps.Telemetry;

/// <summary>Turns a store's intervals into points, a batch at a time. docs/monitoring.md describes the schema.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class InfluxPoints
{
    private const int BatchLines = 5000;

    private readonly RunStore _store;
    private readonly LineProtocol _lines;
    private readonly PowerSystem _system;
    private readonly GridFollower _grid;
    private readonly EventPoints _events;
    private readonly List<IGrouping<FuelBand, int>> _fuels;
    private readonly ReplayRecord? _record;

    /// <param name="next">The first point that has not been sent.</param>
    public InfluxPoints(RunStore store, string run, int next)
    {
        _store = store;
        _lines = new LineProtocol(run);
        _system = store.System;
        _grid = new GridFollower(store.System);
        _events = new EventPoints(store, _lines, seconds =>
            Clock((seconds + Horizon.PointSeconds - 1) / Horizon.PointSeconds)(seconds)
        );
        _fuels = FuelBands.In(_system);
        _record = store.Record;
        Next = next;
        foreach (var facts in store.Intervals.Take(next))
        {
            _grid.Follow(facts.Events);
            _events.Skip(facts);
        }
    }

    public int Next { get; private set; }

    /// <summary>The lines of the next few intervals. Empty where none has been recorded yet.</summary>
    public List<string> Batch()
    {
        _lines.Lines.Clear();
        var last = _store.LastPlannedPoint;
        foreach (var facts in _store.IntervalsFrom(Next, page: 8))
        {
            Add(facts);
            if (Next++ == last)
                AddAccounts();
            if (_lines.Lines.Count >= BatchLines)
                break;
        }

        _events.Announce(Next);
        return [.. _lines.Lines];
    }

    /// <summary>When each second of an interval is taken to have been, in microseconds: on the wall clock for a paced run.</summary>
    private Func<int, long> Clock(int point)
    {
        var start = _system.Horizon.TimeOf(0).ToUnixTimeMilliseconds() * 1000;
        if (_store.StampOf(point) is not { } end)
            return seconds => start + seconds * 1_000_000L;
        var length = end - (_store.StampOf(point - 1) ?? end);
        return seconds => end - (300L * point - seconds) * length / 300;
    }

    private void Add(IntervalFacts facts)
    {
        var (point, clock) = (facts.Point, Clock(facts.Point.Step));
        var time = clock(300 * point.Step);
        if (_store.CommitmentAt(point.Step) is { Schedule: { } schedule } commitment)
        {
            _lines
                .Begin("commitment")
                .Tag("stage", commitment.DayAhead is null ? "intraday" : "day-ahead")
                .Field("seconds", schedule.Seconds)
                .Field("gap_percent", 100 * schedule.Gap)
                .Field("cost", schedule.TotalCost)
                .Text("status", Words.Of(schedule.Status))
                .End(time);
        }

        _grid.Follow(facts.Events);
        if (point.Step == 0)
            return;
        AddSystem(facts, time);
        AddUnits(facts, time);
        AddFuels(point, time);
        AddNetwork(point, time);
        foreach (
            var sample in facts.Trace.IsEmpty
                ? [new(300 * point.Step, _system.Case.Dynamics.FrequencyHz, 0, point.ControlError, 0, false)]
                : facts.Trace
        )
            _lines
                .Begin("plant")
                .Field("frequency_hz", sample.FrequencyHz)
                .Field("area_control_error_mw", sample.ControlErrorMw)
                .End(clock(sample.Seconds));
        _events.Add(facts);
    }

    /// <summary>A replay's record at a point, summed over some of its fuels. Null where it has none of them.</summary>
    private double? Recorded(int point, Func<string, bool> counts)
    {
        var series = _record?.Fuels.Where(fuel => counts(fuel.Key)).ToList() ?? [];
        return series.Count == 0 ? null : series.Sum(fuel => fuel.Value[point]);
    }

    private void AddFuels(OperatingPoint point, long time)
    {
        foreach (var band in _fuels)
        {
            _lines
                .Begin("fuel")
                .Tag("fuel", band.Key.Name)
                .Field("output_mw", band.Sum(index => point.Output[index]))
                .Field("recorded_mw", Recorded(point.Step, fuel => FuelBands.Of(fuel) == band.Key))
                .End(time);
        }
    }

    private void AddSystem(IntervalFacts facts, long time)
    {
        var point = facts.Point;
        var source = _system.Case;
        double Output(IEnumerable<Resource> resources) =>
            resources.Sum(each => point.Output[_system.ResourceNumber(each.Name)!.Value]);
        var recordedWeather = Recorded(point.Step, fuel => fuel is CaisoFuels.Solar or CaisoFuels.Wind);
        _lines.Begin("system");
        foreach (var (name, value) in SystemFigures.All)
            _lines.Field(name, value(_system, facts));
        _lines
            .Field("scheduled_mw", facts.Scheduled.Sum())
            .Field("reserve_down_mw", point.ReserveDown.Sum())
            .Field("reserve_nonspin_mw", point.NonSpin.Sum())
            .Field("reserve_deficit_percent", 100 * facts.ReserveDeficit)
            .Field("net_load_mw", point.Demand.Sum() - Output(source.Renewables.Where(plant => plant.Weather is not null)))
            .Field("recorded_net_load_mw", _record?.Demand[point.Step] - recordedWeather)
            .Field("interchange_mw", Output(source.Interties))
            .Field("storage_mwh", point.Level.Take(source.Storage.Length).Sum())
            .Field("solve_seconds", facts.SolveSeconds)
            .End(time);
        foreach (var alike in point.Shortfalls.GroupBy(shortfall => (shortfall.Kind, shortfall.Element)))
            _lines
                .Begin("shortfall")
                .Tag("kind", Words.Of(alike.Key.Kind))
                .Tag("element", alike.Key.Element)
                .Field("mw", alike.Sum(shortfall => shortfall.Mw))
                .End(time);
    }

    private void AddUnits(IntervalFacts facts, long time)
    {
        var point = facts.Point;
        foreach (var (i, resource) in _system.Resources.Index())
        {
            _lines
                .Begin("unit")
                .Tag("unit", resource.Name)
                .Tag("fuel", resource.Fuel)
                .Field("output_mw", point.Output[i])
                .Field("scheduled_mw", facts.Scheduled[i])
                .Field("setpoint_mw", facts.Dispatch.Setpoint.Output[i])
                .Field("redispatch_mw", Math.Abs(point.Output[i] - facts.Scheduled[i]));
            if (resource is Unit or Storage or Hydro)
                _lines
                    .Field("on", point.On[i] ? 1 : 0)
                    .Field("reserve_up_mw", point.ReserveUp[i])
                    .Field("reserve_down_mw", point.ReserveDown[i])
                    .Field("reserve_nonspin_mw", point.NonSpin[i]);
            _lines.Field("level_mwh", _system.LevelNumber(i) is { } number ? point.Level[number] : null).End(time);
        }
    }

    private void AddNetwork(OperatingPoint point, long time)
    {
        var (lines, period) = (_grid.System.Case.Lines, _system.Horizon.PeriodOf(point.Step));
        var secured = Enumerable.Range(0, lines.Length).Where(line => lines[line].Contingency).ToList();
        var worst = _grid.Network.WorstOutages(
            point.Flow.AsSpan(),
            secured.Count > 0 ? secured : Enumerable.Range(0, lines.Length)
        );
        foreach (var (i, line) in lines.Index())
        {
            _lines
                .Begin("line")
                .Tag("line", line.Name)
                .Field("flow_mw", point.Flow[i])
                .Field("shadow_price", point.ShadowPrices.Where(shadow => shadow.Line == line.Name).Sum(shadow => shadow.Price))
                .Field("loading_percent", 100 * Math.Abs(point.Flow[i]) / line.LimitMw.Mean(period))
                .Field("outage_loading_percent", 100 * worst[i].Mw / line.Rating(period, afterOutage: true))
                .Text("worst_outage", worst[i].Outage < 0 ? "" : lines[worst[i].Outage].Name)
                .End(time);
        }

        foreach (var (path, mw) in _grid.System.Case.Interfaces.Zip(_system.InterfaceFlows(point.Flow, point.LinkFlow)))
        {
            _lines
                .Begin("line")
                .Tag("line", path.Name)
                .Field("flow_mw", mw)
                .Field("shadow_price", point.ShadowPrices.Where(shadow => shadow.Line == path.Name).Sum(shadow => shadow.Price))
                .Field("loading_percent", 100 * Math.Abs(mw) / path.LimitOn(mw, period))
                .End(time);
        }

        var energy = Prices.Energy(point, _grid.Network.Topology);
        foreach (var (bus, price) in point.Price.Index())
            _lines
                .Begin("price")
                .Tag("bus", _system.Case.Buses[bus].Name)
                .Field("price", price)
                .Field("congestion", price - energy[bus])
                .End(time);
        foreach (var (service, price) in point.ServicePrice.Index())
            _lines.Begin("service").Tag("reserve", _system.Case.Reserves[service].Name).Field("price", price).End(time);
    }

    private void AddAccounts()
    {
        foreach (var (last, accounts) in Settlement.Of(_system, _store.Schedule!, _store.Intervals, _store.IsOfFirstRelease))
        {
            foreach (var account in accounts)
            {
                _lines
                    .Begin("account")
                    .Tag("account", account.Name)
                    .Tag("kind", Words.Of(account.Kind))
                    .Field("day_ahead", account.DayAhead)
                    .Field("real_time", account.RealTime)
                    .Field("services", account.Services)
                    .Field("make_whole", account.MakeWhole)
                    .Field("total", account.Total)
                    .Field("cost", account.Cost)
                    .End(Clock(last)(300 * last));
            }
        }
    }
}
