using GridOps.Grid;

namespace GridOps.Audit;

/// <summary>Balance, flows and N-1 security. Each outage gets a power flow of its own, where the market uses outage factors.</summary>
internal sealed class NetworkChecks(RunRecord run, Findings findings)
{
    private readonly Dictionary<int, DcNetwork> _without = [];
    private readonly PriceChecks _prices = new(run, findings);
    private PowerSystem _system = run.System;
    private DcNetwork _network = run.System.Network;

    public void Check(State state)
    {
        var lines = (_system = state.Actual).Case.Lines;
        var linesOut = lines
            .Index()
            .Where(line => !line.Item.InService || state.OutOfService.Contains(line.Item.Name))
            .Select(line => line.Index)
            .ToImmutableHashSet();
        if (!linesOut.SetEquals(_network.LinesOut))
        {
            _network = new DcNetwork(_system, linesOut);
            _without.Clear();
        }

        var (injections, served) = Injections(state);
        foreach (var island in injections.Index().GroupBy(bus => _network.Topology.IslandOf[bus.Index]))
            findings.Within(
                Audit.Check.Balance,
                island.Sum(bus => bus.Item),
                0,
                0,
                state,
                $"the island of bus {_system.Case.Buses[island.First().Index].Name}",
                "generation less load"
            );
        if (state.IsRealTime && run.PlantIsDynamic)
            CheckFrequency(state, served);
        else
            findings.Require(
                Audit.Check.Balance,
                state.Deploying || run.System.Case.HasForecasts || Math.Abs(state.Inflow) <= Findings.Tolerance,
                state,
                "system",
                "the interconnection carries a gap, though no reserve is deploying"
            );

        var flows = _network.Flows(injections);
        foreach (var (i, line) in lines.Index())
        {
            findings.AtMost(
                Audit.Check.Flows,
                Math.Abs(flows[i]),
                line.LimitMw.Mean(state.Period) + state.Reported("overload", line.Name),
                state,
                line.Name,
                "flow"
            );
            findings.Within(
                Audit.Check.Totals,
                state.Flows.GetValueOrDefault(line.Name, double.NaN),
                flows[i],
                flows[i],
                state,
                line.Name,
                "flow in flows.csv"
            );
        }

        foreach (var path in _system.Case.Interfaces)
            CheckInterface(state, path);
        if (state.IsRealTime)
            CheckDarkBuses(state, served);
        _prices.Check(state, _network, Without);
        if (state.Step > 0 || run.Formulation == "pw")
            CheckOutages(state, injections, served);
    }

    /// <summary>Its members' flows are those of flows.csv, which are checked apart.</summary>
    private void CheckInterface(State state, TransmissionInterface path)
    {
        var flow = path.Lines.Sum(state.Flows.GetValueOrDefault) - path.ReversedLines.Sum(state.Flows.GetValueOrDefault);
        var overload = state.Reported("overload", path.Name);
        var forward = path.ForwardMw.Mean(state.Period) + overload;
        var reverse = path.ReverseMw.Mean(state.Period) + overload;
        findings.Within(Audit.Check.Flows, flow, -reverse, forward, state, path.Name, "flow");
        var listed = state.Flows.GetValueOrDefault(path.Name, double.NaN);
        findings.Within(Audit.Check.Totals, listed, flow, flow, state, path.Name, "flow in flows.csv");
    }

    private DcNetwork Without(int line)
    {
        if (!_without.TryGetValue(line, out var after))
            after = _without[line] = new DcNetwork(_system, _network.LinesOut.Add(line));
        return after;
    }

    /// <summary>
    /// An island is dark where islands.csv gives it no frequency or, without such rows, where it has lost all its load and nothing
    /// in it runs. Nothing is served or generated there.
    /// </summary>
    private void CheckDarkBuses(State state, double[] served)
    {
        const double Nothing = 2e-6;
        var buses = _system.Case.Buses;
        var islandOf = _network.Topology.IslandOf;
        foreach (var island in Enumerable.Range(0, buses.Length).GroupBy(bus => islandOf[bus]))
        {
            var resources = Enumerable.Range(0, state.Output.Length).Where(i => islandOf[_system.ResourceBus[i]] == island.Key);
            var isDark =
                state.Islands.Count > 0
                    ? state.Islands.Exists(row => islandOf[row.Bus] == island.Key && row.FrequencyHz == 0)
                    : island.Any(bus => state.Reported("load-shed", buses[bus].Name) > 0)
                        && island.All(bus => served[bus] <= Nothing)
                        && resources.All(i => state.Output[i] == 0);
            if (!isDark)
                continue;

            state.Dark.UnionWith(island);
            foreach (var bus in island)
                findings.AtMost(
                    Audit.Check.Balance,
                    served[bus],
                    0,
                    state,
                    $"bus {buses[bus].Name}",
                    "the load served while it is dark"
                );
            foreach (var i in resources)
                findings.Within(
                    Audit.Check.Balance,
                    state.Output[i],
                    0,
                    0,
                    state,
                    _system.Resources[i].Name,
                    "its output at a dark bus"
                );
        }
    }

