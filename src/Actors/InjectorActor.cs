using Akka.Actor;
using GridOps.Operations;

namespace GridOps.Actors;

/// <summary>Tells the plant what strikes in each interval. It comes after the dispatch, so the market never hears of it first.</summary>
internal sealed class InjectorActor : ReceiveActor
{
    public InjectorActor(RunSettings settings)
    {
        var team = new Team(Context);
        Receive<Setpoints>(setpoints =>
            team.Plant.Tell(new Strikes(setpoints, Simulation.Due(settings, setpoints.State.NextPoint)))
        );
    }
}
