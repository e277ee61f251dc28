using GridOps.Grid;

namespace GridOps.Market;

/// <summary>What one five-minute interval really cost, in $, on the same terms as the day-ahead objective.</summary>
public sealed record IntervalCosts(double Commitment, double Dispatch, double Reserve)
{
    /// <summary>For each resource: its cost with that of its services, and apart from them that of its reserve against outages.</summary>
    public ImmutableArray<(double Running, double OutageReserve)> ByResource { get; init; } = [];

    public static IntervalCosts Of(OperatingPlan plan, OperatingPoint point, ReserveMode reserves)
    {
        var system = plan.System;
        var k = point.Step;
        var hours = Horizon.PointHours;
        var period = system.Horizon.PeriodOf(k);
        var awards = point.Awards.ToLookup(award => award.Resource);
        var costs = system
            .Resources.Select(
                (resource, i) =>
                {
                    var (commitment, dispatch) = resource is Unit unit
                        ? OfUnit(plan, unit, i, point)
                        : (0, hours * OfOther(resource, point.Output[i], period));

                    // Fixed reserves were bought a day ahead, whether or not they can be held.
                    double Held(OperatingPoint state) => OutageReserve(system, state, i);
                    var outages = reserves == ReserveMode.Fixed ? Math.Max(plan.Scheduled(k, Held), Held(point)) : Held(point);
                    var services = awards[i]
                        .Sum(award => resource.OfferFor(system.Case.Reserves[award.Requirement])!.At(award.Mw));
                    return (Commitment: commitment, Dispatch: dispatch, Services: hours * services, Outages: hours * outages);
                }
            )
            .ToList();
        return new IntervalCosts(
            costs.Sum(cost => cost.Commitment),
            costs.Sum(cost => cost.Dispatch),
            costs.Sum(cost => cost.Services + cost.Outages)
        )
        {
            ByResource = [.. costs.Select(cost => (cost.Commitment + cost.Dispatch + cost.Services, cost.Outages))],
        };
    }

    /// <summary>$/h. A flexible load's bid counts as a negative cost.</summary>
    internal static double OfOtherResources(PowerSystem system, OperatingPoint point, int period) =>
        system.Resources.Select((resource, index) => OfOther(resource, point.Output[index], period)).Sum();

    private static double OfOther(Resource resource, double mw, int period) =>
        mw
        * resource switch
        {
            Renewable renewable => renewable.EnergyCost.Mean(period),
            FlexibleLoad load => load.Bid.Mean(period),
            Storage store => mw > 0 ? store.DischargeCost.Mean(period) : -store.ChargeCost.Mean(period),
            _ => 0,
        };

    private static (double Commitment, double Dispatch) OfUnit(OperatingPlan plan, Unit unit, int index, OperatingPoint point)
    {
        var path = plan.Paths[index];
        var k = point.Step;
        var horizon = plan.System.Horizon;
        var period = horizon.PeriodOf(k);
        var was = path[k - 1].Up;
        var now = path[k].Up;
        var least = unit.MinMw.Mean(period);
        var noLoad = unit.Cost.NoLoad(least, period);
        var atMinimum = unit.Cost.At(least, period);
        var commitment = now ? Horizon.PointHours * noLoad : 0;
        if (now && !was)
            commitment += unit.StartupCostAfter(path.ReturnedAt == k ? path.HoursOut : -path.HoursAt(unit, horizon, period - 1));
        if (was && !now && !plan.OutOfService.Contains(unit.Name))
            commitment += unit.ShutdownCost;

        // A slow unit's trajectories are paid for in its start-up and shut-down costs.
        if (!now && !unit.FastStart && path[k].Floor != 0)
            return (commitment, 0);
        var floor = Math.Min(path[k].IsOffRamp ? least : path[k].Floor, point.Output[index]);
        var toMinimum =
            (
                least > 0 ? floor / least
                : now ? 1
                : 0
            ) * (atMinimum - noLoad);
        return (
            commitment,
            Horizon.PointHours * (toMinimum + unit.Cost.At(least + point.Output[index] - floor, period) - atMinimum)
        );
    }

    /// <summary>$/h for the reserve that no service accounts for.</summary>
    private static double OutageReserve(PowerSystem system, OperatingPoint state, int index)
    {
        var resource = system.Resources[index];
        var source = system.Case;
        double Beyond(double held, bool upward) =>
            held == 0
                ? 0
                : Math.Max(
                    0,
                    held
                        - state
                            .Awards.Where(award =>
                                award.Resource == index
                                && source.Reserves[award.Requirement].Upward == upward
                                && source.MinutesOf(award.Requirement) <= source.ReserveDeploymentMinutes
                            )
                            .Sum(award => award.Mw)
                );
        return (resource.ReserveUpCost == 0 ? 0 : resource.ReserveUpCost * Beyond(state.ReserveUp[index], upward: true))
            + (resource.ReserveDownCost == 0 ? 0 : resource.ReserveDownCost * Beyond(state.ReserveDown[index], upward: false))
            + (resource is Unit unit ? unit.NonSpinCost * state.NonSpin[index] : 0);
    }
}
