using System.Diagnostics;
using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;

namespace GridOps.Actors;

/// <summary>Dispatches each point from the state that the plant last reported.</summary>
internal sealed class RealTimeActor : SolvingActor
{
    private GridState? _state;
    private WarmStart? _warm;
    private IReadOnlyList<IntervalFacts>? _wholeDay;

    public RealTimeActor(PowerSystem system, RunSettings settings)
    {
        var team = new Team(Context);
        Receive<Scheduled>(scheduled => _state = new GridState(new OperatingPlan(system, scheduled.Schedule)));
        Receive<GridState>(measured => _state = measured);
        Receive<Tick>(_ => settings.Scope == RunScope.Rolling, _ =>
        {
            var (state, warm, clock) = (_state!, _warm, Stopwatch.StartNew());
            Solve(cancellation => new Setpoints(RealTime.Next(state, settings.Dispatch, warm, cancellation), clock.Elapsed.TotalSeconds));
        });
        Receive<Setpoints>(setpoints =>
        {
            _warm = setpoints.Dispatch.Warm;
            team.Plant.Tell(setpoints);
        });

        // The whole-day evaluation has no plant: it is solved once, and played back.
        Receive<Tick>(tick =>
        {
            var plan = _state!.Plan;
            if (_wholeDay is null) Solve(cancellation => Simulation.Evaluate(plan, settings.Dispatch, cancellation));
            else team.Recorder.Tell(_wholeDay[tick.Point]);
        });
        Receive<IReadOnlyList<IntervalFacts>>(day => team.Recorder.Tell((_wholeDay = day)[0]));
    }
}
