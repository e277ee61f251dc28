using GridOps.Grid;

namespace GridOps.Market;

/// <summary>
/// Setpoints while automatic responses are off. Units follow their schedules and share the load's ordinary movement, but nothing
/// answers a disturbance: a gap or an overload stays until an operator acts.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class ManualDispatch
{
    /// <param name="deploying">Whether the operator has ordered reserve to close the gap.</param>
    public static Dispatch Next(GridState state, bool deploying)
    {
        var plan = state.Plan;
        var k = state.NextPoint;
        var topology = plan.Network.Topology;
        var resources = ResourceModels.Of(plan.System).All;
        var demand = plan.System.DemandAt(k);
        var shed = demand.Select((mw, bus) => Math.Max(0, mw) * state.StillDisconnected(bus, k)).ToArray();
        var ranges = resources
            .Select(resource => plan.OutOfService.Contains(resource.Name) ? (0, 0) : resource.Reach(state))
            .ToArray();
        var output = resources.Select(resource => OnSchedule(state, resource, ranges[resource.Index])).ToArray();

        var inflow = 0.0;
        foreach (var island in Enumerable.Range(0, demand.Length).GroupBy(bus => topology.IslandOf[bus]))
        {
            var load = island.Sum(bus => demand[bus] - shed[bus]);
            var gap = FollowLoad(state, island, load, deploying, ranges, output);
            if (island.Key == topology.MainIsland)
                inflow = gap;
        }

        return new Dispatch(Describe(state, output, demand, shed) with { Inflow = inflow });
    }

    /// <summary>What a resource could add within the deployment time, whether or not it was bought as reserve.</summary>
    public static double Spare(OperatingPlan plan, OperatingPoint point, int index)
    {
        var resource = ResourceModels.Of(plan.System)[index];
        return plan.OutOfService.Contains(resource.Name) ? 0 : resource.Spare(plan, point);
    }

    /// <summary>Where a resource goes unless the load needs it elsewhere: it moves by as much as its schedule does.</summary>
    private static double OnSchedule(GridState state, ResourceModel resource, (double Low, double High) range)
    {
        var index = resource.Index;
        if (state.Overrides.TryGetValue(index, out var held))
            return Math.Clamp(held, range.Low, range.High);
        if (resource.IsTakenInFull)
            return range.High;

        double Scheduled(int point) => state.Plan.Scheduled(point, period => period.Output[index]);
        var moved = state.Recent[^1].Output[index] + Scheduled(state.NextPoint) - Scheduled(state.NextPoint - 1);
        return Math.Clamp(moved, range.Low, range.High);
    }

    /// <summary>Shares an island's movement of load among its resources' outputs. Returns the gap that is left.</summary>
    private static double FollowLoad(
        GridState state,
        IGrouping<int, int> island,
        double load,
        bool deploying,
        (double Low, double High)[] ranges,
        double[] output
    )
    {
        var system = state.Plan.System;
        var last = state.Recent[^1];
        int Within(int bus) => state.Plan.Network.Topology.IslandOf[bus] == island.Key ? 1 : 0;
        var members = Enumerable.Range(0, output.Length).Where(i => Within(system.ResourceBus[i]) == 1).ToList();
        var free = members.FindAll(i => !state.Overrides.ContainsKey(i));
        var imports = system.LinkEnds.Select((ends, link) => last.LinkFlow[link] * (Within(ends.To) - Within(ends.From))).Sum();
        var given = imports + members.Where(state.Overrides.ContainsKey).Sum(i => output[i]);
        var lastLoad = island.Sum(bus => last.Demand[bus] - last.Shed[bus]);
        var kept = deploying ? 0 : lastLoad - given - free.Sum(i => last.Output[i]);
        var gap = load - given - free.Sum(i => output[i]);

        // Units are never backed off while the island is short, nor raised while it is long.
        var follow = gap - Math.Clamp(gap, Math.Min(0, kept), Math.Max(0, kept));
        var resources = ResourceModels.Of(system);
        var followers = free.FindAll(i => resources[i].FollowsLoad);
        double Room(int i) => (follow > 0 ? ranges[i].High : ranges[i].Low) - output[i];
        var room = followers.Sum(Room);
        var share = room == 0 ? 0 : Math.Min(1, follow / room);
        foreach (var i in followers)
            output[i] += share * Room(i);
        return gap - share * room;
    }

    private static OperatingPoint Describe(GridState state, double[] output, double[] demand, double[] shed)
    {
        var plan = state.Plan;
        var resources = ResourceModels.Of(plan.System);
        var period = plan.System.Horizon.PeriodOf(state.NextPoint);
        var point = RealTime.Hold(state).Setpoint with
        {
            Output = [.. output],
            Level = resources.LevelsAfter(state.Recent[^1].Level, period, output),
            Demand = [.. demand],
            Shed = [.. shed],
            Surplus = [.. new double[shed.Length]],
            Shortfalls = [],
        };
        var reserves = resources
            .All.Select(resource => resource.ReserveAt(state, point, Spare(plan, point, resource.Index)))
            .ToList();
        var reserved = point with
        {
            ReserveUp = [.. reserves.Select(held => held.Up)],
            ReserveDown = [.. reserves.Select(held => held.Down)],
            NonSpin = [.. reserves.Select(held => held.NonSpin)],
        };
        return reserved with { Awards = [.. Awards(plan.System, reserved)] };
    }

    /// <summary>Fills each requirement from the reserve that is there, the quickest first.</summary>
    private static IEnumerable<Award> Awards(PowerSystem system, OperatingPoint point)
    {
        var source = system.Case;
        var up = point.ReserveUp.ToArray();
        var down = point.ReserveDown.ToArray();
        var quickestFirst = RealTime
            .Requirements(source)
            .OrderBy(number => source.Reserves[number].Minutes ?? source.ReserveDeploymentMinutes)
            .ThenBy(number => source.Reserves[number].Minutes is not null)
            .ThenBy(number => source.Reserves[number].IsTotal ? -source.Substituted(number).Length : int.MinValue);
        var needs = new ReserveNeeds(system, Moment.OfPoint(system.Horizon, point.Step, point.Step), point.Demand.Sum());
        var filled = new double[source.Reserves.Length];
        foreach (var number in quickestFirst)
        {
            var requirement = source.Reserves[number];
            var missing = needs.At(requirement, point.On, point.Output, point.ReserveUp);
            if (requirement.IsTotal)
                missing -= filled.Where((_, higher) => source.Substituted(higher).Contains(number)).Sum();
            var free = requirement.Upward ? up : down;
            var held = requirement.Upward ? point.ReserveUp : point.ReserveDown;
            foreach (var resource in ResourceModels.Of(system).All)
            {
                var i = resource.Index;
                if (system.Resources[i].OfferFor(requirement) is null)
                    continue;
                var reach = resource.ReserveRampPerMinute(requirement.Upward) * requirement.Minutes ?? double.PositiveInfinity;
                var awarded = held[i] - free[i];
                var mw = Math.Min(missing, Math.Min(free[i], reach - awarded));
                if (mw <= Tolerance.Solver)
                    continue;
                missing -= mw;
                free[i] -= mw;
                filled[number] += mw;
                yield return new Award(number, i, mw);
            }
        }
    }
}
