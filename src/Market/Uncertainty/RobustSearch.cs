using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>
/// The two-stage commitment of Hao et al. 2022, eq. 22, by column-and-constraint generation. The master's bound is a lower one for
/// the whole, and a schedule's first stage with a bound on its second is an upper one.
/// </summary>
/// <param name="build">Makes the deterministic model of a system.</param>
internal sealed class RobustSearch(
    PowerSystem system,
    Formulation formulation,
    Func<PowerSystem, CommitmentModel> build,
    CommitmentOptions options,
    double gap,
    Func<double> secondsLeft,
    CancellationToken cancellation
)
{
    private const int MostRounds = 200,
        AdversaryNodes = 5000;

    // Shares of the MIP gap: for the master at first, and for a scenario that is not worth another round.
    private const double MasterShare = 0.7,
        Negligible = 0.1;

    // A master that is solved again gets this share of the gap that there is room for.
    private const double Tightening = 0.8;

    // Added to a MIP gap, so that one of 0 can be met.
    private const double GapTolerance = 1e-7;

    // The forecast weighs half the MIP gap in the master's objective, and no more than half of this.
    private const double WidestWeightedGap = 0.01;

    // One part in so many of the time is kept for the adversary, and each of its solves takes this share of what is left.
    private const double PartsOfTime = 3;
    private const double AdversaryShare = 0.8;

    // The heuristic leaves this multiple of that part, since the master follows it too.
    private const double HeuristicLeaves = 1.5;

    private readonly UncertaintySet _set = new(system, formulation, options.LoadBudget, options.WindBudget);
    private readonly List<double[][]> _scenarios = [];
    private Candidate? _best;
    private double _lower = double.NegativeInfinity;

    public Action<CommitmentProgress>? Progress { get; init; }

    private bool IsHeuristic => options.Method == SolveMethod.HbmoBfa;

    public (SolveStatus Status, Schedule? Schedule) Run()
    {
        _scenarios.Add(_set.Heaviest);
        var masterGap = MasterShare * gap;
        for (var round = 1; round <= MostRounds; round++)
        {
            var (status, candidate, masterReached) = Round(masterGap, out var grown);
            if (candidate is null && _best is null)
                return (status, null);
            if (candidate is null)
                break;
            if (_best is null || candidate.Upper < _best.Upper || (double.IsInfinity(_best.Upper) && !grown))
                _best = candidate;
            Progress?.Invoke(new CommitmentProgress(_best.Upper, _lower) { Round = round });
            if (IsClosed(_best.Upper) || status != SolveStatus.Optimal)
                break;
            if (grown)
                continue;

            // The adversary has nothing more, so only a closer master can help, and only if the adversary's bound is close.
            var room = gap - SolveResult.GapOf(candidate.Upper, candidate.Found);
            if (IsHeuristic || room < Negligible * gap || masterGap < Negligible * gap || masterReached == 0)
                break;
            masterGap = Tightening * Math.Min(room, masterReached);
        }

        return Finish(_best!);
    }

    private bool IsClosed(double upper) => SolveResult.GapOf(upper, _lower) <= gap + GapTolerance;

    private SolveOptions Within(double share) =>
        new() { Seconds = Math.Max(0, share * secondsLeft()), Cancellation = cancellation };

    private (CommitmentModel Model, RobustMaster Master) Master(PowerSystem seen)
    {
        var model = build(seen);
        var master = new RobustMaster(model, _set, _scenarios, Math.Min(gap, WidestWeightedGap) / 2);
        model.Additions.Add(master);
        return (model, master);
    }

    private (SolveStatus Status, Candidate? Candidate, double MasterGap) Round(double masterGap, out bool grown)
    {
        grown = false;
        var reserved = double.IsFinite(secondsLeft()) ? secondsLeft() / PartsOfTime : 0;
        var seen = system;
        if (IsHeuristic)
        {
            using var bees = new HoneyBees(
                Master(system).Model,
                options.Seed,
                () => secondsLeft() - HeuristicLeaves * reserved,
                cancellation
            );
            var (statuses, relaxed) = bees.Run();
            if (relaxed.Solution is null)
                return (relaxed.Status, null, 0);
            seen = system.Committed(statuses);
            _lower = Math.Max(_lower, relaxed.Bound);
        }

        var (model, master) = Master(seen);
        var search = new CommitmentSearch(model, options, masterGap, () => secondsLeft() - reserved)
        {
            Cancellation = cancellation,
        };
        var (status, schedule) = search.Run();
        if (schedule is null && IsHeuristic && status == SolveStatus.Infeasible)
            throw new NoScheduleException("hbmo-bfa found no feasible commitment. Try another --seed, or leave out --method.");
        if (schedule is null)
            return (status, null, 0);
        if (!IsHeuristic)
            _lower = Math.Max(_lower, search.Bound);

        var (first, allowed) = master.Costs(search.Best!);
        using var adversary = new Adversary(system, _set, schedule, () => Within(AdversaryShare));
        foreach (var start in _scenarios)
            adversary.Climb(start);
        if (double.IsInfinity(adversary.Worst.Cost))
            return (secondsLeft() <= reserved ? SolveStatus.Limit : SolveStatus.Failed, null, 0);

        var forecast = search.Best![master.Forecast];
        var tolerance = (Negligible * gap + GapTolerance) * Math.Abs(first + allowed);
        bool IsNew() => adversary.Worst.Cost > allowed + tolerance && !IsKnown(adversary.Worst.Scenario);
        var upper = IsNew() ? double.PositiveInfinity : ProveUpperBound(adversary, first, forecast, tolerance);

        // The proof may itself have found a worse scenario.
        grown = IsNew();
        if (grown)
            _scenarios.Add(adversary.Worst.Scenario);
        var candidate = new Candidate(schedule, adversary.Worst.Scenario, first + adversary.Worst.Cost, upper);
        return (status, candidate, SolveResult.GapOf(search.Best!.Objective, search.Bound));
    }

    private bool IsKnown(double[][] scenario) =>
        _scenarios.Exists(known => known.Zip(scenario).All(group => group.First.SequenceEqual(group.Second)));

    /// <summary>A total cost that no scenario exceeds, from ever slower bounds until one is close enough.</summary>
    private double ProveUpperBound(Adversary adversary, double firstStage, double forecast, double tolerance)
    {
        var upper = double.PositiveInfinity;
        foreach (var bound in adversary.Bounds(options.Solver, AdversaryNodes, Negligible * gap))
        {
            upper = Math.Min(upper, firstStage + Math.Max(forecast, Math.Max(bound, adversary.Worst.Cost)));
            if (IsClosed(upper) || bound <= adversary.Worst.Cost + tolerance)
                break;
        }

        return upper;
    }

    /// <summary>The forecast is dispatched at least cost under the first stage, which also gives its prices.</summary>
    private (SolveStatus, Schedule?) Finish(Candidate best)
    {
        var model = build(system.Committed((unit, t) => best.Schedule.Periods[t].On[unit]));
        HeldReserves.Keep(model, best.Schedule);
        var search = new CommitmentSearch(model, options, Negligible * gap, () => double.PositiveInfinity)
        {
            Cancellation = cancellation,
        };
        if (search.Run().Schedule is not { } schedule)
            return (SolveStatus.Failed, null);

        var forecast = search.Best!.Objective;
        schedule = schedule with
        {
            WorstCase = new WorstCase(Math.Max(0, best.Found - forecast), _set.Describe(best.Scenario)),
            Rows = best.Schedule.Rows,
        };
        return (
            SolveStatus.Optimal,
            schedule with
            {
                Status = StatusOf(best),
                Gap = Math.Min(1, SolveResult.GapOf(best.Upper, _lower)),
                Bound = schedule.TotalCost - Math.Max(0, Math.Max(best.Found, forecast) - _lower),
            }
        );
    }

    private ScheduleStatus StatusOf(Candidate best)
    {
        if (IsClosed(best.Upper))
            return ScheduleStatus.Optimal;
        var timeRanOut = double.IsFinite(secondsLeft()) && secondsLeft() <= options.TimeLimitSeconds / PartsOfTime;
        return timeRanOut ? ScheduleStatus.TimeLimit : ScheduleStatus.Feasible;
    }

    /// <summary>A first stage, with its total cost in the worst scenario found, and a total that none exceeds.</summary>
    private sealed record Candidate(Schedule Schedule, double[][] Scenario, double Found, double Upper);
}
