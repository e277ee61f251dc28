using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>
/// What the day-ahead schedule asks of a dispatch on behalf of the hours beyond its look-ahead: units within reach of their
/// schedules, stored energy, and enough of each quota. Each gives way, at a price, to the load and security of the present.
/// </summary>
internal sealed class ScheduleGuide(GridState state, IReadOnlyList<Snapshot> points)
{
    // MW or MWh.
    private const double Trace = 1e-6;
    private const double Spare = 1e-4;

    // $/MWh that only breaks ties.
    private const double Nudge = 1e-4;

    private readonly OperatingPlan _plan = state.Plan;
    private readonly Case _case = state.Plan.System.Case;
    private readonly Model _model = points[0].Model;
    private readonly List<(Linear Slack, double Price)> _departures = [];

    private Snapshot Last => points[^1];

    /// <summary>$/MWh: above the cost of any energy, and below that of post-contingency load shed if it can be.</summary>
    private double DeparturePrice =>
        field > 0 ? field : field = Math.Max(_case.ContingencyShedCost / 2, 2 * UnitCosts.Dearest(_case));

    public void Require(bool isRolling)
    {
        if (isRolling && !_plan.IsDisturbed)
            KeepUnitsWithinReach();
        for (var storage = 0; Last.Moment.Step > 0 && storage < _case.Storage.Length; storage++)
            KeepStateOfCharge(storage);
        foreach (var day in points.Where(point => point.Moment.Step > 0).GroupBy(DayOf))
        {
            for (var quota = 0; quota < _case.Quotas.Length; quota++)
                KeepQuota(quota, day.Key, [.. day]);
        }
    }

    /// <summary>
    /// Grants the departures that a solution needed, so that the price of departing is no part of the LMPs when it is solved again.
    /// False means that there were none.
    /// </summary>
    public bool Grant(Solution solution)
    {
        var needed = _departures.FindAll(departure => solution[departure.Slack] > Trace);
        _departures.Clear();
        foreach (var (slack, price) in needed)
        {
            _model.Require(slack <= solution[slack] + Spare);
            _model.AddCost(-price * slack);
        }

        return needed.Count > 0;
    }

    private int DayOf(Snapshot point) => Quotas.DayOf(_case.Horizon, point.Moment.Step);

    private Linear Departure(double price, double most = double.PositiveInfinity)
    {
        var slack = _model.Slack(price, most);
        _departures.Add((slack, price));
        return slack;
    }

    /// <summary>
    /// A move takes from a unit's reserve for a deployment time, so the window's last points would hide its cost. Where the grid is
    /// already insecure, every point is guided, or each dispatch would leave the way back to the next.
    /// </summary>
    private void KeepUnitsWithinReach()
    {
        var isInsecure = state.Recent is [.., var reached] && reached.Total(ShortfallKind.ContingencyShed) > 0;
        var guided = points
            .TakeLast(isInsecure ? points.Count : _case.ReserveDeploymentMinutes / Horizon.PointMinutes + 1)
            .ToList();

        // A unit whose ramp is held as reserve cannot move without giving that up, so what is off schedule may stay so all day.
        var hoursLeft = (_plan.LastPoint - Last.Moment.Step) * Horizon.PointHours;
        var price = Math.Min(_case.ContingencyShedCost * hoursLeft, Last.Penalties.Shed!.Value * Horizon.PointHours / 4);
        foreach (var point in guided)
        {
            for (var unit = 0; unit < _case.Units.Length; unit++)
                KeepWithinReach(point, unit, price / guided.Count);
        }
    }

    /// <summary>
    /// The unit can be back on its schedule at the schedule's next value, on the ramp that its reserve leaves, now and
    /// then (Nycander et al. 2021, eq. 32 to 35). Every state on the straight line between two secure ones is secure.
    /// </summary>
    private void KeepWithinReach(Snapshot point, int index, double price)
    {
        var unit = _case.Units[index];
        var path = _plan.Paths[index];
        var now = point.Moment.Step;
        var due = _plan.NextScheduledPoint(now);
        if (due > _plan.LastPoint || point.AboveMinimum[index].IsConstant || path[due].Headroom <= 0)
            return;
        if (_plan.Scheduled(due, period => period.On[index] ? 1 : 0) == 0)
            return;

        var isSloped = _plan.Schedule.Formulation == Formulation.PW;
        var highest = isSloped ? UnitSteps.LateCeiling(_plan, index, due) : path[due].Ceiling;
        var target = Math.Clamp(_plan.Scheduled(due, period => period.Output[index]) - path[due].Floor, 0, highest);
        var hours = (due - now) * Horizon.PointHours;
        var deployments = unit.ReserveRamp is null ? 60.0 / _case.ReserveDeploymentMinutes : 0;
        void Limit(int direction, Linear distance, double ramp, Linear reserveNow, double reserveThen)
        {
            if (double.IsInfinity(ramp))
                return;
            point.Enter(Family.Guide, index, direction);
            var remaining = distance - Departure(price);
            _model.Require(remaining + hours * deployments * reserveNow <= hours * ramp);
            _model.Require(remaining <= hours * Math.Max(0, ramp - deployments * reserveThen));
        }

        var rise = target - point.AboveMinimum[index];
        Limit(0, rise, unit.RampUp, point.ReserveUp[index], _plan.Scheduled(due, period => period.ReserveUp[index]));
        Limit(1, -rise, unit.RampDown, point.ReserveDown[index], _plan.Scheduled(due, period => period.ReserveDown[index]));
    }

