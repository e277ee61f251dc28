using Akka.Actor;
using GridOps.Grid;
using GridOps.Market;
using GridOps.Telemetry;

namespace GridOps.Actors;

/// <summary>
/// Restarts the team from the store when any of it fails. A failure that trying again cannot cure, or that keeps coming, stops
/// the run with its cause.
/// </summary>
internal sealed class RunSupervisor : ReceiveActor
{
    private const int MostRestarts = 3;

    private readonly RunObserver _observer;
    private readonly TaskCompletionSource _done;
    private int _restarts;

    public RunSupervisor(RunStore store, RunObserver observer, double? speed, TaskCompletionSource done)
    {
        _observer = observer;
        _done = done;
        Context.Watch(Context.ActorOf(Props.Create(() => new TeamActor(store, observer, speed)), "team"));
        Receive<Finished>(_ => done.TrySetResult());
        Receive<Terminated>(_ => done.TrySetException(new InvalidOperationException("The run's actors stopped.")));
    }

    protected override void PostStop() => _done.TrySetCanceled();

    protected override SupervisorStrategy SupervisorStrategy() =>
        new OneForOneStrategy(error =>
        {
            if (
                error is InputException or NoScheduleException or DispatchException or ActorInitializationException
                || ++_restarts > MostRestarts
            )
            {
                _done.TrySetException(error is ActorInitializationException ? error.GetBaseException() : error);
                return Directive.Stop;
            }

            _observer.Restarting(error);
            return Directive.Restart;
        });

    /// <summary>The actors share one state, so they start, and start again, together.</summary>
    private sealed class TeamActor : ReceiveActor
    {
        public TeamActor(RunStore store, RunObserver observer, double? speed)
        {
            var settings = store.Settings;
            var clock = Context.ActorOf(Props.Create(() => new ClockActor(settings, speed)), "clock");
            Context.ActorOf(Props.Create(() => new DayAheadActor(store, observer)), "day-ahead");
            Context.ActorOf(Props.Create(() => new RealTimeActor(settings)), "real-time");
            Context.ActorOf(Props.Create(() => new InjectorActor(settings)), "injector");
            Context.ActorOf(Props.Create(() => new PlantActor(settings)), "plant");
            Context.ActorOf(Props.Create(() => new RecorderActor(store, observer, speed != null)), "recorder");
            Receive<RunStore>(_ => clock.Tell(new Recorded(store.Recover())));
            Receive<Finished>(finished => Context.Parent.Tell(finished));
            Self.Tell(store);
        }

        protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(_ => Directive.Escalate);
    }
}
