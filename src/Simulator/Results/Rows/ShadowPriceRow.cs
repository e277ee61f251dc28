namespace GridOps;

/// <summary>A flow limit that binds.</summary>
public sealed record ShadowPriceRow
{
    /// <summary>Day-ahead or real time.</summary>
    public MarketStage Market { get; internal init; }

    /// <summary>The end of the period or interval, in the case's time zone.</summary>
    public DateTimeOffset Time { get; internal init; }

    /// <summary>The limited line.</summary>
    public string Line { get; internal init; } = "";

    /// <summary>The contingency under which it binds. Empty in the base case.</summary>
    public string Outage { get; internal init; } = "";

    /// <summary>Its shadow price, in $/MWh.</summary>
    public double Price { get; internal init; }
}
