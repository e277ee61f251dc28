using Akka.Actor;
using GridOps.Operations;

namespace GridOps.Actors;

/// <summary>Moves the grid through an interval of a run, or a step of a drill.</summary>
internal sealed class GridActor : ReceiveActor
{
    public GridActor()
    {
        var team = new Team(Context.System);
        Receive<Turn>(turn => team.Pass(turn.Take()));
    }
}
