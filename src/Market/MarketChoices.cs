namespace GridOps.Market;

/// <summary>The day-ahead formulations of Nycander et al. 2021. The numbers are stored in runs.</summary>
public enum Formulation
{
    /// <summary>Energy blocks.</summary>
    EN = 0,

    /// <summary>Energy blocks, with the energy of start-up and shut-down trajectories.</summary>
    ENs = 1,

    /// <summary>Piecewise-linear power, with reserves that vary within the hour.</summary>
    PW = 2,
}

public enum SolveMethod
{
    /// <summary>Outage states and flow limits enter the model once a screening pass finds them violated.</summary>
    Generation = 0,

    /// <summary>Every outage and limit is written out.</summary>
    Extensive = 1,

    /// <summary>Lagrangian relaxation chooses most of the commitment, and generation the rest. It takes EN only.</summary>
    Lagrangian = 2,

    /// <summary>The hybrid of honey-bee mating and bacterial foraging of Hao et al. 2022 chooses the commitment.</summary>
    HbmoBfa = 3,
}

public enum ReserveMode
{
    CoOptimized = 0,

    /// <summary>The dispatch holds the reserves of the day-ahead schedule.</summary>
    Fixed = 1,
}
