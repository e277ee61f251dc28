using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Studies;

/// <summary>
/// One day's linear relaxation, solved again and again for the master's sizes. It may buy more than it is given, at a premium, so
/// it always has an answer, and that answer is never above the true one.
/// </summary>
internal sealed class RelaxedDay : IDisposable
{
    private readonly Model _model = new();
    private readonly Solver _solver;
    private readonly SiteDay _day;
    private readonly List<(Linear Given, Linear Bought, double Price, Row Row)> _links = [];
    private double _premium = 1;

    public RelaxedDay(DesignProblem problem, SiteDay day)
    {
        (_day, _solver) = (day, new Solver(_model));
        Linear Link(Candidate candidate, double most, Size one)
        {
            var (used, given, price) = (
                _model.Continuous(0, most),
                _model.Continuous(0, most),
                3 * problem.Investment(candidate, one).Constant + 0.01
            );
            var bought = _model.Slack(price);
            _links.Add((given, bought, price, _model.RequirePriced(used <= given + bought)));
            return used;
        }

        List<Size> sizes =
        [
            .. problem.Candidates.Select(each => new Size(
                each.Technology is Engine ? Link(each, 1, new(1, 0)) : 1,
                Link(each, DesignProblem.MostAmount(each), new(0, 1))
            )),
        ];
        _model.AddCost(new DayModel(_model, problem, day, sizes, DayMode.Relaxed).Objective);
    }

    /// <summary>What a day needs to know of the sizes, in the order of its links.</summary>
    public static Linear[] Linked(DesignProblem problem, IReadOnlyList<Size> sizes) =>
        [
            .. problem
                .Candidates.Zip(sizes)
                .SelectMany(each =>
                    each.First.Technology is Engine ? [each.Second.Built, each.Second.Amount] : new[] { each.Second.Amount }
                ),
        ];

    /// <summary>The objective, how it changes with each size, and whether the sizes were enough.</summary>
    /// <exception cref="InfeasibleDayException">No sizes would be.</exception>
    public (double Objective, double[] Slopes, bool Fits) Solve(double[] sizes, CancellationToken cancellation)
    {
        var options = new SolveOptions
        {
            Relaxed = true,
            Fixed = [.. _links.Zip(sizes, (link, size) => (link.Given, size))],
            Cancellation = cancellation,
        };
        var solution = _solver.Solve(options).Solution ?? throw new InfeasibleDayException(_day);
        return (
            solution.Objective,
            [.. _links.Select(link => solution.Dual(link.Row))],
            _links.All(link => solution[link.Bought] < 1e-5)
        );
    }

    /// <summary>Tenfold. Earlier cuts still hold, since the answers can only rise.</summary>
    public void RaisePrices()
    {
        foreach (var link in _links)
            _model.AddCost(9 * _premium * link.Price * link.Bought);
        _premium *= 10;
    }

    public void Dispose() => _solver.Dispose();
}

internal sealed class InfeasibleDayException(SiteDay day) : Exception($"{day.Name} cannot be served.")
{
    public SiteDay Day => day;
}
