using GridOps.Grid;

namespace GridOps.Audit;

/// <summary>
/// An intertie keeps to its schedule in real time, or the difference is reported. No table holds an intraday schedule, so the hours
/// that one may have changed, from the end of its notice, are left out.
/// </summary>
internal static class InterchangeChecks
{
    public static void Check(RunRecord run, Intertie tie, int index, Findings findings)
    {
        var revisions = run.Events.FindAll(happened => happened.Kind == "reschedule" && happened.Element == tie.Name);
        var struck = run.Events.Where(happened => happened.Element == tie.Name && happened.Kind != "reschedule");
        var struckAt = struck.Select(happened => happened.Point).ToHashSet();
        foreach (var state in run.Points.Where(point => !point.OutOfService.Contains(tie.Name) && !struckAt.Contains(point.Step)))
        {
            var setpoint = state.Setpoint[index];
            var (least, most) = OfferedChecks.Range((Intertie)state.Actual.Resources[index], index, state);
            var flow = Math.Clamp(setpoint, least, most);
            findings.Within(Audit.Check.Limits, state.Output[index], flow, flow, state, tie.Name, "its flow");

            // An operator's order ramps for two intervals, and then holds.
            var order = run.Events.FindLast(happened =>
                happened.Kind == "interchange" && happened.Element == tie.Name && happened.Point < state.Step
            );
            if (order.Kind is not null)
            {
                var ordered = Math.Clamp(order.Setting, least, most);
                if (state.Step >= order.Point + 2 && state.Reported("interchange-cut", tie.Name) == 0)
                    findings.Within(Audit.Check.Limits, setpoint, ordered, ordered, state, tie.Name, "its ordered schedule");
                continue;
            }

            if (revisions.Exists(revision => MayBeRevised(run, tie, revision.Point - 1, state.Step)))
                continue;
            if (Scheduled(run, tie, index, state) is not { } scheduled)
                continue;
            var cut = Math.Abs(scheduled - setpoint);
            var reported = state.Reported("interchange-cut", tie.Name);
            findings.Within(
                Audit.Check.Limits,
                reported,
                cut,
                cut,
                state,
                tie.Name,
                "its departure from its schedule, in shortfalls.csv,"
            );
        }
    }

    /// <summary>From the ramp into the first hour beyond the notice, until the next day's schedule has wholly taken over.</summary>
    private static bool MayBeRevised(RunRecord run, Intertie tie, int madeAt, int point)
    {
        var horizon = run.System.Horizon;
        var firstHour = Math.Ceiling((madeAt * Horizon.PointMinutes + tie.NoticeMinutes) / 60);
        var rampMinutes = run.Formulation == "pw" ? 0 : tie.RampMinutes / 2;
        var nextDay = (horizon.TimeOf(madeAt).Date - horizon.TimeOf(0).Date).Days + 1;

        // A schedule that a trip or a derate has made impossible is cut without notice.
        var lastChange = run.Events.FindLast(happened =>
            happened.Element == tie.Name && happened.Point <= madeAt && happened.Kind != "reschedule"
        );
        var isCut = lastChange.Kind is "trip" or "derate";
        return point > madeAt
            && (isCut || point * Horizon.PointMinutes > 60 * firstHour - rampMinutes)
            && point <= horizon.Midnight(nextDay) + horizon.PointsPerPeriod;
    }

    /// <summary>Null on a ramp toward the next day's first hour, which was then still that of the look-ahead.</summary>
    private static double? Scheduled(RunRecord run, Intertie tie, int index, State state)
    {
        var horizon = run.System.Horizon;
        double Block(int period) => run.Periods[Math.Clamp(period, 1, run.Periods.Count - 1)].Output[index];
        if (run.Formulation == "pw")
        {
            var through = (double)state.Step / horizon.PointsPerPeriod - (state.Period - 1);
            return double.Lerp(run.Periods[state.Period - 1].Output[index], Block(state.Period), through);
        }

        var intoHour = (state.Step * Horizon.PointMinutes - 1) % 60 + 1;
        var hourEnds = horizon.PeriodOf(state.Step + (60 - intoHour) / Horizon.PointMinutes);
        var own = Block(hourEnds);
        var half = tie.RampMinutes / 2;
        if (intoHour < half)
            return double.Lerp(Block(hourEnds - 60 / horizon.PeriodMinutes), own, 0.5 + intoHour / tie.RampMinutes);
        if (60 - intoHour >= half)
            return own;
        if (horizon.Days > 1 && horizon.TimeOf(hourEnds * horizon.PointsPerPeriod).TimeOfDay == TimeSpan.Zero)
            return null;
        return double.Lerp(own, Block(hourEnds + 1), 0.5 - (60 - intoHour) / tie.RampMinutes);
    }
}
