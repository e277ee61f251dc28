using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>The setpoints for one point, and the idle units that are called to start.</summary>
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

/// <summary>The real-time stage: five-minute security-constrained economic dispatch.</summary>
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
        var (source, first) = (state.Plan.System.Case, state.NextPoint);
        if (first == 0 && GivenStart(state.Plan) is { } start)
            return (new Dispatch(start), null);

        var (last, calls) = (Math.Min(first + options.Lookahead - 1, state.Plan.LastPoint), new List<UnitCall>());
        if (options.Method == SolveMethod.Extensive || first % CheckpointPoints == 1)
            warm = null;
        while (true)
        {
            var model = new DispatchModel(state, last, options, Penalties.Operation(source, options.Lookahead), warm);
            (var solution, warm) = Solve(model, warm, cancellation);
            double Lacking(Snapshot point) => point.Shed.Sum(shed => solution[shed] - shed.Constant);
            if (UnitCalls.Next(state, options, model.Points.FindAll(point => Lacking(point) > 1e-3), solution) is { } call)
            {
                calls.Add(call);
                state = state with { Plan = state.Plan.Call(call) };
                continue;
            }

            var shortfalls = model
                .Points.SelectMany(point => point.Shortfalls)
                .Where(shortfall => shortfall.Kind is ShortfallKind.ContingencyShed or ShortfallKind.ReserveShortfall);
            return (
                new Dispatch(model.Points[0].Read(solution))
                {
                    Calls = [.. calls],
                    ShedAhead = model.Points.Max(Lacking),
                    ShortAhead = shortfalls.Select(shortfall => solution[shortfall.Mw]).DefaultIfEmpty().Max(),
                },
                warm
            );
        }
    }

    /// <summary>The last setpoints again, as far as commitments and limits allow. Stores rest, and nothing counts as reserve.</summary>
    public static Dispatch Hold(GridState state)
    {
        var (plan, last, k) = (state.Plan, state.Recent[^1], state.NextPoint);
        double Output(double mw, int index) =>
            index >= plan.Paths.Length
                ? plan.System.Resources[index] is Storage
                    ? 0
                    : mw
                : plan.Paths[index][k].Floor + Math.Clamp(mw - plan.Paths[index][k - 1].Floor, 0, plan.Paths[index][k].Ceiling);
        ImmutableArray<double> none = [.. new double[last.Output.Length]];
        return new Dispatch(
            last with
            {
                Step = k,
                On = [.. last.On.Select((on, index) => index < plan.Paths.Length ? plan.Paths[index][k].Up : on)],
                Output = [.. last.Output.Select(Output)],
                Level =
                [
                    .. plan.System.Case.Storage.Select(
                        (store, number) =>
                            last.Level[number] * StorageLimits.Kept(store, plan.System.Horizon.PeriodOf(k), Horizon.PointHours)
                    ),
                ],
                ReserveUp = none,
                ReserveDown = none,
                NonSpin = none,
                Awards = [],
                Price = [],
                ServicePrice = [],
                ShadowPrices = [],
                Relief = [],
                Inflow = 0,
                Islands = [],
                Governor = [],
            }
        )
        {
            Held = true,
        };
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
            null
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

    /// <summary>The units' initial outputs, where the case gives them, with as much wind and sun as the load then takes.</summary>
    private static OperatingPoint? GivenStart(OperatingPlan plan)
    {
        var (system, start) = (plan.System, plan.Schedule.Periods[0]);
        if (system.Case.Units.All(unit => unit.InitialMw is null))
            return null;

        var (demand, units, perPeriod) = (system.DemandAt(0), system.Case.Units.Length, system.Horizon.PointsPerPeriod);
        var available = system.Case.Renewables.Select(plant => Math.Max(0, plant.AvailableMw.At(0, perPeriod))).ToList();
        var least = system.Case.Renewables.Select((plant, i) => Math.Min(plant.MinMw.At(0, perPeriod), available[i])).ToList();
        var share = Math.Clamp(
            (demand.Sum() - start.Output.Take(units).Sum() - least.Sum()) / Math.Max(1e-9, available.Sum() - least.Sum()),
            0,
            1
        );
        var output = start.Output.Select(
            (mw, i) =>
                i < units ? mw
                : i < system.FirstStorage ? double.Lerp(least[i - units], available[i - units], share)
                : 0
        );
        return start with
        {
            Output = [.. output],
            Demand = [.. demand],
            LinkFlow = [.. system.Case.Links.Select(link => Math.Clamp(0, link.MinMw, link.MaxMw))],
        };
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
        while (true)
        {
            var result = model.Security.SolveSecurely(() =>
            {
                var solved = solver.Solve(options);
                options = options with { Basis = null };
                return solved;
            });
            if (result.Solution is not { } solution)
                throw GaveUp(model.Points[0], result.Status);
            if (!model.SeparateStorage(solution) && !model.ReleaseStorage(solution))
                return (solution, new WarmStart(model.Points[0].Moment.Step, model.Security, solver.Basis));
        }
    }
}
