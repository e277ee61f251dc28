using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>
/// How injections change when one outage comes and reserve deploys (Nycander et al. 2021, eq. 13, 15 to 16, 18 to 19, 36, 38
/// to 39 and 42 to 43). Units at one bus look the same to the network, so they deploy as one.
/// </summary>
internal static class OutageState
{
    // The labels of the blocks that belong to no bus.
    private const int BeforeTheBuses = -1;
    private const int AfterTheBuses = -2;

    // A radial line's PTDFs are 0 on one side of it and 1 or -1 on the other.
    private const double FarSidePtdf = 0.5;

    private const double UnreplacedShareOfShedding = 0.25;

    /// <param name="exposure">The load that may be shed; 0 where the outage must be secured.</param>
    /// <param name="wholeStarts">Whether a non-spinning unit gives either nothing or at least its minimum.</param>
    public static Linear[] Add(Snapshot snapshot, Outage outage, Linear exposure, bool wholeStarts)
    {
        var model = snapshot.Model;
        var system = snapshot.System;
        var islands = snapshot.Network.Topology.IslandOf;
        var island = islands[outage.BusIn(system)];
        var change = new Linear[islands.Length];
        var down = new Linear[islands.Length];
        var generation = new Linear[islands.Length];

        // Generation that has nowhere to go is as good as reserve.
        var up = snapshot.Surplus.ToArray();
        snapshot.Enter(Family.Outage, outage.Code, BeforeTheBuses);
        foreach (var (index, bus) in system.ResourceBus.Index())
        {
            if (islands[bus] != island || index == outage.Unit)
                continue;
            up[bus] += snapshot.ReserveUp[index];
            down[bus] += snapshot.ReserveDown[index];
            if (snapshot.Resources[index].CanBeRejected)
                generation[bus] += snapshot.Output[index];
            if (snapshot.NonSpin[index].IsZero)
                continue;
            if (wholeStarts)
                change[bus] += Start(snapshot, index);
            else
                up[bus] += snapshot.NonSpin[index];
        }

        if (outage.IsUnit)
        {
            // A unit may feed stores and links rather than load, so that no shedding can make up for it.
            var unreplaced = snapshot.Shortfall(
                ShortfallKind.ContingencyShed,
                outage.NameIn(snapshot.Case),
                UnreplacedPrice(snapshot, outage.Unit, island)
            );
            change[outage.BusIn(system)] += unreplaced - snapshot.Output[outage.Unit];
        }

        var shed = new List<Linear>();
        var rejected = new List<Linear>();
        var pocket = outage.Splits(snapshot.Network) ? Pocket(system, snapshot.Network, outage.Line, island) : [];
        for (var bus = 0; bus < change.Length; bus++)
        {
            if (islands[bus] != island)
                continue;
            snapshot.Enter(Family.Outage, outage.Code, bus);
            var deployed = up[bus].IsZero && down[bus].IsZero ? 0 : model.Free();
            model.Require(deployed <= up[bus]);
            model.Require(deployed >= -down[bus]);

            // Generation is rejected together with the load that is shed, or where the outage cuts it off.
            var lost = model.Continuous(0, exposure.IsZero ? 0 : Math.Max(0, snapshot.Demand[bus]));
            var mayReject = !exposure.IsZero || pocket.Contains(bus);
            var spilled = mayReject && !generation[bus].IsZero ? model.Continuous() : 0;
            if (!lost.IsZero)
                model.Require(lost + snapshot.Shed[bus] <= Math.Max(snapshot.Demand[bus], model.Highest(snapshot.Shed[bus])));
            if (!spilled.IsZero)
                model.Require(spilled <= generation[bus]);
            shed.Add(lost);
            if (!pocket.Contains(bus))
                rejected.Add(spilled);
            change[bus] += deployed + lost - spilled;
        }

        snapshot.Enter(Family.Outage, outage.Code, AfterTheBuses);
        model.Require(Linear.Sum(change).EqualTo(0));
        model.Require(Linear.Sum(shed) <= exposure);
        model.Require(Linear.Sum(rejected) <= Linear.Sum(shed));
        return change;
    }

    /// <summary>
    /// Far above post-contingency load shed, which must be chosen where it can. But where the island has less load than the unit
    /// can give, there may be no choice, and load elsewhere must not really be shed to avoid it.
    /// </summary>
    private static double? UnreplacedPrice(Snapshot snapshot, int unit, int island)
    {
        var penalties = snapshot.Penalties;
        var lastResort = FlowLimits.LastResort * penalties.Exposure;
        var load = snapshot.Demand.Where((_, bus) => snapshot.Network.Topology.IslandOf[bus] == island).Sum();
        if (penalties is not { Shed: { } shed, Exposure: { } exposure } || load >= snapshot.Case.Units[unit].MaxMw.Highest)
            return lastResort;
        return Math.Clamp(UnreplacedShareOfShedding * shed, 2 * exposure, FlowLimits.LastResort * exposure);
    }

    private static Linear Start(Snapshot snapshot, int index)
    {
        var model = snapshot.Model;
        var unit = snapshot.Case.Units[index];
        var started = model.Binary();
        var deployed = model.Continuous();
        model.Require(deployed >= unit.MinMw.Mean(snapshot.Moment.Period) * started);
        model.Require(deployed <= unit.NonSpinMaxMw * started);
        model.Require(deployed <= snapshot.NonSpin[index]);
        return deployed;
    }

    /// <summary>The buses on the smaller side of a radial line: of two with as many, the one with less capacity.</summary>
    private static HashSet<int> Pocket(PowerSystem system, DcNetwork network, int line, int island)
    {
        var factors = network.ShiftFactors(line).ToArray();
        var sides = Enumerable
            .Range(0, factors.Length)
            .Where(bus => network.Topology.IslandOf[bus] == island)
            .GroupBy(bus => Math.Abs(factors[bus]) > FarSidePtdf);
        return [.. sides.MinBy(side => Topology.SizeOf(side, system.BusSizes))!];
    }
}
