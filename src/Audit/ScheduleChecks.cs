using GridOps.Grid;

namespace GridOps.Audit;

/// <summary>One unit's day-ahead schedule, under the run's own formulation.</summary>
internal static class ScheduleChecks
{
    public static void Check(RunRecord run, int index, UnitHistory history, Findings findings)
    {
        var (unit, horizon, power) = (run.System.Case.Units[index], run.System.Horizon, run.Formulation == "pw");
        CheckTimes(run, unit, history, findings, excused: (_, _) => false);
        findings.Require(
            Audit.Check.MinimumTimes,
            run.Periods[0].On[index] == unit.InitiallyOn,
            run.Periods[0],
            unit.Name,
            "its status is not its initial one"
        );
        if (unit.InitialMw is { } initial && unit.InitiallyOn)
            findings.Within(
                Audit.Check.Limits,
                run.Periods[0].Output[index],
                initial,
                initial,
                run.Periods[0],
                unit.Name,
                "initial output"
            );

        var before = 0.0;
        foreach (var state in run.Periods)
        {
            var (t, up, least) = (state.Step, state.On[index], unit.MinMw.Mean(state.Step));
            var share =
                unit.FastStart || run.Formulation == "en"
                    ? up
                        ? 1
                        : 0
                    : history.SlowShare(power ? t * horizon.PeriodHours : history.Middle(t));
            state.Floor[index] = share * least;
            var above = state.Output[index] - share * least;
            var most =
                !up || (power && !unit.FastStart && history.IsLastUp(t)) ? least
                : power && !unit.FastStart ? unit.MaxMw.Mean(t)
                : Math.Min(
                    unit.MaxMw.Mean(t),
                    Math.Min(
                        history.IsFirstUp(t) ? unit.StartupMw : double.PositiveInfinity,
                        history.IsLastUp(t) ? unit.ShutdownMw : double.PositiveInfinity
                    )
                );
            findings.Within(
                Audit.Check.Limits,
                state.Output[index],
                share * least + state.Down[index],
                share * least + most - least - state.Up[index],
                state,
                unit.Name,
                "output, with room for its reserves,"
            );
            var callable = history.IsRested(t) && !(power && history.IsUp(t + 1));
            findings.Within(
                Audit.Check.Limits,
                state.NonSpin[index],
                0,
                callable ? unit.NonSpinMaxMw : 0,
                state,
                unit.Name,
                "non-spinning reserve"
            );
            if (t > 0)
            {
                findings.Require(
                    Audit.Check.Limits,
                    unit.Status.Mean(t) == Unit.Free || up == (unit.Status.Mean(t) == 1),
                    state,
                    unit.Name,
                    "its status is not the fixed one"
                );
                var deployments = (double)horizon.PeriodMinutes / run.System.Case.ReserveDeploymentMinutes;
                void Ramp(string direction, double change, double earlier, double now, double rate)
                {
                    if (unit.ReserveRamp is not null)
                        (earlier, now) = (0, 0);
                    var early = power && deployments > 1 ? (deployments - 1) * earlier + now : 0;
                    findings.AtMost(
                        Audit.Check.Ramps,
                        change + Math.Max(early, deployments * now),
                        rate * horizon.PeriodHours,
                        state,
                        unit.Name,
                        $"its ramp {direction}, with reserve,"
                    );
                }

                Ramp("up", above - before, run.Periods[t - 1].Up[index], state.Up[index], unit.RampUp);
                Ramp("down", before - above, run.Periods[t - 1].Down[index], state.Down[index], unit.RampDown);
            }

            before = above;
        }
    }

    /// <param name="excused">Whether a spell, by its start and stop, may be shorter than the minimum.</param>
    public static void CheckTimes(
        RunRecord run,
        Unit unit,
        UnitHistory history,
        Findings findings,
        Func<double, double, bool> excused
    )
    {
        State At(double hour) =>
            run.Periods[Math.Min(run.Periods.Count - 1, (int)Math.Round(hour / run.System.Horizon.PeriodHours) + 1)];
        foreach (var (n, (start, stop)) in history.Spells.Index())
        {
            if (stop >= 0 && double.IsFinite(stop) && !excused(start, stop))
                findings.Require(
                    Audit.Check.MinimumTimes,
                    stop - start >= unit.MinUpHours - 1e-6,
                    At(stop),
                    unit.Name,
                    $"it stops after {stop - start} h up, short of {unit.MinUpHours} h"
                );
            if (n == 0)
                continue;
            var off = start - history.Spells[n - 1].Stop;
            findings.Require(
                Audit.Check.MinimumTimes,
                off >= history.Rest - 1e-6,
                At(start),
                unit.Name,
                $"it starts after {off} h down, short of {history.Rest} h"
            );
            findings.Require(
                Audit.Check.MinimumTimes,
                start >= history.Rise - 1e-6 || unit.StartUnderway,
                At(start),
                unit.Name,
                "its start-up would have to begin before hour 0"
            );
        }
    }
}
