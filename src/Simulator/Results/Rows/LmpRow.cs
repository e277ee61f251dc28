namespace GridOps;

/// <summary>The locational marginal price (LMP) at a bus.</summary>
public sealed record LmpRow
{
    /// <summary>Day-ahead or real time.</summary>
    public MarketStage Market { get; internal init; }

    /// <summary>The end of the period or interval, in the case's time zone.</summary>
    public DateTimeOffset Time { get; internal init; }

    /// <summary>The bus's name.</summary>
    public string Bus { get; internal init; } = "";

    /// <summary>The LMP, in $/MWh.</summary>
    public double Price { get; internal init; }

    /// <summary>Its energy component.</summary>
    public double Energy { get; internal init; }

    /// <summary>Its congestion component.</summary>
    public double Congestion { get; internal init; }
}
