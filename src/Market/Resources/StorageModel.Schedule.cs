using GridOps.Grid;

namespace GridOps.Market;

// The state of charge that the day-ahead schedule asks of the SCED.
internal sealed partial class StorageModel
{
    public override void KeepStoredEnergy(ScheduleGuide guide, Snapshot last)
    {
        var now = last.Moment.Step;
        if (!IsOn(guide.Plan, now))
            return;
        last.Enter(Family.Guide, Index);
        last.Model.Require(last.Stores[number].Level + guide.Departure(guide.DeparturePrice) >= NeededLevel(guide.Plan, now));
    }

    /// <summary>
    /// The scheduled state of charge, or more. A PW schedule states it at the periods' ends and for straight lines of power, so the
    /// same outputs, held for five minutes each, may take a battery below its minimum on the way.
    /// </summary>
    private double NeededLevel(OperatingPlan plan, int now)
    {
        var horizon = plan.System.Horizon;
        var scheduled = ScheduledLevel(plan, now);
        if (plan.Schedule.Formulation != Formulation.PW)
            return scheduled;

        var needed = storage.MinMwh.Mean(plan.LastPeriod);
        for (var point = plan.LastPoint; point > now; point--)
        {
            var period = horizon.PeriodOf(point);
            var output = plan.Scheduled(point, each => each.Output[Index]);
            var before = needed - Horizon.PointHours * Gain(period, output);
            before /= Math.Max(Tolerance.Solver, Retention(period, Horizon.PointHours));
            var earlier = horizon.PeriodOf(point - 1);
            needed = Math.Clamp(before, storage.MinMwh.Mean(earlier), storage.MaxMwh.Mean(earlier));
        }

        return Math.Max(needed, scheduled);
    }

    /// <summary>Under PW its power moves on a straight line, and so its energy on a parabola.</summary>
    private double ScheduledLevel(OperatingPlan plan, int point)
    {
        var schedule = plan.Schedule;
        var horizon = plan.System.Horizon;
        var period = horizon.PeriodOf(point);
        var straight = plan.Scheduled(point, each => each.Level[number], interpolate: true);
        if (schedule.Formulation != Formulation.PW || period == schedule.FirstPeriod)
            return straight;

        double GainAt(int end) => Gain(period, schedule.Periods[end - schedule.FirstPeriod].Output[Index]);
        var share = (double)point / horizon.PointsPerPeriod - (period - 1);
        var bulge = horizon.PeriodHours * share * (1 - share) / 2 * (GainAt(period - 1) - GainAt(period));
        return Math.Max(storage.MinMwh.Mean(period), Math.Min(straight + bulge, storage.MaxMwh.Mean(period)));
    }
}
