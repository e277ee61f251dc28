using GridOps.Grid;

namespace GridOps.Audit;

/// <summary>
/// LMPs differ within an island only by what its binding lines account for: each line's shadow price times the difference of the
/// buses' PTDFs on it. A line with a shadow price is at its limit.
/// </summary>
internal sealed class PriceChecks(RunRecord run, Findings findings)
{
    private readonly Dictionary<string, int> _lines = run
        .System.Case.Lines.Index()
        .ToDictionary(line => line.Item.Name, line => line.Index);
    private readonly ILookup<int, Happening> _events = run.Events.ToLookup(happened => happened.Point);

    /// <param name="without">The network once one more line is out.</param>
    public void Check(State state, DcNetwork network, Func<int, DcNetwork> without)
    {
        var buses = state.Actual.Case.Buses;
        var cap = state.Actual.Case.LoadShedCost;
        if (state.Prices.Count == 0)
            return;
        findings.Require(Audit.Check.Prices, state.Prices.Count == buses.Length, state, "prices.csv", "a bus has no price");
        foreach (var (bus, (price, energy, congestion)) in state.Prices)
        {
            findings.Within(
                Audit.Check.Prices,
                energy + congestion,
                price,
                price,
                state,
                $"bus {buses[bus].Name}",
                "energy plus congestion"
            );
            if (state.Dark.Contains(bus))
                findings.Within(
                    Audit.Check.Prices,
                    price,
                    cap,
                    cap,
                    state,
                    $"bus {buses[bus].Name}",
                    "its price while it is dark"
                );
        }

        // The dispatch priced another network than this one, or a price is capped, so that the differences are lost.
        var isRedrawn =
            state.IsRealTime
            && _events[state.Step].Any(happened => _lines.ContainsKey(happened.Element) || happened.Kind == "energised");
        var isCapped = state.ShadowPrices.Exists(shadow => shadow.Price >= cap);
        if (state.Prices.Count < buses.Length || isRedrawn || isCapped || (!state.IsRealTime && run.HasAcCheck))
            return;

        var binding = Binding(state, network, without).ToList();
        var uncapped = state.Prices.Where(bus => Math.Abs(bus.Value.Price) < cap).Select(bus => bus.Key).Order();
        foreach (var island in uncapped.GroupBy(bus => network.Topology.IslandOf[bus]))
        {
            var reference = island.First();
            foreach (var bus in island.Skip(1))
            {
                var known = 0.0;
                var eitherWay = 0.0;
                foreach (var (ptdf, price, direction) in binding)
                {
                    known -= direction * price * (ptdf[bus] - ptdf[reference]);
                    eitherWay += direction == 0 ? price * Math.Abs(ptdf[bus] - ptdf[reference]) : 0;
                }

                findings.Within(
                    Audit.Check.Prices,
                    state.Prices[bus].Price - state.Prices[reference].Price,
                    known - eitherWay,
                    known + eitherWay,
                    state,
                    $"bus {buses[bus].Name}",
                    $"its price above bus {buses[reference].Name}'s, given the binding lines,"
                );
            }
        }
    }

    /// <summary>Each binding limit, with the direction of the flow against it, or 0 where the tables do not show that.</summary>
    private IEnumerable<(double[] Ptdf, double Price, int Direction)> Binding(
        State state,
        DcNetwork network,
        Func<int, DcNetwork> without
    )
    {
        var source = state.Actual.Case;
        var isAsDispatched =
            !state.IsRealTime
            || (
                !source.HasForecasts && !state.Deploying && state.Islands.Count == 0 && state.Output.SequenceEqual(state.Setpoint)
            );
        foreach (var (name, outage, price) in state.ShadowPrices)
        {
            var isKnown = _lines.TryGetValue(name, out var line);
            findings.Require(Audit.Check.Prices, isKnown, state, name, "it has a shadow price, and is no line of the case");
            if (!isKnown)
                continue;

            var flow = state.Flows.GetValueOrDefault(name);
            var direction = 0;
            if (outage == "" && isAsDispatched)
            {
                var limit = source.Lines[line].LimitMw.Mean(state.Period);
                findings.Within(
                    Audit.Check.Prices,
                    Math.Abs(flow),
                    limit,
                    double.PositiveInfinity,
                    state,
                    name,
                    "its flow, which has a shadow price,"
                );
                direction = Math.Abs(flow) > Findings.Tolerance ? Math.Sign(flow) : 0;
            }

            var isRerouted = _lines.TryGetValue(outage, out var lost) && !network.Topology.IsRadial(lost);
            yield return ((isRerouted ? without(lost) : network).ShiftFactors(line).ToArray(), price, direction);
        }
    }
}
