using Akka.Actor;
using Akka.Hosting;
using GridOps.Telemetry;

namespace GridOps.Actors;

/// <summary>The parent of the clock and the stages. They share one turn, so they start, and start again, together.</summary>
internal sealed class TeamActor : ReceiveActor
{
    public TeamActor(RunStore store, PipelineOptions options, Props clock)
    {
        Add<ScucActor>(Props.Create(() => new ScucActor(store, options)));
        Add<ScedActor>(Props.Create(() => new ScedActor(store, options)));
        var injector = Add<InjectorActor>(Props.Create(() => new InjectorActor(store, options)));
        Add<GridActor>(Props.Create(() => new GridActor()));
        Add<RecorderActor>(Props.Create(() => new RecorderActor(store, options)));
        Add<ClockActor>(clock).Tell(new Start());
        Context.Parent.Tell(new Assembled());

        Receive<Injection>(injection => injector.Tell(injection));
        Receive<Finished>(finished => Context.Parent.Tell(finished));
    }

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(_ => Directive.Escalate);

    private static IActorRef Add<TKey>(Props props)
    {
        var actor = Context.ActorOf(props, typeof(TKey).Name);
        ActorRegistry.For(Context.System).Register<TKey>(actor, overwrite: true);
        return actor;
    }

    /// <summary>The team has started, or started again.</summary>
    public sealed record Assembled;
}
