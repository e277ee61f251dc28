using Akka.Actor;
using GridOps.Telemetry;

namespace GridOps.Actors;

/// <summary>Runs what a store describes, or what is left of it, and records it there.</summary>
public static class Pipeline
{
    /// <summary>The configuration of an actor system that logs nothing, and leaves signals to its host.</summary>
    public const string Quiet = """
        akka.loglevel = OFF
        akka.stdout-loglevel = OFF
        akka.log-dead-letters = off
        akka.coordinated-shutdown.run-by-clr-shutdown-hook = off
        """;

    /// <param name="speed">Simulated time for each unit of real time. The run is unpaced without it.</param>
    /// <exception cref="Market.NoScheduleException">There is no schedule.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled. What was recorded is kept.</exception>
    public static async Task RunAsync(
        RunStore store,
        RunObserver? observer = null,
        double? speed = null,
        CancellationToken cancellation = default
    )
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
