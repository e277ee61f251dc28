using Akka.Actor;
using GridOps.Operations;
using GridOps.Telemetry;

namespace GridOps.Actors;

/// <summary>A run that is under way, and takes events. Its store must stay open until <see cref="Completion"/> has ended.</summary>
public sealed class LiveRun
{
    private readonly Task<IActorRef> _supervisor;

    internal LiveRun(RunStore store, PipelineOptions options, CancellationToken cancellation)
    {
        var host = new ActorHost(store, options, Props.Create(() => new ClockActor(store, options)));
        _supervisor = host.Registry.GetAsync<RunSupervisor>(CancellationToken.None);
        Completion = RunAsync(host, cancellation);
    }

    /// <summary>Ends when the run has and its actors have stopped, with the exceptions of <see cref="Pipeline.RunAsync"/>.</summary>
    public Task Completion { get; }

    /// <summary>Adds an event. Once this returns, the event is stored, so a resume repeats it.</summary>
    /// <returns>What will strike and when, with whatever undoes it later.</returns>
    /// <exception cref="Grid.InputException">It is refused, and the message says why. The run goes on without it.</exception>
    public async Task<IReadOnlyList<Disturbance>> InjectAsync(LiveEvent live)
    {
        ArgumentNullException.ThrowIfNull(live);
        var injection = new Injection(live);
        var supervisor = await _supervisor;
        supervisor.Tell(injection);
        await Task.WhenAny(injection.Answer.Task, Completion);
        if (!injection.IsAnswered)
            throw live.Refuse("the run has stopped. Give the event to a new run, or resume this one.");
        return await injection.Answer.Task;
    }

    private static async Task RunAsync(ActorHost host, CancellationToken cancellation)
    {
        await using (host)
            await host.Done.WaitAsync(cancellation);
    }
}
