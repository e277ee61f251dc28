using GridOps.Grid;

namespace GridOps.Market;

/// <summary>
/// Setpoints while automatic responses are off. Units follow their schedules and share the load's ordinary movement, but nothing
/// answers a disturbance: a gap or an overload stays until an operator acts.
/// </summary>
public static class ManualDispatch
{
    /// <param name="deploying">Whether the operator has ordered reserve to close the gap.</param>
    public static Dispatch Next(GridState state, bool deploying)
    {
        var plan = state.Plan;
        var last = state.Recent[^1];
        var k = state.NextPoint;
        var system = plan.System;
        var islandOf = plan.Network.Topology.IslandOf;
        var demand = system.DemandAt(k);
        var shed = demand.Select((mw, bus) => Math.Max(0, mw) * state.StillDisconnected(bus, k)).ToArray();
        var ranges = system.Resources.Select((_, i) => Range(state, i)).ToArray();
        var output = ranges
            .Select(
                (range, i) =>
                    Math.Clamp(
                        state.Overrides.TryGetValue(i, out var mw) ? mw
                            : system.Resources[i] is Renewable ? range.High
                            : last.Output[i]
                                + plan.Scheduled(k, period => period.Output[i])
                                - plan.Scheduled(k - 1, period => period.Output[i]),
                        range.Low,
                        range.High
                    )
            )
            .ToArray();

        var inflow = 0.0;
        foreach (var island in Enumerable.Range(0, demand.Length).GroupBy(bus => islandOf[bus]))
        {
            var members = Enumerable
                .Range(0, output.Length)
                .Where(i => islandOf[system.ResourceBus[i]] == island.Key)
                .ToLookup(state.Overrides.ContainsKey);
            var imports = system
                .LinkEnds.Select(
                    (ends, link) =>
                        last.LinkFlow[link]
                        * ((islandOf[ends.To] == island.Key ? 1 : 0) - (islandOf[ends.From] == island.Key ? 1 : 0))
                )
                .Sum();
            var overridden = imports + members[true].Sum(i => output[i]);
            var kept = deploying
                ? 0
                : island.Sum(bus => last.Demand[bus] - last.Shed[bus]) - overridden - members[false].Sum(i => last.Output[i]);
            var gap = island.Sum(bus => demand[bus] - shed[bus]) - overridden - members[false].Sum(i => output[i]);

            // Units are never backed off while the island is short, nor raised while it is long.
            var follow = gap - Math.Clamp(gap, Math.Min(0, kept), Math.Max(0, kept));
            var followers = members[false].Where(i => system.Resources[i] is Unit or Storage).ToList();
            double Room(int i) => (follow > 0 ? ranges[i].High : ranges[i].Low) - output[i];
            var room = followers.Sum(Room);
            var share = room == 0 ? 0 : Math.Min(1, follow / room);
            foreach (var i in followers)
                output[i] += share * Room(i);
            if (island.Key == plan.Network.Topology.MainIsland)
                inflow = gap - share * room;
        }

        return new Dispatch(Describe(state, output, demand, shed) with { Inflow = inflow });
    }

    /// <summary>What a resource could add within the deployment time, whether or not it was bought as reserve.</summary>
    public static double Spare(OperatingPlan plan, OperatingPoint point, int index)
    {
        var system = plan.System;
        var period = plan.System.Horizon.PeriodOf(point.Step);
        if (plan.OutOfService.Contains(system.Resources[index].Name))
            return 0;
        if (system.Resources[index] is Storage store)
        {
            var sustained =
                (point.Level[index - system.FirstStorage] - store.MinMwh.Mean(period))
                * store.DischargeEfficiency.Mean(period)
                / Math.Max(1e-9, store.SustainHours);
            return Math.Max(0, Math.Min(store.DischargeMw.Mean(period) - point.Output[index], sustained));
        }

        if (system.Resources[index] is not Unit unit)
            return 0;
        var path = plan.Paths[index][point.Step];
        return path.Rested
            ? unit.NonSpinMaxMw
            : Math.Clamp(
                path.Floor + path.Headroom - point.Output[index],
                0,
                Math.Min(path.Headroom, unit.RampUp * system.Case.ReserveDeploymentMinutes / 60)
            );
    }

