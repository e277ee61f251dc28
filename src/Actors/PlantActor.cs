using Akka.Actor;
using GridOps.Operations;

namespace GridOps.Actors;

/// <summary>Moves the grid through an interval.</summary>
internal sealed class PlantActor : ReceiveActor
{
    public PlantActor(RunSettings settings)
    {
        var team = new Team(Context);
        Receive<Strikes>(strikes =>
        {
            var (state, dispatch, _, seconds) = strikes.Setpoints;
            team.Recorder.Tell(Simulation.Advance(state, dispatch, strikes.Due, settings, seconds));
        });
    }
}
