using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Operations;

/// <summary>The buses at which there is no market, since their island has no supply.</summary>
internal static class DarkBuses
{
    // MW.
    private const double Trace = 1e-6;

    /// <summary>For each bus, whether its island has no voltage or, where no frequency is simulated, loses all its load.</summary>
    public static bool[] At(PowerSystem system, Topology topology, OperatingPoint point)
    {
        var islandOf = topology.IslandOf;
        var isDark = new bool[topology.References.Length];
        foreach (var island in point.Islands)
            isDark[islandOf[island.Bus]] = island.FrequencyHz == 0;
        if (point.Islands.IsEmpty)
        {
            foreach (var (bus, shed) in point.Shed.Index())
                isDark[islandOf[bus]] |= shed > Trace;
            foreach (var (bus, shed) in point.Shed.Index())
                isDark[islandOf[bus]] &= point.Demand[bus] - shed <= Trace;
            foreach (var (resource, bus) in system.ResourceBus.Index())
                isDark[islandOf[bus]] &= Math.Abs(point.Output[resource]) <= Trace;
        }

        return [.. islandOf.Select(island => isDark[island])];
    }

    /// <summary>
    /// A dark bus is priced at the value of lost load. One that has been reconnected since its dispatch takes the price of the
    /// buses that it has joined.
    /// </summary>
    /// <param name="wasDark">When the point was dispatched.</param>
    public static OperatingPoint Price(OperatingPlan plan, OperatingPoint point, bool[] wasDark)
    {
        var islandOf = plan.Network.Topology.IslandOf;
        var isDark = At(plan.System, plan.Network.Topology, point);
        if (point.Price.IsEmpty || !(isDark.Contains(true) || wasDark.Contains(true)))
            return point;

        var pricesByIsland = point
            .Price.Index()
            .Where(bus => !wasDark[bus.Index])
            .ToLookup(bus => islandOf[bus.Index], bus => bus.Item);
        double PriceAt(double dispatched, int bus)
        {
            if (isDark[bus])
                return plan.System.Case.LoadShedCost;
            var isReconnected = wasDark[bus] && pricesByIsland.Contains(islandOf[bus]);
            return isReconnected ? pricesByIsland[islandOf[bus]].Average() : dispatched;
        }

        return point with
        {
            Price = [.. point.Price.Select(PriceAt)],
        };
    }

    /// <summary>The blackouts and their ends in a grid whose protection is not simulated.</summary>
    public static IEnumerable<GridEvent> Events(OperatingPlan plan, OperatingPoint point, bool[] wasDark)
    {
        var islandOf = plan.Network.Topology.IslandOf;
        var isDark = At(plan.System, plan.Network.Topology, point);
        var changed = Enumerable.Range(0, isDark.Length).Where(bus => isDark[bus] != wasDark[bus]);
        foreach (var buses in changed.GroupBy(bus => islandOf[bus]))
        {
            var name = plan.System.Case.Buses[buses.First()].Name;
            yield return isDark[buses.First()]
                ? GridEvent.At(point.Step, GridEvent.Dark, name, buses.Sum(bus => point.Shed[bus]))
                : GridEvent.At(point.Step, GridEvent.Energised, name, 0);
        }
    }
}
