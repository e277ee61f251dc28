namespace GridOps;

/// <summary>A bus in the AC power flow of a day-ahead period.</summary>
public sealed record VoltageRow
{
    /// <summary>The day that was committed.</summary>
    public DateOnly Date { get; internal init; }

    /// <summary>Hours from the start of that day to the end of the period.</summary>
    public double Hour { get; internal init; }

    /// <summary>The bus's name.</summary>
    public string Bus { get; internal init; } = "";

    /// <summary>The voltage's magnitude.</summary>
    public double VoltagePu { get; internal init; }

    /// <summary>Its angle.</summary>
    public double AngleDeg { get; internal init; }

    /// <summary>Active power beyond the schedule: the bus's share of the slack.</summary>
    public double AddedMw { get; internal init; }

    /// <summary>Reactive power that its machines give to hold its voltage.</summary>
    public double GenerationMvar { get; internal init; }
}
