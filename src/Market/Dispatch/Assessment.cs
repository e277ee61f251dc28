using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>Works out the flows, the imbalance and the exposure of outputs that no dispatch chose, as at the instant of a trip.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Assessment
{
    // An overload is this many times cheaper than load shed, so that it is reported and nothing is shed to cure it.
    private const double OverloadDiscount = 10;

    /// <summary>
    /// Takes the outputs, reserves and shedding of <paramref name="given"/> as they are. The main island's imbalance is carried by
    /// the interconnection, and uses up reserve; another island's is shed or surplus at once, unless its frequency has balanced it.
    /// </summary>
    /// <exception cref="DispatchException">Every solver gave up.</exception>
    public static OperatingPoint Of(OperatingPlan plan, OperatingPoint given)
    {
        var system = plan.System;
        var model = new Model();
        var moment = Moment.OfPoint(system.Horizon, given.Step, given.Step);
        var snapshot = new Snapshot(model, system, plan.Network, moment, PenaltiesOf(system.Case, given));
        TakeAsGiven(snapshot, given);
        ReportReserveShortfalls(snapshot);
        if (given.Islands.IsEmpty)
            BalanceAtOnce(snapshot, given);
        else
            BalanceAsMeasured(snapshot, given);

        var security = new StepSecurity(snapshot, outages: true, wholeStarts: false);
        security.Prepare(SolveMethod.Generation);
        using var solver = new Solver(model);
        var result = new[] { security }.SolveSecurely(() => solver.Solve(new SolveOptions { Relaxed = true }));
        return snapshot.Read(result.Solution ?? throw RealTime.GaveUp(snapshot, result.Status)) with
        {
            Price = given.Price,
            ServicePrice = given.ServicePrice,
            ShadowPrices = given.ShadowPrices,
            Islands = given.Islands,
            Governor = given.Governor,
        };
    }

    private static Penalties PenaltiesOf(Case source, OperatingPoint given)
    {
        var penalties = Penalties.Operation(source, 1);
        penalties = penalties with
        {
            Overload = penalties.Shed / OverloadDiscount,
            OverloadScale = penalties.OverloadScale / (OverloadDiscount * OverloadDiscount),
        };
        return given.Islands.IsEmpty ? penalties : penalties with { Shed = null, Surplus = null };
    }

    private static bool IsInMainIsland(Snapshot snapshot, int bus) =>
        snapshot.Network.Topology.IslandOf[bus] == snapshot.Network.Topology.MainIsland;

    /// <summary>The share of the main island's upward reserve that its gap leaves free.</summary>
    private static double FreeShare(Snapshot snapshot, OperatingPoint given)
    {
        var system = snapshot.System;
        int InMain(int bus) => IsInMainIsland(snapshot, bus) ? 1 : 0;
        double Total(ImmutableArray<double> byResource) =>
            byResource.Where((_, resource) => IsInMainIsland(snapshot, system.ResourceBus[resource])).Sum();

        var load = snapshot.Demand.Select((demand, bus) => InMain(bus) * (demand - given.Shed[bus] + given.Surplus[bus])).Sum();
        var exports = system.LinkEnds.Select((ends, link) => given.LinkFlow[link] * (InMain(ends.From) - InMain(ends.To))).Sum();
        var gap = load - Total(given.Output) + exports;
        var reserve = Total(given.ReserveUp) + Total(given.NonSpin);
        return Math.Clamp(1 - gap / Math.Max(Tolerance.Rounding, reserve), 0, 1);
    }

    private static void TakeAsGiven(Snapshot snapshot, OperatingPoint given)
    {
        var system = snapshot.System;
        var free = FreeShare(snapshot, given);
        double Free(int resource) => IsInMainIsland(snapshot, system.ResourceBus[resource]) ? free : 1;
        for (var i = 0; i < system.Resources.Length; i++)
        {
            snapshot.On[i] = given.On[i] ? 1 : 0;
            snapshot.Output[i] = given.Output[i];
            snapshot.ReserveUp[i] = Free(i) * given.ReserveUp[i];
            snapshot.ReserveDown[i] = given.ReserveDown[i];
            snapshot.NonSpin[i] = Free(i) * given.NonSpin[i];
        }

        foreach (var (number, level) in given.Level.Index())
            snapshot.Stores[number] = StoreStep.AtRest(level);
        foreach (var (link, flow) in given.LinkFlow.Index())
            snapshot.LinkFlow[link] = flow;
        foreach (var award in given.Awards)
        {
            var share = system.Case.Reserves[award.Requirement].Upward ? Free(award.Resource) : 1;
            snapshot.Awards.Add((award.Requirement, award.Resource, share * award.Mw));
        }
    }

    /// <summary>The highest service comes first, since what it has to spare stands in for the next.</summary>
    private static void ReportReserveShortfalls(Snapshot snapshot)
    {
        var source = snapshot.Case;
        var spare = new double[source.Reserves.Length];
        foreach (var index in RealTime.Requirements(source).OrderByDescending(index => source.Substituted(index).Length))
        {
            var service = source.Reserves[index];
            var held = (service.IsTotal ? 0 : spare[index]) + Reserves.Awarded(snapshot, index).Constant;
            var missing = snapshot.Needs.In(snapshot, service).Constant - held;
            snapshot.Shortfalls.Add((Reserves.ShortfallOf(service), service.Name, missing));
            if (source.Substituted(index) is [var lower, ..])
                spare[lower] += Math.Max(0, -missing);
        }
    }

    private static void BalanceAtOnce(Snapshot snapshot, OperatingPoint given)
    {
        // An isolated system has nothing to carry a gap, and is balanced like any other island.
        var isTied = snapshot.Case.Dynamics.InterconnectionMwPerHz > 0;
        snapshot.Inflow = isTied ? snapshot.Model.Free() : 0;

        // An island that has lost its supply cannot go on exporting once all its load is shed.
        foreach (var (link, flow) in given.LinkFlow.Index())
            snapshot.LinkFlow[link] = flow - Math.Sign(flow) * snapshot.Slack(2 * snapshot.Penalties.Shed, Math.Abs(flow));
        Balance.Require(snapshot);
        if (!isTied)
            return;

        var model = snapshot.Model;
        void Keep(Linear slack, double mw) => model.Require(slack.EqualTo(Math.Min(mw, model.Highest(slack))));
        foreach (var bus in Enumerable.Range(0, snapshot.Demand.Length).Where(bus => IsInMainIsland(snapshot, bus)))
        {
            Keep(snapshot.Shed[bus], given.Shed[bus]);
            Keep(snapshot.Surplus[bus], given.Surplus[bus]);
        }
    }

    private static void BalanceAsMeasured(Snapshot snapshot, OperatingPoint given)
    {
        var islandOf = snapshot.Network.Topology.IslandOf;
        foreach (var island in given.Islands)
        {
            var buses = Enumerable
                .Range(0, islandOf.Length)
                .Where(bus => islandOf[bus] == islandOf[island.Bus] && snapshot.Demand[bus] > 0)
                .ToList();
            var load = buses.Sum(bus => snapshot.Demand[bus]);
            foreach (var bus in buses)
                snapshot.Relief[bus] = island.DampingMw * snapshot.Demand[bus] / load;
        }

        for (var bus = 0; bus < islandOf.Length; bus++)
        {
            snapshot.Shed[bus] = given.Shed[bus];
            snapshot.Surplus[bus] = given.Surplus[bus];
        }
        snapshot.Inflow = given.Inflow;
        Balance.Require(snapshot);
    }
}
