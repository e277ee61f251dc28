using Akka.Actor;
using GridOps.Market;
using GridOps.Operations;

namespace GridOps.Actors;

/// <summary>The actors of one run, by which they find each other. The run's state goes round them in this order.</summary>
internal sealed class Team(IActorContext context)
{
    public ActorSelection Clock { get; } = context.ActorSelection("../clock");

    public ActorSelection DayAhead { get; } = context.ActorSelection("../day-ahead");

    public ActorSelection RealTime { get; } = context.ActorSelection("../real-time");

    public ActorSelection Injector { get; } = context.ActorSelection("../injector");

    public ActorSelection Plant { get; } = context.ActorSelection("../plant");

    public ActorSelection Recorder { get; } = context.ActorSelection("../recorder");
}

/// <summary>The state is in the store. It is null until there is a schedule.</summary>
internal sealed record Recorded(RunState? State);

/// <summary>The next point's time has come.</summary>
internal sealed record Tick(RunState? State);

/// <param name="IsNew">False for one that an earlier attempt stored.</param>
internal sealed record Committed(RunState? State, Commitment Commitment, bool IsNew);

/// <summary>The next point has its commitment.</summary>
internal sealed record Ready(RunState State);

internal sealed record Setpoints(RunState State, Dispatch Dispatch, WarmStart? Warm, double Seconds);

/// <summary>The setpoints, with what strikes on the way to them, which is usually nothing.</summary>
internal sealed record Strikes(Setpoints Setpoints, IReadOnlyList<Disturbance> Due);

/// <summary>The whole-day evaluation has no plant: it is solved once, and played back from a point on.</summary>
internal sealed record Playback(IReadOnlyList<IntervalFacts> Day, int Point);

internal sealed record Finished;
