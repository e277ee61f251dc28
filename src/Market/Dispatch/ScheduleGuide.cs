using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>
/// What the day-ahead schedule asks of a dispatch on behalf of the hours beyond its look-ahead: units within reach of their
/// schedules, stored energy, and enough of each quota. Each gives way, at a price, to the load and security of the present.
/// </summary>
internal sealed class ScheduleGuide(GridState state, IReadOnlyList<Snapshot> points)
{
    // MW or MWh granted beyond what was needed, so that the bound itself takes no price.
    private const double Spare = 1e-4;

    // $/MWh that only breaks ties.
    private const double Nudge = 1e-4;

    private readonly Case _case = state.Plan.System.Case;
    private readonly Model _model = points[0].Model;
    private readonly List<(Linear Slack, double Price)> _departures = [];

    public GridState State => state;

    public OperatingPlan Plan => state.Plan;

    /// <summary>$/MWh: above the cost of any energy, and below that of post-contingency load shed if it can be.</summary>
    public double DeparturePrice =>
        field > 0 ? field : field = Math.Max(_case.ContingencyShedCost / 2, 2 * UnitCosts.Dearest(_case));

    private Snapshot Last => points[^1];

    public void Require(bool isRolling)
    {
        if (isRolling && !Plan.IsDisturbed)
            KeepUnitsWithinReach();
        if (Last.Moment.Step > 0)
        {
            foreach (var resource in Last.Resources.WithStoredEnergy)
                resource.KeepStoredEnergy(this, Last);
        }

        foreach (var resource in Last.Resources.All)
            resource.FollowSchedule(this, points);
        EmergencyCalls.RestoreReserve(this, points);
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
        var needed = _departures.FindAll(departure => solution[departure.Slack] > Tolerance.Solver);
        _departures.Clear();
        foreach (var (slack, price) in needed)
        {
            _model.Require(slack <= solution[slack] + Spare);
            _model.AddCost(-price * slack);
        }

        return needed.Count > 0;
    }

    /// <summary>A slack by which the dispatch may depart from the schedule.</summary>
    public Linear Departure(double price, double most = double.PositiveInfinity)
    {
        var slack = _model.Slack(price, most);
        _departures.Add((slack, price));
        return slack;
    }

    /// <summary>Takes part of a slack's price out of the LMPs, as a departure's is.</summary>
    public void Discount(Linear slack, double price) => _departures.Add((slack, price));

    private int DayOf(Snapshot point) => Quotas.DayOf(_case.Horizon, point.Moment.Step);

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
        var hoursLeft = (Plan.LastPoint - Last.Moment.Step) * Horizon.PointHours;
        var price = Math.Min(_case.ContingencyShedCost * hoursLeft, Last.Penalties.Shed!.Value * Horizon.PointHours / 4);
        foreach (var point in guided)
        {
            foreach (var resource in point.Resources.All)
                resource.KeepWithinReach(this, point, price / guided.Count);
        }
    }

    /// <summary>
    /// The window leaves what the schedule still needs on that day. It may borrow what units could give back by running at their
    /// floors, and exceeds the quota only rather than shed load.
    /// </summary>
    private void KeepQuota(int number, int day, List<Snapshot> within)
    {
        var quota = _case.Quotas[number];
        var covered = _case
            .Units.Select((unit, index) => (Index: index, Use: quota.UseOf(_case, unit)))
            .Where(unit => unit.Use.PerMwh > 0 && !Plan.OutOfService.Contains(_case.Units[unit.Index].Name))
            .ToList();
        if (covered.Count == 0)
            return;

        double FloorUse(int point) =>
            covered.Sum(unit => unit.Use.Rate(Plan.Paths[unit.Index][point].Up, Plan.Paths[unit.Index][point].Floor));
        double ScheduledUse(int point) =>
            Plan.Scheduled(point, period => covered.Sum(unit => unit.Use.Rate(period.On[unit.Index], period.Output[unit.Index])));
        var dayEnd = Math.Min(_case.Horizon.Midnight(day + 1), Plan.LastPoint);
        var later = Enumerable.Range(within[^1].Moment.Step + 1, dayEnd - within[^1].Moment.Step).ToList();
        var unavoidable = Horizon.PointHours * later.Sum(FloorUse);
        var needed = Math.Max(unavoidable, Horizon.PointHours * later.Sum(ScheduledUse));
        var left = Quotas.Limit(quota, _case.Horizon, day, Plan.LastPoint) - state.QuotaUse.On(day, number);

        var heaviest = covered.Max(unit => unit.Use.PerMwh);
        var excessPrice = Last.Penalties.Shed!.Value / 4 / heaviest;
        var borrowingPrice = Math.Min(DeparturePrice / covered.Min(unit => unit.Use.PerMwh), excessPrice / 2);
        within[^1].Enter(Family.Guide, -1 - number);
        var borrowed = Departure(borrowingPrice, needed - unavoidable);
        var excess = Departure(excessPrice);
        var used = Horizon.PointHours * Linear.Sum(within.Select(point => Quotas.Use(point, quota)));
        _model.Require(used - borrowed - excess <= left - needed);

        // A quota that binds makes its units tie with the next dearer ones, so any timing would do. The schedule's is taken.
        var first = within[0];
        var nudge = Nudge / heaviest;
        first.Enter(Family.Guide, -1 - number, Part.Timing);
        _model.Require(
            (Quotas.Use(first, quota) + first.Slack(nudge) - first.Slack(nudge)).EqualTo(ScheduledUse(first.Moment.Step))
        );
    }
}
