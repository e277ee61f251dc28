using Akka.Actor;
using GridOps.Operations;

namespace GridOps.Actors;

/// <summary>Tells the plant what strikes at each point. The market never hears of it first.</summary>
internal sealed class InjectorActor : ReceiveActor
{
    public InjectorActor(RunSettings settings)
    {
        var team = new Team(Context);
        Receive<Tick>(tick => team.Plant.Tell(new Strikes(Simulation.Due(settings, tick.Point))));
    }
}
