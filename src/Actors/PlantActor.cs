using Akka.Actor;
using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;

namespace GridOps.Actors;

/// <summary>Moves the grid to a point once it has both the setpoints and the injector's word for it.</summary>
internal sealed class PlantActor : ReceiveActor
{
    private GridState? _state;
    private Setpoints? _setpoints;
    private Strikes? _strikes;

    public PlantActor(PowerSystem system, RunSettings settings)
    {
        var team = new Team(Context);
        void Advance(Setpoints? setpoints, Strikes? strikes)
        {
            (_setpoints, _strikes) = (setpoints, strikes);
            if (setpoints is null || strikes is null) return;
            (_state, var facts) = IdealPlant.Advance(_state!, setpoints.Dispatch, strikes.Due, settings.Dispatch.Reserves);
            (_setpoints, _strikes) = (null, null);
            team.RealTime.Tell(_state);
            team.Recorder.Tell(facts with { SolveSeconds = setpoints.Seconds });
        }

        Receive<Scheduled>(scheduled => _state = new GridState(new OperatingPlan(system, scheduled.Schedule)));
        Receive<Setpoints>(setpoints => Advance(setpoints, _strikes));
        Receive<Strikes>(strikes => Advance(_setpoints, strikes));
    }
}
