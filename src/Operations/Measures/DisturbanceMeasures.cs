using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Operations;

/// <summary>How the grid rode through what struck at one time. What protection then tripped counts as part of it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record DisturbanceMeasures(int Seconds, ImmutableArray<GridEvent> Events)
{
    /// <summary>
    /// NERC BAL-002: the area control error (ACE) recovers within 15 minutes, and reserve is restored within the next 90.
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

    /// <summary>Null for an ideal plant.</summary>
    public double? NadirHz { get; init; }

    /// <summary>From the disturbance until the ACE is back within 1 MW of 0. Null if it never is.</summary>
    public double? RecoveryMinutes { get; init; }

    /// <summary>From that recovery until the reserve is restored. Null if it never is.</summary>
    public double? RestorationMinutes { get; init; }

    public double OverloadMinutes { get; init; }

    public double UnservedMwh { get; init; }

    /// <summary>The highest alert level.</summary>
    public int Alert { get; init; }

    /// <summary>Whether the main island lost its voltage, and with it the frequency that the nadir is taken from.</summary>
    internal bool WentDark { get; private init; }

    public bool RecoveredInTime => RecoveryMinutes <= RecoveryLimitMinutes;

    public bool RestoredInTime => RestorationMinutes <= RestorationLimitMinutes;

    /// <summary>
    /// Each disturbance's clocks run until they stop. Its nadir, overloads and lost load are counted until the next disturbance, or
    /// until the grid is back to normal.
    /// </summary>
    public static List<DisturbanceMeasures> Of(IEnumerable<IntervalFacts> intervals)
    {
        var all = new List<DisturbanceMeasures>();
        var open = false;
        var lastAce = 0.0;
        foreach (var facts in intervals.Where(facts => facts.Point.Step > 0))
        {
            var stepped = !facts.Trace.IsEmpty;
            var strikes = new Queue<IGrouping<int, GridEvent>>(
                facts.Events.Where(IsInitiating).GroupBy(happened => happened.Seconds)
            );
            foreach (var sample in stepped ? facts.Trace : [SampleAtRest(facts.Point)])
            {
                var recovered =
                    Math.Abs(sample.ControlErrorMw) <= DynamicPlant.RecoveredMw && (!stepped || sample.FrequencyHz > 0);
                var restored = sample.Seconds % Horizon.PointSeconds == 0 && facts.ReserveDeficit <= RestoredDeficit;
                var earlier = all.Count;
                while (strikes.TryPeek(out var strike) && strike.Key <= sample.Seconds)
                {
                    all.Add(new(strike.Key, [.. strikes.Dequeue()]));
                    open = true;
                }

                var aceCrossedZero = lastAce * sample.ControlErrorMw < 0;
                for (var i = all.Count - 1; i >= 0; i--)
                {
                    var isEarlier = i < earlier;
                    if (isEarlier && all[i].RestorationMinutes is not null)
                        break;
                    all[i] = all[i].Timed(sample.Seconds, recovered || (isEarlier && aceCrossedZero), restored);
                }

                lastAce = sample.ControlErrorMw;
                if (!open)
                    continue;
                all[^1] = all[^1].Counting(sample, stepped, facts.Alert);
                open = all[^1].RestorationMinutes is null || sample.Overloaded || sample.ShedMw > 0;
            }
        }

        return all;
    }

    private static bool IsInitiating(GridEvent happened) =>
        happened.IsDisturbance
        && happened.Kind != GridEvent.Return
        && happened.Cause is Causes.Scripted or Causes.Random or Causes.FailedStart or Causes.Instructor;

    /// <summary>Stands for a whole interval that was not stepped through, and so has no frequency.</summary>
    private static PlantSample SampleAtRest(OperatingPoint point) =>
        new(
            Horizon.PointSeconds * point.Step,
            0,
            0,
            point.ControlError,
            point.Shed.Sum(),
            point.Total(ShortfallKind.Overload) > 0
        );

    private DisturbanceMeasures Counting(PlantSample sample, bool stepped, int alert)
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

    private DisturbanceMeasures Timed(int seconds, bool recovered, bool restored)
    {
        var minutes = (seconds - Seconds) / SecondsPerMinute;
        var recovery = RecoveryMinutes ?? (recovered ? minutes : null);
        return recovery is null
            ? this
            : this with
            {
                RecoveryMinutes = recovery,
                RestorationMinutes = restored ? minutes - recovery : null,
            };
    }
}
