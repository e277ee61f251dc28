using GridOps.Grid;

namespace GridOps.Market;

/// <summary>A resource's output that was lost, for which reserve may stay used until a point.</summary>
internal readonly record struct ReserveUse(double Mw, int Until)
{
    // BAL-002: 15 minutes to recover, and then 90 to restore the reserve.
    private const int Minutes = 15 + 90;

    public static ReserveUse After(int point, double lostMw) => new(lostMw, point + Minutes / Horizon.PointMinutes);
}

/// <summary>The part of a requirement that an operator sheds firm load to keep, as at an EEA 3.</summary>
internal static class MinimumReserve
{
    // A MW below the minimum weighs this much more than a MW of load.
    private const double OverLoad = 1.5;

    public static bool IsKeptIn(Case source) => source.Reserves.Any(service => service.ShedBelowShare > 0);

    /// <summary>Where shedding does not help, the minimum gives way as the guide does, so that its weight is no part of the prices.</summary>
    public static void Keep(Snapshot point, ScheduleGuide guide, IReadOnlyList<ReserveUse> uses)
    {
        if (point.Moment.Step == 0 || !IsKeptIn(point.Case))
            return;
        PriceSheddingAtItsValue(point, guide);
        var inUse = uses.Where(use => point.Moment.Step < use.Until).Sum(use => use.Mw);
        foreach (var (index, (required, shortfall)) in point.Required)
        {
            var share = point.Case.Reserves[index].ShedBelowShare;
            if (share == 0)
                continue;
            point.Enter(Family.Requirement, index, Part.Minimum);
            var below = guide.Departure(OverLoad * point.Penalties.Shed!.Value * point.Moment.Hours);
            point.Model.Require(shortfall - below <= (1 - share) * required + inUse);
        }
    }

    /// <summary>The weight that puts load first decides how much is shed. Prices are then read with that much at VOLL.</summary>
    private static void PriceSheddingAtItsValue(Snapshot point, ScheduleGuide guide)
    {
        var aboveValue = (point.Penalties.Shed!.Value - point.Case.LoadShedCost) * point.Moment.Hours;
        foreach (var shed in point.Shed)
            guide.Discount(shed - shed.Constant, aboveValue);
    }
}
