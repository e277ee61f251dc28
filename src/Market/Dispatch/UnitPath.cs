using GridOps.Grid;

namespace GridOps.Market;

/// <summary>What a unit must and may do at one five-minute point.</summary>
/// <param name="Floor">The output that its commitment dictates: its minimum, or the way to or from it.</param>
/// <param name="Headroom">The most that output and reserve may add to the floor.</param>
/// <param name="Ceiling">The most that output may add, if the unit is still to come down in time for its stop.</param>
/// <param name="Rested">Whether it is idle and free to start.</param>
/// <param name="Jumps">Whether it arrives from standstill, as non-spinning reserve does, rather than by its ramp.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct UnitPoint(bool Up, double Floor, double Headroom, double Ceiling, bool Rested, bool Jumps = false)
{
    /// <summary>Whether the unit is off, so that whatever it gives is on its way in or out and not subject to its ramp.</summary>
    internal bool IsOffRamp => !Up && Headroom <= 0;

    /// <summary>The part of an output that the ramp limits.</summary>
    internal double AboveFloor(double output) => IsOffRamp ? 0 : Math.Max(0, output - Floor);
}

/// <summary>
/// A unit's commitment as five-minute physics, which every formulation meets: it follows its trajectories even where EN
/// ignored them. Only the current day's points are kept.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record UnitPath
{
    private const int Never = int.MinValue / 2;

    // A dispatch looks back by a deployment time, which is an hour at most.
    private const int Remembered = 13;

    internal UnitPath(ImmutableArray<bool> on) => On = on;

    /// <summary>For each period of the run that has been committed, from 0.</summary>
    public ImmutableArray<bool> On { get; internal init; }

    /// <summary>The point from which it is out of service, or null.</summary>
    internal int? TrippedAt { get; init; }

    internal int ReturnedAt { get; init; } = Never;

    /// <summary>How long its last outage lasted.</summary>
    internal double HoursOut { get; init; }

    /// <summary>The point at which it comes up from standstill, within a period.</summary>
    internal int CalledAt { get; init; } = Never;

    private int First { get; init; }

    private ImmutableArray<UnitPoint> Points { get; init; } = [];

    public UnitPoint this[int point] => Points[Math.Clamp(point - First, 0, Points.Length - 1)];

    /// <summary>Hours on (positive) or off (negative) at the end of a period.</summary>
    internal double HoursAt(Unit unit, Horizon horizon, int period)
    {
        var changed = period;
        while (changed > 0 && On[changed - 1] == On[period])
            changed--;
        var hours =
            changed == 0
                ? period * horizon.PeriodHours + Math.Abs(unit.InitialHours)
                : (period - changed + 1) * horizon.PeriodHours;
        return On[period] ? hours : -hours;
    }

    internal CommitmentLogic Logic(Unit unit, Horizon horizon) =>
        CommitmentLogic.Given(unit, horizon with { Periods = On.Length - 1 }, On);

    internal UnitPath Forget(int before)
    {
        var count = before - Remembered - First;
        return count > 0 ? this with { First = First + count, Points = Points[count..] } : this;
    }

    /// <summary>Lays the path out again from a point on. What lies before it has happened, and stays.</summary>
    internal UnitPath Lay(Unit unit, Horizon horizon, int from)
    {
        var logic = Logic(unit, horizon);
        var last = (On.Length - 1) * horizon.PointsPerPeriod;
        var points = new UnitPoint[last + 1 - First];
        Points.CopyTo(0, points, 0, Math.Min(from - First, Points.Length));
        for (var t = horizon.PeriodOf(from); t < On.Length; t++)
        {
            foreach (var (point, committed) in Follow(logic, t))
            {
                if (point >= from)
                    points[point - First] = Amend(unit, horizon, point, committed);
            }
        }

        // Each later limit is carried back in time at the unit's ramp, so that even a short look-ahead meets it.
        var later = double.PositiveInfinity;
        for (var i = points.Length - 1; i >= 0; i--)
        {
            later = Math.Min(points[i].Headroom, later + unit.RampDown * Horizon.PointHours);
            if (i >= from - First)
                points[i] = points[i] with { Ceiling = later };
        }

        return this with
        {
            Points = [.. points],
        };
    }

    private static IEnumerable<(int Point, UnitPoint Committed)> Follow(CommitmentLogic logic, int t)
    {
        var unit = logic.Unit;
        var count = logic.Horizon.PointsPerPeriod;
        double Floor(int period) => Trajectories.Floor(logic, period, Formulation.PW).Constant;
        double Headroom(int period) =>
            Capacity
                .Headroom(logic, period, Formulation.PW, unit.MinMw.Mean(period), unit.MaxMw.Mean(period))
                .Min(room => room.Constant);

        var up = logic.On(t).Constant == 1;
        var least = unit.MinMw.Mean(t);
        var end = new UnitPoint(up, Floor(t), Headroom(t), 0, logic.Rested(t).Constant > 0);
        yield return (t * count, end);
        if (t == 0)
            yield break;

        var span = unit.MaxMw.Mean(t) - least;
        var floorBefore = Floor(t - 1);
        var roomBefore = Headroom(t - 1);
        var changes = logic.On(t - 1).Constant != logic.On(t).Constant;
        var steps = Steps(unit, up, changes);
        for (var i = 1; i < count; i++)
        {
            var share = (double)i / count;
            var floor = double.Lerp(floorBefore, end.Floor, share);
            var room = unit.FastStart ? double.Lerp(roomBefore, end.Headroom, share) : 0;
            if (steps && up)
            {
                floor = least;
                room = unit.FastStart && changes && i == 1 ? Math.Min(span, unit.StartupMw - least) : span;
            }
            else if (steps)
            {
                // A slow unit that has stepped off may at once be on its way up again.
                floor = changes ? share * end.Floor : 0;
                room = 0;
            }

            yield return ((t - 1) * count + i, end with { Floor = floor, Headroom = room });
        }
    }

    /// <summary>Without a trajectory a unit steps to its minimum, or off, as the period begins.</summary>
    private static bool Steps(Unit unit, bool up, bool changes)
    {
        if (up)
            return !unit.FastStart || !changes || unit.StartupHours == 0;
        return changes ? unit.ShutdownHours == 0 : unit.StartupHours == 0;
    }

    private UnitPoint Amend(Unit unit, Horizon horizon, int point, UnitPoint committed)
    {
        if (point >= TrippedAt)
            return default;
        var period = horizon.PeriodOf(point);
        if (CalledAt > 0 && period == horizon.PeriodOf(CalledAt) && committed.Up)
        {
            var least = unit.MinMw.Mean(period);
            if (point < CalledAt)
                return new UnitPoint(false, 0, 0, 0, Rested: true);
            var most = point == CalledAt ? Math.Max(least, unit.NonSpinMaxMw) : unit.MaxMw.Mean(period);
            committed = new UnitPoint(true, least, most - least, 0, false, Jumps: point == CalledAt);
        }

        // A unit that comes back from a trip is still hot: it climbs to its floor at its ramp, and is then free.
        var reached = point == ReturnedAt ? 0 : unit.RampUp * Horizon.PointHours * (point - ReturnedAt);
        var isClimbing = point > ReturnedAt && ReturnedAt != Never && reached < committed.Floor;
        if (point == ReturnedAt || isClimbing)
            return committed with { Floor = Math.Min(reached, committed.Floor), Headroom = 0, Jumps = false };
        return committed;
    }
}
