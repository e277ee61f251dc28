using System.Diagnostics;
using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Operations;

/// <summary>The work of each stage as a pure function, and the pipeline without actors, for programs that need no clock.</summary>
public static class Simulation
{
    // A shortfall below this share of the load is noise, and no reason to commit again.
    private const double NoticeableShare = 0.01;

    // A shortfall that is only foreseen calls for an intraday SCUC at most once an hour.
    private const int PointsBetweenScucs = 60 / Horizon.PointMinutes;

    /// <summary>The facts of each point in turn, from the initial state at point 0. Later days are committed on the way.</summary>
    public static IEnumerable<IntervalFacts> Play(
        PowerSystem system,
        Schedule schedule,
        RunSettings settings,
        CancellationToken cancellation = default
    ) =>
        settings.Scope == RunScope.WholeDay
            ? Evaluate(new OperatingPlan(system, schedule), settings.Dispatch, cancellation)
            : Play(new RunState(system, schedule), settings, cancellation).Select(state => state.Last!);

    /// <summary>Goes on from any state to the end of the run.</summary>
    /// <exception cref="NoScheduleException">A later day has no schedule.</exception>
    public static IEnumerable<RunState> Play(RunState state, RunSettings settings, CancellationToken cancellation = default) =>
        Play(new Turn(state, settings), cancellation);

    internal static IEnumerable<RunState> Play(Turn first, CancellationToken cancellation)
    {
        var turn = first;
        while (!turn.State.IsFinished)
        {
            turn = turn.Complete(cancellation);
            yield return turn.State;
            turn = turn.Following();
        }
    }

    /// <exception cref="NoScheduleException">There is no schedule.</exception>
    public static Commitment CommitFirstDay(
        PowerSystem system,
        RunSettings settings,
        Action<CommitmentProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var window = CommitmentWindow.FirstDay(system, settings.Commitment.IntraHourSecure);
        var seen = ReferenceEquals(window, system.Case) ? system : new PowerSystem(window);
        return new Commitment(0, DayAhead.Commit(seen, settings.Commitment, progress, cancellation).RequireSchedule(), window);
    }

    /// <summary>Whether a day has ended, or an intraday commitment is due.</summary>
    public static bool NeedsCommitment(RunState state, RunSettings settings)
    {
        if (state.Last is not { Point.Step: > 0 } last || state.IsFinished || state.CommittedAt == state.NextPoint)
            return false;
        if (IsMidnight(state))
            return true;
        var system = state.Grid.Plan.System;
        if (
            settings.Recommit == RecommitMode.Off
            || state.Yard.IsManual
            || system.Horizon.PeriodOf(last.Point.Step) >= system.Horizon.PeriodOf(system.Horizon.Intervals)
        )
            return false;
        if (settings.Recommit == RecommitMode.Periodic)
            return last.Point.Step % (settings.RecommitMinutes / Horizon.PointMinutes) == 0;

        if (state.HasNews)
            return true;

        // Under a perfect forecast the SCUC has already seen all that the SCED sees.
        var foreseesShedding = last.Dispatch.ShedAhead > Tolerance.NoticeableMw;
        var foreseesShortfall = last.Dispatch.ShortAhead > NoticeableShare * last.Point.Demand.Sum();
        var hasRested = state.NextPoint - state.CommittedAt >= PointsBetweenScucs;
        return (foreseesShedding || foreseesShortfall) && system.Case.HasForecasts && hasRested;
    }

    /// <summary>The commitment that <see cref="NeedsCommitment"/> found due.</summary>
    /// <exception cref="NoScheduleException">The next day has no schedule.</exception>
    public static Commitment Commit(
        RunState state,
        RunSettings settings,
        Action<CommitmentProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var plan = state.Grid.Plan;
        var first = plan.System.Horizon.PeriodOf(state.NextPoint - 1);
        if (IsMidnight(state))
        {
            CommitmentOutcome CommitDay(Case window) =>
                DayAhead.Commit(new PowerSystem(window), settings.Commitment, progress, cancellation);
            var day = CommitmentWindow.NextDay(state.Grid, settings.Commitment.IntraHourSecure);
            var outcome = CommitDay(day);
            if (outcome is Unscheduled && !day.Storage.IsEmpty)
            {
                day = CommitmentWindow.WithStorageAtRest(day);
                outcome = CommitDay(day);
            }

            return new Commitment(state.NextPoint, outcome.RequireSchedule() with { FirstPeriod = first }, day);
        }

        Schedule? Recommit(Case window) =>
            DayAhead.Recommit(new PowerSystem(window), plan.Schedule.Formulation, settings.Commitment, cancellation);
        var rest = CommitmentWindow.Intraday(state.Grid);
        var starts = Recommit(rest);
        if (starts is null && !rest.Storage.IsEmpty)
            starts = Recommit(CommitmentWindow.WithStorageAtRest(rest));
        return new Commitment(state.NextPoint, starts is null ? null : starts with { FirstPeriod = first }, null);
    }