    private static (double Low, double High) Range(GridState state, int index)
    {
        var plan = state.Plan;
        var last = state.Recent[^1];
        var k = state.NextPoint;
        var resource = plan.System.Resources[index];
        var period = plan.System.Horizon.PeriodOf(k);
        var perPeriod = plan.System.Horizon.PointsPerPeriod;
        switch (resource)
        {
            case var _ when plan.OutOfService.Contains(resource.Name):
                return (0, 0);
            case Unit unit:
                var path = plan.Paths[index][k];
                var above = plan.Paths[index][k - 1].AboveFloor(last.Output[index]);
                var floor = path.Floor + UnitSteps.Lingering(state, index, k);
                double Reach(double ramp) => floor + Math.Clamp(above + ramp * Horizon.PointHours, 0, path.Ceiling);
                return (Reach(-unit.RampDown), Reach(path.Jumps ? double.PositiveInfinity : unit.RampUp));
            case Storage store:
                var level = last.Level[index - plan.System.FirstStorage] * StorageLimits.Kept(store, period, Horizon.PointHours);
                return (
                    -Math.Clamp(
                        (store.MaxMwh.Mean(period) - level) / store.ChargeEfficiency.Mean(period) / Horizon.PointHours,
                        0,
                        store.ChargeMw.Mean(period)
                    ),
                    Math.Clamp(
                        (level - store.MinMwh.Mean(period)) * store.DischargeEfficiency.Mean(period) / Horizon.PointHours,
                        0,
                        store.DischargeMw.Mean(period)
                    )
                );
            case Renewable plant:
                return (0, Math.Max(0, plant.AvailableMw.Expected(k, k - 1, perPeriod)));
            default:
                return (-Math.Max(0, ((FlexibleLoad)resource).DemandMw.At(k, perPeriod)), 0);
        }
    }

    private static OperatingPoint Describe(GridState state, double[] output, double[] demand, double[] shed)
    {
        var plan = state.Plan;
        var k = state.NextPoint;
        var system = plan.System;
        var period = plan.System.Horizon.PeriodOf(k);
        var point = RealTime.Hold(state).Setpoint with
        {
            Output = [.. output],
            Demand = [.. demand],
            Shed = [.. shed],
            Surplus = [.. new double[shed.Length]],
            Shortfalls = [],
        };
        double Stored(Storage store, double mw) => Horizon.PointHours * StorageLimits.Gain(store, period, mw);
        point = point with
        {
            Level =
            [
                .. system.Case.Storage.Select((store, n) => point.Level[n] + Stored(store, output[system.FirstStorage + n])),
            ],
        };

        // Reserve shares a unit's ramp with what it has moved over the last deployment time.
        double Moved(int i) =>
            output[i] - plan.Paths[i][k].Floor - plan.Paths[i][state.Recent[0].Step].AboveFloor(state.Recent[0].Output[i]);
        double Left(double ramp, double moved) => Math.Max(0, ramp * system.Case.ReserveDeploymentMinutes / 60 - moved);
        bool IsIdle(int i) => i < plan.Paths.Length && plan.Paths[i][k].Rested;
        ImmutableArray<double> Each(Func<Resource, int, double> value) => [.. system.Resources.Select(value)];
        point = point with
        {
            NonSpin = Each((_, i) => IsIdle(i) ? Spare(plan, point, i) : 0),
            ReserveUp = Each(
                (resource, i) =>
                    IsIdle(i)
                        ? 0
                        : Math.Min(
                            Spare(plan, point, i),
                            resource is Unit unit ? Left(unit.RampUp, Moved(i)) : double.PositiveInfinity
                        )
            ),
            ReserveDown = Each(
                (resource, i) =>
                    resource is Unit unit ? Math.Min(plan.Paths[i][k].AboveFloor(output[i]), Left(unit.RampDown, -Moved(i))) : 0
            ),
        };
        return point with { Awards = [.. Awards(system, point)] };
    }

    /// <summary>Fills each requirement from the reserve that is there, the quickest first.</summary>
    private static IEnumerable<Award> Awards(PowerSystem system, OperatingPoint point)
    {
        var up = point.ReserveUp.ToArray();
        var down = point.ReserveDown.ToArray();
        foreach (
            var number in RealTime
                .Requirements(system.Case)
                .OrderBy(number => system.Case.Reserves[number].Minutes ?? system.Case.ReserveDeploymentMinutes)
                .ThenBy(number => system.Case.Reserves[number].Minutes is not null)
        )
        {
            var requirement = system.Case.Reserves[number];
            var missing = requirement.Mw.At(point.Step, system.Horizon.PointsPerPeriod);
            var free = requirement.Upward ? up : down;
            var held = requirement.Upward ? point.ReserveUp : point.ReserveDown;
            foreach (
                var (i, resource) in system.Resources.Index().Where(resource => resource.Item.OfferFor(requirement) is not null)
            )
            {
                var reach =
                    resource is Unit unit && requirement.Minutes is { } minutes
                        ? unit.ReserveRampPerMinute(requirement.Upward) * minutes
                        : double.PositiveInfinity;
                var mw = Math.Min(missing, Math.Min(free[i], reach - (held[i] - free[i])));
                if (mw <= 1e-6)
                    continue;
                missing = missing - mw;
                free[i] = free[i] - mw;
                yield return new Award(number, i, mw);
            }
        }
    }
}
