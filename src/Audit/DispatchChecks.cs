using GridOps.Grid;

namespace GridOps.Audit;

/// <summary>One unit in real time, where every formulation meets the same physics.</summary>
internal static class DispatchChecks
{
    /// <param name="history">The commitment as it was operated.</param>
    public static void Check(RunRecord run, int index, UnitHistory history, Findings findings)
    {
        var (name, horizon) = (run.System.Case.Units[index].Name, run.System.Horizon);
        var events = run.Events.Where(happened => happened.Element == name).ToList();
        var calls = events
            .Where(happened => happened.Kind == "call")
            .Select(call => call.Point - 1 + (int)Math.Round(call.Setting / Horizon.PointMinutes))
            .ToList();
        CheckCommitment(run, index, history, events, findings);

        // Output above the floor at each point; unknown at point 0 unless it is given, and across a jump.
        var (above, rated) = (new double?[run.Points.Count + 1], run.System.Case.Units[index]);
        above[0] = rated.InitiallyOn ? rated.InitialMw - rated.MinMw.Mean(0) : 0;
        foreach (var state in run.Points)
        {
            var (k, t, unit) = (state.Step, state.Period, state.Actual.Case.Units[index]);
            var last = events.FindLast(happened => happened.Point <= k && happened.Kind is "trip" or "return");
            var called = history.IsUp(t) ? calls.FindLast(ready => horizon.PeriodOf(ready) == t) : 0;
            var waiting = last.Kind == "trip" || k < called;
            var (floor, room) =
                waiting ? (0, 0)
                : called > 0 ? (unit.MinMw.Mean(t), unit.MaxMw.Mean(t) - unit.MinMw.Mean(t))
                : Path(unit, horizon, history, k);
            var climbed = k == last.Point ? 0 : unit.RampUp * (k - last.Point) * state.Hours;
            if (last.Kind == "return" && (k == last.Point || climbed < floor))
                (floor, room) = (Math.Min(floor, climbed), 0);

            // A stop that is decided at midnight takes no reserve from the day before.
            var held =
                room == 0 && horizon.TimeOf(k).TimeOfDay == TimeSpan.Zero && horizon.Days > 1 && state.On[index]
                    ? 0
                    : state.Up[index];
            findings.Require(
                Audit.Check.MinimumTimes,
                state.On[index] == (!waiting && history.IsUp(t)),
                state,
                name,
                "its status is not the committed one"
            );
            findings.Within(
                Audit.Check.Limits,
                state.Output[index],
                floor + state.Down[index],
                floor + room - held,
                state,
                name,
                "output, with room for its reserves,"
            );
            var idle = last.Kind != "trip" && (k < called || history.IsRested(t));
            findings.Within(
                Audit.Check.Limits,
                state.NonSpin[index],
                0,
                idle ? unit.NonSpinMaxMw : 0,
                state,
                name,
                "non-spinning reserve"
            );

            above[k] = state.Control(index) - floor;
            if (k == called)
                findings.AtMost(
                    Audit.Check.Ramps,
                    state.Output[index],
                    Math.Max(unit.NonSpinMaxMw, floor),
                    state,
                    name,
                    "output on being called"
                );
            if (k == called || k == last.Point || events.Exists(happened => happened.Point == k && happened.Kind == "derate"))
                Array.Clear(above, Math.Max(0, k - 12), Math.Min(k, 12));
            CheckRamps(unit, index, state, above, run.System.Case.ReserveDeploymentMinutes / Horizon.PointMinutes, findings);
        }
    }

    private static void CheckRamps(Unit unit, int index, State state, double?[] above, int deployment, Findings findings)
    {
        var k = state.Step;
        if (above[k] - above[k - 1] is { } change)
            findings.Within(
                Audit.Check.Ramps,
                change,
                -unit.RampDown * state.Hours,
                unit.RampUp * state.Hours,
                state,
                unit.Name,
                "its change in five minutes"
            );
        if (unit.ReserveRamp is not null || k < deployment || above[k] - above[k - deployment] is not { } moved)
            return;
        findings.AtMost(
            Audit.Check.Ramps,
            moved + state.Up[index],
            unit.RampUp * deployment * state.Hours,
            state,
            unit.Name,
            "its ramp up, with reserve,"
        );
        findings.AtMost(
            Audit.Check.Ramps,
            state.Down[index] - moved,
            unit.RampDown * deployment * state.Hours,
            state,
            unit.Name,
            "its ramp down, with reserve,"
        );
    }

    /// <summary>Real time adds hours to the schedule only by an event, and keeps minimum times unless the unit trips.</summary>
    private static void CheckCommitment(RunRecord run, int index, UnitHistory history, List<Happening> events, Findings findings)
    {
        var (unit, horizon) = (run.System.Case.Units[index], run.System.Horizon);
        foreach (var period in run.Periods.Where(period => period.Listed[index]))
        {
            var ordered = events.Exists(happened =>
                happened.Kind is "call" or "commit" or "trip" && horizon.PeriodOf(happened.Point) <= period.Step
            );
            var stopped = events.Exists(happened =>
                happened.Kind == "decommit" && horizon.PeriodOf(happened.Point) < period.Step
            );
            var (scheduled, committed) = (period.On[index], history.IsUp(period.Step));
            findings.Require(
                Audit.Check.MinimumTimes,
                scheduled == committed || (committed ? ordered : stopped),
                period,
                unit.Name,
                "commitment.csv departs from the schedule without an event"
            );
        }

        bool WasOut(double hour) =>
            run.Points.ElementAtOrDefault((int)Math.Round(hour / Horizon.PointHours) - 1)?.OutOfService.Contains(unit.Name)
            == true;
        ScheduleChecks.CheckTimes(run, unit, history, findings, excused: (start, stop) =>
            WasOut(stop) || WasOut(24 * Math.Floor(stop / 24)) && stop - start <= history.Rise
        );
    }

    private static (double Floor, double Room) Path(Unit unit, Horizon horizon, UnitHistory history, int point)
    {
        var t = horizon.PeriodOf(point);
        var (least, span) = (unit.MinMw.Mean(t), unit.MaxMw.Mean(t) - unit.MinMw.Mean(t));
        var through = (double)point / horizon.PointsPerPeriod - (t - 1);
        if (!unit.FastStart)
            return (
                least * history.SlowShare(point * Horizon.PointHours),
                history.IsUp(t) && !(through == 1 && history.IsLastUp(t)) ? span : 0
            );

        var share = history.IsUp(t)
            ? history.IsFirstUp(t) && unit.StartupHours > 0
                ? through
                : 1
            : history.IsUp(t - 1) && unit.ShutdownHours > 0
                ? 1 - through
                : 0;
        return (share * least, share * span);
    }
}