    /// <summary>The next setpoints, or the last ones again if every solver fails.</summary>
    /// <exception cref="DispatchException">Every solver failed on the initial state, so there is nothing to hold.</exception>
    public static (Dispatch Dispatch, WarmStart? Warm, double Seconds) Dispatch(
        RunState state,
        RunSettings settings,
        WarmStart? warm,
        CancellationToken cancellation = default
    )
    {
        var clock = Stopwatch.StartNew();
        if (state.Yard.IsManual)
            return (ManualDispatch.Next(state.Grid, state.Yard.IsRegulating), null, 0);
        try
        {
            var (dispatch, next) = RealTime.Next(
                state.Grid,
                settings.Dispatch with
                {
                    QuickStarts = settings.Recommit != RecommitMode.Off,
                },
                warm,
                cancellation
            );
            return (dispatch, next, clock.Elapsed.TotalSeconds);
        }
        catch (DispatchException) when (state.NextPoint > 0)
        {
            return (RealTime.Hold(state.Grid), null, clock.Elapsed.TotalSeconds);
        }
    }

    /// <summary>What strikes in the interval that ends at a point.</summary>
    public static IReadOnlyList<Disturbance> Due(RunSettings settings, int point) =>
        [.. settings.Disturbances.Where(disturbance => disturbance.Point == point)];

    /// <summary>Moves the plant through the interval up to the dispatch's point. The new state's <see cref="RunState.Last"/> has its facts.</summary>
    public static RunState Advance(
        RunState state,
        Dispatch dispatch,
        IReadOnlyList<Disturbance> due,
        RunSettings settings,
        double solveSeconds = 0
    ) => Arrive(state, Move(state, dispatch, due, settings), dispatch, settings, solveSeconds);

    /// <summary>Ends an interval that the caller has stepped through.</summary>
    public static RunState Advance(
        RunState state,
        Dispatch dispatch,
        DynamicPlant plant,
        RunSettings settings,
        double solveSeconds = 0
    ) => Arrive(state, plant.Arrive(), dispatch, settings, solveSeconds);

    /// <summary>The state after an interval that was recorded. Only the plant is run again; nothing is solved.</summary>
    public static RunState Replay(RunState state, IntervalFacts facts, RunSettings settings) =>
        Reach(state, Move(state, facts.Dispatch, Due(settings, state.NextPoint), settings), facts);

    /// <summary>The paper's evaluation.</summary>
    public static IReadOnlyList<IntervalFacts> Evaluate(
        OperatingPlan plan,
        DispatchOptions options,
        CancellationToken cancellation = default
    )
    {
        var clock = Stopwatch.StartNew();
        var day = new List<IntervalFacts>();
        var points = RealTime.Evaluate(plan, options, cancellation);
        var share = clock.Elapsed.TotalSeconds / points.Length;
        var state = new GridState(plan);
        foreach (var setpoint in points)
        {
            var point = state.WithShortfallsOfSchedules(setpoint, setpoint);
            state = state.Reach(point);
            var dispatch = new Dispatch(point) { ShedAhead = point.Shed.Sum() };
            day.Add(
                IntervalFacts.Of(state, day.LastOrDefault(), dispatch, point, new RunSettings { Dispatch = options }, [], []) with
                {
                    SolveSeconds = share,
                }
            );
        }

        return day;
    }

    private static bool IsMidnight(RunState state) =>
        state.Grid.Plan.System.Horizon is { Days: > 1 } horizon
        && horizon.TimeOf(state.NextPoint - 1).Date != horizon.TimeOf(state.NextPoint - 2).Date;

    private static Arrival Move(RunState state, Dispatch dispatch, IReadOnlyList<Disturbance> due, RunSettings settings)
    {
        if (
            settings.Plant == PlantKind.Ideal
            || state.NextPoint == 0
            || (due.Count == 0 && DynamicPlant.IsAtRest(state.Under(dispatch), dispatch))
        )
            return IdealPlant.Advance(state.Under(dispatch), dispatch, due);

        var plant = new DynamicPlant(state, dispatch, settings);
        var waiting = new Queue<Disturbance>(due);
        while (!plant.HasArrived)
        {
            var now = new List<Disturbance>();
            while (waiting.TryPeek(out var next) && next.Seconds <= plant.Seconds + DynamicPlant.StepSeconds)
                now.Add(waiting.Dequeue());
            plant.Step(now);
        }

        return plant.Arrive();
    }

