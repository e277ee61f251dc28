using GridOps.Grid;

namespace GridOps.Operations;

/// <summary>
/// The market's stages of a drill's interval. They read only the immutable state, so the drill can take commands meanwhile.
/// </summary>
internal sealed record MarketTurn(RunState State, RunSettings Settings) : Turn(State, Settings)
{
    /// <summary>The drill that asked. Going back replaces it, and its decision is then stale.</summary>
    public DrillRun? For { get; init; }

    public Decision Decision => new(Commitment, Dispatch!, SolveSeconds);

    protected override bool Needs(Stage stage) => stage < Stage.Injector && base.Needs(stage);
}

/// <summary>The other stages, for four seconds. They change the drill, so nothing else may touch it until the turn is complete.</summary>
internal sealed record StepTurn(DrillRun Run) : Turn(Run.State, Run.Settings)
{
    public override bool EndsInterval { get; } = (Run.Seconds + DynamicPlant.StepSeconds) % Horizon.PointSeconds == 0;

    protected override bool Needs(Stage stage) => stage >= Stage.Injector;

    protected override Turn Inject() => this with { Due = Run.TakeDue() };

    protected override Turn MoveGrid()
    {
        var facts = Run.MoveGrid(Due);
        return this with { State = Run.State, Facts = facts };
    }
}
