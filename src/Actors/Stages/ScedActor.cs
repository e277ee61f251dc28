using Akka.Actor;
using GridOps.Operations;
using GridOps.Telemetry;

namespace GridOps.Actors;

/// <summary>Dispatches each interval from the state that the grid last reached.</summary>
internal sealed class ScedActor : SolvingActor
{
    public ScedActor(RunStore store, PipelineOptions options)
    {
        var team = new Team(Context.System);
        Receive<Turn>(turn => Solve(token => new Solved(turn.Take(token))));
        Receive<Solved>(solved => team.Pass(solved.Turn));

        Receive<EvaluateDay>(day =>
            Solve(token => new Playback(Simulation.Evaluate(day.State.Grid.Plan, store.Settings.Dispatch, token), 0))
        );
        Receive<Playback>(playback =>
        {
            var seconds = playback.Day.Sum(facts => facts.SolveSeconds);
            StageLog.DayEvaluated(options.Log, seconds);
            team.Clock.Tell(playback);
        });
    }

    private sealed record Solved(Turn Turn);
}
