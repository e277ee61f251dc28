using GridOps.Optimization;

namespace GridOps.Market;

// A large system's schedule is improved in windows of hours, two at a time, while branch and bound raises its bound beside them.
internal sealed partial class CommitmentSearch
{
    // Up to this many units, branch and bound is quicker than windows.
    private const int MostUnitsWithoutWindows = 20;

    private const int Sweeps = 2;

    // The search beside the windows is there for the cuts of its root. A longer one starts again from their schedule.
    private const int ProofNodes = 30;

    // Its root takes about as long as this many pairs of windows, and each later pair as long as so many rounds of its cuts.
    private const int PairsDuringRoot = 2;
    private const int RisesPerPair = 2;

    /// <summary>What others add to the model is not laid out by periods.</summary>
    private bool HasWindows =>
        commitment.Logic.Length > MostUnitsWithoutWindows
        && commitment.Additions.Count == 0
        && HourWindows.Fit(commitment.System.Horizon);

    private bool GoesOn => !GapIsMet && secondsLeft() >= (1 - SearchShare) * _seconds;

    private void SearchInWindows(Solver solver, Solution relaxation)
    {
        var windows = new HourWindows(commitment, relaxation, () => Within(NeighbourhoodShare));
        var isProving = !HasBudget && options is { Nodes: null, Solver: SolverKind.Highs };
        var limits = Within(SearchShare) with { Start = Best, StartIsGood = true, Nodes = ProofNodes };
        using var proof = isProving ? new BoundSearch(commitment.Model, limits) : null;
        var rises = -PairsDuringRoot * RisesPerPair;
        foreach (var pair in Enumerable.Range(0, Sweeps).SelectMany(windows.Pairs).TakeWhile(_ => GoesOn))
        {
            ImproveInPair(solver, windows, pair);
            rises += RisesPerPair;
            if (!GapIsMet && rises > 0 && proof?.BoundAfter(rises) is { } bound)
                Raise(bound);
        }

        if (proof is null)
            return;
        rises = Math.Max(0, rises);
        while (!GapIsMet && proof.BoundAfter(rises + 1) is { } bound)
        {
            Raise(bound);
            rises++;
        }

        if (GapIsMet)
            return;
        Raise(proof.Result.Bound);
        if (proof.Result.Solution is { } found && found.Objective < BestCost - Tolerance.Solver)
            Secure(solver, found);
    }

    /// <summary>Windows that do not touch are tried together first.</summary>
    private void ImproveInPair(Solver solver, HourWindows windows, List<HourWindow> pair)
    {
        var from = Best!;
        var changes = SideBySide.Of(side => side < pair.Count ? windows.Improve(from, pair[side]) : null);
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
