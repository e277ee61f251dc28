using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>
/// Interchange with a neighbour. Commitments schedule it by the hour, and real time keeps to that: neither the SCED nor AGC moves it,
/// so the ACE is measured against it.
/// </summary>
internal sealed class IntertieModel(Intertie tie, int index, Series carbonPrice) : OfferedModel(tie, index)
{
    // A schedule is cut when nothing else is left before shedding load, or spilling generation.
    private const double CutShareOfShedding = 0.5;

    public override void AddToCommitment(Periods periods, Snapshot snapshot)
    {
        var t = snapshot.Moment.Period;
        var (least, most) = ScheduledRange(periods, snapshot);
        if (t < tie.FixedMw.Length)
        {
            least = Math.Clamp(tie.FixedMw[t], least, most);
            most = least;
        }

        Offer(snapshot, (least, most));
        KeepHourWhole(periods, snapshot);
        RequireDailyEnergy(periods, snapshot);
    }

    public override Resource CarriedOver(GridState state, int first, Horizon window)
    {
        var carried = WithDayCarriedOver(tie, state, first);
        if (state.Plan.OutOfService.Contains(Name))
            return carried with { ImportMw = 0, ExportMw = 0 };
        if (IsAtMidnight(state))
            return carried;

        // Every hour that begins within the notice keeps its schedule.
        var horizon = state.Plan.System.Horizon;
        var noticeEnds = (state.NextPoint - 1) * Horizon.PointMinutes + tie.NoticeMinutes;
        var firstFreeHour = (int)Math.Ceiling(noticeEnds / TimeSpan.MinutesPerHour);
        var lastFixed = Math.Clamp(horizon.PeriodsIn(firstFreeHour), first, state.Plan.LastPeriod);
        return carried with { FixedMw = state.Plan.Interchange[Index][first..(lastFixed + 1)] };
    }

    public override void AddToDispatch(DispatchModel dispatch, Snapshot snapshot)
    {
        if (!IsOn(dispatch.Plan, snapshot.Moment.Step))
            return;
        var scheduled = Scheduled(dispatch.Plan, snapshot.Moment.Step, Range(snapshot.Moment));
        Offer(snapshot, (Math.Min(0, scheduled), Math.Max(0, scheduled)));
    }

    public override void FollowSchedule(ScheduleGuide guide, IReadOnlyList<Snapshot> points)
    {
        foreach (var point in points.Where(point => !point.Output[Index].IsConstant))
        {
            var scheduled = Scheduled(guide.Plan, point.Moment.Step, Range(point.Moment));
            point.Enter(Family.Guide, Index);
            var cut = guide.Departure(CutShareOfShedding * point.Penalties.Shed!.Value * point.Moment.Hours);
            point.Model.Require((point.Output[Index] + Math.Sign(scheduled) * cut).EqualTo(scheduled));
        }
    }

    public override double Hold(GridState state)
    {
        var k = state.NextPoint;
        return IsOn(state.Plan, k) ? Scheduled(state.Plan, k, RangeAt(state.Plan.System.Horizon, k)) : 0;
    }

    public override (double Low, double High) Reach(GridState state) => (Hold(state), Hold(state));

    public override void Place(ref Station station, in Instant now)
    {
        var (least, most) = RangeAt(now.Plan.System.Horizon, now.Point);
        var (leastBefore, mostBefore) = RangeAt(now.Plan.System.Horizon, now.Point - 1);
        var lowest = Math.Min(0, double.Lerp(leastBefore, least, now.Share));
        var highest = Math.Max(0, double.Lerp(mostBefore, most, now.Share));
        station.Lock(Math.Clamp(now.Toward(station.Target), lowest, highest));
    }

    protected override (double Least, double Most) Range(Func<Series, double> read) => (-read(tie.ExportMw), read(tie.ImportMw));

    protected override double MarginalPrice(int period, double mw) =>
        base.MarginalPrice(period, mw) + (mw > 0 ? tie.Co2TonnesPerMwh * carbonPrice.Mean(period) : 0);

    /// <summary>Where periods are shorter, an hour is still one block, or under PW one straight line.</summary>
    private void KeepHourWhole(Periods periods, Snapshot snapshot)
    {
        var t = snapshot.Moment.Period;
        var sinceFixed = t - Math.Max(1, tie.FixedMw.Length);
        if (sinceFixed <= 0 || sinceFixed % snapshot.Case.Horizon.PeriodsIn(1) == 0)
            return;
        Linear Change(int period) => periods.Steps[period].Output[Index] - periods.Steps[period - 1].Output[Index];
        snapshot.Enter(Family.Limits, Index);
        snapshot.Model.Require(Change(t).EqualTo(periods.Formulation == Formulation.PW ? Change(t - 1) : 0));
    }

    private double Scheduled(OperatingPlan plan, int point, (double Least, double Most) range) =>
        Math.Clamp(OnPath(plan, point), range.Least, range.Most);

    /// <summary>Its schedule at a point, which an operator's order replaces.</summary>
    public double OnPath(OperatingPlan plan, int point) =>
        plan.InterchangeOrders.TryGetValue(Index, out var order) && point >= order.After
            ? order.At(point)
            : AsCommitted(plan, point);

    /// <summary>Under PW the straight line between the periods' ends; otherwise blocks, joined by ramps across the hours.</summary>
    private double AsCommitted(OperatingPlan plan, int point)
    {
        var horizon = plan.System.Horizon;
        var schedule = plan.Interchange[Index];
        var period = horizon.PeriodOf(point);
        if (plan.Schedule.Formulation == Formulation.PW)
        {
            var share = (double)point / horizon.PointsPerPeriod - (period - 1);
            return point == 0 ? schedule[0] : double.Lerp(schedule[period - 1], schedule[period], share);
        }

        double Block(int t) => schedule[Math.Clamp(t, 1, schedule.Length - 1)];
        var minutes = point * Horizon.PointMinutes;
        var nearestHour = (int)Math.Round((double)minutes / TimeSpan.MinutesPerHour);
        var pastHour = minutes - nearestHour * TimeSpan.MinutesPerHour;
        if (Math.Abs(pastHour) >= tie.RampMinutes / 2)
            return Block(period);
        var endingBlock = horizon.PeriodsIn(nearestHour);
        return double.Lerp(Block(endingBlock), Block(endingBlock + 1), 0.5 + pastHour / tie.RampMinutes);
    }
}
