using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Operations;

/// <summary>The orders that split the grid or drop load, and what an operator is asked before them.</summary>
internal static class Cautions
{
    private const int MostBusesNamed = 6;

    /// <param name="ordered">Earlier orders that wait for the clock.</param>
    public static string? Of(GridState grid, OperatingPoint now, IEnumerable<Disturbance> ordered, Disturbance order)
    {
        var place = order.Element == Conditions.Everywhere ? "across the system" : $"at bus {order.Element}";
        return order.Kind switch
        {
            DisturbanceKind.Shed => $"{order.Amount:0.#} MW of customers {place} will lose power until you restore it.",
            DisturbanceKind.Trip => OfOpening(grid.Plan, now, ordered, order.Element),
            _ => null,
        };
    }

    private static string? OfOpening(OperatingPlan plan, OperatingPoint now, IEnumerable<Disturbance> ordered, string line)
    {
        foreach (var earlier in ordered.Where(order => order.Kind == DisturbanceKind.Trip))
            plan = plan.Trip(earlier.Element, now.Step);
        var before = plan.Network.Topology;
        var after = plan.Trip(line, now.Step).Network.Topology;
        if (after.References.Length == before.References.Length)
            return null;

        var system = plan.System;
        var (from, to) = system.LineEnds[system.Case.Lines.Select(each => each.Name).ToList().IndexOf(line)];
        var island = after.IslandOf[from] == after.MainIsland ? after.IslandOf[to] : after.IslandOf[from];
        var buses = Enumerable.Range(0, now.Demand.Length).Where(bus => after.IslandOf[bus] == island).ToList();
        var load = buses.Sum(bus => now.Demand[bus] - now.Shed[bus]);
        var generation = now.Output.Where((_, resource) => after.IslandOf[system.ResourceBus[resource]] == island).Sum();
        var names = string.Join(", ", buses.Take(MostBusesNamed).Select(bus => system.Case.Buses[bus].Name));
        var others = buses.Count > MostBusesNamed ? $" and {buses.Count - MostBusesNamed} more" : "";
        return $"Opening {line} splits the grid. It cuts off bus {names}{others}, with {generation:N0} MW of generation and {load:N0} MW of load.";
    }
}
