namespace GridOps.Optimization;

/// <summary>
/// A bound on the highest optimum that a linear program has over its budgets: the worst cost of the best rule under which each
/// variable is a linear function of its own step's uncertain ones. Finding that rule is one linear program, whose rows are generated.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class AffinePolicy
{
    private const double Tolerance = 1e-5;

    private readonly Model _primal;
    private readonly Model _policy = new();
    private readonly bool _byTotal;
    private readonly ILookup<int, Budget> _budgets;
    private readonly Dictionary<int, Uncertain[]> _members;
    private readonly Dictionary<int, (int Step, int Place)> _uncertain;
    private readonly (Linear Base, Linear[] Slopes)[] _rule;

    /// <param name="byTotal">Whether variables see only the total size of what has moved, which is far smaller and a little weaker.</param>
    public AffinePolicy(Model primal, IReadOnlyList<Budget> budgets, bool byTotal)
    {
        (_primal, _byTotal, _budgets) = (primal, byTotal, budgets.ToLookup(budget => budget.Step));
        _members = _budgets.ToDictionary(step => step.Key, step => step.SelectMany(budget => budget.Members).ToArray());
        _uncertain = _members
            .SelectMany(step => step.Value.Select((member, place) => (member.Column, Key: (step.Key, place))))
            .ToDictionary();
        _rule =
        [
            .. Enumerable
                .Range(0, primal.Columns)
                .Select(column =>
                    _uncertain.ContainsKey(column) ? default
                    : primal.Lower[column] == primal.Upper[column] ? (primal.Lower[column], [])
                    : (
                        _policy.Continuous(primal.Lower[column], primal.Upper[column]),
                        Enumerable.Range(0, Width(StepOf(column))).Select(_ => _policy.Free()).ToArray()
                    )
                ),
        ];
    }

    /// <summary>Infinite where no such rule keeps every constraint, or time ran out.</summary>
    public double Bound(Func<SolveOptions> options)
    {
        var sides = new List<(Term[] Terms, double Most)>();
        foreach (var column in Enumerable.Range(0, _primal.Columns).Where(column => _rule[column].Slopes is { Length: > 0 }))
        {
            if (double.IsFinite(_primal.Upper[column]))
                Require([new(column, 1)], _primal.Upper[column]);
            if (double.IsFinite(_primal.Lower[column]))
                Require([new(column, -1)], -_primal.Lower[column]);
        }

        for (var row = 0; row < _primal.Rows; row++)
        {
            Term[] terms =
            [
                .. Enumerable
                    .Range(_primal.RowStart[row], _primal.RowStart[row + 1] - _primal.RowStart[row])
                    .Select(at => new Term(_primal.EntryColumn[at], _primal.EntryValue[at])),
            ];
            if (_primal.RowLower[row] == _primal.RowUpper[row])
                RequireEqual(terms, _primal.RowLower[row]);
            else
                sides.AddRange(
                    [
                        (terms, _primal.RowUpper[row]),
                        ([.. terms.Select(term => term with { Coefficient = -term.Coefficient })], -_primal.RowLower[row]),
                    ]
                );
        }

        sides.RemoveAll(side => double.IsInfinity(side.Most));
        _policy.AddCost(
            _primal.Offset
                + Worst([.. _primal.Cost.Select((cost, column) => new Term(column, cost)).Where(term => term.Coefficient != 0)])
        );
        using var solver = new Solver(_policy);
        while (solver.Solve(options() with { Relaxed = true, Degenerate = true }).Solution is { } rule)
        {
            var broken = sides.ToLookup(side => Worst(side.Terms, rule) > side.Most + Tolerance);
            if (!broken.Contains(true))
                return rule.Objective;
            foreach (var (terms, most) in broken[true])
                Require(terms, most);
            sides = [.. broken[false]];
        }

        return double.PositiveInfinity;
    }

    private int StepOf(int column) =>
        _uncertain.TryGetValue(column, out var known) ? known.Step : _primal.ColumnLabels[column].Step;

    private int Width(int step) =>
        !_members.TryGetValue(step, out var members) ? 0
        : _byTotal ? 1
        : members.Length;

    private void Require(Term[] terms, double most) => _policy.Require(Worst(terms) <= most);

    private void RequireEqual(Term[] terms, double value)
    {
        _policy.Require(Base(terms).EqualTo(value));
        foreach (var slope in Responses(terms).SelectMany(response => response.Slopes))
            _policy.Require(slope.EqualTo(0));
    }

    private Linear Base(Term[] terms) => Linear.Sum(terms.Select(term => term.Coefficient * _rule[term.Column].Base));

    /// <summary>For each budget, how a row moves with each member. Where it moves only with a step's total, that is a budget of one.</summary>
    private IEnumerable<(double Total, Linear[] Slopes)> Responses(Term[] terms)
    {
        foreach (var step in terms.GroupBy(term => StepOf(term.Column)).Where(step => _members.ContainsKey(step.Key)))
        {
            var (members, direct) = (
                _members[step.Key],
                step.Where(term => _uncertain.ContainsKey(term.Column))
                    .ToDictionary(term => _uncertain[term.Column].Place, term => term.Coefficient)
            );
            var moving = step.Where(term => _rule[term.Column].Slopes is { Length: > 0 }).ToList();
            Linear Slope(int place) => Linear.Sum(moving.Select(term => term.Coefficient * _rule[term.Column].Slopes[place]));
            if (_byTotal && direct.Count == 0)
            {
                yield return (
                    1,
                    [
                        _budgets[step.Key]
                            .Sum(budget => Budget.Most(budget.Total, [.. budget.Members.Select(member => member.Size)]))
                            * Slope(0),
                    ]
                );
                continue;
            }

            var (first, shared) = (0, _byTotal ? Slope(0) : 0);
            foreach (var budget in _budgets[step.Key])
            {
                yield return (
                    budget.Total,
                    [
                        .. Enumerable
                            .Range(first, budget.Members.Count)
                            .Select(place =>
                                members[place].Size * (_byTotal ? shared : Slope(place)) + direct.GetValueOrDefault(place)
                            ),
                    ]
                );
                first += budget.Members.Count;
            }
        }
    }

    private double Worst(Term[] terms, Solution rule) =>
        rule[Base(terms)] + Responses(terms).Sum(response => Budget.Most(response.Total, rule[response.Slopes]));

    /// <summary>No less than the row's highest value, by the dual of spending each budget.</summary>
    private Linear Worst(Term[] terms)
    {
        var parts = new List<Linear> { Base(terms) };
        foreach (var (total, slopes) in Responses(terms))
        {
            var threshold = total < slopes.Length ? _policy.Continuous() : 0;
            parts.Add(total * threshold);
            foreach (var slope in slopes)
            {
                parts.Add(_policy.Continuous());
                _policy.Require(threshold + parts[^1] >= slope);
            }
        }

        return Linear.Sum(parts);
    }
}
