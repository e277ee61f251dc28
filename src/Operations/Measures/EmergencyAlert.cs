using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Operations;

/// <summary>Energy emergency alerts. NERC leaves the levels to an operator's judgement; these thresholds stand in for it.</summary>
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

    /// <summary>The most that a secured unit gives, or any unit where none is secured.</summary>
    public static double LargestOutage(Case source, OperatingPoint point)
    {
        var any = !source.Units.Any(unit => unit.Contingency);
        return source.Units.Select((unit, i) => any || unit.Contingency ? point.Output[i] : 0).DefaultIfEmpty().Max();
    }

    /// <summary>
    /// The worse of two shares: of the largest outage that is not covered, and of the upward requirements that is not met.
    /// </summary>
    public static double ReserveDeficit(PowerSystem system, OperatingPoint point)
    {
        var upward = system.Case.Reserves.Where(requirement => requirement is { Upward: true, DayAheadOnly: false }).ToList();
        var postContingencyShed = point
            .Shortfalls.Where(shortfall =>
                shortfall.Kind == ShortfallKind.ContingencyShed && system.ResourceNumber(shortfall.Element) is not null
            )
            .GroupBy(shortfall => shortfall.Element)
            .Select(outage => outage.Sum(shortfall => shortfall.Mw))
            .DefaultIfEmpty()
            .Max();
        var unmet = point
            .Shortfalls.Where(shortfall =>
                shortfall.Kind == ShortfallKind.ReserveShortfall
                && upward.Exists(requirement => requirement.Name == shortfall.Element)
            )
            .Sum(shortfall => shortfall.Mw);
        var required = upward.Sum(requirement => requirement.Mw.At(point.Step, system.Horizon.PointsPerPeriod));
        var uncoveredShare = postContingencyShed / Math.Max(1, LargestOutage(system.Case, point));
        var unmetShare = unmet / Math.Max(1, required);
        return Math.Min(1, Math.Max(uncoveredShare, unmetShare));
    }
}