    private void KeepStateOfCharge(int number)
    {
        if (_plan.OutOfService.Contains(_case.Storage[number].Name))
            return;
        Last.Enter(Family.Guide, _plan.System.FirstStorage + number);
        _model.Require(Last.Stores[number].Level + Departure(DeparturePrice) >= NeededLevel(number, Last.Moment.Step));
    }

    /// <summary>
    /// The scheduled state of charge, or more. A PW schedule states it at the periods' ends and for straight lines of power, so the
    /// same outputs, held for five minutes each, may take a battery below its minimum on the way.
    /// </summary>
    private double NeededLevel(int number, int now)
    {
        var storage = _case.Storage[number];
        var horizon = _case.Horizon;
        var scheduled = _plan.ScheduledLevel(now, number);
        if (_plan.Schedule.Formulation != Formulation.PW)
            return scheduled;

        var needed = storage.MinMwh.Mean(_plan.LastPeriod);
        for (var point = _plan.LastPoint; point > now; point--)
        {
            var period = horizon.PeriodOf(point);
            var output = _plan.Scheduled(point, each => each.Output[_plan.System.FirstStorage + number]);
            var before = needed - Horizon.PointHours * StorageLimits.Gain(storage, period, output);
            before /= Math.Max(Trace, StorageLimits.Kept(storage, period, Horizon.PointHours));
            var earlier = horizon.PeriodOf(point - 1);
            needed = Math.Clamp(before, storage.MinMwh.Mean(earlier), storage.MaxMwh.Mean(earlier));
        }

        return Math.Max(needed, scheduled);
    }

    /// <summary>
    /// The window leaves what the schedule still needs on that day. It may borrow what units could give back by running at their
    /// floors, and exceeds the quota only rather than shed load.
    /// </summary>
    private void KeepQuota(int number, int day, List<Snapshot> within)
    {
        var quota = _case.Quotas[number];
        var covered = _case
            .Units.Select((unit, index) => (Index: index, Rate: quota.RateOf(unit)))
            .Where(unit => unit.Rate > 0 && !_plan.OutOfService.Contains(_case.Units[unit.Index].Name))
            .ToList();
        if (covered.Count == 0)
            return;

        double FloorUse(int point) => covered.Sum(unit => unit.Rate * _plan.Paths[unit.Index][point].Floor);
        double ScheduledUse(int point) =>
            _plan.Scheduled(point, period => covered.Sum(unit => unit.Rate * period.Output[unit.Index]));
        var dayEnd = Math.Min(_case.Horizon.Midnight(day + 1), _plan.LastPoint);
        var later = Enumerable.Range(within[^1].Moment.Step + 1, dayEnd - within[^1].Moment.Step).ToList();
        var unavoidable = Horizon.PointHours * later.Sum(FloorUse);
        var needed = Math.Max(unavoidable, Horizon.PointHours * later.Sum(ScheduledUse));
        var left = Quotas.Limit(quota, _case.Horizon, day, _plan.LastPoint) - state.QuotaUse.On(day, number);

        var heaviest = covered.Max(unit => unit.Rate);
        var excessPrice = 0.25 * Last.Penalties.Shed!.Value / heaviest;
        var borrowingPrice = Math.Min(DeparturePrice / covered.Min(unit => unit.Rate), excessPrice / 2);
        within[^1].Enter(Family.Guide, -1 - number);
        var borrowed = Departure(borrowingPrice, needed - unavoidable);
        var excess = Departure(excessPrice);
        var used = Horizon.PointHours * Linear.Sum(within.Select(point => Quotas.Use(point, quota)));
        _model.Require(used - borrowed - excess <= left - needed);

        // A quota that binds makes its units tie with the next dearer ones, so any timing would do. The schedule's is taken.
        var first = within[0];
        var nudge = Nudge / heaviest;
        first.Enter(Family.Guide, -1 - number, 1);
        _model.Require(
            (Quotas.Use(first, quota) + first.Slack(nudge) - first.Slack(nudge)).EqualTo(ScheduledUse(first.Moment.Step))
        );
    }
}
