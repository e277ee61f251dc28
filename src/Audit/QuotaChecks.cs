using GridOps.Grid;

namespace GridOps.Audit;

/// <summary>Each day's use of each quota is within its limit, or the excess is reported.</summary>
internal static class QuotaChecks
{
    public static void CheckSchedule(RunRecord run, Findings findings)
    {
        foreach (var quota in run.System.Case.Quotas)
        {
            double Rate(State period) => RateOfUse(run, quota, period);
            double MeanRate(State period) =>
                run.Formulation == "pw" ? (Rate(run.Periods[period.Step - 1]) + Rate(period)) / 2 : Rate(period);
            foreach (
                var day in run.Periods.Skip(1).GroupBy(period => DateOf(run, period.Step * run.System.Horizon.PointsPerPeriod))
            )
            {
                var used = day.Sum(period => period.Hours * MeanRate(period));
                var allowed = day.Sum(period => period.Hours * (quota.PerDay / 24 + period.Reported("quota", quota.Name)));
                findings.AtMost(Check.Limits, used, allowed, day.Last(), quota.Name, "its use");
            }
        }
    }

    public static void CheckRealTime(RunRecord run, Findings findings)
    {
        var horizon = run.System.Horizon;
        foreach (var quota in run.System.Case.Quotas)
        {
            var excessInAll = 0.0;
            foreach (var day in run.Points.GroupBy(point => DateOf(run, point.Step)))
            {
                // A run that was cut short still had the whole day's quota.
                var intervals = Enumerable
                    .Range(day.First().Step, horizon.Intervals - day.First().Step + 1)
                    .TakeWhile(point => DateOf(run, point) == day.Key);
                var limit = quota.PerDay * intervals.Count() * Horizon.PointHours / 24;
                var excess = Math.Max(0, day.Sum(point => point.Hours * RateOfUse(run, quota, point)) - limit);
                var reported = day.Sum(point => point.Hours * point.Reported("quota", quota.Name));
                findings.Within(Check.Limits, reported, excess, excess, day.Last(), quota.Name, "its excess in shortfalls.csv");
                excessInAll += excess;
            }

            var summed = run.Summary.QuotaExcess.GetValueOrDefault(quota.Name);
            findings.Within(
                Check.Totals,
                summed,
                excessInAll,
                excessInAll,
                run.Points[^1],
                quota.Name,
                "its excess in summary.json"
            );
        }
    }

    private static DateTime DateOf(RunRecord run, int point) => run.System.Horizon.TimeOf(point - 1).Date;

    private static double RateOfUse(RunRecord run, Quota quota, State state) =>
        run.System.Case.Units.Select((unit, i) => quota.UseOf(run.System.Case, unit).Rate(state.On[i], state.Output[i])).Sum();
}
