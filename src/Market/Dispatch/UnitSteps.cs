using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>
/// A unit without a trajectory steps to or from its minimum as a period begins, which the other units may be too slow to follow.
/// Where the step would shed load or spill generation, it is spread out: the unit comes in early or slowly, or goes out late.
/// A PW schedule counts on such a slope within the period, so there it is always allowed.
/// </summary>
/// <param name="isRolling">False for the paper's evaluation, in which steps are steps.</param>
/// <param name="isNeeded">Whether the dispatch did not balance without it.</param>
internal sealed class UnitSteps(GridState state, IReadOnlyList<Snapshot> points, bool isRolling, bool isNeeded)
{
    private readonly OperatingPlan _plan = state.Plan;
    private readonly Horizon _horizon = state.Plan.System.Horizon;
    private readonly Dictionary<(int Unit, int Point), Linear> _spread = [];

    private enum Phase
    {
        None,
        BeforeStart,
        AfterStart,
        AfterStop,
    }

    /// <summary>Whether the window holds a step that may be spread only if that is needed.</summary>
    public bool HasStep { get; private set; }

    /// <summary>$/MWh, which puts spreading last in the merit order.</summary>
    private double Price => field > 0 ? field : field = UnitCosts.Dearest(_plan.System.Case) + 1;

    /// <summary>What a unit that goes out late must still give at a point, as it comes down to its minimum at its ramp.</summary>
    public static double Lingering(GridState state, int index, int point)
    {
        if (PhaseOf(state.Plan, index, point) != Phase.AfterStop || state.Recent.IsEmpty)
            return 0;
        var unit = state.Plan.System.Case.Units[index];
        var last = state.Recent[^1];
        var period = state.Plan.System.Horizon.PeriodOf(point);
        var lowest = last.Output[index] - unit.RampDown * Horizon.PointHours * (point - last.Step);
        return lowest > unit.MinMw.Mean(period - 1) + Tolerance.Solver ? Math.Min(lowest, unit.MaxMw.Mean(period)) : 0;
    }

    /// <summary>A unit's ceiling if it may go out late, and so has until the end of its first period off to come down.</summary>
    public static double LateCeiling(OperatingPlan plan, int index, int point)
    {
        var unit = plan.System.Case.Units[index];
        var horizon = plan.System.Horizon;
        var path = plan.Paths[index];
        var ceiling = path[point].Ceiling;
        if (ceiling >= path[point].Headroom || !path[point].Up || !unit.FastStart)
            return ceiling;

        var firstOff = path.On.IndexOf(false, horizon.PeriodOf(point));
        var lastUp = (firstOff - 1) * horizon.PointsPerPeriod;
        var isToday = firstOff > 0 && Quotas.DayOf(horizon, lastUp + 1) == Quotas.DayOf(horizon, point);
        if (!isToday || PhaseOf(plan, index, lastUp + 1) != Phase.AfterStop)
            return ceiling;

        var step = unit.RampDown * Horizon.PointHours;
        var late = step * horizon.PointsPerPeriod;
        for (var later = lastUp; later > point; later--)
            late = Math.Min(late, path[later].Headroom) + step;
        return Math.Max(ceiling, Math.Min(late, path[point].Headroom));
    }

    /// <summary>What spreading adds to a unit's output at a point, beyond its floor and what lies above that.</summary>
    public Linear Spread(Snapshot snapshot, int index)
    {
        var point = snapshot.Moment.Step;
        var phase = PhaseOf(_plan, index, point);
        HasStep |= phase != Phase.None && !MaySpread(phase);
        var lingering = Lingering(state, index, point);
        if (phase == Phase.BeforeStart && !HasHadNotice(index, point))
            return 0;

        // Where a case starts cold, the units of the first period are already coming in as it begins.
        var isColdStart = point == 0 && _plan.System.Case.Units.Any(unit => unit.InitialMw is not null);
        var maySpread = point == 0 ? isColdStart : MaySpread(phase);
        if (!maySpread || phase == Phase.None)
            return lingering;

        snapshot.Enter(Family.Step, index);
        var spread = phase switch
        {
            Phase.BeforeStart => ComeInEarly(snapshot, index),
            Phase.AfterStart => ComeInSlowly(snapshot, index),
            _ => GoOutLate(snapshot, index, lingering),
        };
        _spread[(index, point)] = spread;
        return spread;
    }

    /// <summary>How far a unit that is due to stop may stay above the ceiling that would bring it down in time.</summary>
    /// <param name="ceiling">That ceiling, or what the unit can come down to if that is more.</param>
    public Linear Delay(Snapshot snapshot, int index, double ceiling)
    {
        var room = LateCeiling(_plan, index, snapshot.Moment.Step) - ceiling;
        HasStep |= room > 0 && !MaySpread(Phase.AfterStop);
        if (room <= 0 || !MaySpread(Phase.AfterStop))
            return 0;
        snapshot.Enter(Family.Step, index, Part.LateStop);
        return snapshot.Slack(Price, room);
    }

    /// <summary>A unit below its minimum gives nothing above it, and one that runs is not idle reserve. False means that none did both.</summary>
    public bool Separate(Solution solution)
    {
        var changed = false;
        foreach (var ((index, point), spread) in _spread.Where(entry => Math.Abs(solution[entry.Value]) > Tolerance.Solver))
        {
            var snapshot = points[point - state.NextPoint];
            var awards = snapshot.Awards.Where(award => award.Resource == index).Select(award => award.Mw);
            var clashing = solution[spread] < 0 ? [snapshot.AboveMinimum[index]] : awards.Append(snapshot.NonSpin[index]);
            foreach (var mw in clashing.Where(mw => solution[mw] > Tolerance.Solver))
            {
                snapshot.Model.Require(mw <= 0);
                changed = true;
            }
        }

        return changed;
    }

