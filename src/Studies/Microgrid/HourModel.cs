using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Studies;

/// <summary>Load that a diagnosis leaves unserved, at once or after an outage.</summary>
internal sealed record Unserved(Carrier Carrier, int Node, bool AfterOutage, Linear Kw);

/// <summary>One hour of a site: what runs, the balance of each carrier at each node, and the reserve (Mashayekh et al. 2018).</summary>
internal sealed class HourModel
{
    private readonly Model _model;
    private readonly DesignProblem _problem;
    private readonly DayModel _day;
    private readonly int _hour;
    private readonly DayMode _mode;
    private readonly List<Candidate> _present;

    public HourModel(Model model, DesignProblem problem, DayModel day, int hour, IReadOnlyList<Size> sizes, DayMode mode)
    {
        (_model, _problem, _day, _hour, _mode) = (model, problem, day, hour, mode);
        _present = [.. problem.Candidates.Where(candidate => !sizes[candidate.Number].IsAbsent)];
        Output = new Linear[problem.Candidates.Length];
        foreach (var candidate in _present)
        {
            Output[candidate.Number] = Run(candidate, sizes[candidate.Number]);
            if (candidate.Technology is Producer producer)
                Objective += problem.RunningObjective(producer) * Output[candidate.Number];
        }

        SquaredVoltage = LinDistFlow.Require(model, problem.Feeder, day.Day, hour, Supply(Carrier.Electric));
        (Vented, Pipes) = BalanceHeat();
        Balance(Carrier.Cooling, Supply(Carrier.Cooling));
        LimitEnginesToDemand();
        if (problem.Secure)
            RequireReserve();
    }

    /// <summary>By candidate.</summary>
    public Linear[] Output { get; }

    public Dictionary<int, EngineHour> Engines { get; } = [];

    public Dictionary<int, Linear[]> Integers { get; } = [];

    public Linear[] SquaredVoltage { get; }

    public Linear[] Vented { get; }

    public (Linear Forward, Linear Back)[] Pipes { get; }

    public Linear Curtailed { get; private set; }

    public Linear CurtailmentCost { get; private set; }

    public Linear Objective { get; private set; }

    public List<Unserved> Unserved { get; } = [];

    /// <summary>What costs nothing, and would go round in circles among equal optima.</summary>
    public Linear Churn =>
        Linear.Sum([
            Curtailed,
            .. Pipes.Select(pipe => pipe.Forward + pipe.Back),
            .. _day.Stores.Values.Select(store => store.Intake(_hour)),
        ]);

    private Site Site => _problem.Site;

    /// <summary>What chillers take, and an outage drops.</summary>
    private Linear ChillerKw =>
        Linear.Sum(
            _present
                .Where(each => each.Technology is Converter)
                .Select(each => Math.Max(0, -each.Technology.Yield(Carrier.Electric)) * Output[each.Number])
        );

    private IEnumerable<StoreDay> Batteries =>
        _present.Where(each => each.Technology is Store { Carrier: Carrier.Electric }).Select(each => _day.Stores[each.Number]);

    private Linear Run(Candidate candidate, Size size)
    {
        switch (candidate.Technology)
        {
            case Engine engine:
                var units = Engines[candidate.Number] = EngineHour.Of(_model, engine, size, _problem);
                Integers[candidate.Number] = units.Integers;
                return units.Output;
            case Store store:
                if (store.Carrier == Carrier.Electric && _mode != DayMode.Relaxed)
                    Integers[candidate.Number] = [_day.Stores[candidate.Number].ChooseDirection(_hour)];
                return _day.Stores[candidate.Number].Output(_hour);
            default:
                // Eq. 16 and 19.
                var most = (candidate.Technology is Converter { NeedsSun: true } ? _day.Day.Sun[_hour] : 1) * size.Amount;
                var output = _model.Continuous(0, _model.Highest(most));
                _model.Require(output <= most);
                return output;
        }
    }

    private Linear[] Supply(Carrier carrier)
    {
        var supply = new Linear[Site.Nodes.Length];
        foreach (var candidate in _present)
            supply[candidate.Node] += candidate.Technology.Yield(carrier) * Output[candidate.Number];
        for (var node = 0; node < supply.Length && _mode == DayMode.Diagnosis; node++)
            supply[node] += Leave(carrier, node, afterOutage: false);
        return supply;
    }

    private Linear Leave(Carrier carrier, int node, bool afterOutage)
    {
        Unserved.Add(new(carrier, node, afterOutage, _model.Continuous(0, _day.Day.Load(carrier, node, _hour))));
        return Unserved[^1].Kw;
    }

    /// <summary>Eq. 10 and 12.</summary>
    private void Balance(Carrier carrier, Linear[] supply)
    {
        foreach (var (node, kw) in supply.Index())
            _model.Require(kw.EqualTo(_day.Day.Load(carrier, node, _hour)));
    }

