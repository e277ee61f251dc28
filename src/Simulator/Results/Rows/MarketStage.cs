namespace GridOps;

/// <summary>The market that a row belongs to.</summary>
public enum MarketStage
{
    /// <summary>The unit commitment (SCUC). A row is one period, by default an hour.</summary>
    DayAhead,

    /// <summary>The dispatch (SCED). A row is one five-minute interval.</summary>
    RealTime,
}
