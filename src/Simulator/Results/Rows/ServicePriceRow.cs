namespace GridOps;

/// <summary>The clearing of one ancillary service.</summary>
public sealed record ServicePriceRow
{
    /// <summary>Day-ahead or real time.</summary>
    public MarketStage Market { get; internal init; }

    /// <summary>The end of the period or interval, in the case's time zone.</summary>
    public DateTimeOffset Time { get; internal init; }

    /// <summary>The service's name.</summary>
    public string Reserve { get; internal init; } = "";

    /// <summary>Dollars for one MW held for an hour.</summary>
    public double Price { get; internal init; }

    /// <summary>The requirement.</summary>
    public double RequiredMw { get; internal init; }

    /// <summary>The sum of its awards.</summary>
    public double AwardedMw { get; internal init; }

    /// <summary>Awards less the requirement.</summary>
    public double SurplusMw { get; internal init; }
}
