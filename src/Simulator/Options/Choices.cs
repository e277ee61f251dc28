namespace GridOps;

/// <summary>The N-1 contingencies to secure against.</summary>
public enum ContingencyList
{
    /// <summary>The case's own list.</summary>
    Case,

    /// <summary>No outage.</summary>
    None,

    /// <summary>Every line whose loss leaves the grid whole.</summary>
    Lines,

    /// <summary>Those lines, and every thermal unit.</summary>
    All,
}

/// <summary>What the markets know of load, wind and sun.</summary>
public enum ForecastSource
{
    /// <summary>They see what will really happen.</summary>
    Perfect,

    /// <summary>They see recorded forecasts, or synthetic ones where there are none.</summary>
    Recorded,
}

/// <summary>The unit commitment formulations of Nycander et al. 2021.</summary>
public enum ScucFormulation
{
    /// <summary>Energy blocks.</summary>
    EN,

    /// <summary>Energy blocks, with the energy of start-up and shut-down trajectories.</summary>
    ENs,

    /// <summary>Piecewise-linear power, with reserves that vary within the hour.</summary>
    PW,
}

/// <summary>How the unit commitment is solved.</summary>
public enum ScucMethod
{
    /// <summary>Constraint generation: contingencies and flow limits enter the model once they are found violated.</summary>
    Generation,

    /// <summary>Every contingency and limit is written out.</summary>
    Extensive,

    /// <summary>Lagrangian relaxation, for many hundreds of units. It takes <see cref="ScucFormulation.EN"/> only.</summary>
    Lagrangian,

    /// <summary>The honey-bee mating and bacterial foraging heuristic of Hao et al. 2022.</summary>
    HbmoBfa,
}

/// <summary>The solver of the unit commitment's mixed-integer program.</summary>
public enum MipSolver
{
    /// <summary>HiGHS.</summary>
    Highs,

    /// <summary>SCIP.</summary>
    Scip,
}

/// <summary>Where real time gets its reserves.</summary>
public enum ReservePolicy
{
    /// <summary>Each dispatch buys them anew, together with energy.</summary>
    CoOptimized,

    /// <summary>Each dispatch holds those of the day-ahead schedule.</summary>
    Fixed,
}

/// <summary>How the grid is simulated between dispatches.</summary>
public enum GridSimulation
{
    /// <summary>Frequency, governors, AGC and protection, in four-second steps.</summary>
    Dynamic,

    /// <summary>Every setpoint is simply met.</summary>
    Ideal,
}

/// <summary>When units are committed again within the day.</summary>
public enum Recommitment
{
    /// <summary>After a disturbance, or when a shortfall is foreseen.</summary>
    Events,

    /// <summary>Never.</summary>
    Off,

    /// <summary>Every <see cref="RealTimeOptions.RecommitMinutes"/>.</summary>
    Periodic,
}
