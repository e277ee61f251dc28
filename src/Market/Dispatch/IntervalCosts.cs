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
        var awards = point.Awards.ToLookup(award => award.Resource);
        var costs = new List<(double Commitment, double Dispatch, double Services, double Outages)>();
        foreach (var resource in ResourceModels.Of(system).All)
        {
            var element = system.Resources[resource.Index];
            var (commitment, dispatch) = resource.IntervalCost(plan, point);
            var services = awards[resource.Index]
                .Sum(award => element.OfferFor(system.Case.Reserves[award.Requirement])!.At(award.Mw));

            // Fixed reserves were bought a day ahead, whether or not they can be held.
            double Held(OperatingPoint state) => OutageReserve(system, state, resource);
            var outages = reserves == ReserveMode.Fixed ? Math.Max(plan.Scheduled(point.Step, Held), Held(point)) : Held(point);
            costs.Add((commitment, dispatch, Horizon.PointHours * services, Horizon.PointHours * outages));
        }

        var reserve = costs.Sum(cost => cost.Services + cost.Outages);
        return new IntervalCosts(costs.Sum(cost => cost.Commitment), costs.Sum(cost => cost.Dispatch), reserve)
        {
            ByResource = [.. costs.Select(cost => (cost.Commitment + cost.Dispatch + cost.Services, cost.Outages))],
        };
    }

    /// <summary>$/h for the reserve that no service accounts for.</summary>
    private static double OutageReserve(PowerSystem system, OperatingPoint state, ResourceModel resource)
    {
        var index = resource.Index;
        var element = system.Resources[index];
        var source = system.Case;
        double Cost(double price, double held, bool upward)
        {
            if (price == 0 || held == 0)
                return 0;
            var deployable = state.Awards.Where(award =>
                award.Resource == index
                && source.Reserves[award.Requirement].Upward == upward
                && source.IsDeployable(award.Requirement)
            );
            return price * Math.Max(0, held - deployable.Sum(award => award.Mw));
        }

        var up = Cost(element.ReserveUpCost, state.ReserveUp[index], upward: true);
        var down = Cost(element.ReserveDownCost, state.ReserveDown[index], upward: false);
        return up + down + resource.NonSpinCost * state.NonSpin[index];
    }
}
