namespace GridOps.Operations;

/// <summary>The stages of the pipeline, in their order. Runs, drills and studies all take the order from here.</summary>
internal enum Stage
{
    /// <summary>Security-constrained unit commitment, day-ahead or intraday.</summary>
    Scuc,

    /// <summary>Security-constrained economic dispatch.</summary>
    Sced,

    /// <summary>Says what strikes. It comes after the SCED, so that the market never hears of an event first.</summary>
    Injector,

    /// <summary>Governors, AGC and protection move the grid towards its setpoints.</summary>
    Grid,

    /// <summary>Stores the facts. Without actors, whoever plays the turn keeps what it needs of them.</summary>
    Recorder,
}
