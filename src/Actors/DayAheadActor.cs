using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Actors;

internal sealed class DayAheadActor : SolvingActor
{
    public DayAheadActor(PowerSystem system, CommitmentOptions options, RunObserver observer)
    {
        var team = new Team(Context);
        Receive<Begin>(_ => Solve(cancellation => DayAhead.Commit(system, options, observer.Committing, cancellation).RequireSchedule()));
        Receive<Schedule>(schedule => team.Recorder.Tell(schedule));
    }
}
