using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Studies;

/// <summary>
/// Benders decomposition of the program with whole investments and fractional commitments. The master chooses sizes, and each day's
/// linear program answers with a cut. Its bound holds for every design whose engines are not excluded.
/// </summary>
internal sealed class SizingMaster : IDisposable
{
    // Higher prices would not be numerically safe.
    private const int MostRaises = 4;
    private const int WarmUpRounds = 24;

    private readonly DesignProblem _problem;
    private readonly Model _model = new();
    private readonly Solver _solver;
    private readonly Size[] _sizes;
    private readonly Linear[] _linked;
    private readonly Linear[] _operation;
    private readonly Linear _investment;
    private readonly IReadOnlyList<RelaxedDay> _days;
    private readonly SearchClock _clock;
    private readonly double[] _most;
    private readonly double[] _nudge;
    private readonly double _unit;

    // For each engine, whether it has at least one unit, at least two, and so on.
    private readonly Dictionary<int, Linear[]> _atLeast = [];
    private int _raises;
    private double _excludedBound = double.PositiveInfinity;

    /// <exception cref="InfeasibleDayException">Nothing that may be built serves some day.</exception>
    public SizingMaster(DesignProblem problem, IReadOnlyList<RelaxedDay> days, SearchClock clock)
    {
        (_problem, _days, _clock, _solver) = (problem, days, clock, new Solver(_model));
        var peak = Math.Max(1, Enum.GetValues<Carrier>().Max(problem.Site.PeakKw));
        var sizes = new List<Size>();
        _investment = _model.CostOf(() =>
            sizes.AddRange(
                problem.Candidates.Select(each => problem.Choose(_model, each, unit: each.Technology is Engine ? 1 : peak))
            )
        );
        (_sizes, _linked) = ([.. sizes], RelaxedDay.Linked(problem, sizes));
        _most = Array.ConvertAll(_linked, _model.Highest);
        _nudge =
        [
            .. RelaxedDay
                .Linked(
                    problem,
                    [.. problem.Candidates.Select(each => new Size(1e-4, each.Technology is Engine ? 1e-4 : 1e-4 * peak))]
                )
                .Select(size => size.Constant),
        ];

        // No day costs less than with all that may be built. Counting in shares of that keeps the cuts well scaled, without which
        // the solver's bounds are not to be trusted.
        var floors = clock.Each(days, day => day.Solve(_most, clock.Cancellation).Objective);
        _unit = Math.Max(1, floors.Sum() + 1e-3 * _model.Highest(_investment)) / 100;
        _operation = [.. floors.Select(floor => _unit * _model.Continuous(floor / _unit))];
        _model.AddCost(1 / _unit * (_investment + Linear.Sum(_operation)));
    }

    /// <summary>No design that is still allowed has a lower objective.</summary>
    public double Bound { get; private set; }

    /// <summary>Nor has any design at all.</summary>
    public double BoundOfAll => Math.Min(Bound, _excludedBound);

    /// <summary>
    /// Gathers cuts on the way to the optimum with fractional investments. Each trial lies between the master's answer and the
    /// trial before, since cuts at the master's own wild first answers teach little.
    /// </summary>
    public void WarmUp(double tolerance)
    {
        var trial = _most;
        for (var round = 0; round < WarmUpRounds && !_clock.SizingIsUp; round++)
        {
            if (_solver.Solve(_clock.Options with { Relaxed = true }).Solution is not { } point)
                return;
            _clock.Report(Bound = _unit * point.Objective);
            trial = [.. trial.Zip(point[_linked], (before, now) => (before + now) / 2)];
            var answers = Answers(trial, point, tolerance).Operation;
            if (round >= WarmUpRounds / 2 && Math.Abs(point[_investment] + answers - Bound) <= tolerance * Bound)
                return;
        }
    }

