using GridOps.Grid;

namespace GridOps.Audit;

/// <summary>An emergency resource delivers only after a call and its notice, for no longer than its duration, and once a day.</summary>
internal static class EmergencyChecks
{
    /// <summary>The most that it may give in a state.</summary>
    public static double MostMw(RunRecord run, EmergencyResource resource, State state) =>
        state.IsRealTime && CallBehind(run, resource, state.Step) is not null ? resource.MaxMw.Mean(state.Period) : 0;

    public static void CheckRealTime(RunRecord run, Findings findings)
    {
        foreach (var resource in run.System.Case.EmergencyResources)
        {
            var index = run.System.ResourceNumber(resource.Name)!.Value;
            var delivering = run.Points.Where(point => point.Output[index] > Findings.Tolerance);
            var answered = delivering.Select(point => CallBehind(run, resource, point.Step)).OfType<int>().Distinct();
            foreach (var day in answered.GroupBy(ready => run.System.Horizon.TimeOf(ready - 1).Date))
                findings.Require(
                    Check.Limits,
                    day.Count() == 1,
                    run.Points[day.Last() - 1],
                    resource.Name,
                    "it answers a second call in one day"
                );
        }
    }

    /// <summary>The point from which the call that covers a point could be answered, or null.</summary>
    private static int? CallBehind(RunRecord run, EmergencyResource resource, int point)
    {
        var noticePoints = Math.Max(1, (int)Math.Ceiling(resource.NoticeMinutes / Horizon.PointMinutes));
        foreach (var call in run.Events.Where(happened => happened.Kind == "call" && happened.Element == resource.Name))
        {
            var ready = call.Point - 1 + noticePoints;
            var hoursDelivered = (point - ready + 1) * Horizon.PointHours;
            if (point >= ready && hoursDelivered <= resource.DurationHours + 1e-6)
                return ready;
        }

        return null;
    }
}
