using GridOps.Operations;

namespace GridOps.Actors;

// A Turn goes from the clock through the stages and back. These are the messages beside it.

/// <summary>Tells the clock that the whole team is there.</summary>
internal sealed record Start;

/// <summary>Asks for the first day-ahead SCUC, before which a run has no state.</summary>
internal sealed record CommitFirstDay;

/// <summary>A new commitment. It is stored at once, so that it is never solved twice.</summary>
internal sealed record Committed(Commitment Commitment);

/// <summary>Asks for the whole-day evaluation, which has no grid: it is solved once, and played back.</summary>
internal sealed record EvaluateDay(RunState State);

internal sealed record Playback(IReadOnlyList<IntervalFacts> Day, int Point);

/// <summary>A live event. It carries its own answer, so that it can be sent again after a restart and still strike only once.</summary>
internal sealed record Injection(LiveEvent Event)
{
    public TaskCompletionSource<IReadOnlyList<Disturbance>> Answer { get; } =
        new(TaskCreationOptions.RunContinuationsAsynchronously);

    public bool IsAnswered => Answer.Task.IsCompleted;
}

/// <summary>Asks a drill for <see cref="DrillRun.Forks"/>.</summary>
internal sealed record ForkRequest;

/// <summary>Asks a drill what an operator should be told before a command. The answer accepts it where there is nothing.</summary>
internal sealed record CautionRequest(ConsoleCommand Command);

internal sealed record Finished;
