namespace GridOps;

/// <summary>A resource in one five-minute interval.</summary>
public sealed record DispatchRow
{
    /// <summary>The end of the five-minute interval, in the case's time zone.</summary>
    public DateTimeOffset Time { get; internal init; }

    /// <summary>The resource's name.</summary>
    public string Unit { get; internal init; } = "";

    /// <summary>What it really gave. Negative while storage charges.</summary>
    public double OutputMw { get; internal init; }

    /// <summary>Whether it is online.</summary>
    public bool On { get; internal init; }

    /// <summary>What the schedule has for that time.</summary>
    public double ScheduledMw { get; internal init; }

    /// <summary>Spinning reserve held upward.</summary>
    public double ReserveUpMw { get; internal init; }

    /// <summary>Spinning reserve held downward.</summary>
    public double ReserveDownMw { get; internal init; }

    /// <summary>Non-spinning reserve held.</summary>
    public double ReserveNonspinMw { get; internal init; }

    /// <summary>The state of charge. Null for anything but storage.</summary>
    public double? LevelMwh { get; internal init; }

    /// <summary>What the dispatch asked of it.</summary>
    public double SetpointMw { get; internal init; }

    /// <summary>The part of its output that is governor response.</summary>
    public double GovernorMw { get; internal init; }
}
