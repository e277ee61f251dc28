using Akka.Actor;
using GridOps.Market;
using GridOps.Operations;

namespace GridOps.Actors;

/// <summary>The actors of one run, by which they find each other.</summary>
internal sealed class Team(IActorContext context)
{
    public ActorSelection Clock { get; } = context.ActorSelection("../clock");

    public ActorSelection RealTime { get; } = context.ActorSelection("../real-time");

    public ActorSelection Plant { get; } = context.ActorSelection("../plant");

    public ActorSelection Injector { get; } = context.ActorSelection("../injector");

    public ActorSelection Recorder { get; } = context.ActorSelection("../recorder");
}

/// <summary>The day-ahead stage is to begin.</summary>
internal sealed record Begin;

/// <summary>The schedule is in the store, and real time may begin.</summary>
internal sealed record Scheduled(Schedule Schedule);

/// <summary>Simulated time has reached a point.</summary>
internal sealed record Tick(int Point);

internal sealed record Setpoints(Dispatch Dispatch, double Seconds);

/// <summary>What strikes at a point, which is usually nothing.</summary>
internal sealed record Strikes(IReadOnlyList<Disturbance> Due);

/// <summary>A point's facts are in the store.</summary>
internal sealed record Recorded(int Point);

internal sealed record Finished;
