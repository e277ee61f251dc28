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
        var options = new PipelineOptions { Observer = observer ?? new RunObserver(), Speed = speed };
        await Start(store, options, cancellation).Completion;
    }

    /// <summary>Starts the run and returns at once, so that it can be given events while it goes on.</summary>
    /// <exception cref="StoreException">The store is damaged.</exception>
    public static LiveRun Start(RunStore store, PipelineOptions? options = null, CancellationToken cancellation = default)
    {
        // The case is read before there are threads, so that they all share one copy.
        _ = store.System;
        return new LiveRun(store, options ?? new PipelineOptions(), cancellation);
    }
}
