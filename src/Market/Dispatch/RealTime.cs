using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>The setpoints for one point, and the plan that goes with them, in which idle units may have been called to start.</summary>
public sealed record Dispatch(OperatingPoint Setpoint, OperatingPlan Plan, WarmStart? Warm);

/// <summary>No solver could finish a dispatch, although every dispatch has an answer.</summary>
public sealed class DispatchException(string message) : Exception(message);

/// <summary>The real-time stage: five-minute security-constrained economic dispatch.</summary>
public static class RealTime
{
    /// <summary>A dispatch has many equal optima. Forgetting the warm start at fixed points makes each stretch reproducible alone.</summary>
    public const int CheckpointPoints = 24;

    /// <summary>Dispatches the next point from the state really reached, looking ahead.</summary>
    /// <exception cref="DispatchException">Every solver gave up.</exception>
    public static Dispatch Next(GridState state, DispatchOptions options, WarmStart? warm = null, CancellationToken cancellation = default)
    {
        var (source, first) = (state.Plan.System.Case, state.NextPoint);
        if (first == 0 && GivenStart(state.Plan) is { } start) return new Dispatch(start, state.Plan, null);
        var last = Math.Min(first + options.Lookahead - 1, source.Horizon.Points);
        if (options.Method == SolveMethod.Extensive || first % CheckpointPoints == 1) warm = null;
        while (true)
        {
            var model = new DispatchModel(state, last, options, Penalties.Operation(source, options.Lookahead), warm);
            (var solution, warm) = Solve(model, warm, cancellation);
            var lastShort = model.Points.FindLast(point => solution[point.Shed].Sum() > 1e-3)?.Moment.Step;
            if (lastShort is not { } until || CallNonSpinning(state, until) is not { } plan) return new Dispatch(model.Points[0].Read(solution), state.Plan, warm);
            state = state with { Plan = plan };
        }
    }

    /// <summary>The paper's evaluation: the whole day as one program, with perfect foresight. The result starts at point 0.</summary>
    /// <exception cref="DispatchException">Every solver gave up.</exception>
    public static ImmutableArray<OperatingPoint> Evaluate(OperatingPlan plan, DispatchOptions options, CancellationToken cancellation = default)
    {
        var state = new GridState(plan);
        if (GivenStart(plan) is { } start) state = state.Reach(start);
        var model = new DispatchModel(state, plan.System.Horizon.Intervals, options, Penalties.Evaluation(plan.System.Case), null);
        var (solution, _) = Solve(model, null, cancellation);
        return [.. state.Recent, .. model.Points.Select(point => point.Read(solution))];
    }

    internal static int[] Requirements(Case source) => [.. Enumerable.Range(0, source.Reserves.Length).Where(index => !source.Reserves[index].DayAheadOnly)];

    internal static DispatchException GaveUp(Snapshot snapshot, SolveStatus status) =>
        new($"The dispatch for {snapshot.Case.Horizon.TimeOf(snapshot.Moment.Step):HH:mm} ended as '{status}' on every solver. Look for extreme costs or reactances in the case.");

    private static OperatingPoint? GivenStart(OperatingPlan plan) =>
        plan.System.Case.Units.Any(unit => unit.InitialMw is not null) ? plan.Schedule.Periods[0] : null;

    private static (Solution, WarmStart) Solve(DispatchModel model, WarmStart? warm, CancellationToken cancellation)
    {
        using var solver = new Solver(model.Model);
        var options = new SolveOptions { Relaxed = true, Basis = warm?.Basis, Cancellation = cancellation };
        while (true)
        {
            var result = model.Security.SolveSecurely(() => solver.Solve(options));
            if (result.Solution is not { } solution) throw GaveUp(model.Points[0], result.Status);
            if (!model.SeparateStorage(solution)) return (solution, new WarmStart(model.Points[0].Moment.Step, model.Security, solver.Basis));
        }
    }

    /// <summary>
    /// Load would be shed up to <paramref name="until"/>: keeps a called unit up, or starts the cheapest idle one that can help.
    /// During an outage it stays up for the day, since once stopped it could not be called again for its minimum down time.
    /// </summary>
    private static OperatingPlan? CallNonSpinning(GridState state, int until)
    {
        var (plan, first) = (state.Plan, state.NextPoint);
        var source = plan.System.Case;
        var ready = first - 1 + source.ReserveDeploymentMinutes / Horizon.PointMinutes;
        if (first == 0 || ready > source.Horizon.Points) return null;
        var end = plan.OutOfService.IsEmpty ? Math.Max(until, ready) : source.Horizon.Points;
        foreach (var (index, unit) in source.Units.Index().Where(unit => unit.Item.NonSpinMaxMw > 0).OrderBy(unit => unit.Item.Cost.At(unit.Item.NonSpinMaxMw, 1) / unit.Item.NonSpinMaxMw))
        {
            var path = plan.Paths[index];
            bool Allowed(int point) => unit.Status.Mean(source.Horizon.PeriodOf(point)) != 0;
            var idle = path[ready].Rested;
            var ending = plan.IsCalled(index, ready) && !path[ready].Jumps && !path[end].Up && Allowed(end);
            if (!(idle || ending) || !Allowed(ready)) continue;
            var called = plan.Call(index, ready, end);
            if (!called.Paths[index].SequenceEqual(path)) return called;
        }

        return null;
    }
}
