using GridOps.Optimization;

namespace GridOps.Market;

// The heuristics between the relaxation and branch and bound.
internal sealed partial class CommitmentSearch
{
    // The search near a dive: its limits, its share of the time, and by how much its MIP gap is tighter.
    private const int NeighbourhoodNodes = 100;
    private const int NeighbourhoodIterations = 40_000;
    private const double NeighbourhoodShare = 0.5;
    private const double NeighbourhoodTightening = 2;

    // A dive may take this many times as long as the relaxation. With less time left, an expensive schedule is secured first.
    private const double DiveTime = 10;

    /// <summary>
    /// A first schedule from a dive, and better ones from windows of hours and from the statuses that the dive moved.
    /// </summary>
    private void SearchNear(Solver solver, Solution relaxation)
    {
        var diving = _tight?.Solver ?? solver;
        var dive = new Dive(commitment, relaxation, () => Within(SearchShare) with { StartsFar = IsLarge });
        if (secondsLeft() < DiveTime * (_seconds - secondsLeft()) && dive.RoundUp(diving) is { } expensive)
            Secure(solver, expensive, decided: false);
        if (GapIsMet)
            return;
        if (dive.Run(diving, Target()) is { } rounded)
            Secure(solver, rounded, decided: false);
        if (GapIsMet)
            return;
        if (HasWindows && _best is not null)
            SearchInWindows(solver, relaxation);
        var isBudgeted = HasBudget && _best is not null;
        if (GapIsMet || (HasWindows && isBudgeted))
            return;
        if (isBudgeted && SolveResult.GapOf(BestCost, _bound) >= GoodStart)
            SearchMovedBesideWhole(solver, dive.Settled);
        else
            SearchMoved(solver, dive.Settled);
    }

    /// <summary>Far from its bound, a budget is likely to be used up. It is then spent on the bound while the other core finds the schedule.</summary>
    private void SearchMovedBesideWhole(Solver solver, List<(Linear On, double Value)> settled)
    {
        var near = Near(settled);
        var results = SideBySide.Of(side => side == 0 ? BranchAndBound(near) : SearchWhole(isBudgeted: true, aimsAtTarget: true));
        Raise(results[1].Bound);
        foreach (var found in results.Select(result => result.Solution).OfType<Solution>().OrderBy(each => each.Objective))
        {
            if (found.Objective < BestCost - Tolerance.Solver)
                Secure(solver, found);
        }
    }

    private SolveOptions Near(List<(Linear On, double Value)> settled) =>
        Within(NeighbourhoodShare) with
        {
            Fixed = settled,
            Start = _best?.Solution,
            Gap = gap / NeighbourhoodTightening,
            Nodes = NeighbourhoodNodes,
            Iterations = NeighbourhoodIterations,
            Target = Target(),
        };

    /// <param name="settled">The statuses that the dive never moved. Those that have changed since are free too.</param>
    private void SearchMoved(Solver solver, List<(Linear On, double Value)> settled)
    {
        if (HasWindows && Best is { } best)
            settled = settled.FindAll(status => Math.Round(best[status.On]) == status.Value);
        int rows;
        do
        {
            rows = commitment.Model.Rows;
            var near = BranchAndBound(Near(settled));
            if (near.Solution is not null)
                Secure(solver, near.Solution);
        } while (_best is null && commitment.Model.Rows > rows);
    }
}
