using Akka.Actor;
using GridOps.Operations;
using GridOps.Telemetry;

namespace GridOps.Actors;

/// <summary>The only writer of the store. Nothing moves on until it has been recorded.</summary>
internal sealed class RecorderActor : ReceiveActor
{
    public RecorderActor(RunStore store, RunObserver observer, bool paced)
    {
        var team = new Team(Context);
        void Record(IntervalFacts facts)
        {
            store.Save(facts, paced);
            observer.Recorded(facts);
        }

        Receive<Committed>(committed =>
        {
            var (state, commitment, isNew) = committed;
            if (isNew)
                store.Save(commitment);
            if (isNew && commitment is { DayAhead: not null, Schedule: { } schedule })
                observer.Committed(schedule);
            if (state is null)
                team.Clock.Tell(new Recorded(new RunState(store.System, commitment.Schedule!)));
            else
                team.RealTime.Tell(new Ready(state.Adopt(commitment)));
        });
        Receive<RunState>(state =>
        {
            Record(state.Last!);
            team.Clock.Tell(new Recorded(state));
        });
        Receive<Playback>(playback =>
        {
            Record(playback.Day[playback.Point]);
            team.Clock.Tell(playback with { Point = playback.Point + 1 });
        });
    }
}
