namespace GridOps;

/// <summary>The DC flow on a line or link.</summary>
public sealed record FlowRow
{
    /// <summary>Day-ahead or real time.</summary>
    public MarketStage Market { get; internal init; }

    /// <summary>The end of the period or interval, in the case's time zone.</summary>
    public DateTimeOffset Time { get; internal init; }

    /// <summary>The name of the line or link.</summary>
    public string Line { get; internal init; } = "";

    /// <summary>Positive from its first bus to its second.</summary>
    public double FlowMw { get; internal init; }

    /// <summary>Its normal rating. Null for a line without one.</summary>
    public double? LimitMw { get; internal init; }
}
