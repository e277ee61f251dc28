using GridOps.Grid;

namespace GridOps.Market;

/// <summary>A unit that is committed. Its commitment dictates a floor, and its ramp limits what lies above that.</summary>
/// <param name="cost">With its fuel and CO₂.</param>
internal sealed partial class ThermalModel(Unit unit, int index, CostCurve cost) : ResourceModel(unit, index)
{
    private const double MinutesPerHour = 60;

    public override int BuildOrder => 0;

    public override bool FollowsLoad => true;

    public override bool CanBeRejected => unit.MinMw.Lowest >= 0;

    public override double SingleLossShare => unit.SingleLossShare;

    public override double NonSpinMaxMw => unit.NonSpinMaxMw;

    public override double NonSpinCost => unit.NonSpinCost;

    public override double? OwnReserveRamp => unit.ReserveRamp;

    public override double ReserveRampPerMinute(bool upward) => unit.ReserveRampPerMinute(upward);

    public override (double Least, double Most) Limits(Horizon horizon, int point, double outputMw)
    {
        var period = horizon.PeriodOf(point);
        return (unit.MinMw.Mean(period), unit.MaxMw.Mean(period));
    }

    public override double CostPerHour(int period, double mw) => cost.At(mw, period);

    public override (double Commitment, double Dispatch) IntervalCost(OperatingPlan plan, OperatingPoint point) =>
        (CommitmentCost(plan, point.Step), Horizon.PointHours * CostAboveNoLoad(plan, point));

    public override bool IsOn(OperatingPlan plan, int point) => plan.Paths[Index][point].Up;

    public override bool IsRested(OperatingPlan plan, int point) => plan.Paths[Index][point].Rested;

    public override (double Above, double Below) Room(OperatingPlan plan, OperatingPoint point, double highest, double lowest)
    {
        var path = plan.Paths[Index][point.Step];
        return (path.Floor + path.Headroom - highest, lowest - path.Floor);
    }

    public override double Spare(OperatingPlan plan, OperatingPoint point)
    {
        var path = plan.Paths[Index][point.Step];
        if (path.Rested)
            return unit.NonSpinMaxMw;
        var reachable = Math.Min(path.Headroom, Deployable(plan, unit.RampUp));
        return Math.Min(base.Spare(plan, point), reachable);
    }

    /// <summary>Reserve shares its ramp with what it has moved over the last deployment time.</summary>
    public override HeldReserve ReserveAt(GridState state, OperatingPoint point, double spare)
    {
        var plan = state.Plan;
        var path = plan.Paths[Index];
        var now = path[point.Step];
        var output = point.Output[Index];
        var then = state.Recent[0];
        var moved = output - now.Floor - path[then.Step].AboveFloor(then.Output[Index]);
        var rampUpLeft = Math.Max(0, Deployable(plan, unit.RampUp) - moved);
        var rampDownLeft = Math.Max(0, Deployable(plan, unit.RampDown) + moved);
        var down = Math.Min(now.AboveFloor(output), rampDownLeft);
        return now.Rested ? new HeldReserve(0, down, spare) : new HeldReserve(Math.Min(spare, rampUpLeft), down, 0);
    }

    public override (double Given, double Least, double Most) AtGivenStart(Horizon horizon, double scheduledMw) =>
        (scheduledMw, 0, 0);

    public override double Hold(GridState state)
    {
        var k = state.NextPoint;
        var path = state.Plan.Paths[Index];
        var above = path[k - 1].AboveFloor(state.Recent[^1].Output[Index]);
        return path[k].Floor + Math.Min(above, path[k].Ceiling) + UnitSteps.Lingering(state, Index, k);
    }

    public override (double Low, double High) Reach(GridState state)
    {
        var k = state.NextPoint;
        var path = state.Plan.Paths[Index];
        var above = path[k - 1].AboveFloor(state.Recent[^1].Output[Index]);
        var floor = path[k].Floor + UnitSteps.Lingering(state, Index, k);
        double After(double ramp) => floor + Math.Clamp(above + ramp * Horizon.PointHours, 0, path[k].Ceiling);
        return (After(-unit.RampDown), After(path[k].Jumps ? double.PositiveInfinity : unit.RampUp));
    }

