using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

// Its variables and rows in the SCED, where its commitment is constant.
internal sealed partial class ThermalModel
{
    public override void AddToDispatch(DispatchModel dispatch, Snapshot snapshot)
    {
        var path = dispatch.Plan.Paths[Index][snapshot.Moment.Step];
        var rested = path.Rested ? 1 : 0;
        snapshot.On[Index] = path.Up ? 1 : 0;
        snapshot.Output[Index] = path.Floor + dispatch.Steps.Spread(snapshot, Index);
        Reserves.OfferNonSpinning(snapshot, Index, rested);
        Reserves.OfferQuickStart(snapshot, Index, rested);
        if (path.Headroom <= 0)
            return;

        snapshot.Enter(Family.Output, Index);
        var above = UnitCosts.AboveMinimum(snapshot, Index);
        snapshot.AboveMinimum[Index] = above;
        snapshot.Output[Index] += above;
        LimitCapacity(dispatch, snapshot, Reserves.Offer(snapshot, Index, on: 1));
        LimitRamp(dispatch, snapshot);
    }

    public override void AddToOptimalPowerFlow(Snapshot snapshot, IReadOnlyList<bool> running)
    {
        if (!running[Index])
            return;
        var above = UnitCosts.ExactlyAboveMinimum(snapshot, Index);
        snapshot.On[Index] = 1;
        snapshot.Output[Index] = unit.MinMw.Mean(snapshot.Moment.Period) + above;
    }

    /// <summary>
    /// It can be back on its schedule at the schedule's next value, on the ramp that its reserve leaves, now and then (Nycander et
    /// al. 2021, eq. 32 to 35). Every state on the straight line between two secure ones is secure.
    /// </summary>
    public override void KeepWithinReach(ScheduleGuide guide, Snapshot point, double price)
    {
        var plan = guide.Plan;
        var path = plan.Paths[Index];
        var now = point.Moment.Step;
        var due = plan.NextScheduledPoint(now);
        if (due > plan.LastPoint || point.AboveMinimum[Index].IsConstant || path[due].Headroom <= 0)
            return;
        if (plan.Scheduled(due, period => period.On[Index] ? 1 : 0) == 0)
            return;

        var isSloped = plan.Schedule.Formulation == Formulation.PW;
        var highest = isSloped ? UnitSteps.LateCeiling(plan, Index, due) : path[due].Ceiling;
        var target = Math.Clamp(plan.Scheduled(due, period => period.Output[Index]) - path[due].Floor, 0, highest);
        var hours = (due - now) * Horizon.PointHours;
        var deployments = unit.ReserveRamp is null ? MinutesPerHour / point.Case.ReserveDeploymentMinutes : 0;
        void Limit(int direction, Linear distance, double ramp, Linear reserveNow, double reserveThen)
        {
            if (double.IsInfinity(ramp))
                return;
            point.Enter(Family.Guide, Index, direction);
            var remaining = distance - guide.Departure(price);
            point.Model.Require(remaining + hours * deployments * reserveNow <= hours * ramp);
            point.Model.Require(remaining <= hours * Math.Max(0, ramp - deployments * reserveThen));
        }

        var rise = target - point.AboveMinimum[Index];
        var upThen = plan.Scheduled(due, period => period.ReserveUp[Index]);
        var downThen = plan.Scheduled(due, period => period.ReserveDown[Index]);
        Limit(Part.Upward, rise, unit.RampUp, point.ReserveUp[Index], upThen);
        Limit(Part.Downward, -rise, unit.RampDown, point.ReserveDown[Index], downThen);
    }

    /// <summary>A unit that is really above its limit comes back inside at its ramp.</summary>
    private void LimitCapacity(DispatchModel dispatch, Snapshot snapshot, Band reserve)
    {
        var model = snapshot.Model;
        var point = snapshot.Moment.Step;
        var first = dispatch.First;
        var path = dispatch.Plan.Paths[Index][point];
        var above = snapshot.AboveMinimum[Index];
        var fall = unit.RampDown * Horizon.PointHours * (point - first + 1);
        var lowest = first == 0 ? 0 : MeasuredAboveMinimum(dispatch, first - 1) - fall;
        lowest = Math.Min(lowest, model.Highest(above));

        snapshot.Enter(Family.Limits, Index);
        Capacity.Limit(model, above, reserve, [Math.Max(path.Headroom, lowest)]);
        var ceiling = Math.Max(path.Ceiling, lowest);
        if (path.Ceiling < path.Headroom)
            model.Require(above - dispatch.Steps.Delay(snapshot, Index, ceiling) <= ceiling);
    }

    private void LimitRamp(DispatchModel dispatch, Snapshot snapshot)
    {
        var point = snapshot.Moment.Step;
        var minutes = snapshot.Case.ReserveDeploymentMinutes;
        var intervalAgo = EarlierAboveMinimum(dispatch, point, 1);
        var deploymentAgo = EarlierAboveMinimum(dispatch, point, minutes / Horizon.PointMinutes);
        snapshot.Enter(Family.Limits, Index, Part.Ramp);
        Ramping.LimitPoint(snapshot.Model, unit, intervalAgo, deploymentAgo, UnitStep.Of(snapshot, Index), minutes);
    }

    /// <summary>Some points back, if it has moved by its ramp since then.</summary>
    private Linear? EarlierAboveMinimum(DispatchModel dispatch, int point, int back)
    {
        var first = dispatch.First;
        var then = point - back;
        if (then < 0)
            return null;
        for (var between = then + 1; between <= point; between++)
        {
            if (dispatch.Plan.Paths[Index][between].Jumps)
                return null;
        }

        if (then >= first)
            return dispatch.Points[then - first].AboveMinimum[Index];

        // Measurements that moved faster than the ramp must not make the next point impossible.
        var latest = MeasuredAboveMinimum(dispatch, first - 1);
        var hours = (first - 1 - then) * Horizon.PointHours;
        if (hours == 0)
            return latest;
        return Math.Clamp(MeasuredAboveMinimum(dispatch, then), latest - unit.RampUp * hours, latest + unit.RampDown * hours);
    }

    private double MeasuredAboveMinimum(DispatchModel dispatch, int point)
    {
        var recent = dispatch.State.Recent;
        var period = dispatch.Plan.System.Horizon.PeriodOf(dispatch.First);
        var output = recent[Math.Max(0, recent.Length - (dispatch.First - point))].Output[Index];
        var above = dispatch.Plan.Paths[Index][point].AboveFloor(output);
        return Math.Min(above, unit.MaxMw.Mean(period) - unit.MinMw.Mean(period));
    }
}
