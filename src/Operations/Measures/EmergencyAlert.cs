using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Operations;

/// <summary>The thresholds of release 0.1, by which its drills are still played. <see cref="EmergencyLevel"/> has the standard's.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class EmergencyAlert
{
    /// <summary>An alert is lowered only after half an hour without cause, so that it does not flicker.</summary>
    internal const int HeldPoints = 6;

    private const double Short = 0.1,
        Depleted = 0.5;

    /// <summary>1 where a tenth of the reserve is missing, 2 where half is, and 3 where firm load is shed or about to be.</summary>
    public static int Level(double reserveDeficit, bool shedding)
    {
        if (shedding)
            return 3;
        return reserveDeficit switch
        {
            > Depleted => 2,
            > Short => 1,
            _ => 0,
        };
    }

    /// <summary>The most that a secured unit gives, or that any unit can lose where none is secured.</summary>
    public static double LargestOutage(Case source, OperatingPoint point)
    {
        var any = !source.Units.Any(unit => unit.Contingency);
        double Share(Unit unit) =>
            unit.Contingency ? 1
            : any ? unit.SingleLossShare
            : 0;
        return source.Units.Select((unit, i) => Share(unit) * point.Output[i]).DefaultIfEmpty().Max();
    }

    /// <summary>
    /// The worse of two shares: of the largest outage that is not covered, and of the upward requirements that is not met.
    /// Regulation is there to be used up, and is left out.
    /// </summary>
    public static double ReserveDeficit(PowerSystem system, OperatingPoint point)
    {
        var source = system.Case;
        double Upward(Func<ReserveRequirement, double> quantity) =>
            ReserveNeeds.Overall(source, service =>
                service is { Upward: true, DayAheadOnly: false, IsFlexibleRamp: false, Regulation: false } ? quantity(service) : 0
            );
        double InForce(ReserveRequirement service) =>
            point.Required.IsEmpty
                ? service.Mw.At(point.Step, system.Horizon.PointsPerPeriod)
                : point.Required[source.Reserves.IndexOf(service)];
        var postContingencyShed = point
            .Shortfalls.Where(shortfall =>
                shortfall.Kind == ShortfallKind.ContingencyShed && system.ResourceNumber(shortfall.Element) is not null
            )
            .GroupBy(shortfall => shortfall.Element)
            .Select(outage => outage.Sum(shortfall => shortfall.Mw))
            .DefaultIfEmpty()
            .Max();
        var uncoveredShare = postContingencyShed / Math.Max(1, LargestOutage(system.Case, point));
        var unmetShare = Upward(point.ShortOf) / Math.Max(1, Upward(InForce));
        return Math.Min(1, Math.Max(uncoveredShare, unmetShare));
    }
}
