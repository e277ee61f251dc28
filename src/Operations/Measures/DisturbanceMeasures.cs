using GridOps.Grid;

namespace GridOps.Operations;

/// <summary>How the grid rode through what struck at one time. What protection then tripped counts as part of it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record DisturbanceMeasures(int Seconds, ImmutableArray<GridEvent> Events)
{
    /// <summary>
    /// NERC BAL-002: after a reportable event the area control error (ACE) recovers within 15 minutes, and reserve is restored within
    /// 90 of their end.
    /// </summary>
    public const int RecoveryLimitMinutes = 15,
        RestorationLimitMinutes = 90;

    /// <summary>Reserve counts as restored where no more than this share of it is missing.</summary>
    public const double RestoredDeficit = 0.02;

    private const double SecondsPerMinute = 60;
    private const double MinutesPerHour = 60;

    public string Kind => string.Join(' ', Events.Select(happened => happened.Kind).Distinct());

    public string Elements => string.Join(' ', Events.Select(happened => happened.Element));

    public double Mw => Events.Sum(happened => happened.Mw);

    /// <summary>The lowest settled frequency. Without inertia it is no true nadir. Null for an ideal plant.</summary>
    public double? NadirHz { get; init; }

    /// <summary>From the disturbance until the ACE is back within 1 MW of 0, or after a loss, of a lower value that it had before. Null if it never is.</summary>
    public double? RecoveryMinutes { get; init; }

    /// <summary>From the end of the 15 minutes until the reserve is restored. Null if it never is.</summary>
    public double? RestorationMinutes { get; init; }

    public double OverloadMinutes { get; init; }

    public double UnservedMwh { get; init; }

    /// <summary>The highest alert level.</summary>
    public int Alert { get; init; }

    /// <summary>Whether the main island lost its voltage, and with it the frequency that the lowest is taken from.</summary>
    internal bool WentDark { get; private init; }

    /// <summary>The resource that was lost, if any.</summary>
    internal ResourceLoss? Loss { get; init; }

    /// <summary>Whether release 0.1 recorded it. That timed every disturbance, and the restoration from the ACE's recovery.</summary>
    internal bool IsOfFirstRelease { get; init; }

    /// <summary>Whether the two clocks run for it.</summary>
    internal bool IsTimed => IsOfFirstRelease || Loss is { IsReportable: true };

    /// <summary>From the disturbance until the reserve is restored. Null if it never is.</summary>
    internal double? RestoredAfterMinutes { get; private init; }

    public bool RecoveredInTime => RecoveryMinutes <= RecoveryLimitMinutes;

    public bool RestoredInTime => RestorationMinutes <= RestorationLimitMinutes;

    /// <summary>
    /// Each disturbance's clocks run until they stop. Its lowest frequency, overloads and lost load are counted until the next disturbance, or
    /// until the grid is back to normal.
    /// </summary>
    public static List<DisturbanceMeasures> Of(IEnumerable<IntervalFacts> intervals)
    {
        var log = new DisturbanceLog();
        foreach (var facts in intervals.Where(facts => facts.Point.Step > 0))
            log.Follow(facts);
        return [.. log.All];
    }

    internal DisturbanceMeasures Counting(PlantSample sample, bool stepped, int alert)
    {
        var minutes = stepped ? DynamicPlant.StepSeconds / SecondsPerMinute : Horizon.PointMinutes;
        return this with
        {
            WentDark = WentDark || (stepped && sample.FrequencyHz == 0),
            NadirHz = stepped ? Math.Min(NadirHz ?? sample.LowestHz, sample.LowestHz) : NadirHz,
            OverloadMinutes = OverloadMinutes + (sample.Overloaded ? minutes : 0),
            UnservedMwh = UnservedMwh + sample.ShedMw * minutes / MinutesPerHour,
            Alert = Math.Max(Alert, alert),
        };
    }

    internal DisturbanceMeasures Timed(int seconds, bool recovered, bool restored)
    {
        if (RestoredAfterMinutes is not null)
            return this;
        var minutes = (seconds - Seconds) / SecondsPerMinute;
        if ((RecoveryMinutes ?? (recovered ? minutes : null)) is not { } recovery)
            return this;
        if (!restored)
            return this with { RecoveryMinutes = recovery };
        var counted = IsOfFirstRelease ? minutes - recovery : Math.Max(0, minutes - RecoveryLimitMinutes);
        return this with { RecoveryMinutes = recovery, RestorationMinutes = counted, RestoredAfterMinutes = minutes };
    }
}
