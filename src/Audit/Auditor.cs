using GridOps.Grid;

namespace GridOps.Audit;

/// <summary>Checks a run folder's tables against its case. A shortfall that is rightly reported passes; one that is hidden fails.</summary>
public static class Auditor
{
    private const string Windows = "windows";

    /// <summary>The folder itself if it is a run, or else the runs just below it, or the cases of a year study.</summary>
    /// <exception cref="InputException">There is none.</exception>
    public static IReadOnlyList<string> RunsIn(string folder)
    {
        static bool IsRun(string path) => Directory.Exists(Path.Combine(path, "case"));
        string[] runs = IsRun(folder) ? [folder] : [.. Below(folder).Where(IsRun), .. Below(Path.Combine(folder, Windows))];
        if (runs.Length == 0 && File.Exists(Path.Combine(folder, "study.db")))
            throw new InputException(
                $"{folder}: this study keeps no tables to audit. An ensemble's runs.csv gives each run as a `gridops run` command: run that, and audit its folder. Finish a year with `gridops resume`."
            );
        return runs.Length > 0
            ? runs
            : throw new InputException(
                $"{folder}: this is not the folder of a finished run. Name one that `gridops run` or `gridops commit` wrote."
            );
    }

    /// <exception cref="InputException">A file is missing or malformed.</exception>
    public static Findings Check(string folder)
    {
        if (Path.GetFileName(Path.GetDirectoryName(folder)) == Windows && !Directory.Exists(Path.Combine(folder, "case")))
            return CheckWindows(folder);
        var (run, findings) = (new RunRecord(folder), new Findings());
        var (units, days) = (run.System.Case.Units, 0);
        var operated = run.Commitment.Select((on, unit) => new UnitHistory(units[unit], run.System.Horizon, [.. on])).ToList();
        foreach (var day in run.Days)
        {
            CheckSchedule(day, findings);
            MidnightChecks.Check(run, day, days++, operated, findings);
        }

        if (days == 0)
            CheckSchedule(run, findings);
        CheckStates(run, run.Points, findings);
        foreach (var (unit, history) in operated.Index())
            DispatchChecks.Check(run, unit, history, findings);
        CheckTotals(run, findings);
        if (run.Points.Count == 0)
            return findings;

        QuotaChecks.CheckRealTime(run, findings);
        OfferedChecks.CheckRealTime(run, findings);
        EmergencyChecks.CheckRealTime(run, findings);
        CostChecks.CheckRealTime(run, operated, findings);
        new AccountChecks(run, findings).Check();
        return findings;
    }

    private static IEnumerable<string> Below(string folder) =>
        Directory.Exists(folder) ? Directory.GetDirectories(folder).Order(StringComparer.Ordinal) : [];

    private static Findings CheckWindows(string folder)
    {
        var (findings, before) = (new Findings(), (RunRecord?)null);
        foreach (var window in Below(folder).Select(path => new RunRecord(path, $"{Path.GetFileName(path)}, ")))
        {
            CheckSchedule(window, findings);
            if (before is not null)
                WindowChecks.Check(before, window, findings);
            before = window;
        }

        return findings;
    }

    private static void CheckSchedule(RunRecord run, Findings findings)
    {
        CheckStates(run, run.Periods, findings);
        QuotaChecks.CheckSchedule(run, findings);
        OfferedChecks.CheckSchedule(run, findings);
        foreach (var (index, unit) in run.System.Case.Units.Index())
            ScheduleChecks.Check(
                run,
                index,
                new UnitHistory(unit, run.System.Horizon, [.. run.Periods.Select(period => period.On[index])]),
                findings
            );
        CostChecks.CheckSchedule(run, findings);
    }

    private static void CheckStates(RunRecord run, List<State> states, Findings findings)
    {
        var network = new NetworkChecks(run, findings);
        foreach (var (n, state) in states.Index())
        {
            foreach (var (i, resource) in run.System.Resources.Index())
                findings.Require(Audit.Check.Totals, state.Listed[i], state, resource.Name, "its row is missing");
            ResourceChecks.Check(run, n > 0 ? states[n - 1] : null, state, findings);
            if (state.Step > 0 || !run.InitialIsGiven)
                network.Check(state);
        }
    }

    private static void CheckTotals(RunRecord run, Findings findings)
    {
        foreach (var point in run.Points)
        {
            (string Column, double Value)[] expected =
            [
                ("load_mw", point.Actual.Demand(point.Read).Sum()),
                ("generation_mw", point.Output.Sum()),
                ("load_shed_mw", point.Reported("load-shed")),
                ("contingency_shed_mw", point.Reported("contingency-shed")),
                ("overgeneration_mw", point.Reported("overgeneration")),
            ];
            foreach (var (column, value) in expected)
                findings.Within(
                    Audit.Check.Totals,
                    point.System.GetValueOrDefault(column, double.NaN),
                    value,
                    value,
                    point,
                    "system.csv",
                    column
                );
        }

        foreach (var day in run.Accounts.GroupBy(account => account.Date))
        {
            findings.Within(
                Audit.Check.Totals,
                day.Sum(account => account.Total),
                0,
                0,
                run.Points[^1],
                "accounts.csv",
                $"the sum of {day.Key}"
            );
            foreach (var unit in day.Where(account => account.Followed))
                findings.AtMost(
                    Audit.Check.Totals,
                    unit.Cost - unit.Total,
                    0,
                    run.Points[^1],
                    unit.Name,
                    $"its loss on {day.Key}"
                );
        }

        foreach (
            var column in run.Points.Count == 0
                ? []
                : new[] { "load_mw", "load_shed_mw", "contingency_shed_mw", "overgeneration_mw" }
        )
        {
            var energy = run.Points.Sum(point => point.System.GetValueOrDefault(column) * point.Hours);
            findings.Within(
                Audit.Check.Totals,
                run.Summary.RealTime.GetValueOrDefault(column + "h", double.NaN),
                energy,
                energy,
                run.Points[^1],
                "summary.json",
                column + "h"
            );
        }
    }
}
