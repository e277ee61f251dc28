using GridOps.Grid;

namespace GridOps.Operations;

/// <summary>What a drill can ask for. In a drill's file each is spelt in snake case.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum Goal
{
    /// <summary>Minutes until the control error is made up, after the slowest disturbance.</summary>
    RecoverWithin,

    /// <summary>Minutes from the end of the 15 until the reserve is restored.</summary>
    RestoreReserveWithin,

    /// <summary>MWh.</summary>
    UnservedAtMost,

    /// <summary>Minutes with any line above its limit.</summary>
    OverloadAtMost,

    /// <summary>MWh of control error, high or low.</summary>
    ControlErrorAtMost,

    /// <summary>Hz, in any island.</summary>
    FrequencyAbove,

    /// <summary>Trips and stages of protection.</summary>
    RelaysAtMost,

    /// <summary>MW still off at the end.</summary>
    ShedAtEndAtMost,

    /// <summary>Minutes for which the declared alert was below the level that was due.</summary>
    AlertLateAtMost,

    /// <summary>MW of contingency reserve, at every five-minute point.</summary>
    ReserveAbove,
}

[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Objective(Goal Goal, double Limit, double Weight = 1)
{
    // In the goal's own unit, so that rounding fails no objective.
    private const double Leeway = 1e-3;

    public string Text =>
        Goal switch
        {
            Goal.RecoverWithin => $"Recover the control error within {Limit} minutes",
            Goal.RestoreReserveWithin => $"Restore the reserve within {Limit} minutes of the end of the first 15",
            Goal.UnservedAtMost => Limit == 0 ? "Serve all load" : $"Leave at most {Limit} MWh unserved",
            Goal.OverloadAtMost => $"Keep overloads to {Limit} minutes",
            Goal.ControlErrorAtMost => $"Lean on the interconnection for at most {Limit} MWh",
            Goal.FrequencyAbove => $"Keep the frequency above {Limit} Hz",
            Goal.RelaysAtMost => Limit == 0 ? "Let no relay act" : $"Let at most {Limit} relays act",
            Goal.ShedAtEndAtMost => Limit == 0 ? "End with all load restored" : $"End with at most {Limit} MW off",
            Goal.ReserveAbove => $"Keep at least {Limit} MW of contingency reserve",
            _ => $"Declare each alert, late by at most {Limit} minutes in all",
        };

    public string Unit =>
        Goal switch
        {
            Goal.UnservedAtMost or Goal.ControlErrorAtMost => "MWh",
            Goal.FrequencyAbove => "Hz",
            Goal.RelaysAtMost => "",
            Goal.ShedAtEndAtMost or Goal.ReserveAbove => "MW",
            _ => "min",
        };

    public Mark Judge(IReadOnlyList<IntervalFacts> drill)
    {
        const double StepMinutes = DynamicPlant.StepSeconds / 60.0;
        var samples = drill.SelectMany(facts => facts.Trace);
        var events = drill.SelectMany(facts => facts.Events);
        double Slowest(Func<DisturbanceMeasures, double?> minutes) =>
            DisturbanceMeasures.Of(drill).Select(measures => minutes(measures) ?? double.PositiveInfinity).DefaultIfEmpty().Max();
        double Declared(int point) =>
            events
                .LastOrDefault(happened =>
                    happened.Kind == GridEvent.Declared && happened.Seconds <= Horizon.PointSeconds * point
                )
                ?.Setting
            ?? 0;
        var value = Goal switch
        {
            Goal.RecoverWithin => Slowest(measures => measures.RecoveryMinutes),
            Goal.RestoreReserveWithin => Slowest(measures => measures.RestorationMinutes),
            Goal.UnservedAtMost => samples.Sum(sample => sample.ShedMw) * StepMinutes / 60,
            Goal.OverloadAtMost => samples.Count(sample => sample.Overloaded) * StepMinutes,
            Goal.ControlErrorAtMost => samples.Sum(sample => Math.Abs(sample.ControlErrorMw)) * StepMinutes / 60,
            Goal.FrequencyAbove => samples.Min(sample => sample.LowestHz),
            Goal.RelaysAtMost => events.Count(happened =>
                happened
                    is { Kind: GridEvent.RelayShed }
                        or { Kind: GridEvent.Trip, Cause: Causes.Overload or Causes.OverFrequency }
            ),
            Goal.ShedAtEndAtMost => drill[^1].Point.Shed.Sum(),
            Goal.ReserveAbove => drill.Min(facts => facts.Reserve?.AvailableMw ?? 0),
            _ => 5 * drill.Count(facts => Declared(facts.Point.Step) < facts.Alert),
        };
        return new Mark(this, value, Goal is Goal.FrequencyAbove or Goal.ReserveAbove ? value >= Limit : value <= Limit + Leeway);
    }
}

/// <summary>How an objective went. The value is infinite for what never happened.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Mark(Objective Objective, double Value, bool Met);
