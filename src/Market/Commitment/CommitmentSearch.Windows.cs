using GridOps.Optimization;

namespace GridOps.Market;

// A large system's schedule is improved in windows of hours, two at a time.
internal sealed partial class CommitmentSearch
{
    // Sweeps are made until one gains less than this share of what the MIP gap still lacks, and fewer within a budget.
    private const int MostSweeps = 6;
    private const int BudgetedSweeps = 2;
    private const double LeastProgress = 0.2;

    private bool HasWindows => IsLarge && HourWindows.Fit(commitment.System.Horizon);

    private bool GoesOn => !GapIsMet && secondsLeft() >= (1 - SearchShare) * _seconds;

    private void SearchInWindows(Solver solver, Solution relaxation)
    {
        var windows = new HourWindows(commitment, relaxation, () => Within(NeighbourhoodShare));
        for (var sweep = 0; sweep < (HasBudget ? BudgetedSweeps : MostSweeps); sweep++)
        {
            var before = BestCost;
            foreach (var pair in windows.Pairs(sweep).TakeWhile(_ => GoesOn))
                ImproveInPair(solver, windows, pair);
            if (sweep > 0 && before - BestCost < LeastProgress * (BestCost - Target()))
                break;
        }
    }

    /// <summary>Windows that do not touch are tried together first.</summary>
    private void ImproveInPair(Solver solver, HourWindows windows, List<HourWindow> pair)
    {
        var from = Best!;
        var whole = Searched;
        var changes = SideBySide.Of(side => side < pair.Count ? windows.Improve(whole, from, pair[side]) : null);
        if (changes is [{ } one, { } other] && !pair[0].Touches(pair[1]))
            Secure(solver, other(one(from)));
        var singly = changes.OfType<Func<Solution, Solution>>().Select(change => change(from));
        foreach (var found in singly.OrderBy(each => each.Objective))
        {
            if (found.Objective < BestCost - Tolerance.Solver)
                Secure(solver, found);
        }
    }
}
