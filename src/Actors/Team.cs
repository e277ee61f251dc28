using Akka.Actor;
using Akka.Hosting;
using GridOps.Operations;

namespace GridOps.Actors;

/// <summary>How the actors of one run or drill find each other. A restart replaces them, so each is looked up when it is needed.</summary>
internal sealed class Team(ActorSystem system)
{
    private readonly ActorRegistry _registry = ActorRegistry.For(system);

    /// <summary>A drill registers its finer clock under the same key.</summary>
    public IActorRef Clock => _registry.Get<ClockActor>();

    // With no arm for unnamed values, the compiler demands one for each new stage.
#pragma warning disable CS8524
    public IActorRef this[Stage stage] =>
        stage switch
        {
            Stage.Scuc => _registry.Get<ScucActor>(),
            Stage.Sced => _registry.Get<ScedActor>(),
            Stage.Injector => _registry.Get<InjectorActor>(),
            Stage.Grid => _registry.Get<GridActor>(),
            Stage.Recorder => _registry.Get<RecorderActor>(),
        };
#pragma warning restore CS8524

    /// <summary>Hands a turn to its next stage, or back to the clock once it is complete.</summary>
    public void Pass(Turn turn)
    {
        var next = turn.Next is { } stage ? this[stage] : Clock;
        next.Tell(turn);
    }
}
