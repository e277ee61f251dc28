using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>
/// Finds the cheapest secure commitment. Every model on the way is a relaxation of the written-out one, so every bound holds, and
/// a schedule is kept only once a screening pass has found nothing.
/// </summary>
internal sealed partial class CommitmentSearch(
    CommitmentModel commitment,
    CommitmentOptions options,
    double gap,
    Func<double> secondsLeft
)
{
    // Up to this many units, plain branch and bound is quickest.
    private const int MostUnitsOfSmallSystem = 20;

    // By how much the MIP gap is tighter for the integer variables that are left once the statuses are fixed.
    private const double CompletionTightening = 10;

    // A start within this MIP gap is a good one.
    private const double GoodStart = 5e-3;

    private const double AllTheTime = 1;

    // Branch and bound leaves this share of the time to secure and price what it found.
    private const double SearchShare = 0.9;

    // A solve that took this share of its time was ended by it.
    private const double UsedUp = 0.9;

    // Without a MIP gap, branch and bound gets so many simplex iterations times rows, or under SCIP so many nodes.
    private const double WorkBudget = 1e8;
    private const int NodeBudget = 5000;

    private readonly double _seconds = secondsLeft();
    private (Schedule Schedule, Solution Solution)? _best;
    private double _bound = double.NegativeInfinity;
    private bool _timeRanOut;
    private double _workLeft = WorkBudget;
    private TightRelaxation? _tight;

    public Action<CommitmentProgress>? Progress { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>The solution behind the schedule.</summary>
    public Solution? Best => _best?.Solution;

    public double Bound => _bound;

    private double BestCost => _best?.Solution.Objective ?? double.PositiveInfinity;

    /// <summary>What others add to the model is not laid out by units and periods.</summary>
    private bool IsLarge =>
        commitment.Logic.Length > MostUnitsOfSmallSystem
        && commitment.Additions.Count == 0
        && options.Method != SolveMethod.Extensive;

    /// <summary>The model that branch and bound is given.</summary>
    private Model Searched => _tight?.WithCuts() ?? commitment.Model;

    /// <summary>A robust commitment needs each of its masters solved, and the extensive method is there to check the others.</summary>
    private bool HasBudget => options is { Gap: null, IsRobust: false, Method: not SolveMethod.Extensive };

    private bool GapIsMet =>
        (options.FirstScheduleOnly && _best is not null)
        || SolveResult.GapOf(BestCost, _bound) <= gap * (1 + Tolerance.Solver) + Tolerance.Rounding;

    public (SolveStatus Status, Schedule? Schedule) Run()
    {
        using var solver = new Solver(commitment.Model, options.Solver);
        using var tight = IsLarge ? new TightRelaxation(commitment, () => Within(AllTheTime)) : null;
        _tight = tight;
        if (options.Method != SolveMethod.Extensive)
        {
            // Most of what binds is found on the relaxation, where a round costs a few pivots.
            var relaxation = tight?.SolveSecurely()
                ?? commitment.SolveSecurely(() => solver.Solve(Within(AllTheTime) with { Relaxed = true }), relaxed: true);
            if (relaxation.Solution is null)
                return (relaxation.Status, null);
            Raise(relaxation.Bound);
            SearchNear(solver, relaxation.Solution);
        }

        var aimsAtTarget = true;
        while (!GapIsMet)
        {
            var rows = commitment.Model.Rows;
            var isBudgeted = HasBudget && _best is not null;

            // The root's linear program alone takes about as many iterations as there are rows.
            if (isBudgeted && _workLeft / rows < rows)
                return Finish(SolveStatus.Limit);
            var result = SearchWhole(isBudgeted, aimsAtTarget);
            Raise(result.Bound);
            if (result.Solution is { } found && found.Objective < BestCost - Tolerance.Solver)
                Secure(solver, found);
            var hasGrown = commitment.Model.Rows > rows;
            if (GapIsMet || (result.Status == SolveStatus.Optimal && !hasGrown && _best is not null))
                break;
            if (result.Solution is not null && hasGrown && secondsLeft() > 0)
                continue;

            // HiGHS also stops at the target within a heuristic, whose solution it then drops. That is no limit, so the search goes on.
            var stoppedAtTarget = result.Status == SolveStatus.Limit && aimsAtTarget && !_timeRanOut && options.Nodes is null;
            if (!stoppedAtTarget)
                return Finish(result.Status == SolveStatus.Optimal ? SolveStatus.Failed : result.Status);
            aimsAtTarget = false;
        }

        return Finish(SolveStatus.Optimal);
    }

    /// <summary>Branch and bound on the whole model, from the best schedule.</summary>
    private SolveResult SearchWhole(bool isBudgeted, bool aimsAtTarget)
    {
        var rows = commitment.Model.Rows;
        var iterations = 0L;
        var limits = Within(SearchShare) with
        {
            Start = _best?.Solution,
            StartIsGood = SolveResult.GapOf(BestCost, _bound) < GoodStart,
            Target = aimsAtTarget ? Target() : double.NegativeInfinity,
            Progress = Report,
            Nodes = options.Nodes ?? (isBudgeted ? NodeBudget : null),
            Iterations = isBudgeted ? (long)(_workLeft / rows) : null,
            Work = (done, _) => iterations = done,
        };
        var secondsBefore = secondsLeft();
        var result = BranchAndBound(limits);
        _timeRanOut = secondsBefore - secondsLeft() >= UsedUp * limits.Seconds;
        _workLeft -= (double)Math.Max(iterations, rows) * rows;
        return result;
    }

    /// <summary>
    /// Keeps a solution's commitment, redispatches it until it is secure, and keeps the result if it is the best so far.
    /// </summary>
    private void Secure(Solver solver, Solution found, bool decided = true)
    {
        var statuses = commitment.Statuses.Select(on => (on, Math.Round(found[on]))).ToList();
        var secured = commitment.SolveSecurely(() =>
        {
            // New outage states may bring integer variables of their own.
            if (!decided || !commitment.Model.IsDecidedBy(found))
            {
                var completed = solver.Solve(Within(SearchShare) with { Fixed = statuses, Gap = gap / CompletionTightening });
                if (completed.Solution is null)
                    return completed;
                found = completed.Solution;
                decided = true;
            }

            return solver.Solve(Within(AllTheTime) with { Relaxed = true, IntegersFrom = found });
        });
        if (secured.Solution is { } solution && solution.Objective < BestCost)
            _best = (commitment.Read(solution), solution);
        Report(BestCost, _bound);
    }

    private SolveResult BranchAndBound(SolveOptions limits)
    {
        using var solver = new Solver(Searched, options.Solver);
        return solver.Solve(limits);
    }

    private (SolveStatus, Schedule?) Finish(SolveStatus status)
    {
        if (_best is not var (schedule, solution))
            return (status, null);
        var unproven = _timeRanOut || secondsLeft() <= 0 ? ScheduleStatus.TimeLimit : ScheduleStatus.Feasible;
        var distance = Math.Max(0, solution.Objective - _bound);
        return (
            status,
            schedule with
            {
                Status = status == SolveStatus.Optimal ? ScheduleStatus.Optimal : unproven,
                Gap = Math.Min(1, SolveResult.GapOf(solution.Objective, _bound)),
                Bound = double.IsFinite(distance) ? schedule.TotalCost - distance : 0,
            }
        );
    }

    private SolveOptions Within(double share) =>
        new()
        {
            Gap = gap,
            Seconds = Math.Max(0, share * secondsLeft()),
            Degenerate = commitment.IsDegenerate,
            Cancellation = Cancellation,
        };

    /// <summary>A cost that is within the MIP gap of the bound.</summary>
    private double Target()
    {
        if (!double.IsFinite(_bound))
            return double.NegativeInfinity;
        var scale = _bound < 0 ? 1 + gap : 1;
        return _bound + gap * Math.Abs(_bound) / scale;
    }

    private void Raise(double bound)
    {
        _bound = Math.Max(_bound, bound);
        Report(BestCost, _bound);
    }

    private void Report(double cost, double bound) =>
        Progress?.Invoke(new CommitmentProgress(Math.Min(cost, BestCost), Math.Max(bound, _bound)));
}
