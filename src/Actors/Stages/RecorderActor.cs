using Akka.Actor;
using GridOps.Operations;
using GridOps.Telemetry;

namespace GridOps.Actors;

/// <summary>Stores commitments and facts, and tells the observer of them. The clock does not move on until it has.</summary>
internal sealed class RecorderActor : ReceiveActor
{
    public RecorderActor(RunStore store, PipelineOptions options)
    {
        var team = new Team(Context.System);
        void Record(IntervalFacts facts)
        {
            store.Save(facts, paced: options.Speed is not null);
            options.Observer.Recorded(facts);
        }

        Receive<Committed>(committed =>
        {
            var commitment = committed.Commitment;
            store.Save(commitment);
            if (commitment is { DayAhead: not null, Schedule: { } schedule })
                options.Observer.Committed(schedule);

            // With its first schedule, the store has a state to start from.
            if (commitment.Point == 0)
                team.Clock.Tell(new Start());
        });
        Receive<StepTurn>(step =>
        {
            if (step.EndsInterval)
                DrillRecord.Save(store, step.Run);
            team.Pass(step.Take());
        });
        Receive<Turn>(turn =>
        {
            Record(turn.Facts!);
            options.Reached(turn.State);
            team.Pass(turn.Take());
        });
        Receive<Playback>(playback =>
        {
            Record(playback.Day[playback.Point]);
            team.Clock.Tell(playback with { Point = playback.Point + 1 });
        });
    }
}
