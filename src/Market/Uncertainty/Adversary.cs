using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>Looks for the scenario in which a schedule's second stage is dearest, and for proof that there is none dearer.</summary>
internal sealed class Adversary : IDisposable
{
    // The price, in lost load, at which a deviation may be refused. A scenario that cannot be served is then merely dear.
    private const double Refusal = 2;
    private const int MostClimbs = 20;

    // Above these sizes a proof is not tried: shift factors written out, and variables times uncertain ones in a period.
    private const long MostFactors = 5_000_000,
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
        _parts =
        [
            .. budgets.Select(budget =>
                budget
                    .Members.Select(member =>
                    {
                        var asked = _model.Continuous(0, 1);
                        return (
                            asked,
                            _model.RequirePriced(
                                (member.Variable + _model.Slack(Price * member.Size) - _model.Slack(Price * member.Size)).EqualTo(
                                    asked
                                )
                            )
                        );
                    })
                    .ToArray()
            ),
        ];
        _limits = [.. Day(_model, budgets).Steps.Select(step => new StepSecurity(step, outages: false, wholeStarts: false))];
    }

    /// <summary>The dearest scenario so far, and the cost of its second stage.</summary>
    public (double[][] Scenario, double Cost) Worst { get; private set; } = ([], double.NegativeInfinity);

    private double Price => Refusal * _system.Case.LoadShedCost * _system.Horizon.PeriodHours;

    public void Dispose() => _solver.Dispose();

    /// <summary>Spends the budgets where prices are highest, again and again, until the cost stops rising.</summary>
    public void Climb(double[][] scenario)
    {
        for (var (step, last) = (0, double.NegativeInfinity); step < MostClimbs; step++)
        {
            var asked = _parts
                .Zip(scenario)
                .SelectMany(group => group.First.Zip(group.Second, (part, value) => (part.Asked, value)))
                .ToList();
            if (
                _limits.SolveSecurely(() => _solver.Solve(_options() with { Relaxed = true, Fixed = asked })).Solution
                    is not { } solution
                || solution.Objective <= last + 1e-6
            )
                return;
            last = solution.Objective;
            if (last > Worst.Cost)
                Worst = (scenario, last);
            scenario =
            [
                .. _parts.Zip(
                    _set.Groups,
                    (parts, group) => Budget.Spend(group.Budget, [.. parts.Select(part => solution.Dual(part.Row) + 1e-9)])
                ),
            ];
        }
    }

    /// <summary>Bounds on the second stage's cost in any scenario, from the quickest to the exact one, which may also find a worse scenario.</summary>
    public IEnumerable<double> Bounds(SolverKind kind, int nodes, double gap)
    {
        var source = _system.Case;
        var model = new Model();
        if ((long)source.Lines.Length * source.Buses.Length * source.Horizon.Periods > MostFactors)
            yield break;
        var budgets = Budgets(model);
        foreach (var step in Day(model, budgets).Steps)
        {
            var limits = new FlowLimits(step, inline: true);
            foreach (
                var line in Enumerable
                    .Range(0, source.Lines.Length)
                    .Where(line => double.IsFinite(source.Lines[line].Rating(step.Moment.Period, afterOutage: false)))
            )
                limits.Add(new Limit(Outage.None, line), null);
        }

        yield return new AffinePolicy(model, budgets, byTotal: true).Bound(_options);
        if ((long)model.Columns * budgets.Sum(budget => budget.Members.Count) / source.Horizon.Periods > MostSlopes)
            yield break;
        yield return new AffinePolicy(model, budgets, byTotal: false).Bound(_options);
        var (scenario, bound) = WorstVertex.Find(model, budgets, Price, _options() with { Nodes = nodes, Gap = gap }, kind);
        if (scenario is not null)
            Climb(scenario);
        yield return bound;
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
