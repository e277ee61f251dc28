using GridOps.Market;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace GridOps.Operations;

/// <summary>One interval on its way through the stages, with what each has added. A drill has finer turns of its own.</summary>
internal record Turn(RunState State, RunSettings Settings)
{
    private static readonly Stage[] Order = Enum.GetValues<Stage>();

    /// <summary>The point at which the interval ends.</summary>
    public int Point { get; } = State.NextPoint;

    public ILogger Log { get; init; } = NullLogger.Instance;

    public Action<CommitmentProgress>? Progress { get; init; }

    /// <summary>The SCUC's result. One that is given beforehand is adopted, and not solved again.</summary>
    public Commitment? Commitment { get; init; }

    public Dispatch? Dispatch { get; private init; }

    public double SolveSeconds { get; private init; }

    /// <summary>What strikes, which is usually nothing.</summary>
    public IReadOnlyList<Disturbance> Due { get; protected init; } = [];

    /// <summary>Null until the grid has reached the interval's end.</summary>
    public IntervalFacts? Facts { get; protected init; }

    /// <summary>The next stage that has work to do, or null once the turn is complete.</summary>
    public Stage? Next => Order.Skip(Passed).Where(Needs).Cast<Stage?>().FirstOrDefault();

    public virtual bool EndsInterval => true;

    private WarmStart? Warm { get; init; }

    /// <summary>How many of the stages lie behind.</summary>
    private int Passed { get; init; }

    /// <summary>Does the work of the <see cref="Next"/> stage.</summary>
    public Turn Take(CancellationToken cancellation = default)
    {
        var stage = Next ?? throw new InvalidOperationException("The turn is complete.");

        // With no arm for unnamed values, the compiler demands one for each new stage.
#pragma warning disable CS8524
        var taken = stage switch
        {
            Stage.Scuc => SolveScuc(cancellation),
            Stage.Sced => SolveSced(cancellation),
            Stage.Injector => Inject(),
            Stage.Grid => MoveGrid(),
            Stage.Recorder => this,
        };
#pragma warning restore CS8524
        StageLog.Taken(stage, this, taken);
        return taken with { Passed = Array.IndexOf(Order, stage) + 1 };
    }

    /// <summary>Takes every stage that is left, without actors.</summary>
    public Turn Complete(CancellationToken cancellation = default)
    {
        var turn = this;
        while (turn.Next is not null)
            turn = turn.Take(cancellation);
        return turn;
    }

    /// <summary>The turn of the interval after this one.</summary>
    public Turn Following() => new(State, Settings) { Warm = Warm, Log = Log };

    protected virtual bool Needs(Stage stage) => stage != Stage.Scuc || Simulation.NeedsCommitment(State, Settings);

    protected virtual Turn Inject() => this with { Due = Simulation.Due(Settings, Point) };

    protected virtual Turn MoveGrid()
    {
        var reached = Simulation.Advance(State, Dispatch!, Due, Settings, SolveSeconds);
        return this with { State = reached, Facts = reached.Last };
    }

    private Turn SolveScuc(CancellationToken cancellation)
    {
        var commitment = Commitment ?? Simulation.Commit(State, Settings, Progress, cancellation);
        return this with { State = State.Adopt(commitment), Commitment = commitment };
    }

    private Turn SolveSced(CancellationToken cancellation)
    {
        var solved = Simulation.Dispatch(State, Settings, Warm, cancellation);
        return this with { Dispatch = solved.Dispatch, Warm = solved.Warm, SolveSeconds = solved.Seconds };
    }
}
