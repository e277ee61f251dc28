using GridOps.Grid;

namespace GridOps.Market;

/// <summary>One DC power flow.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class PowerFlow
{
    /// <summary>
    /// Uses the case's own setpoints where it has any, with each island's imbalance taken by a unit at its slack bus, or else by its
    /// largest unit. A case without setpoints is dispatched first.
    /// </summary>
    /// <exception cref="InputException">An island has load and no unit.</exception>
    public static OperatingPoint Solve(PowerSystem system, int period = 1)
    {
        var source = system.Case;
        if (source.Units.All(unit => unit.SetpointMw is null))
            return EconomicDispatch.Solve(system, period).Point with { Price = [] };

        var demand = system.Demand(load => load.Mean(period));
        var output = system.Resources.Select(resource => (resource as Unit)?.SetpointMw ?? 0).ToArray();
        var injections = demand.Select(mw => -mw).ToArray();
        foreach (var (index, bus) in system.ResourceBus.Index())
            injections[bus] += output[index];
        foreach (var (link, (from, to)) in source.Links.Zip(system.LinkEnds))
        {
            injections[from] -= link.SetpointMw;
            injections[to] += link.SetpointMw;
        }

        BalanceIslands(system, period, output, injections);

        ImmutableArray<double> none = [.. new double[output.Length]],
            nowhere = [.. new double[demand.Length]],
            flows = [.. system.Network.Flows(injections)];
        ImmutableArray<double> linkFlows = [.. source.Links.Select(link => link.SetpointMw)];
        var onInterfaces = source.Interfaces.Zip(system.InterfaceFlows(flows, linkFlows), (path, mw) =>
            new Shortfall(ShortfallKind.Overload, path.Name, path.Excess(mw, period))
        );
        return new OperatingPoint
        {
            Step = period,
            On = [.. output.Select(_ => true)],
            Output = [.. output],
            ReserveUp = none,
            ReserveDown = none,
            NonSpin = none,
            Level = [.. ResourceModels.Of(system).WithStoredEnergy.Select(store => store.InitialMwh)],
            Demand = [.. demand],
            Shed = nowhere,
            Surplus = nowhere,
            Price = [],
            Flow = flows,
            LinkFlow = linkFlows,
            Shortfalls =
            [
                .. source
                    .Lines.Zip(flows, (line, mw) =>
                        new Shortfall(ShortfallKind.Overload, line.Name, Math.Abs(mw) - line.LimitMw.Mean(period))
                    )
                    .Concat(onInterfaces)
                    .Where(excess => excess.Mw > Tolerance.Solver),
            ],
        };
    }

    private static void BalanceIslands(PowerSystem system, int period, double[] output, double[] injections)
    {
        var source = system.Case;
        var islands = system.Network.Topology.IslandOf;
        foreach (var island in Enumerable.Range(0, injections.Length).GroupBy(bus => islands[bus]))
        {
            var missing = -island.Sum(bus => injections[bus]);
            if (Math.Abs(missing) < Tolerance.Rounding)
                continue;
            var slack = Enumerable
                .Range(0, source.Units.Length)
                .Where(unit => islands[system.ResourceBus[unit]] == island.Key)
                .OrderByDescending(unit => source.Buses[system.ResourceBus[unit]].Slack)
                .ThenByDescending(unit => source.Units[unit].MaxMw.Mean(period))
                .FirstOrDefault(-1);
            if (slack < 0)
                throw new InputException(
                    $"{source.Name}: the island of bus {source.Buses[island.First()].Name} has load and no unit. Connect it, or remove its load."
                );
            output[slack] += missing;
            injections[system.ResourceBus[slack]] += missing;
        }
    }
}
