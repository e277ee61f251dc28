using Akka.Actor;
using GridOps.Operations;
using GridOps.Telemetry;

namespace GridOps.Actors;

/// <summary>How a drill's clock stands.</summary>
/// <param name="Busy">What the drill is waiting for, or null.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record DrillStatus(bool Begun, bool Paused, double Speed, string? Busy = null, bool HasDebrief = false);

[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Answer(bool Accepted, string Text);

/// <summary>Follows a drill. It is called on the drill's own thread, must return quickly, and must not keep the run.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record DrillObserver
{
    public Action<DrillRun, DrillStatus> Changed { get; init; } = (_, _) => { };

    /// <summary>Given the last point that still stands.</summary>
    public Action<int> WentBack { get; init; } = _ => { };

    public Action<Debrief> Debriefed { get; init; } = _ => { };

    /// <summary>The training record has been written anew. This may come from any thread.</summary>
    internal Action RecordChanged { get; init; } = () => { };

    /// <summary>A class shares one.</summary>
    internal Yardsticks Yardsticks { get; init; } = new();
}

/// <summary>A paced drill that people give commands to. It waits, paused, until someone begins it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class DrillSession : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    private readonly ActorHost _host;

    public DrillSession(RunStore store, DrillRun run, double speed, DrillObserver observer)
    {
        // A failure leaves the drill halfway through a step, so it is resumed from its store and never restarted.
        var options = new PipelineOptions { Log = run.Log, MostRestarts = 0 };
        var clock = Props.Create(() => new DrillClockActor(store, run, speed, observer, options.Time));
        _ = store.System;
        _host = new ActorHost(store, options, clock);
    }

    /// <summary>Ends only if the drill fails, with the cause. What was recorded can then be resumed.</summary>
    public Task Failure => _host.Done;

    public static bool IsInstructors(string verb) => DrillClockActor.IsControl(verb) || DrillRun.IsInstructors(verb);

    public Task<Answer> SubmitAsync(ConsoleCommand command) => AskAsync<Answer>(command, CancellationToken.None);

    /// <exception cref="Grid.InputException">The command is not possible.</exception>
    public Task<(Prospect Without, Prospect With)> PreviewAsync(
        ConsoleCommand command,
        CancellationToken cancellation = default
    ) => PreviewAllAsync([command], cancellation);

    internal async Task<(Prospect Without, Prospect With)> PreviewAllAsync(
        IReadOnlyList<ConsoleCommand> commands,
        CancellationToken cancellation
    )
    {
        var forks = await AskAsync<Func<DrillRun>>(new ForkRequest(), cancellation);
        return await Task.Run(() => Outlook.PreviewAll(forks, commands, cancellation), cancellation);
    }

    /// <summary>What to ask before an order that splits the grid or drops load, or null.</summary>
    internal async Task<string?> CautionAsync(ConsoleCommand command) =>
        await AskAsync<Answer>(new CautionRequest(command), CancellationToken.None) is { Accepted: false } caution
            ? caution.Text
            : null;

    public ValueTask DisposeAsync() => _host.DisposeAsync();

    /// <summary>Plays what is left of a drill at once, with no operator, and writes its tables and its debrief.</summary>
    internal static async Task<Debrief> PlayUnattendedAsync(RunStore store, DrillRun run, CancellationToken cancellation)
    {
        var debriefed = new TaskCompletionSource<Debrief>(TaskCreationOptions.RunContinuationsAsynchronously);
        var observer = new DrillObserver { Debriefed = debriefed.SetResult };
        await using var session = new DrillSession(store, run, double.PositiveInfinity, observer);
        var ended = await Task.WhenAny(debriefed.Task, session.Failure).WaitAsync(cancellation);
        await ended;
        return await debriefed.Task;
    }

    private async Task<T> AskAsync<T>(object question, CancellationToken cancellation)
    {
        var clock = await _host.Registry.GetAsync<ClockActor>(cancellation).WaitAsync(Patience, cancellation);
        return await clock.Ask<T>(question, Patience, cancellation);
    }
}
