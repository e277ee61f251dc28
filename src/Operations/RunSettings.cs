using GridOps.Market;

namespace GridOps.Operations;

/// <summary>Everything but the case that decides a run's results.</summary>
public sealed record RunSettings
{
    public RunScope Scope { get; init; }

    public CommitmentOptions Commitment { get; init; } = new();

    public DispatchOptions Dispatch { get; init; } = new();

    public PlantKind Plant { get; init; }

    /// <summary>Whether overloaded lines of a dynamic plant trip.</summary>
    public bool Cascades { get; init; } = true;

    public RecommitMode Recommit { get; init; }

    /// <summary>The period of <see cref="RecommitMode.Periodic"/>, a multiple of 5.</summary>
    public int RecommitMinutes { get; init; } = 60;

    /// <summary>In the order of time.</summary>
    public ImmutableArray<Disturbance> Disturbances { get; init; } = [];

    /// <summary>Where the inputs came from and what was done to them, for the report.</summary>
    public ImmutableArray<string> Notes { get; init; } = [];

    /// <summary>Whether it is a drill that release 0.1 began, which keeps that release's alerts, alarms and score.</summary>
    internal bool KeepsFirstRules { get; init; }
}

/// <summary>The numbers are stored in runs.</summary>
public enum RunScope
{
    /// <summary>Each dispatch looks ahead from the state really reached.</summary>
    Rolling = 0,

    /// <summary>The paper's evaluation: one dispatch of the whole day, with no trips.</summary>
    WholeDay = 1,

    DayAheadOnly = 2,
}

/// <inheritdoc cref="RunScope"/>
public enum PlantKind
{
    /// <summary>Frequency, generation control and protection, in four-second steps.</summary>
    Dynamic = 0,

    /// <summary>It meets its setpoints.</summary>
    Ideal = 1,
}

/// <inheritdoc cref="RunScope"/>
public enum RecommitMode
{
    /// <summary>After a disturbance, or when a shortfall is foreseen.</summary>
    Events = 0,
    Off = 1,
    Periodic = 2,
}
