using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Operations;

/// <summary>A commitment that was made before <paramref name="Point"/> was dispatched.</summary>
/// <param name="Schedule">Null where an intraday commitment found nothing.</param>
/// <param name="DayAhead">The case that a day-ahead commitment saw. Null for an intraday one.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Commitment(int Point, Schedule? Schedule, Case? DayAhead);

/// <summary>Everything that the rest of a run depends on, at one point.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record RunState(GridState Grid)
{
    public RunState(PowerSystem system, Schedule schedule)
        : this(new GridState(new OperatingPlan(system, schedule))) => Recorded = Grid.Plan.Paths;

    public int NextPoint => Grid.NextPoint;

    public bool IsFinished => NextPoint > Grid.Plan.System.Horizon.Intervals;

    public Switchyard Yard { get; internal init; } = new();

    /// <summary>The last point's facts.</summary>
    public IntervalFacts? Last { get; internal init; }

    internal OperatingPoint? Setpoint => Last?.Dispatch.Setpoint;

    /// <summary>The point before which the last commitment was made.</summary>
    internal int CommittedAt { get; init; }

    /// <summary>Whether the grid has changed since then.</summary>
    internal bool HasNews { get; init; }

    /// <summary>The paths as the facts last described them, and the events that they do not yet hold.</summary>
    internal ImmutableArray<UnitPath> Recorded { get; init; }

    internal ImmutableArray<GridEvent> Unrecorded { get; init; } = [];

    public RunState Adopt(Commitment commitment)
    {
        var before = Grid.Plan;
        var seconds = (NextPoint - 1) * Horizon.PointSeconds + DynamicPlant.StepSeconds;
        var plan = PlanUnder(commitment);
        var events = commitment.Schedule is null
            ? [new GridEvent(seconds, GridEvent.RecommitFailed, Conditions.Everywhere, 0)]
            : before
                .System.Case.Units.Where((_, unit) => commitment.DayAhead is null && plan.Paths[unit].On != before.Paths[unit].On)
                .Select(unit => new GridEvent(seconds, GridEvent.Commit, unit.Name, unit.MaxMw.Highest));
        if (commitment.DayAhead is null)
            events = events.Concat(Rescheduled(before, plan, seconds));
        return this with
        {
            Grid = Grid with { Plan = plan },
            CommittedAt = NextPoint,
            HasNews = false,
            Unrecorded = Unrecorded.AddRange(events),
        };
    }

    /// <summary>With the units that a SCED has called.</summary>
    internal RunState Under(Dispatch dispatch) =>
        this with
        {
            Grid = Grid with { Plan = dispatch.Calls.Aggregate(Grid.Plan, (plan, call) => plan.Call(call)) },
        };

    /// <summary>An event for each intertie whose schedule has changed, with its largest change.</summary>
    private static IEnumerable<GridEvent> Rescheduled(OperatingPlan before, OperatingPlan after, int seconds)
    {
        foreach (var tie in ResourceModels.Of(after.System).Interties)
        {
            var changes = after.Interchange[tie.Index].Zip(before.Interchange[tie.Index], (now, then) => now - then);
            var largest = changes.MaxBy(Math.Abs);
            if (Math.Abs(largest) > Tolerance.NoticeableMw)
                yield return new GridEvent(seconds, GridEvent.Reschedule, tie.Name, largest);
        }
    }

    private OperatingPlan PlanUnder(Commitment commitment) =>
        commitment switch
        {
            { Schedule: null } => Grid.Plan,
            { DayAhead: null } => Grid.Plan.Recommit(commitment.Schedule, NextPoint),
            _ => Grid.Plan.NextDay(commitment.Schedule),
        };
}
