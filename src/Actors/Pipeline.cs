using Akka.Actor;
using GridOps.Operations;
using GridOps.Telemetry;

namespace GridOps.Actors;

/// <summary>Runs what a store describes, and records it there.</summary>
public static class Pipeline
{
    private const string Quiet = """
        akka.loglevel = OFF
        akka.stdout-loglevel = OFF
        akka.log-dead-letters = off
        akka.coordinated-shutdown.run-by-clr-shutdown-hook = off
        """;

    /// <param name="speed">Simulated time for each unit of real time. The run is unpaced without it.</param>
    /// <exception cref="Market.NoScheduleException">There is no schedule.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled. What was recorded is kept.</exception>
    public static async Task RunAsync(RunStore store, RunObserver? observer = null, double? speed = null, CancellationToken cancellation = default)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var actors = ActorSystem.Create("gridops", Quiet);
        observer ??= new RunObserver();
        try
        {
            _ = store.System;
            actors.ActorOf(Props.Create(() => new RunSupervisor(store, observer, speed, done)), "run");
            await done.Task.WaitAsync(cancellation);
        }
        finally
        {
            await actors.Terminate();
        }
    }
}

/// <summary>Starts the team. When any of it fails, the run stops with the cause.</summary>
internal sealed class RunSupervisor : ReceiveActor
{
    private readonly TaskCompletionSource _done;

    public RunSupervisor(RunStore store, RunObserver observer, double? speed, TaskCompletionSource done)
    {
        _done = done;
        var (system, settings) = (store.System, store.Settings);
        var lastPoint = settings.Scope == RunScope.DayAheadOnly ? -1 : system.Horizon.Intervals;
        Context.ActorOf(Props.Create(() => new ClockActor(lastPoint, speed)), "clock");
        Context.ActorOf(Props.Create(() => new RealTimeActor(system, settings)), "real-time");
        Context.ActorOf(Props.Create(() => new PlantActor(system, settings)), "plant");
        Context.ActorOf(Props.Create(() => new InjectorActor(settings)), "injector");
        Context.ActorOf(Props.Create(() => new RecorderActor(store, observer)), "recorder");
        Context.ActorOf(Props.Create(() => new DayAheadActor(system, settings.Commitment, observer)), "day-ahead").Tell(new Begin());
        Receive<Finished>(_ => done.TrySetResult());
    }

    protected override SupervisorStrategy SupervisorStrategy() => new AllForOneStrategy(error =>
    {
        _done.TrySetException(error);
        return Directive.Stop;
    });
}
