using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>
/// Rounds a relaxation to a commitment, one unit at a time. Each step solves both ways of rounding, side by side, and goes on from
/// the cheaper. The statuses that moved on the way are the ones that a better schedule is likely to differ in.
/// </summary>
internal sealed class Dive(CommitmentModel commitment, Solution relaxation, Func<SolveOptions> options)
{
    // A status this close to 0 or 1 is integer.
    private const double Integrality = 1e-5;

    // Fractional statuses that agree to this many decimals are one level.
    private const int LevelDecimals = 7;

    // The first step at which rounding everything up is tried.
    private const int FirstShortcut = 8;

    // One in this many of the other fractional units is rounded along with the heaviest, and up from this level.
    private const int AlongOneIn = 4;
    private const double RoundsUpFrom = 0.4;

    // A race's cutoff, as a share above the present cost: at first, its growth, and where it is given up.
    private const double FirstRise = 5e-4;
    private const double RiseGrowth = 3;
    private const double LargestRise = 0.1;

    private const int NoHolder = -1;

    private readonly HashSet<int> _moved = [];
    private readonly Linear[] _statuses = [.. commitment.Statuses];

    /// <summary>The statuses that kept one integer value throughout.</summary>
    public List<(Linear, double)> Settled =>
        [.. _statuses.Where((_, index) => !_moved.Contains(index)).Select(on => (on, Math.Round(relaxation[on])))];

    /// <summary>A solution whose statuses are integer, or null if both ways of some step were impossible.</summary>
    /// <param name="target">A cost that is good enough.</param>
    public Solution? Run(Solver solver, double target)
    {
        using var other = solver.Twin();
        var solvers = new[] { solver, other };
        var decided = new List<(Linear, double)>();
        var current = relaxation;
        var winner = 0;
        Note(current);
        for (var step = 1; ; step++)
        {
            if (Splits(current) is not [var heaviest, .. var rest])
                return current;

            // Among many like units a fraction only hops from one to the next. While there is room, rounding up may end that.
            var hasRoom = step >= FirstShortcut && int.IsPow2(step) && current.Objective < (relaxation.Objective + target) / 2;
            var shortcut = hasRoom ? RoundUp(solvers[1 - winner], current, solvers[winner].Basis, target) : null;
            if (shortcut?.Objective <= target)
                return shortcut;

            var along = RoundLeastDoubtful(rest);
            var basis = solvers[winner].Basis;
            var ways = BothWays([.. decided, .. along], heaviest);
            var found = Race(solvers, ways, basis, winner, current.Objective);
            if (found.All(solution => solution is null) && along.Count > 0)
            {
                ways = BothWays(decided, heaviest);
                found = Race(solvers, ways, basis, NoHolder, current.Objective);
            }

            foreach (var solution in found.OfType<Solution>())
                Note(solution);
            var downWins = found[0] is null || found[1]?.Objective < found[0]!.Objective;
            winner = downWins ? 1 : 0;
            if (found[winner] is not { } next)
                return null;
            current = next;
            decided = ways[winner];
        }
    }

    /// <summary>An expensive schedule in a few solves: whatever is partly on is put on.</summary>
    public Solution? RoundUp(Solver solver) => RoundUp(solver, relaxation, null, double.PositiveInfinity);

    /// <summary>Rounding these along with the heaviest spares most steps.</summary>
    private static List<(Linear, double)> RoundLeastDoubtful(List<Split> splits) =>
        splits
            .OrderBy(split => split.Doubt)
            .Take(splits.Count / AlongOneIn)
            .SelectMany(split => split.Level >= RoundsUpFrom ? split.Up : split.Down)
            .ToList();

    private static List<(Linear, double)>[] BothWays(List<(Linear, double)> decided, Split split) =>
        [
            [.. decided, .. split.Up],
            [.. decided, .. split.Down],
        ];

    private Solution? RoundUp(Solver solver, Solution? current, Basis? basis, double cutoff)
    {
        while (current is not null && Splits(current).Count > 0)
        {
            var limits = options() with
            {
                Relaxed = true,
                Basis = basis,
                Cutoff = cutoff,
                Fixed = [.. _statuses.Where(on => current[on] > Integrality).Select(on => (on, 1.0))],
            };
            current = solver.Solve(limits).Solution;
            basis = null;
        }
        return current;
    }

    /// <summary>
    /// The more expensive way takes the most pivots, so both stop at a cost that is raised until one gets through.
    /// </summary>
    private Solution?[] Race(Solver[] solvers, List<(Linear, double)>[] ways, Basis? basis, int holder, double cost)
    {
        var results = new SolveResult?[2];
        for (var rise = FirstRise; ; rise *= RiseGrowth)
        {
            var isUncut = rise > LargestRise;
            var limits = options() with
            {
                Relaxed = true,
                Cutoff = isUncut ? double.PositiveInfinity : cost + rise * Math.Max(1, Math.Abs(cost)),
            };
            SolveResult Try(int way)
            {
                if (results[way] is { Status: not SolveStatus.Limit } ended)
                    return ended;
                var needsBasis = results[way] is null && way != holder;
                return solvers[way].Solve(limits with { Fixed = ways[way], Basis = needsBasis ? basis : null });
            }
            results = SideBySide.Of(Try);
            if (
                isUncut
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
                .Where(i => Math.Abs(solution[_statuses[i]] - Math.Round(relaxation[_statuses[i]])) > Integrality)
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
                .Where(period => period.Value is > Integrality and < 1 - Integrality)
                .GroupBy(period => Math.Round(period.Value, LevelDecimals), period => Math.Min(period.Value, 1 - period.Value))
            let level = levels.MaxBy(each => each.Sum())
            where level is not null
            orderby level.Sum() * logic.Unit.MaxMw.Highest descending
            select new Split(
                level.Key,
                level.First() * Math.Sqrt(logic.Unit.MaxMw.Highest),
                [.. periods.Where(period => period.Value > level.Key - Tolerance.Solver).Select(period => (period.On, 1.0))],
                [.. periods.Where(period => period.Value < level.Key + Tolerance.Solver).Select(period => (period.On, 0.0))]
            ),
        ];

    private sealed record Split(double Level, double Doubt, List<(Linear, double)> Up, List<(Linear, double)> Down);
}
