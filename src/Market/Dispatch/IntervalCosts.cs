using GridOps.Grid;

namespace GridOps.Market;

/// <summary>What one five-minute interval really cost, in $, on the same terms as the day-ahead objective.</summary>
public sealed record IntervalCosts(double Commitment, double Dispatch, double Reserve)
{
    public static IntervalCosts Of(OperatingPlan plan, OperatingPoint point, ReserveMode reserves)
    {
        var (system, k, hours) = (plan.System, point.Step, Horizon.PointHours);
        var period = system.Horizon.PeriodOf(k);
        var (commitment, dispatch, reserve) = (0.0, hours * OfOtherResources(system, point, period), 0.0);
        foreach (var (index, unit) in system.Case.Units.Index())
        {
            var (path, least) = (plan.Paths[index], unit.MinMw.Mean(period));
            var noLoad = unit.Cost.NoLoad(least, period);
            var (was, now) = (path[k - 1].Up, path[k].Up);
            commitment += now ? hours * noLoad : 0;
            if (now && !was) commitment += unit.StartupCostAfter(path.ReturnedAt == k ? path.HoursOut : -path.HoursAt(unit, system.Horizon, period - 1));
            if (was && !now && !plan.OutOfService.Contains(unit.Name)) commitment += unit.ShutdownCost;

            // A slow unit's trajectories are paid for in its start-up and shut-down costs.
            if (!now && !unit.FastStart) continue;
            var floor = Math.Min(path[k].Floor, point.Output[index]);
            var atMinimum = unit.Cost.At(least, period);
            dispatch += hours * ((least > 0 ? floor / least : now ? 1 : 0) * (atMinimum - noLoad) + unit.Cost.At(least + point.Output[index] - floor, period) - atMinimum);
        }

        foreach (var (index, resource) in system.Resources.Index())
        {
            // Fixed reserves were bought a day ahead, whether or not they can be held.
            double Paid(OperatingPoint held) => resource.ReserveUpCost * held.ReserveUp[index] + resource.ReserveDownCost * held.ReserveDown[index]
                + (resource is Unit unit ? unit.NonSpinCost * held.NonSpin[index] : 0);
            reserve += hours * (reserves == ReserveMode.Fixed ? Math.Max(plan.Scheduled(k, Paid), Paid(point)) : Paid(point));
        }

        return new IntervalCosts(commitment, dispatch, reserve);
    }

    /// <summary>$/h. A flexible load's bid counts as a negative cost.</summary>
    internal static double OfOtherResources(PowerSystem system, OperatingPoint point, int period) =>
        system.Resources.Select((resource, index) => point.Output[index] * resource switch
        {
            Renewable renewable => renewable.EnergyCost.Mean(period),
            FlexibleLoad load => load.Bid.Mean(period),
            Storage store => point.Output[index] > 0 ? store.DischargeCost.Mean(period) : -store.ChargeCost.Mean(period),
            _ => 0,
        }).Sum();
}