    /// <summary>Sizes within <paramref name="tolerance"/> of the bound, or the best in time. Null where none are below the cutoff.</summary>
    public Size[]? Next(double tolerance, double cutoff)
    {
        (double Objective, Solution Point, bool Fits)? best = null;
        bool IsClose(double bound) => SolveResult.GapOf(best?.Objective ?? double.PositiveInfinity, bound) <= tolerance;
        do
        {
            var master = _solver.Solve(_clock.Options with { Gap = tolerance / 4 });
            Bound = Math.Max(Bound, master.Status == SolveStatus.Infeasible ? double.PositiveInfinity : _unit * master.Bound);
            _clock.Report(BoundOfAll);
            if (Bound >= cutoff)
                return null;
            if (master.Solution is not { } integers)
                break;

            // With the whole numbers held, the master is a warm linear program, which is far quicker.
            var rows = _model.Rows;
            for (var point = integers; point is not null && !IsClose(point == integers ? Bound : _unit * point.Objective);)
            {
                var (before, (operation, fits)) = (_model.Rows, Answers(point[_linked], point, tolerance));
                if (point[_investment] + operation < (best?.Objective ?? double.PositiveInfinity))
                    best = (point[_investment] + operation, point, fits);
                point =
                    _model.Rows == before || _clock.SizingIsUp
                        ? null
                        : _solver.Solve(_clock.Options with { Relaxed = true, IntegersFrom = integers }).Solution;
            }

            if (_model.Rows > rows)
                continue;

            // A day that would rather buy its own equipment has been asked too little for it.
            if (best is not { Fits: false } || _raises++ >= MostRaises)
                break;
            foreach (var day in _days)
                day.RaisePrices();
            best = null;
        } while (!_clock.SizingIsUp || best is null);

        return best is { Point: var chosen }
            ? [.. _problem.Candidates.Select(each => DesignProblem.Read(each, _sizes[each.Number], chosen))]
            : null;
    }

    /// <summary>From here on, at least one engine has another number of units than in these sizes.</summary>
    public void Exclude(IReadOnlyList<Size> sizes)
    {
        _excludedBound = BoundOfAll;
        Linear changes = 0;
        foreach (var engine in _problem.Candidates.Where(each => each.Technology is Engine))
        {
            var (steps, units) = (AtLeast(engine), (int)(sizes[engine.Number].Built + sizes[engine.Number].Amount).Constant);
            changes += (units > 0 ? 1 - steps[units - 1] : 0) + steps.ElementAtOrDefault(units);
        }

        _model.Require(changes >= 1);
    }

    public void Dispose() => _solver.Dispose();

    private Linear[] AtLeast(Candidate engine)
    {
        if (_atLeast.TryGetValue(engine.Number, out var known))
            return known;
        Linear[] steps = [_sizes[engine.Number].Built, .. Enumerable.Range(1, (int)engine.Most - 1).Select(_ => _model.Binary())];
        foreach (var (fewer, more) in steps.Zip(steps.Skip(1)))
            _model.Require(more <= fewer);
        _model.Require(Linear.Sum(steps.Skip(1)).EqualTo(_sizes[engine.Number].Amount));
        return _atLeast[engine.Number] = steps;
    }

    /// <summary>Solves every day for some sizes, and keeps the cuts that rule out the master's point.</summary>
    private (double Operation, bool Fits) Answers(double[] sizes, Solution point, double tolerance)
    {
        // At a size of 0 many slopes fit, most of them uselessly steep. Just above it only the gentlest does.
        var nudged = sizes.Select((size, i) => Math.Min(_most[i], size + _nudge[i])).ToArray();
        var (answers, total) = (_clock.Each(_days, day => day.Solve(nudged, _clock.Cancellation)), 0.0);
        var negligible = tolerance / 4 * point.Objective / _days.Count + 1e-7;
        foreach (var (answer, operation) in answers.Zip(_operation))
        {
            // A slope that is mere noise is left out, and the most that it could come to is taken off.
            var terms = _linked.Select(
                (size, i) =>
                    Math.Abs(answer.Slopes[i]) * _most[i] < 1e-7 * _unit
                        ? -Math.Abs(answer.Slopes[i]) * _most[i]
                        : answer.Slopes[i] * (size - nudged[i])
            );
            var excess = 1 / _unit * (answer.Objective + Linear.Sum(terms) - operation);
            total += answer.Objective + sizes.Select((size, i) => answer.Slopes[i] * (size - nudged[i])).Sum();
            if (point[excess] > negligible)
                _model.Require(excess <= 0);
        }

        return (total, answers.All(answer => answer.Fits));
    }
}