    /// <summary>The interconnection and load damping make up only as much as the frequency accounts for.</summary>
    private void CheckFrequency(State state, double[] served)
    {
        var (dynamics, topology, mainFall) = (_system.Case.Dynamics, _network.Topology, 0.0);
        foreach (var (bus, frequency, damping) in state.Islands)
        {
            var fall = frequency > 0 ? dynamics.FrequencyHz - frequency : 0;
            var expected =
                dynamics.LoadDamping
                * fall
                / dynamics.FrequencyHz
                * served.Where((mw, other) => mw > 0 && topology.IslandOf[other] == topology.IslandOf[bus]).Sum();
            findings.Within(
                Audit.Check.Balance,
                damping,
                expected,
                expected,
                state,
                $"the island of bus {_system.Case.Buses[bus].Name}",
                "load damping"
            );
            if (topology.IslandOf[bus] == topology.MainIsland)
                mainFall = fall;
        }

        const double Rounding = 1e-6;
        var strength = dynamics.InterconnectionMwPerHz;
        findings.Within(
            Audit.Check.Balance,
            state.Inflow,
            strength * (mainFall - Rounding),
            strength * (mainFall + Rounding),
            state,
            "system",
            "the interconnection's inflow"
        );
    }

    private (double[] Injections, double[] Served) Injections(State state)
    {
        var (demand, topology) = (_system.Demand(state.Read), _network.Topology);
        var tied = demand.Select((mw, bus) => topology.IslandOf[bus] == topology.MainIsland ? Math.Max(0, mw) : 0).ToArray();
        if (tied.Sum() == 0)
            tied = [.. topology.IslandOf.Select(island => island == topology.MainIsland ? 1.0 : 0)];
        var total = tied.Sum();
        var relief = state.Relief = [.. tied.Select(weight => state.Inflow * weight / total)];
        foreach (var island in state.Islands)
        {
            var loads = demand
                .Select((mw, bus) => topology.IslandOf[bus] == topology.IslandOf[island.Bus] ? Math.Max(0, mw) : 0)
                .ToArray();
            var share = island.DampingMw / Math.Max(1e-9, loads.Sum());
            for (var bus = 0; bus < loads.Length; bus++)
                relief[bus] += share * loads[bus];
        }

        var served = new double[demand.Length];
        var injections = new double[demand.Length];
        foreach (var (i, bus) in _system.Case.Buses.Index())
        {
            served[i] = demand[i] - state.Reported("load-shed", bus.Name);
            injections[i] = relief[i] - served[i] - state.Reported("overgeneration", bus.Name);
        }

        foreach (var (i, bus) in _system.ResourceBus.Index())
            injections[bus] += state.Output[i];
        foreach (var (link, (from, to)) in _system.Case.Links.Zip(_system.LinkEnds))
        {
            injections[from] -= state.Flows.GetValueOrDefault(link.Name);
            injections[to] += state.Flows.GetValueOrDefault(link.Name);
        }

        return (injections, served);
    }

    private void CheckOutages(State state, double[] injections, double[] served)
    {
        var source = _system.Case;
        double[] ratings =
        [
            .. source.Lines.Select(line =>
                line.Rating(state.Period, afterOutage: true)
                + state.Reported("overload", line.Name)
                + state.Reported("contingency-overload", line.Name)
            ),
        ];
        void Corrective(string name, DcNetwork after, int unit, (int, int, double) unbalanced = default)
        {
            var needed = new OutageProgram(_system, state, after, ratings, injections, served).LeastShed(
                unit,
                _network.Topology,
                unbalanced
            );
            var reported = state.Reported("contingency-shed", name);
            findings.Require(
                Audit.Check.Security,
                needed <= reported + Findings.Tolerance,
                state,
                name,
                double.IsFinite(needed)
                    ? $"its loss would shed {needed:0.###} MW, and {reported:0.###} is reported"
                    : "no deployment of reserve survives its loss"
            );
        }

        foreach (var (i, unit) in source.Units.Index().Where(unit => unit.Item.Contingency && state.Output[unit.Index] != 0))
            Corrective(unit.Name, _network, i);
        foreach (
            var (i, line) in source.Lines.Index().Where(line => line.Item.Contingency && !_network.LinesOut.Contains(line.Index))
        )
        {
            if (source.PreventiveLines && _network.Topology.IsRadial(i))
                continue;
            var after = Without(i);
            if (!source.PreventiveLines)
            {
                var (from, to) = _system.LineEnds[i];
                Corrective(line.Name, after, -1, (from, to, state.Reported("contingency-overload", line.Name)));
                continue;
            }

            var (flows, worst) = (after.Flows(injections), 0);
            for (var other = 0; other < flows.Length; other++)
                worst = Math.Abs(flows[other]) - ratings[other] > Math.Abs(flows[worst]) - ratings[worst] ? other : worst;
            findings.AtMost(
                Audit.Check.Security,
                Math.Abs(flows[worst]),
                ratings[worst],
                state,
                line.Name,
                $"after its loss the flow on {source.Lines[worst].Name}"
            );
        }
    }
}