    /// <summary>No more than it could give at its first point up.</summary>
    private Linear ComeInEarly(Snapshot snapshot, int index)
    {
        var unit = _plan.System.Case.Units[index];
        var period = snapshot.Moment.Period;
        var arrival = _plan.Paths[index][period * _horizon.PointsPerPeriod + 1];
        var most = arrival.Floor + Math.Min(arrival.Ceiling, unit.RampUp * Horizon.PointHours);
        return snapshot.Slack(Price, Math.Min(most, unit.MaxMw.Mean(period)));
    }

    /// <summary>It only ever rises on its way to its minimum.</summary>
    private Linear ComeInSlowly(Snapshot snapshot, int index)
    {
        var point = snapshot.Moment.Step;
        var path = _plan.Paths[index];
        var spread = -snapshot.Slack(Price, Math.Max(0, path[point].Floor));
        if (!path[point - 1].Up)
            return spread;

        if (point > state.NextPoint)
            snapshot.Model.Require(spread >= _spread.GetValueOrDefault((index, point - 1)));
        else
            snapshot.Model.Require(spread >= Math.Min(0, state.Recent[^1].Output[index] - path[point].Floor));
        return spread;
    }

    private Linear GoOutLate(Snapshot snapshot, int index, double lingering)
    {
        var point = snapshot.Moment.Step;
        var room = MostAfterStop(index, point) - _plan.Paths[index][point].Floor - lingering;
        var spread = lingering + snapshot.Slack(Price, Math.Max(0, room));
        if (point == state.NextPoint)
            return spread;

        // Later points plan on no more than the next dispatch will allow them: a fall, or else the schedule's slope.
        var allowed = isNeeded ? points[^2].Output[index] : _plan.Scheduled(point, scheduled => scheduled.Output[index]);
        if (allowed.IsConstant)
            allowed = Math.Max(lingering, allowed.Constant);
        snapshot.Model.Require(spread <= allowed);
        return spread;
    }

    /// <summary>
    /// A unit that goes out late only falls, or keeps below the slope of a PW schedule. It is at its minimum by the period's end.
    /// </summary>
    private double MostAfterStop(int index, int point)
    {
        var unit = _plan.System.Case.Units[index];
        var period = _horizon.PeriodOf(point);
        var least = unit.MinMw.Mean(period - 1);
        var hasStopped = _horizon.PeriodOf(state.NextPoint - 1) == period || state.NextPoint == point;
        var most = hasStopped ? state.Recent[^1].Output[index] : unit.MaxMw.Mean(period);
        if (hasStopped && _plan.Schedule.Formulation == Formulation.PW)
        {
            var reachable = Math.Max(most, least) + unit.RampUp * Horizon.PointHours * (point - state.NextPoint + 1);
            most = Math.Max(most, Math.Min(reachable, _plan.Scheduled(point, scheduled => scheduled.Output[index])));
        }

        var hoursLeft = (period * _horizon.PointsPerPeriod - point) * Horizon.PointHours;
        return Math.Min(Math.Min(most, unit.MaxMw.Mean(period)), least + unit.RampDown * hoursLeft);
    }

    /// <summary>A unit is ready early only for a start that it has known of since the day ahead. A disturbance needs a call.</summary>
    private bool HasHadNotice(int index, int point)
    {
        var isScheduled = _plan.Schedule.Periods[_horizon.PeriodOf(point) + 1 - _plan.Schedule.FirstPeriod].On[index];
        return isScheduled && (!_plan.IsDisturbed || state.Recent[^1].Output[index] > Tolerance.Solver);
    }

    private bool MaySpread(Phase phase) =>
        isNeeded || (isRolling && _plan.Schedule.Formulation == Formulation.PW && phase != Phase.BeforeStart);

    private static Phase PhaseOf(OperatingPlan plan, int index, int point)
    {
        var unit = plan.System.Case.Units[index];
        var horizon = plan.System.Horizon;
        var path = plan.Paths[index];
        var period = horizon.PeriodOf(point);
        var stepsIn = unit is { FastStart: true, StartupHours: 0 };
        var stepsOut = unit.ShutdownHours == 0;
        var isJustBack = path.ReturnedAt > 0 && horizon.PeriodOf(path.ReturnedAt) >= period - 1;
        if (path.TrippedAt is not null || isJustBack)
            return Phase.None;
        if (point == 0)
            return stepsIn && !path.On[0] && path.On[1] ? Phase.BeforeStart : Phase.None;

        // The next day's commitment may yet change what follows midnight.
        var end = period * horizon.PointsPerPeriod;
        var hasNext = period + 1 < path.On.Length && Quotas.DayOf(horizon, end) == Quotas.DayOf(horizon, end + 1);
        if (!path.On[period] && path.On[period - 1])
            return stepsOut && point < end ? Phase.AfterStop : Phase.None;
        if (!path.On[period])
        {
            var mayRun = path[point].Rested && unit.Status.Mean(period) != 0;
            return stepsIn && hasNext && path.On[period + 1] && mayRun ? Phase.BeforeStart : Phase.None;
        }

        var wasCalled = path.CalledAt > 0 && horizon.PeriodOf(path.CalledAt) == period;
        return stepsIn && !path.On[period - 1] && !wasCalled && point < end ? Phase.AfterStart : Phase.None;
    }
}
