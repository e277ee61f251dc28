using GridOps.Grid;

namespace GridOps.Audit;

/// <summary>
/// LMPs differ within an island only by what its binding lines and interfaces account for: each one's shadow price times the
/// difference of the buses' PTDFs on it. One with a shadow price is at its limit.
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
        foreach (var (name, outage, price) in state.ShadowPrices)
        {
            var path = source.Interfaces.FirstOrDefault(path => path.Name == name);
            var isKnown = _lines.TryGetValue(name, out var line) || path is not null;
            findings.Require(
                Audit.Check.Prices,
                isKnown,
                state,
                name,
                "it has a shadow price, and is no line or interface of the case"
            );
            if (!isKnown)
                continue;

            var flow = state.Flows.GetValueOrDefault(name);
            var direction = 0;
            if (outage == "" && state.IsAsDispatched)
            {
                var limit = path is null ? source.Lines[line].LimitMw.Mean(state.Period) : LimitAgainst(path, flow, state.Period);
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
            var after = isRerouted ? without(lost) : network;
            yield return (path is null ? after.ShiftFactors(line).ToArray() : Ptdf(path, after), price, direction);
        }
    }

    /// <summary>A flow of nothing may be against either limit.</summary>
    private static double LimitAgainst(TransmissionInterface path, double flow, int period) =>
        Math.Abs(flow) > Findings.Tolerance
            ? path.LimitOn(flow, period)
            : Math.Min(path.ForwardMw.Mean(period), path.ReverseMw.Mean(period));

    /// <summary>An injection moves no link, so only the lines count.</summary>
    private double[] Ptdf(TransmissionInterface path, DcNetwork network)
    {
        var sum = new double[run.System.Case.Buses.Length];
        foreach (var name in path.Lines.Concat(path.ReversedLines).Where(_lines.ContainsKey))
        {
            var sign = path.Lines.Contains(name) ? 1 : -1;
            var factors = network.ShiftFactors(_lines[name]);
            for (var bus = 0; bus < sum.Length; bus++)
                sum[bus] += sign * factors[bus];
        }

        return sum;
    }
}
