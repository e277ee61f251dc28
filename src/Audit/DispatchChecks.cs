using GridOps.Grid;

namespace GridOps.Audit;

/// <summary>One unit in real time, where every formulation meets the same physics.</summary>
internal static class DispatchChecks
{
    public static void Check(RunRecord run, int index, UnitHistory history, Findings findings)
    {
        var (unit, horizon) = (run.System.Case.Units[index], run.System.Horizon);
        var deployment = run.System.Case.ReserveDeploymentMinutes / Horizon.PointMinutes;
        var events = run.Events.Where(happened => happened.Element == unit.Name).ToList();

        // Output above the floor at each point; unknown at point 0 unless it is given, and across a jump.
        var above = new double?[run.Points.Count + 1];
        above[0] = unit.InitiallyOn ? unit.InitialMw - unit.MinMw.Mean(0) : 0;
        foreach (var state in run.Points)
        {
            var (k, t, output) = (state.Step, state.Period, state.Output[index]);
            var last = events.FindLast(happened => happened.Point <= k && happened.Kind is "trip" or "return" or "call");
            var most = unit.MaxMw.Mean(t);
            var (floor, room) = last.Kind == "trip" ? (0, 0) : last.Kind == "call" ? Called(unit, state, index) : Path(unit, horizon, history, k);
            if (last.Kind == "return" && (k == last.Point || unit.RampUp * (k - last.Point) * state.Hours < floor))
                (floor, room) = (k == last.Point ? 0 : unit.RampUp * (k - last.Point) * state.Hours, 0);

            if (last.Kind != "call") findings.Require(Audit.Check.MinimumTimes, state.On[index] == (last.Kind != "trip" && history.IsUp(t)), state, unit.Name, "its status is not the committed one");
            if (floor is { } exact) findings.Within(Audit.Check.Limits, output, exact + state.Down[index], exact + room - state.Up[index], state, unit.Name, "output, with room for its reserves,");
            else findings.Within(Audit.Check.Limits, output, 0, most - state.Up[index], state, unit.Name, "output, with room for its reserves,");
            var idle = last.Kind != "trip" && !state.On[index] && (last.Kind == "call" || history.IsRested(t));
            findings.Within(Audit.Check.Limits, state.NonSpin[index], 0, idle ? unit.NonSpinMaxMw : 0, state, unit.Name, "non-spinning reserve");

            above[k] = output - floor;
            if (last.Point == k && last.Kind == "call") findings.AtMost(Audit.Check.Ramps, output, unit.NonSpinMaxMw, state, unit.Name, "output on being called");
            if (last.Point == k) Array.Clear(above, 0, k);
            if (above[k] - above[k - 1] is { } change)
                findings.Within(Audit.Check.Ramps, change, -unit.RampDown * state.Hours, unit.RampUp * state.Hours, state, unit.Name, "its change in five minutes");
            if (k < deployment || above[k] - above[k - deployment] is not { } moved) continue;
            findings.AtMost(Audit.Check.Ramps, moved + state.Up[index], unit.RampUp * deployment * state.Hours, state, unit.Name, "its ramp up, with reserve,");
            findings.AtMost(Audit.Check.Ramps, state.Down[index] - moved, unit.RampDown * deployment * state.Hours, state, unit.Name, "its ramp down, with reserve,");
        }
    }

    /// <summary>A unit that was called has left its schedule, so only its range is known.</summary>
    private static (double? Floor, double Room) Called(Unit unit, State state, int index) =>
        state.On[index] && state.Output[index] >= unit.MinMw.Mean(state.Period) ? (unit.MinMw.Mean(state.Period), unit.MaxMw.Mean(state.Period) - unit.MinMw.Mean(state.Period)) : (null, 0);

    private static (double? Floor, double Room) Path(Unit unit, Horizon horizon, UnitHistory history, int point)
    {
        var t = horizon.PeriodOf(point);
        var (least, span) = (unit.MinMw.Mean(t), unit.MaxMw.Mean(t) - unit.MinMw.Mean(t));
        var through = (double)point / horizon.PointsPerPeriod - (t - 1);
        if (!unit.FastStart) return (least * history.SlowShare(point * Horizon.PointHours), history.IsUp(t) && !(through == 1 && history.IsLastUp(t)) ? span : 0);

        var share = history.IsUp(t) ? history.IsFirstUp(t) && unit.StartupHours > 0 ? through : 1 : history.IsUp(t - 1) && unit.ShutdownHours > 0 ? 1 - through : 0;
        return (share * least, share * span);
    }
}
