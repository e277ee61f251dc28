using Akka.Actor;
using GridOps.Market;
using GridOps.Operations;
using GridOps.Telemetry;

namespace GridOps.Actors;

/// <summary>The only writer of the store. Nothing moves on until it has been recorded.</summary>
internal sealed class RecorderActor : ReceiveActor
{
    public RecorderActor(RunStore store, RunObserver observer)
    {
        var team = new Team(Context);
        Receive<Schedule>(schedule =>
        {
            store.Save(schedule);
            observer.Committed(schedule);
            foreach (var actor in new[] { team.RealTime, team.Plant, team.Clock }) actor.Tell(new Scheduled(schedule));
        });
        Receive<IntervalFacts>(facts =>
        {
            store.Save(facts);
            observer.Recorded(facts);
            team.Clock.Tell(new Recorded(facts.Point.Step));
        });
    }
}
