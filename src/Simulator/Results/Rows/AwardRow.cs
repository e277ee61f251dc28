namespace GridOps;

/// <summary>A resource's award of one ancillary service.</summary>
public sealed record AwardRow
{
    /// <summary>Day-ahead or real time.</summary>
    public MarketStage Market { get; internal init; }

    /// <summary>The end of the period or interval, in the case's time zone.</summary>
    public DateTimeOffset Time { get; internal init; }

    /// <summary>The service's name.</summary>
    public string Reserve { get; internal init; } = "";

    /// <summary>The resource's name.</summary>
    public string Unit { get; internal init; } = "";

    /// <summary>The award.</summary>
    public double Mw { get; internal init; }
}
