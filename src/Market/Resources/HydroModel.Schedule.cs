using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

// The daily energy that the SCED keeps on behalf of the hours beyond its look-ahead.
internal partial class HydroModel
{
    // A hard limit gives way at this share of the weight of lost load, and so only rather than shed it.
    private const double ExcessShareOfShedding = 0.25;

    // $/MWh that only breaks ties.
    private const double Nudge = 1e-4;

    public override void FollowSchedule(ScheduleGuide guide, IReadOnlyList<Snapshot> points)
    {
        var horizon = guide.Plan.System.Horizon;
        var intervals = points.Where(point => point.Moment.Step > 0).ToList();
        if (intervals.Count == 0 || !IsOn(guide.Plan, intervals[0].Moment.Step))
            return;
        if (TracksDailyEnergy)
        {
            foreach (var day in intervals.GroupBy(point => Quotas.DayOf(horizon, point.Moment.Step)))
                KeepDailyEnergy(guide, day.Key, [.. day]);
        }

        // Limited water ties with the next unit in merit order, so any timing would do. The schedule's is taken.
        var first = intervals[0];
        first.Enter(Family.Guide, Index, Part.Timing);
        var moved = first.Slack(Nudge) - first.Slack(Nudge);
        first.Model.Require((first.Output[Index] + moved).EqualTo(ScheduledMw(guide.Plan, first.Moment.Step)));
    }

    private double ScheduledMw(OperatingPlan plan, int point) => plan.Scheduled(point, period => period.Output[Index]);

    /// <summary>
    /// With the rest of the day as scheduled, the day's energy is within its limits. The window may borrow from those later hours, or
    /// leave water to them, as far as their own limits allow.
    /// </summary>
    private void KeepDailyEnergy(ScheduleGuide guide, int day, List<Snapshot> within)
    {
        var plan = guide.Plan;
        var horizon = plan.System.Horizon;
        var last = within[^1];
        var dayEnd = Math.Min(horizon.Midnight(day + 1), plan.LastPoint);
        var scheduledMwh = 0.0;
        var lendableMwh = 0.0;
        var absorbableMwh = 0.0;
        for (var point = last.Moment.Step + 1; point <= dayEnd; point++)
        {
            var (least, most) = RangeAt(horizon, point);
            var mw = Math.Clamp(ScheduledMw(plan, point), least, most);
            scheduledMwh += Horizon.PointHours * mw;
            lendableMwh += Horizon.PointHours * (mw - least);
            absorbableMwh += Horizon.PointHours * (most - mw);
        }

        var hardPrice = ExcessShareOfShedding * last.Penalties.Shed!.Value;
        var borrowingPrice = Math.Min(guide.DeparturePrice, hardPrice / 2);
        Linear Deviation() => plant.DailyDeviationCost is { } cost ? last.Model.Slack(cost) : guide.Departure(hardPrice);
        last.Enter(Family.Guide, Index, Part.DailyEnergy);
        var borrowed = guide.Departure(borrowingPrice, lendableMwh) + Deviation();
        var left = guide.Departure(borrowingPrice, absorbableMwh) + Deviation();
        var usedMwh = guide.State.DailyEnergyUse.On(day, Index);
        var window = Horizon.PointHours * Linear.Sum(within.Select(point => point.Output[Index]));
        var (leastMwh, mostMwh) = DailyEnergy(horizon, day, plan.LastPoint);
        last.Model.Require((usedMwh + window + scheduledMwh - borrowed + left).Within(leastMwh, mostMwh));
    }
}