    /// <summary>Eq. 10 and 11. Unlike the paper's, an engine may vent heat that nothing needs.</summary>
    private (Linear[], (Linear, Linear)[]) BalanceHeat()
    {
        var (supply, vented) = (Supply(Carrier.Heating), new Linear[Site.Nodes.Length]);
        foreach (
            var engines in _present.Where(each => each.Technology is Engine { HeatRecovery: > 0 }).GroupBy(each => each.Node)
        )
        {
            vented[engines.Key] = _model.Continuous();
            _model.Require(
                vented[engines.Key]
                    <= Linear.Sum(engines.Select(each => each.Technology.Yield(Carrier.Heating) * Output[each.Number]))
            );
            supply[engines.Key] -= vented[engines.Key];
        }

        var flows = new List<(Linear, Linear)>();
        foreach (var pipe in Site.Pipes)
        {
            var (forward, back) = (_model.Continuous(0, pipe.LimitKw), _model.Continuous(0, pipe.LimitKw));
            supply[_problem.Feeder.NodeNumber(pipe.From)] += (1 - pipe.Loss) * back - forward;
            supply[_problem.Feeder.NodeNumber(pipe.To)] += (1 - pipe.Loss) * forward - back;
            flows.Add((forward, back));
        }

        Balance(Carrier.Heating, supply);
        return (vented, [.. flows]);
    }

    /// <summary>Whole units imply this. It keeps a relaxation from running a part of a large unit, below that unit's minimum.</summary>
    private void LimitEnginesToDemand()
    {
        var (load, taken) = (
            _day.Day.TotalKw(Carrier.Electric, _hour),
            ChillerKw + Linear.Sum(Batteries.Select(battery => battery.Intake(_hour)))
        );
        foreach (var units in Engines.Values.Where(units => units.Engine.UnitKw > load))
            _model.Require(units.Output <= load * units.Runs + taken);
    }

    /// <summary>
    /// Eq. 30 to 32. The reserve is everyone's, so it must cover what is lost together with the lost unit's own share. A battery
    /// counts at its terminals, and by all that lies between its output now and what it is ready to give.
    /// </summary>
    private void RequireReserve()
    {
        var loads = Site
            .Nodes.Select((node, i) => (node.CurtailmentCost, Node: i, Kw: _day.Day.Load(Carrier.Electric, i, _hour)))
            .ToList();
        foreach (var alike in loads.Where(load => load.CurtailmentCost is not null).GroupBy(load => load.CurtailmentCost!.Value))
        {
            var kw = _model.Continuous(0, alike.Sum(load => load.Kw));
            (Curtailed, CurtailmentCost) = (Curtailed + kw, CurtailmentCost + alike.Key * kw);
        }

        Objective += _problem.CostWeight * CurtailmentCost;
        var batteries = Batteries
            .Select(battery => (Now: battery.Output(_hour), Ready: battery.Ready(_hour, Site.HoldSeconds / 3600)))
            .ToList();
        var exposed = loads
            .Where(load => load.CurtailmentCost is null && _mode == DayMode.Diagnosis)
            .Select(load => Leave(Carrier.Electric, load.Node, afterOutage: true));
        var reserve = _model.Continuous();
        _model.Require(
            reserve.EqualTo(
                Linear.Sum([
                    Curtailed,
                    ChillerKw,
                    .. Engines.Values.Select(units => units.Reserve),
                    .. batteries.Select(battery => battery.Ready - battery.Now),
                    .. exposed,
                ])
            )
        );
        foreach (var units in Engines.Values)
            units.RequireCover(_model, reserve);
        foreach (var battery in batteries)
            _model.Require(reserve >= battery.Ready);
        var arrays = _present
            .Where(each => each.Technology is Converter { Kind: ConverterKind.Photovoltaic })
            .Select(each => Output[each.Number])
            .ToList();
        foreach (var array in arrays)
            _model.Require(reserve >= array);
        if (_mode != DayMode.Diagnosis)
            RoundUpUnits(Linear.Sum([Curtailed, .. arrays, .. batteries.Select(battery => battery.Ready)]));
    }

    /// <summary>
    /// The units that survive an outage must carry the load, less what <paramref name="rest"/> does. These are that row's
    /// mixed-integer roundings for each size of unit, without which a relaxation would have half a large unit back up another half.
    /// </summary>
    private void RoundUpUnits(Linear rest)
    {
        var load = _day.Day.TotalKw(Carrier.Electric, _hour);
        foreach (var size in Engines.Values.Select(units => units.Engine.UnitKw).Distinct())
        {
            var needed = Math.Ceiling(load / size - 1e-6);
            var last = load - (needed - 1) * size;
            double Worth(EngineHour units) =>
                Math.Min(
                    last * needed,
                    last * Math.Floor(units.Engine.UnitKw / size) + Math.Min(last, units.Engine.UnitKw % size)
                );
            var all = _model.Continuous();
            _model.Require(all <= rest + Linear.Sum(Engines.Values.Select(units => Worth(units) * (units.Runs + units.Others))));
            foreach (var lost in Engines.Values)
                _model.Require(all - Worth(lost) * lost.Runs >= last * needed);
        }
    }
}
