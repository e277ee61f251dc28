using GridOps.Formats;
using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;

namespace GridOps.Simulator;

/// <summary>A case that is ready to run.</summary>
internal sealed record LoadedCase(PowerSystem System)
{
    /// <summary>What a replay is compared with. Null for any other run.</summary>
    public ReplayRecord? Record { get; init; }

    /// <summary>How it is run, as far as its user does not say.</summary>
    public RunSettings Defaults { get; init; } = new();

    /// <summary>The options that were asked for, with the case's own where none was.</summary>
    public CommitmentOptions Completed(CommitmentOptions asked) =>
        asked with
        {
            Formulation = asked.Formulation ?? Defaults.Commitment.Formulation,
            Gap = asked.Gap ?? Defaults.Commitment.Gap,
        };
}
