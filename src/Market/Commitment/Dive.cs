using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>
/// Rounds a relaxation to a commitment, one unit at a time. Each step solves both ways of rounding, side by side, and goes on from
/// the cheaper. The statuses that moved on the way are the ones that a better schedule is likely to differ in.
/// </summary>
internal sealed class Dive(CommitmentModel commitment, Solution relaxation, Func<SolveOptions> options)
{
    private const double Whole = 1e-5;
    private const int FirstShortcut = 8;

    private readonly HashSet<int> _moved = [];
    private readonly Linear[] _statuses = [.. commitment.Statuses];

    /// <summary>The statuses that kept one whole value throughout.</summary>
    public List<(Linear, double)> Settled =>
        [.. _statuses.Where((_, index) => !_moved.Contains(index)).Select(on => (on, Math.Round(relaxation[on])))];

    /// <summary>A solution whose statuses are whole, or null if both ways of some step were impossible.</summary>
    /// <param name="target">A cost that is good enough.</param>
    public Solution? Run(Solver solver, double target)
    {
        using var other = new Solver(commitment.Model);
        var solvers = new[] { solver, other };
        var decided = new List<(Linear, double)>();
        var current = relaxation;
        var winner = 0;
        Note(current);
        for (var step = 1; Splits(current) is [var heaviest, .. var rest]; step++)
        {
            // Among many like units a fraction only hops from one to the next. While there is room, rounding up may end that.
            var hasRoom = step >= FirstShortcut && int.IsPow2(step) && current.Objective < (relaxation.Objective + target) / 2;
            if (
                hasRoom
                && RoundUp(solvers[1 - winner], current, solvers[winner].Basis, target) is { } done
                && done.Objective <= target
            )
                return done;

            // The least doubtful units are rounded along, which spares most steps.
            var along = rest.OrderBy(split => split.Doubt)
                .Take(rest.Count / 4)
                .SelectMany(split => split.Level >= 0.4 ? split.Up : split.Down)
                .ToList();
            var basis = solvers[winner].Basis;
            var ways = new[] { heaviest.Up, heaviest.Down }
                .Select(way => (List<(Linear, double)>)[.. decided, .. along, .. way])
                .ToArray();
            var found = Race(solvers, ways, basis, winner, current.Objective);
            if (found.All(solution => solution is null) && along.Count > 0)
                found = Race(
                    solvers,
                    ways = [
                        [.. decided, .. heaviest.Up],
                        [.. decided, .. heaviest.Down],
                    ],
                    basis,
                    -1,
                    current.Objective
                );
            foreach (var solution in found.OfType<Solution>())
                Note(solution);
            winner = found[0] is null || found[1]?.Objective < found[0]!.Objective ? 1 : 0;
            if (found[winner] is not { } next)
                return null;
            current = next;
            decided = ways[winner];
        }

        return current;
    }

    /// <summary>A dear schedule in a few solves: whatever is partly on is put on.</summary>
    public Solution? RoundUp(Solver solver) => RoundUp(solver, relaxation, null, double.PositiveInfinity);

    private Solution? RoundUp(Solver solver, Solution? current, Basis? basis, double cutoff)
    {
        for (; current is not null && Splits(current).Count > 0; basis = null)
            current = solver
                .Solve(
                    options() with
                    {
                        Relaxed = true,
                        Basis = basis,
                        Cutoff = cutoff,
                        Fixed = [.. _statuses.Where(on => current[on] > Whole).Select(on => (on, 1.0))],
                    }
                )
                .Solution;
        return current;
    }

    /// <summary>The dearer way takes the most pivots, so both stop at a cost that is raised until one gets through.</summary>
    private Solution?[] Race(Solver[] solvers, List<(Linear, double)>[] ways, Basis? basis, int holder, double cost)
    {
        var results = new SolveResult?[2];
        for (var rise = 5e-4; ; rise *= 3)
        {
            var limits = options() with
            {
                Relaxed = true,
                Cutoff = rise > 0.1 ? double.PositiveInfinity : cost + rise * Math.Max(1, Math.Abs(cost)),
            };
            SolveResult Try(int way) =>
                results[way] is { Status: not SolveStatus.Limit } ended
                    ? ended
                    : solvers[way]
                        .Solve(limits with { Fixed = ways[way], Basis = results[way] is null && way != holder ? basis : null });
            results = SideBySide.Of(Try);
            if (
                rise > 0.1
                || results.Any(result => result!.Solution is not null)
                || results.All(result => result!.Status != SolveStatus.Limit)
            )
                return [.. results.Select(result => result!.Solution)];
        }
    }

    private void Note(Solution solution) =>
        _moved.UnionWith(
            Enumerable
                .Range(0, _statuses.Length)
                .Where(i => Math.Abs(solution[_statuses[i]] - Math.Round(relaxation[_statuses[i]])) > Whole)
        );

    /// <summary>For each unit that is partly on, the level at which most of that lies. The heaviest comes first.</summary>
    private List<Split> Splits(Solution solution) =>
        [
            .. from logic in commitment.Logic
            let periods = Enumerable
                .Range(1, logic.Horizon.Periods)
                .Select(t => (On: logic.On(t), Value: solution[logic.On(t)]))
                .ToList()
            let levels = periods
                .Where(period => period.Value is > Whole and < 1 - Whole)
                .GroupBy(period => Math.Round(period.Value, 7), period => Math.Min(period.Value, 1 - period.Value))
            let level = levels.MaxBy(each => each.Sum())
            where level is not null
            orderby level.Sum() * logic.Unit.MaxMw.Highest descending
            select new Split(
                level.Key,
                level.First() * Math.Sqrt(logic.Unit.MaxMw.Highest),
                [.. periods.Where(period => period.Value > level.Key - 1e-6).Select(period => (period.On, 1.0))],
                [.. periods.Where(period => period.Value < level.Key + 1e-6).Select(period => (period.On, 0.0))]
            ),
        ];

    private sealed record Split(double Level, double Doubt, List<(Linear, double)> Up, List<(Linear, double)> Down);
}