    private static RunState Arrive(RunState state, Arrival arrival, Dispatch dispatch, RunSettings settings, double solveSeconds)
    {
        var plan = arrival.Grid.Plan;
        var k = state.NextPoint;
        var point = ReferenceEquals(arrival.Point, dispatch.Setpoint) ? arrival.Point : Assessment.Of(plan, arrival.Point);
        List<GridEvent> events = [.. state.Unrecorded, .. dispatch.Calls.Select(call => Called(state, call)), .. arrival.Events];
        if (state.Last is { Point: var before })
        {
            var wasDark =
                before.Step == 0
                    ? new bool[point.Demand.Length]
                    : DarkBuses.At(plan.System, state.Grid.Plan.Network.Topology, before);
            if (arrival.Trace.IsEmpty)
                events.AddRange(DarkBuses.Events(plan, point, wasDark));
            point = DarkBuses.Price(plan, point, wasDark);
        }

        point = state.Grid.WithShortfallsOfSchedules(point, dispatch.Setpoint);
        if (dispatch.Held)
            events.Add(GridEvent.At(k, GridEvent.DispatchFailed, Conditions.Everywhere, 0));
        if (
            arrival.Trace.IsEmpty
            && k <= state.Grid.DeployedAt
            && state.Last?.Point.Inflow is not (null or 0)
            && Math.Abs(point.Inflow) <= DynamicPlant.RecoveredMw
        )
            events.Add(GridEvent.At(k, GridEvent.Recovered, Conditions.Everywhere, 0));

        var changes = plan
            .Paths.Zip(state.Recorded)
            .Index()
            .Where(unit => unit.Item.First.On != unit.Item.Second.On)
            .Select(unit =>
            {
                var now = unit.Item.First.On;
                var first = unit.Item.First.On.AsSpan().CommonPrefixLength(unit.Item.Second.On.AsSpan());
                return new CommitmentChange(unit.Index, first, now[first..]);
            });
        return Reach(
            state,
            arrival,
            IntervalFacts.Of(arrival.Grid, state.Last, dispatch, point, settings, events, arrival.Losses) with
            {
                SolveSeconds = solveSeconds,
                Trace = arrival.Trace,
                RegulationMwh = arrival.RegulationMwh,
                StorageEnergy = arrival.StorageEnergy,
                CommitmentChanges = [.. changes],
            }
        );
    }

    private static GridEvent Called(RunState state, UnitCall call)
    {
        var plan = state.Grid.Plan;
        var resource = ResourceModels.Of(plan.System)[call.Unit];
        var now = state.NextPoint - 1;
        var isUnit = call.Unit < plan.Paths.Length;
        var mw = isUnit
            ? plan.System.Case.Units[call.Unit].MaxMw.Highest
            : resource.Limits(plan.System.Horizon, call.Point, 0).Most;
        var called = new GridEvent(Horizon.PointSeconds * now + DynamicPlant.StepSeconds, GridEvent.Commit, resource.Name, mw);
        return isUnit && plan.Paths[call.Unit][call.Point].Up
            ? called
            : called with
            {
                Kind = GridEvent.Call,
                Setting = Horizon.PointMinutes * (call.Point - now),
            };
    }

    private static RunState Reach(RunState state, Arrival arrival, IntervalFacts facts)
    {
        var grid = arrival.Grid;
        var point = facts.Point;
        var disturbed = arrival.Events.Exists(happened => happened.IsDisturbance);
        if (disturbed)
            grid = grid with { DeployedAt = point.Step + grid.Plan.System.Case.ReserveDeploymentMinutes / Horizon.PointMinutes };
        var losses = arrival.Events.Where(happened =>
            happened is { Kind: GridEvent.Trip or GridEvent.Derate, Mw: > 0 }
            && grid.Plan.System.ResourceNumber(happened.Element) is not null
        );
        foreach (var loss in losses)
            grid = grid.Lose(point.Step, loss.Mw);
        if (!point.Governor.IsEmpty)
            point = point with
            {
                Output = [.. point.Output.Zip(point.Governor, (mw, governor) => mw - governor)],
                Inflow = -point.ControlError,
            };
        return state with
        {
            Grid = grid.Reach(point, facts.Point),
            Yard = arrival.Yard,
            Last = facts,
            HasNews = state.HasNews || disturbed,
            Recorded = grid.Plan.Paths,
            Unrecorded = [],
        };
    }
}
