namespace GridOps;

/// <summary>A line in the AC power flow of a day-ahead period.</summary>
public sealed record AcFlowRow
{
    /// <summary>The day that was committed.</summary>
    public DateOnly Date { get; internal init; }

    /// <summary>Hours from the start of that day to the end of the period.</summary>
    public double Hour { get; internal init; }

    /// <summary>The line's name.</summary>
    public string Line { get; internal init; } = "";

    /// <summary>Active power into it at its first bus.</summary>
    public double FromMw { get; internal init; }

    /// <summary>Reactive power into it at its first bus.</summary>
    public double FromMvar { get; internal init; }

    /// <summary>Active power into it at its second bus.</summary>
    public double ToMw { get; internal init; }

    /// <summary>Reactive power into it at its second bus.</summary>
    public double ToMvar { get; internal init; }
}
