using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace GridOps.Actors;

/// <summary>How a run is paced and followed. None of it changes a result.</summary>
public sealed record PipelineOptions
{
    /// <summary>Simulated time for each unit of real time. The run is unpaced without it.</summary>
    public double? Speed { get; init; }

    public RunObserver Observer { get; init; } = new();

    /// <summary>Is told of solves, events and restarts, and at the debug level of every other stage.</summary>
    public ILogger Log { get; init; } = NullLogger.Instance;

    /// <summary>The real time that paces the run.</summary>
    public TimeProvider Time { get; init; } = TimeProvider.System;

    /// <summary>Is given the state after each interval that is recorded.</summary>
    internal Action<Operations.RunState> Reached { get; init; } = _ => { };

    internal int MostRestarts { get; init; } = 3;
}
