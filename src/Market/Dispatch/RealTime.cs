using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>The setpoints for one point, and the idle units and emergency resources that are called.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Dispatch(OperatingPoint Setpoint)
{
    public ImmutableArray<UnitCall> Calls { get; init; } = [];

    /// <summary>The most load that the look-ahead sheds for want of power.</summary>
    public double ShedAhead { get; init; }

    /// <summary>The largest exposure or reserve shortfall in the look-ahead.</summary>
    public double ShortAhead { get; init; }

    /// <summary>Whether every solver failed, so that the last setpoints stand.</summary>
    public bool Held { get; init; }
}

/// <summary>No solver could finish a dispatch, although every dispatch has an answer.</summary>
public sealed class DispatchException(string message) : Exception(message);

/// <summary>The real-time stage: five-minute security-constrained economic dispatch (SCED).</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class RealTime
{
    /// <summary>A dispatch has many equal optima. Forgetting the warm start at fixed points makes each stretch reproducible alone.</summary>
    public const int CheckpointPoints = 24;

    /// <summary>Dispatches the next point from the state really reached, looking ahead.</summary>
    /// <exception cref="DispatchException">Every solver gave up.</exception>
    public static (Dispatch Dispatch, WarmStart? Warm) Next(
        GridState state,
        DispatchOptions options,
        WarmStart? warm = null,
        CancellationToken cancellation = default
    )
    {
        var source = state.Plan.System.Case;
        var first = state.NextPoint;
        if (first == 0 && GivenStart(state.Plan) is { } start)
            return (new Dispatch(start), null);

        var last = Math.Min(first + options.Lookahead - 1, state.Plan.LastPoint);
        var calls = new List<UnitCall>();
        if (options.Method == SolveMethod.Extensive || first % CheckpointPoints == 1)
            warm = null;
        var penalties = Penalties.Operation(source, options.Lookahead);
        var spreadsSteps = false;
        while (true)
        {
            var model = new DispatchModel(state, last, options, penalties, warm, spreadsSteps: spreadsSteps);
            var (solution, next) = Solve(model, warm, cancellation);
            warm = next;
            double Lacking(Snapshot point) => point.Shed.Sum(shed => solution[shed] - shed.Constant);
            bool IsUnbalanced(Snapshot point) => Lacking(point) + solution[point.Surplus].Sum() > Tolerance.Solver;
            if (!spreadsSteps && first > 0 && model.Steps.HasStep && model.Points.Exists(IsUnbalanced))
            {
                spreadsSteps = true;
                continue;
            }

            var lacking = model.Points.FindAll(point => Lacking(point) > Tolerance.NoticeableMw);
            if (
                (UnitCalls.Next(state, options, lacking, solution) ?? EmergencyCalls.Next(state, model.Points, solution)) is
                { } call
            )
            {
                calls.Add(call);
                state = state with { Plan = state.Plan.Call(call) };
                continue;
            }

            var shortfalls = model
                .Points.SelectMany(point => point.Shortfalls)
                .Where(shortfall => shortfall.Kind is ShortfallKind.ContingencyShed or ShortfallKind.ReserveShortfall);
            var dispatch = new Dispatch(model.Points[0].Read(solution))
            {
                Calls = [.. calls],
                ShedAhead = model.Points.Max(Lacking),
                ShortAhead = shortfalls.Select(shortfall => solution[shortfall.Mw]).DefaultIfEmpty().Max(),
            };
            return (dispatch, warm);
        }
    }

    /// <summary>The last setpoints again, as far as commitments and limits allow. Storage rests, and nothing counts as reserve.</summary>
    public static Dispatch Hold(GridState state)
    {
        var plan = state.Plan;
        var last = state.Recent[^1];
        var k = state.NextPoint;
        var resources = ResourceModels.Of(plan.System);
        ImmutableArray<double> outputs = [.. resources.All.Select(resource => resource.Hold(state))];
        ImmutableArray<double> none = [.. new double[last.Output.Length]];
        var setpoint = last with
        {
            Step = k,
            On = [.. last.On.Select((on, index) => index < plan.Paths.Length ? plan.Paths[index][k].Up : on)],
            Output = outputs,
            Level = resources.LevelsAfter(last.Level, plan.System.Horizon.PeriodOf(k), outputs),
            ReserveUp = none,
            ReserveDown = none,
            NonSpin = none,
            Awards = [],
            Shortfalls = last.Shortfalls.RemoveAll(shortfall =>
                shortfall.Kind is ShortfallKind.Quota or ShortfallKind.DailyEnergy or ShortfallKind.InterchangeCut
            ),
            Price = [],
            ServicePrice = [],
            ShadowPrices = [],
            Relief = [],
            Inflow = 0,
            Islands = [],
            Governor = [],
        };
        return new Dispatch(setpoint) { Held = true };
    }

    /// <summary>The paper's evaluation: the whole day as one program, with perfect foresight. The result starts at point 0.</summary>
    /// <exception cref="DispatchException">Every solver gave up.</exception>
    public static ImmutableArray<OperatingPoint> Evaluate(
        OperatingPlan plan,
        DispatchOptions options,
        CancellationToken cancellation = default
    )
    {
        var state = new GridState(plan);
        if (GivenStart(plan) is { } start)
            state = state.Reach(start);
        var model = new DispatchModel(
            state,
            plan.System.Horizon.Intervals,
            options,
            Penalties.Evaluation(plan.System.Case),
            null,
            isRolling: false
        );
        var (solution, _) = Solve(model, null, cancellation);
        return [.. state.Recent, .. model.Points.Select(point => point.Read(solution))];
    }

    internal static int[] Requirements(Case source) =>
        [.. Enumerable.Range(0, source.Reserves.Length).Where(index => !source.Reserves[index].DayAheadOnly)];

    internal static DispatchException GaveUp(Snapshot snapshot, SolveStatus status) =>
        new(
            $"The dispatch for {snapshot.Case.Horizon.TimeOf(snapshot.Moment.Step):HH:mm} ended as '{status}' on every solver. Look for extreme costs or reactances in the case."
        );

    /// <summary>
    /// The units' initial outputs, where the case gives them, with as much wind and sun as the load then takes. Null where that does
    /// not balance every island, or a unit could not come down for its stop, so that the start must be dispatched.
    /// </summary>
    private static OperatingPoint? GivenStart(OperatingPlan plan)
    {
        var system = plan.System;
        var start = plan.Schedule.Periods[0];
        if (system.Case.Units.All(unit => unit.InitialMw is null))
            return null;

        var demand = system.DemandAt(0);
        var parts = ResourceModels
            .Of(system)
            .All.Select(each => each.AtGivenStart(system.Horizon, start.Output[each.Index]))
            .ToList();
        var least = parts.Sum(part => part.Least);
        var missing = demand.Sum() - parts.Sum(part => part.Given) - least;
        var room = parts.Sum(part => part.Most) - least;
        var share = Math.Clamp(missing / Math.Max(Tolerance.Rounding, room), 0, 1);
        var output = parts.Select(part => part.Given + double.Lerp(part.Least, part.Most, share));
        var given = start with
        {
            Output = [.. output],
            Demand = [.. demand],
            LinkFlow = [.. system.Case.Links.Select(link => Math.Clamp(0, link.MinMw, link.MaxMw))],
        };
        bool IsTooHighToStop(UnitPath path, int unit) =>
            path[0].AboveFloor(given.Output[unit]) > path[0].Ceiling + Tolerance.Solver;
        return IsBalanced(system, given) && !plan.Paths.Where(IsTooHighToStop).Any() ? given : null;
    }

    private static bool IsBalanced(PowerSystem system, OperatingPoint point)
    {
        var topology = system.Network.Topology;
        var imbalance = new double[topology.References.Length];
        foreach (var (bus, demand) in point.Demand.Index())
            imbalance[topology.IslandOf[bus]] -= demand;
        foreach (var (resource, bus) in system.ResourceBus.Index())
            imbalance[topology.IslandOf[bus]] += point.Output[resource];
        foreach (var (link, (from, to)) in system.LinkEnds.Index())
        {
            imbalance[topology.IslandOf[from]] -= point.LinkFlow[link];
            imbalance[topology.IslandOf[to]] += point.LinkFlow[link];
        }

        return imbalance.All(mw => Math.Abs(mw) <= Tolerance.Solver);
    }

    private static (Solution, WarmStart) Solve(DispatchModel model, WarmStart? warm, CancellationToken cancellation)
    {
        using var solver = new Solver(model.Model);
        var options = new SolveOptions
        {
            Relaxed = true,
            Basis = warm?.Basis,
            Cancellation = cancellation,
        };
        SolveResult SolveOnce()
        {
            var solved = solver.Solve(options);
            options = options with { Basis = null };
            return solved;
        }

        // What is found once departures are granted only refines the prices, so the answer before it stands in for a failure.
        (Solution, WarmStart)? answer = null;
        while (true)
        {
            var result = model.Security.SolveSecurely(SolveOnce);
            if (result.Solution is not { } solution)
                return answer ?? throw GaveUp(model.Points[0], result.Status);
            if (model.Repair(solution))
                continue;
            answer = (solution, new WarmStart(model.Points[0].Moment.Step, model.Security, solver.Basis));
            if (!model.Guide.Grant(solution))
                return answer.Value;
        }
    }
}
