using Akka.Actor;
using GridOps.Operations;
using GridOps.Telemetry;

namespace GridOps.Actors;

/// <summary>Follows a drill. It is called on the drill's own thread, must return quickly, and must not keep the run.</summary>
public sealed record DrillObserver
{
    public Action<DrillRun, DrillStatus> Changed { get; init; } = (_, _) => { };

    /// <summary>Given the last point that still stands.</summary>
    public Action<int> WentBack { get; init; } = _ => { };

    public Action<Debrief> Debriefed { get; init; } = _ => { };
}

/// <summary>A paced drill that people give commands to. It waits, paused, until someone begins it.</summary>
public sealed class DrillSession : IAsyncDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    private readonly ActorSystem _actors = ActorSystem.Create("drill", Pipeline.Quiet);
    private readonly TaskCompletionSource _failure = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly IActorRef _drill;

    public DrillSession(RunStore store, DrillRun run, double speed, DrillObserver observer)
    {
        var drill = Props.Create(() => new DrillActor(store, run, speed, observer));
        _drill = _actors.ActorOf(Props.Create(() => new Guardian(drill, _failure)));
    }

    /// <summary>Ends only if the drill fails, with the cause. What was recorded can then be resumed.</summary>
    public Task Failure => _failure.Task;

    public static bool IsInstructors(string verb) => DrillActor.IsControl(verb) || DrillRun.IsInstructors(verb);

    public Task<Answer> SubmitAsync(ConsoleCommand command) => _drill.Ask<Answer>(command, Patience);

    /// <exception cref="Grid.InputException">The command is not possible.</exception>
    public async Task<(Prospect Without, Prospect With)> PreviewAsync(
        ConsoleCommand command,
        CancellationToken cancellation = default
    )
    {
        var forks = await _drill.Ask<Func<DrillRun>>(new DrillActor.ForkRequest(), Patience, cancellation);
        return await Task.Run(() => Outlook.Preview(forks, command, cancellation), cancellation);
    }

    public async ValueTask DisposeAsync() => await _actors.Terminate();

    private sealed class Guardian : ReceiveActor
    {
        private readonly TaskCompletionSource _failure;

        public Guardian(Props drill, TaskCompletionSource failure)
        {
            _failure = failure;
            ReceiveAny(Context.ActorOf(drill).Forward);
        }

        protected override SupervisorStrategy SupervisorStrategy() =>
            new OneForOneStrategy(error =>
            {
                _failure.TrySetException(error is ActorInitializationException ? error.GetBaseException() : error);
                return Directive.Stop;
            });
    }
}
