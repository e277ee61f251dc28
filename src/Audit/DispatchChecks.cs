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
        var rebalanced = events.Where(happened => happened.Kind == "rebalance").Sum(happened => happened.Mw);
        above[0] = rated.InitiallyOn ? rated.InitialMw + rebalanced - rated.MinMw.Mean(0) : 0;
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
            state.Floor[index] = floor;
            var step = last.Kind == "trip" ? default : SpreadStep(run, index, history, state, called);

            // A derate cuts a unit to its new limit at once, but to a narrower trajectory only at its ramp.
            var isCut = events.Exists(happened => happened.Point == k && happened.Kind == "derate");
            var comingDown = isCut ? double.PositiveInfinity : floor + (above[k - 1] ?? 0) - unit.RampDown * state.Hours;
            if (room > 0 && unit.MaxMw.Mean(t) < rated.MaxMw.Mean(t))
                room = Math.Max(room, Math.Min(comingDown, unit.MaxMw.Mean(t)) - floor);
            findings.Within(
                Audit.Check.Limits,
                state.Output[index],
                step.MayBeBelowFloor && state.Down[index] == 0 ? 0 : floor + state.Down[index],
                state.On[index] ? floor + room - held : Math.Max(floor + room - held, step.MostWhileOff),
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
            if (step != default)
                above[k] = Math.Max(0, state.Control(index) - Math.Max(floor, step.RampsAbove));
            if (k == called)
                findings.AtMost(
                    Audit.Check.Ramps,
                    state.Output[index],
                    Math.Max(unit.NonSpinMaxMw, floor),
                    state,
                    name,
                    "output on being called"
                );
            if (k == called || k == last.Point || isCut)
                Array.Clear(above, Math.Max(0, k - 12), Math.Min(k, 12));
            CheckRamps(unit, index, state, above, run.System.Case.ReserveDeploymentMinutes / Horizon.PointMinutes, findings);
        }
    }

    /// <summary>
    /// A unit without a trajectory may spread its step over the periods beside it: rising to its minimum in its first period up, coming
    /// in during the period before at no more than it can give on arrival, or in its first period off only falling, or below its schedule.
    /// </summary>
    /// <param name="called">The point at which it comes up within this period, or 0.</param>
    private static (bool MayBeBelowFloor, double MostWhileOff, double RampsAbove) SpreadStep(
        RunRecord run,
        int index,
        UnitHistory history,
        State state,
        int called
    )
    {
        var unit = run.System.Case.Units[index];
        var t = state.Period;
        var isWithinPeriod = state.Step < t * run.System.Horizon.PointsPerPeriod;
        var before = state.Step > 1 ? run.Points[state.Step - 2].Control(index) : unit.MaxMw.Mean(0);
        if (run.Formulation == "pw")
            before = Math.Max(before, run.Periods[t - 1].Output[index]);
        if (!history.IsUp(t) && history.IsUp(t - 1))
            return unit.ShutdownHours == 0 && isWithinPeriod
                ? (false, before + state.Floor[index], unit.MinMw.Mean(t - 1))
                : default;
        if (unit is not { FastStart: true, StartupHours: 0 })
            return default;
        if ((!history.IsUp(t) || state.Step < called) && history.IsUp(t + 1))
        {
            var onArrival = unit.MinMw.Mean(t + 1) + unit.RampUp * Horizon.PointHours;
            return (false, Math.Min(Math.Min(onArrival, unit.StartupMw), unit.MaxMw.Mean(t)), double.PositiveInfinity);
        }

        return history.IsFirstUp(t) && called == 0 && isWithinPeriod ? (true, 0, 0) : default;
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
        ScheduleChecks.CheckTimes(
            run,
            unit,
            history,
            findings,
            excused: (start, stop) => WasOut(stop) || WasOut(24 * Math.Floor(stop / 24)) && stop - start <= history.Rise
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
