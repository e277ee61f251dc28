using GridOps.Market;
using GridOps.Operations;

namespace GridOps.Actors;

/// <summary>Dispatches each point from the state that the plant last reached.</summary>
internal sealed class RealTimeActor : SolvingActor
{
    private WarmStart? _warm;

    public RealTimeActor(RunSettings settings)
    {
        var team = new Team(Context);
        Receive<Ready>(
            _ => settings.Scope == RunScope.WholeDay,
            ready => Solve(token => new Playback(Simulation.Evaluate(ready.State.Grid.Plan, settings.Dispatch, token), 0))
        );
        Receive<Playback>(playback => team.Clock.Tell(playback));

        Receive<Ready>(ready =>
        {
            var warm = _warm;
            Solve(token =>
            {
                var (dispatch, next, seconds) = Simulation.Dispatch(ready.State, settings, warm, token);
                return new Setpoints(ready.State, dispatch, next, seconds);
            });
        });
        Receive<Setpoints>(setpoints =>
        {
            _warm = setpoints.Warm;
            team.Injector.Tell(setpoints);
        });
    }
}
