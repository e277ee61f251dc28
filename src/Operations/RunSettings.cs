using GridOps.Market;

namespace GridOps.Operations;

/// <summary>Everything but the case that decides a run's results.</summary>
public sealed record RunSettings
{
    public RunScope Scope { get; init; }

    public CommitmentOptions Commitment { get; init; } = new();

    public DispatchOptions Dispatch { get; init; } = new();

    public ImmutableArray<Disturbance> Disturbances { get; init; } = [];

    /// <summary>Where the inputs came from and what was done to them, for the report.</summary>
    public ImmutableArray<string> Notes { get; init; } = [];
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