    public override double Target(Horizon horizon, int point, double setpointMw) =>
        Math.Min(setpointMw, unit.MaxMw.Mean(horizon.PeriodOf(point)));

    public override void Place(ref Station station, in Instant now)
    {
        var from = now.Plan.Paths[Index][now.Point - 1];
        var to = now.Plan.Paths[Index][now.Point];
        var most = unit.MaxMw.Mean(now.Period);
        var share = now.Share;
        var hours = now.Hours;
        if (to.Jumps)
        {
            var planned = share * Math.Min(station.Target, most);
            station.Lock(share < 1 ? 0 : planned);
            station.Planned = planned;
            return;
        }

        // A unit whose step is spread out is below its floor, or gives power while it is off. Neither is subject to its ramp.
        var first = from.AboveFloor(now.StartMw);
        var last = to.AboveFloor(station.Target);
        var firstFloor = now.StartMw - first;
        var lastFloor = station.Target - last;
        var above = station.Control - (share == 0 ? firstFloor : station.Floor);
        var floor = Math.Min(most, double.Lerp(firstFloor, lastFloor, share));
        double Limit(double before, double after) =>
            Math.Min(most, floor + double.Lerp(Math.Max(before, first), Math.Max(after, last), share));
        double After(double ramp) =>
            Math.Clamp(floor + above + (hours == 0 ? 0 : ramp * hours), floor, Limit(from.Ceiling, to.Ceiling));

        station.Floor = floor;
        station.Least = floor;
        station.Most = Limit(from.Headroom, to.Headroom);
        station.Low = After(-unit.RampDown);
        station.High = After(unit.RampUp);
        station.Follow(Math.Min(most, floor + double.Lerp(first, last, share)));
    }

    public override double GovernedMw(int period) => unit.MaxMw.Mean(period);

    /// <summary>The MW that a ramp covers in the deployment time.</summary>
    private static double Deployable(OperatingPlan plan, double rampPerHour) =>
        rampPerHour * plan.System.Case.ReserveDeploymentMinutes / MinutesPerHour;

    /// <summary>No-load, start-up and shut-down costs of the interval that ends at a point. A trip is no shut-down.</summary>
    private double CommitmentCost(OperatingPlan plan, int point)
    {
        var path = plan.Paths[Index];
        var horizon = plan.System.Horizon;
        var period = horizon.PeriodOf(point);
        var wasUp = path[point - 1].Up;
        if (!path[point].Up)
            return wasUp && !plan.OutOfService.Contains(Name) ? unit.ShutdownCost : 0;

        var noLoad = Horizon.PointHours * cost.NoLoad(unit.MinMw.Mean(period), period);
        if (wasUp)
            return noLoad;
        var hoursOff = path.ReturnedAt == point ? path.HoursOut : -path.HoursAt(unit, horizon, period - 1);
        return noLoad + unit.StartupCostAfter(hoursOff) + plan.System.Case.FuelCostOf(unit, period).PerStart;
    }

    /// <summary>$/h. Below its minimum it pays its share of the minimum's cost.</summary>
    private double CostAboveNoLoad(OperatingPlan plan, OperatingPoint point)
    {
        var path = plan.Paths[Index][point.Step];

        // A slow unit's trajectories are paid for in its start-up and shut-down costs.
        if (!path.Up && !unit.FastStart && path.Floor != 0)
            return 0;

        var period = plan.System.Horizon.PeriodOf(point.Step);
        var output = point.Output[Index];
        var least = unit.MinMw.Mean(period);
        var atMinimum = cost.At(least, period);
        var floor = Math.Min(path.IsOffRamp ? least : path.Floor, output);
        var shareOfMinimum = path.Up ? 1.0 : 0;
        if (least > 0)
            shareOfMinimum = floor / least;
        var toMinimum = shareOfMinimum * (atMinimum - cost.NoLoad(least, period));
        return toMinimum + cost.At(least + output - floor, period) - atMinimum;
    }
}
