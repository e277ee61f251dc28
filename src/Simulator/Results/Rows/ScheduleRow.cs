namespace GridOps;

/// <summary>A resource in one day-ahead period.</summary>
public sealed record ScheduleRow
{
    /// <summary>Hours from the start of the run to the end of the period. Hour 0 is the initial state.</summary>
    public double Hour { get; internal init; }

    /// <summary>The resource's name.</summary>
    public string Unit { get; internal init; } = "";

    /// <summary>Whether it is online.</summary>
    public bool On { get; internal init; }

    /// <summary>Total output; under PW, at the period's end.</summary>
    public double OutputMw { get; internal init; }

    /// <summary>Spinning reserve held upward.</summary>
    public double ReserveUpMw { get; internal init; }

    /// <summary>Spinning reserve held downward.</summary>
    public double ReserveDownMw { get; internal init; }

    /// <summary>Non-spinning reserve held.</summary>
    public double ReserveNonspinMw { get; internal init; }

    /// <summary>The state of charge. Null for anything but storage.</summary>
    public double? LevelMwh { get; internal init; }
}
