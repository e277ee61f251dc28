using GridOps.Grid;

namespace GridOps.Audit;

/// <summary>Each day's commitment starts from where the day before really ended, and is what the run's schedule shows.</summary>
internal static class MidnightChecks
{
    public static void Check(RunRecord run, RunRecord day, int number, IReadOnlyList<UnitHistory> histories, Findings findings)
    {
        var horizon = run.System.Horizon;
        var (midnight, first) = (horizon.Midnight(number), horizon.PeriodOf(horizon.Midnight(number)));
        var shown =
            horizon.Days == 1
                ? day.Periods.Count
                : Math.Min(day.Periods.Count, horizon.PeriodOf(horizon.Midnight(number + 1)) - first + 1);
        foreach (var own in day.Periods[(number == 0 ? 0 : 1)..shown])
        {
            var listed = run.Periods[first + own.Step];
            foreach (var (i, resource) in run.System.Resources.Index())
            {
                var same =
                    listed.Listed[i]
                    && listed.On[i] == own.On[i]
                    && Math.Abs(listed.Output[i] - own.Output[i]) + Math.Abs(listed.Up[i] - own.Up[i]) <= Findings.Tolerance;
                findings.Require(Audit.Check.Totals, same, listed, resource.Name, "schedule.csv differs from that day's own");
            }
        }

        if (number == 0)
            return;
        var reached = run.Points[midnight - 1];
        foreach (var (i, unit) in day.System.Case.Units.Index())
        {
            if (reached.OutOfService.Contains(unit.Name))
            {
                findings.Require(
                    Audit.Check.Limits,
                    day.Periods.All(period => !period.On[i]),
                    reached,
                    unit.Name,
                    "it is out at midnight, and scheduled for the next day"
                );
                continue;
            }

            var hours = histories[i].HoursAt(first);
            findings.Within(
                Audit.Check.MinimumTimes,
                unit.InitialHours,
                hours - horizon.PeriodHours,
                hours + horizon.PeriodHours,
                reached,
                unit.Name,
                "the next day's initial_h"
            );
            var output = unit.InitiallyOn ? Math.Clamp(reached.Control(i), unit.MinMw.Mean(0), unit.MaxMw.Mean(0)) : 0;
            findings.Within(
                Audit.Check.Ramps,
                unit.InitialMw ?? double.NaN,
                output,
                output,
                reached,
                unit.Name,
                "the next day's initial_mw"
            );
        }

        foreach (var (n, store) in day.System.Case.Storage.Index())
        {
            var level = Math.Clamp(reached.Level[run.System.FirstStorage + n], store.MinMwh.Mean(1), store.MaxMwh.Mean(1));
            findings.Within(
                Audit.Check.Limits,
                store.InitialMwh,
                level,
                level,
                reached,
                store.Name,
                "the next day's initial_mwh"
            );
        }

        foreach (var (i, resource) in day.System.Resources.Index())
        {
            if (resource is not Hydro { ReservoirMwh: { } full } plant)
                continue;
            var level = Math.Clamp(reached.Level[i], plant.MinMwh, full);
            findings.Within(
                Audit.Check.Limits,
                plant.InitialMwh,
                level,
                level,
                reached,
                plant.Name,
                "the next day's initial_mwh"
            );
        }

        foreach (var line in day.System.Case.Lines.Where(line => reached.OutOfService.Contains(line.Name)))
            findings.Require(
                Audit.Check.Flows,
                !line.InService,
                reached,
                line.Name,
                "it is out at midnight, and in service for the next day"
            );
    }
}
