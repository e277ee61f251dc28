namespace GridOps;

/// <summary>Something that was not met.</summary>
public sealed record ShortfallRow
{
    /// <summary>Day-ahead or real time.</summary>
    public MarketStage Market { get; internal init; }

    /// <summary>The end of the period or interval, in the case's time zone.</summary>
    public DateTimeOffset Time { get; internal init; }

    /// <summary>Such as load-shed, overgeneration, contingency-shed, overload or quota.</summary>
    public string Kind { get; internal init; } = "";

    /// <summary>The bus, line, outage, service or quota.</summary>
    public string Element { get; internal init; } = "";

    /// <summary>By how much. A voltage is in per unit, and a quota in its own unit an hour.</summary>
    public double Mw { get; internal init; }
}
