using Akka.Actor;
using GridOps.Operations;
using GridOps.Telemetry;

namespace GridOps.Actors;

/// <summary>Commits each day, and again within it. A run's commitment that is already stored is never solved twice.</summary>
internal sealed class ScucActor : SolvingActor
{
    public ScucActor(RunStore store, PipelineOptions options)
    {
        var team = new Team(Context.System);
        Receive<CommitFirstDay>(_ =>
            Solve(token => Simulation.CommitFirstDay(store.System, store.Settings, options.Observer.Committing, token))
        );
        Receive<Commitment>(first =>
        {
            StageLog.Committed(options.Log, store.System.Horizon, first);
            team[Stage.Recorder].Tell(new Committed(first));
        });

        // A drill may go back, so its commitments are stored only with their intervals.
        Receive<MarketTurn>(turn => Solve(token => new Solved(turn.Take(token), null)));
        Receive<Turn>(turn =>
        {
            if (store.CommitmentAt(turn.Point) is { } stored)
            {
                team.Pass((turn with { Commitment = stored }).Take());
                return;
            }

            var followed = turn with { Progress = options.Observer.Committing };
            Solve(token =>
            {
                var taken = followed.Take(token);
                return new Solved(taken, taken.Commitment);
            });
        });
        Receive<Solved>(solved =>
        {
            if (solved.ToStore is { } commitment)
                team[Stage.Recorder].Tell(new Committed(commitment));
            team.Pass(solved.Turn);
        });
    }

    private sealed record Solved(Turn Turn, Commitment? ToStore);
}
