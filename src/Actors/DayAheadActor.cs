using Akka.Actor;
using GridOps.Operations;
using GridOps.Telemetry;

namespace GridOps.Actors;

/// <summary>Commits each day, and again within it. A commitment that is already stored is never solved twice.</summary>
internal sealed class DayAheadActor : SolvingActor
{
    public DayAheadActor(RunStore store, RunObserver observer)
    {
        var team = new Team(Context);
        var system = store.System;
        var settings = store.Settings;
        Receive<Tick>(tick =>
        {
            var state = tick.State;
            if (state is null)
                Solve(token => new Committed(
                    null,
                    Simulation.CommitFirstDay(system, settings, observer.Committing, token),
                    true
                ));
            else if (!Simulation.NeedsCommitment(state, settings))
                team.RealTime.Tell(new Ready(state));
            else if (store.CommitmentAt(state.NextPoint) is { } stored)
                Self.Tell(new Committed(state, stored, false));
            else
                Solve(token => new Committed(state, Simulation.Commit(state, settings, observer.Committing, token), true));
        });
        Receive<Committed>(committed => team.Recorder.Tell(committed));
    }
}
