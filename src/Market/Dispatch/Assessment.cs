using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>Works out the flows, the imbalance and the exposure of outputs that no dispatch chose, as at the instant of a trip.</summary>
public static class Assessment
{
    /// <summary>
    /// Takes the outputs, reserves and shedding of <paramref name="given"/> as they are. The main island's imbalance is carried by
    /// the interconnection, and uses up reserve; another island's is shed or surplus at once, unless its frequency has balanced it.
    /// </summary>
    /// <exception cref="DispatchException">Every solver gave up.</exception>
    public static OperatingPoint Of(OperatingPlan plan, OperatingPoint given)
    {
        var system = plan.System;
        var topology = plan.Network.Topology;
        var model = new Model();
        var penalties = Penalties.Operation(system.Case, 1);
        penalties = penalties with { Overload = penalties.Shed / 10, OverloadScale = penalties.OverloadScale / 100 };
        if (!given.Islands.IsEmpty)
            penalties = penalties with { Shed = null, Surplus = null };
        var snapshot = new Snapshot(
            model,
            system,
            plan.Network,
            Moment.OfPoint(system.Horizon, given.Step, given.Step),
            penalties
        );
        bool InMain(int bus) => topology.IslandOf[bus] == topology.MainIsland;
        double Main(ImmutableArray<double> byResource) =>
            byResource.Where((_, resource) => InMain(system.ResourceBus[resource])).Sum();

        var gap =
            snapshot.Demand.Select((demand, bus) => InMain(bus) ? demand - given.Shed[bus] + given.Surplus[bus] : 0).Sum()
            - Main(given.Output)
            + system
                .LinkEnds.Select((ends, link) => given.LinkFlow[link] * ((InMain(ends.From) ? 1 : 0) - (InMain(ends.To) ? 1 : 0)))
                .Sum();
        var free = Math.Clamp(1 - gap / Math.Max(1e-9, Main(given.ReserveUp) + Main(given.NonSpin)), 0, 1);
        double Free(int resource) => InMain(system.ResourceBus[resource]) ? free : 1;
        for (var i = 0; i < system.Resources.Length; i++)
        {
            snapshot.On[i] = given.On[i] ? 1 : 0;
            snapshot.Output[i] = given.Output[i];
            snapshot.ReserveUp[i] = Free(i) * given.ReserveUp[i];
            snapshot.ReserveDown[i] = given.ReserveDown[i];
            snapshot.NonSpin[i] = Free(i) * given.NonSpin[i];
        }

        for (var store = 0; store < given.Level.Length; store++)
            StorageLimits.Idle(snapshot, store, given.Level[store]);
        for (var link = 0; link < given.LinkFlow.Length; link++)
            snapshot.LinkFlow[link] = given.LinkFlow[link];
        foreach (var award in given.Awards)
            snapshot.Awards.Add(
                (
                    award.Requirement,
                    award.Resource,
                    system.Case.Reserves[award.Requirement].Upward ? Free(award.Resource) * award.Mw : award.Mw
                )
            );
        var spare = new double[system.Case.Reserves.Length];
        foreach (
            var index in RealTime.Requirements(system.Case).OrderByDescending(index => system.Case.Substituted(index).Length)
        )
        {
            var held = spare[index] + snapshot.Awards.Where(award => award.Requirement == index).Sum(award => award.Mw.Constant);
            var missing = Reserves.Required(snapshot, system.Case.Reserves[index]) - held;
            snapshot.Shortfalls.Add((ShortfallKind.ReserveShortfall, system.Case.Reserves[index].Name, missing));
            if (system.Case.Substituted(index) is [var lower, ..])
                spare[lower] += Math.Max(0, -missing);
        }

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

    private static void BalanceAtOnce(Snapshot snapshot, OperatingPoint given)
    {
        // An isolated system has nothing to carry a gap, and is balanced like any other island.
        var isTied = snapshot.Case.Dynamics.InterconnectionMwPerHz > 0;
        snapshot.Inflow = isTied ? snapshot.Model.Free() : 0;

        // An island that has lost its supply cannot go on exporting once all its load is shed.
        foreach (var (link, flow) in given.LinkFlow.Index())
            snapshot.LinkFlow[link] = flow - Math.Sign(flow) * snapshot.Slack(2 * snapshot.Penalties.Shed, Math.Abs(flow));
        Balance.Require(snapshot);
        var topology = snapshot.Network.Topology;
        for (var bus = 0; isTied && bus < snapshot.Demand.Length; bus++)
        {
            if (topology.IslandOf[bus] != topology.MainIsland)
                continue;
            snapshot.Model.Require(
                snapshot.Shed[bus].EqualTo(Math.Min(given.Shed[bus], snapshot.Model.Highest(snapshot.Shed[bus])))
            );
            snapshot.Model.Require(
                snapshot.Surplus[bus].EqualTo(Math.Min(given.Surplus[bus], snapshot.Model.Highest(snapshot.Surplus[bus])))
            );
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
