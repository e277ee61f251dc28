using GridOps.Grid;

namespace GridOps.Audit;

/// <summary>Each window of a year starts from the last hour that the one before it keeps, so that its own checks reach across the edge.</summary>
internal static class WindowChecks
{
    public static void Check(RunRecord before, RunRecord window, Findings findings)
    {
        var (horizon, start) = (before.System.Horizon, window.Periods[0]);
        var kept = (int)Math.Round((window.System.Horizon.Start - horizon.Start).TotalHours / horizon.PeriodHours);
        findings.Require(Audit.Check.Totals, kept <= horizon.Periods, start, "the study", "the window before it is missing");
        if (kept > horizon.Periods)
            return;

        var reached = before.Periods[kept];
        foreach (var (i, unit) in window.System.Case.Units.Index())
        {
            var hours = new UnitHistory(
                before.System.Case.Units[i],
                horizon,
                [.. before.Periods.Select(period => period.On[i])]
            ).HoursAt(kept);
            findings.Within(
                Audit.Check.MinimumTimes,
                unit.InitialHours,
                hours - 0.99 * horizon.PeriodHours,
                hours + 0.99 * horizon.PeriodHours,
                start,
                unit.Name,
                "initial_h"
            );
            findings.Within(
                Audit.Check.Ramps,
                unit.InitialMw ?? double.NaN,
                reached.Output[i],
                reached.Output[i],
                start,
                unit.Name,
                "initial_mw"
            );
        }

        foreach (var (i, resource) in window.System.Resources.Index())
        {
            if (resource is Hydro { ReservoirMwh: not null } plant)
                findings.Within(
                    Audit.Check.Limits,
                    plant.InitialMwh,
                    reached.Level[i],
                    reached.Level[i],
                    start,
                    plant.Name,
                    "initial_mwh"
                );
        }

        foreach (var (n, store) in window.System.Case.Storage.Index())
        {
            var level = reached.Level[before.System.FirstStorage + n];
            findings.Within(Audit.Check.Limits, store.InitialMwh, level, level, start, store.Name, "initial_mwh");
        }
    }
}
