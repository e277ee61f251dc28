using GridOps.Grid;

namespace GridOps.Market;

/// <summary>The plan after an order, and the point at which the unit is up or down; or else why it cannot be done.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record UnitOrder(OperatingPlan? Plan, int Point, string Refusal = "");

/// <summary>An operator's orders to start and stop units. Each holds for the rest of the schedule.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class UnitOrders
{
    /// <param name="point">The point that the plant is on its way to.</param>
    public static UnitOrder Start(OperatingPlan plan, int index, int point)
    {
        var unit = plan.System.Case.Units[index];
        var horizon = plan.System.Horizon;
        var path = plan.Paths[index];
        var now = horizon.PeriodOf(point);
        var logic = path.Logic(unit, horizon);
        if (plan.OutOfService.Contains(unit.Name))
            return Refused($"{unit.Name} is out of service.");
        if (path.On[now] && path.On.Skip(now).All(on => on))
            return Refused($"{unit.Name} is already running, or starting.");
        if (path.On[now])
            return new(Committed(plan, index, now + 1, on: true, point), point);

        var ready = point + Math.Max(1, (int)Math.Ceiling(plan.System.Case.StartDelayMinutes(unit) / Horizon.PointMinutes) - 1);
        if (StartsAtOnce(unit) && ready <= plan.LastPoint && path[ready].Rested && unit.Status.Mean(horizon.PeriodOf(ready)) != 0)
            return new(plan.Call(new UnitCall(index, ready, plan.LastPoint)), ready);

        var first = Enumerable
            .Range(now + 1 + logic.StartupPeriods, Math.Max(0, plan.LastPeriod - now - logic.StartupPeriods))
            .FirstOrDefault(t => logic.Rested(t - 1).Constant > 0 && unit.Status.Mean(t) != 0);
        if (first == 0)
            return Refused(
                $"{unit.Name} cannot be up before the schedule ends: it must rest for {unit.MinDownHours} h, and takes {unit.StartupHours} h to start."
            );
        if (path.On.Skip(now).Take(first - now + 1).Any(on => on))
            return Refused($"{unit.Name} is already due to start as soon as it can.");
        var upAfter = unit.FastStart ? first : first - 1;
        return new(Committed(plan, index, first, on: true, point), upAfter * horizon.PointsPerPeriod);
    }

    /// <param name="output">What it gives now, from which it must first come down.</param>
    public static UnitOrder Stop(OperatingPlan plan, int index, int point, double output)
    {
        var unit = plan.System.Case.Units[index];
        var horizon = plan.System.Horizon;
        var path = plan.Paths[index];
        var now = horizon.PeriodOf(point);
        if (!path[point].Up)
            return Refused($"{unit.Name} is not running.");

        // It may still rise until the next point, so that is counted too.
        var above = Math.Min(unit.MaxMw.Mean(now), output + unit.RampUp * Horizon.PointHours) - unit.MinMw.Mean(now);
        var hoursToMinimum = Math.Max(0, above) / Math.Max(Tolerance.Solver, unit.RampDown);
        var down = horizon.PeriodOf(point + 1 + (int)Math.Ceiling(hoursToMinimum / Horizon.PointHours));
        var last = Math.Max(down, now + horizon.PeriodsIn(unit.MinUpHours - path.HoursAt(unit, horizon, now)));
        if (last >= plan.LastPeriod)
            return Refused(
                $"{unit.Name} cannot stop before the schedule ends: it must stay up for {unit.MinUpHours} h, and first come down to its minimum."
            );
        if (Enumerable.Range(last + 1, plan.LastPeriod - last).Any(t => unit.Status.Mean(t) == 1))
            return Refused($"{unit.Name} must run.");
        if (path.On.Skip(now).Take(last - now + 2).Any(on => !on))
            return Refused($"{unit.Name} is already due to stop as soon as it can.");
        return new(Committed(plan, index, last + 1, on: false, point), last * horizon.PointsPerPeriod);
    }

    /// <summary>Whether it needs only its start delay, and no trajectory from the next period on.</summary>
    internal static bool StartsAtOnce(Unit unit) => unit.NonSpinMaxMw > 0 || unit is { FastStart: true, StartupHours: 0 };

    private static UnitOrder Refused(string reason) => new(null, 0, reason);

    private static OperatingPlan Committed(OperatingPlan plan, int index, int first, bool on, int point)
    {
        var unit = plan.System.Case.Units[index];
        return plan.Replan(unit.Name, point + 1, path =>
            path with
            {
                On = [.. path.On.Select((was, t) => t < first ? was : on && unit.Status.Mean(t) != 0)],
            }
        );
    }
}
