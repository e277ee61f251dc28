using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>
/// Looks for the scenario in which a schedule's second stage is most expensive, and for proof that none costs more.
/// </summary>
internal sealed class Adversary : IDisposable
{
    // The price, in lost load, at which a deviation may be refused. A scenario that cannot be served is then merely expensive.
    private const double Refusal = 2;
    private const int MostClimbs = 20;

    // Above these sizes a proof is not tried: PTDFs written out, and variables times uncertain ones in a period.
    private const long MostPtdfs = 5_000_000,
        MostSlopes = 40_000;

    private readonly PowerSystem _system;
    private readonly UncertaintySet _set;
    private readonly Schedule _schedule;
    private readonly Func<SolveOptions> _options;
    private readonly Model _model = new();
    private readonly Solver _solver;
    private readonly (Linear Asked, Row Row)[][] _parts;
    private readonly List<StepSecurity> _limits;

    public Adversary(PowerSystem system, UncertaintySet set, Schedule schedule, Func<SolveOptions> options)
    {
        _system = system;
        _set = set;
        _schedule = schedule;
        _options = options;
        _solver = new Solver(_model);
        var budgets = Budgets(_model);
        _parts = [.. budgets.Select(budget => budget.Members.Select(Ask).ToArray())];
        _limits = [.. Day(_model, budgets).Steps.Select(step => new StepSecurity(step, outages: false, wholeStarts: false))];
    }

    /// <summary>The most expensive scenario so far, and the cost of its second stage.</summary>
    public (double[][] Scenario, double Cost) Worst { get; private set; } = ([], double.NegativeInfinity);

    private double Price => Refusal * _system.Case.LoadShedCost * _system.Horizon.PeriodHours;

    public void Dispose() => _solver.Dispose();

    /// <summary>Spends the budgets where prices are highest, again and again, until the cost stops rising.</summary>
    public void Climb(double[][] scenario)
    {
        var last = double.NegativeInfinity;
        for (var step = 0; step < MostClimbs; step++)
        {
            var asked = _parts
                .Zip(scenario)
                .SelectMany(group => group.First.Zip(group.Second, (part, value) => (part.Asked, value)))
                .ToList();
            var result = _limits.SolveSecurely(() => _solver.Solve(_options() with { Relaxed = true, Fixed = asked }));
            if (result.Solution is not { } solution || solution.Objective <= last + Tolerance.Solver)
                return;
            last = solution.Objective;
            if (last > Worst.Cost)
                Worst = (scenario, last);
            scenario =
            [
                .. _parts.Zip(_set.Groups, (parts, group) =>
                    Budget.Spend(group.Budget, [.. parts.Select(part => solution.Dual(part.Row) + Tolerance.Rounding)])
                ),
            ];
        }
    }

    /// <summary>
    /// Bounds on the second stage's cost in any scenario, from the quickest to the exact one, which may also find a worse
    /// scenario.
    /// </summary>
    public IEnumerable<double> Bounds(SolverKind kind, int nodes, double gap)
    {
        var source = _system.Case;
        var model = new Model();
        if ((long)source.Lines.Length * source.Buses.Length * source.Horizon.Periods > MostPtdfs)
            yield break;
        var budgets = Budgets(model);
        foreach (var step in Day(model, budgets).Steps)
            LimitIntactFlows(step);

        yield return new AffinePolicy(model, budgets, byTotal: true).Bound(_options);
        if ((long)model.Columns * budgets.Sum(budget => budget.Members.Count) / source.Horizon.Periods > MostSlopes)
            yield break;
        yield return new AffinePolicy(model, budgets, byTotal: false).Bound(_options);
        var (scenario, bound) = WorstVertex.Find(model, budgets, Price, _options() with { Nodes = nodes, Gap = gap }, kind);
        if (scenario is not null)
            Climb(scenario);
        yield return bound;
    }

    private static void LimitIntactFlows(Snapshot step)
    {
        var limits = new FlowLimits(step, inline: true);
        foreach (var (index, line) in step.Case.Lines.Index())
        {
            if (double.IsFinite(line.Rating(step.Moment.Period, afterOutage: false)))
                limits.Add(new Limit(Outage.None, index), change: null);
        }

        var interfaces = new InterfaceLimits(step, limits);
        foreach (var limit in interfaces.All)
            interfaces.Add(limit);
    }

    /// <summary>Ties a deviation to the value that a scenario asks for. The row's dual is what more of it would cost.</summary>
    private (Linear Asked, Row Row) Ask(Uncertain member)
    {
        var asked = _model.Continuous(0, 1);
        var refused = _model.Slack(Price * member.Size);
        var exceeded = _model.Slack(Price * member.Size);
        return (asked, _model.RequirePriced((member.Variable + refused - exceeded).EqualTo(asked)));
    }

    private List<Budget> Budgets(Model model) =>
        [
            .. _set.Groups.Select(group => new Budget(
                group.Period,
                [.. group.Members.Select(member => new Uncertain(model.Continuous(0, 1), member.Mw))],
                group.Budget
            )),
        ];

    private Recourse Day(Model model, List<Budget> budgets)
    {
        ImmutableArray<CommitmentLogic> logic =
        [
            .. _system.Case.Units.Select(
                (unit, i) => CommitmentLogic.Given(unit, _system.Horizon, [.. _schedule.Periods.Select(period => period.On[i])])
            ),
        ];
        Linear[][] parts = [.. budgets.Select(budget => budget.Members.Select(member => member.Variable).ToArray())];
        return new Recourse(
            model,
            _set,
            _schedule.Formulation,
            logic,
            HeldReserves.Of(model, _system, _schedule),
            parts,
            HeldReserves.Leeway * _system.Resources.Length
        );
    }
}
