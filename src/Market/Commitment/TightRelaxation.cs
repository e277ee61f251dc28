using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>
/// The linear relaxation of a large SCUC, made small by leaving out idle units until the prices ask for them, and tight by
/// <see cref="CapacityCuts"/>. The cuts stay out of the model itself, where they could take a part of the LMPs.
/// </summary>
internal sealed class TightRelaxation : IConstraintSource, IDisposable
{
    // Cuts are sought for at most so many rounds, and while a round raises the cost by this share of the MIP gap.
    private const int MostCutRounds = 8;
    private const double LeastRise = 0.05;

    // Units are woken while all of them could save this share of the MIP gap: the best, and at most one in so many.
    private const double LeastSaving = 0.02;
    private const int WokenOneIn = 5;
    private const int FewestWoken = 4;

    private readonly CommitmentModel _commitment;
    private readonly Func<SolveOptions> _options;
    private readonly ModelMirror _withCuts;
    private readonly List<SleepingBlock> _asleep;
    private ModelMirror _awake;
    private Basis? _carried;
    private List<SleepingBlock> _wanted = [];
    private int _cutRounds;
    private double _lastCost = double.NegativeInfinity;

    public TightRelaxation(CommitmentModel commitment, Func<SolveOptions> options)
    {
        _commitment = commitment;
        _options = options;
        _withCuts = new ModelMirror(commitment.Model, new HashSet<int>());
        _asleep = IdleUnits.Of(commitment);
        _awake = MirrorOfAwake();
        Solver = new Solver(_awake.Follow()) { Mirror = _awake };
    }

    /// <summary>Solves linear programs with the units that are awake.</summary>
    public Solver Solver { get; private set; }

    /// <summary>A bound of the whole model: the relaxation's cost, less all that the idle units could save.</summary>
    public double Bound { get; private set; } = double.NegativeInfinity;

    /// <summary>The whole model as it stands, with the cuts.</summary>
    public Model WithCuts() => _withCuts.Follow();

    public SolveResult SolveSecurely()
    {
        var result = _commitment.Security.SolveSecurely(Solve, relaxed: true, [this]);
        return result with { Bound = Bound };
    }

    public bool AddViolated(Solution solution, bool relaxed)
    {
        var isCut = AddCuts(solution);
        if (_wanted.Count == 0)
            return isCut;
        Wake(_wanted);

        // The woken units lower the cost, so the next round cannot tell what the cuts gained.
        _lastCost = double.NegativeInfinity;
        return true;
    }

    public void Dispose()
    {
        Solver.Dispose();
        _asleep.ForEach(block => block.Dispose());
    }

    private SolveResult Solve()
    {
        WithCuts();
        _awake.Follow();
        var result = Solver.Solve(_options() with { Relaxed = true, Basis = _carried, StartsFar = true });
        _carried = null;
        if (result.Status == SolveStatus.Infeasible && _asleep.Count > 0)
        {
            Wake([.. _asleep]);
            return Solve();
        }

        if (result.Solution is { } solution)
            PriceIdleUnits(solution);
        return result;
    }

    private void PriceIdleUnits(Solution solution)
    {
        var reducedCosts = WithCuts().ReducedCosts(solution);
        var options = _options();
        var savings = SideBySide.Each(_asleep, block => block.Saving(reducedCosts, options));
        Bound = Math.Max(Bound, solution.Objective - savings.Sum());
        var isWorthIt = savings.Sum() > LeastSaving * options.Gap * Math.Abs(solution.Objective);
        _wanted =
        [
            .. _asleep
                .Zip(savings)
                .Where(each => isWorthIt && each.Second > Tolerance.Solver)
                .OrderByDescending(each => each.Second)
                .Take(Math.Max(FewestWoken, _asleep.Count / WokenOneIn))
                .Select(each => each.First),
        ];
    }

    private bool AddCuts(Solution solution)
    {
        var rise = Math.Abs(solution.Objective - _lastCost);
        _lastCost = solution.Objective;
        if (_cutRounds == MostCutRounds || rise < LeastRise * _options().Gap * Math.Abs(solution.Objective))
            return false;
        _cutRounds++;
        var found = SideBySide.Each(_commitment.Periods.Steps, step => new CapacityCuts(_commitment, step, solution).Find());
        var model = WithCuts();
        foreach (var cut in found.SelectMany(cuts => cuts))
            model.RequirePriced(cut >= 0);
        return found.Any(cuts => cuts.Count > 0);
    }

    private void Wake(List<SleepingBlock> blocks)
    {
        _asleep.RemoveAll(blocks.Contains);
        blocks.ForEach(block => block.Dispose());
        var wider = MirrorOfAwake();
        _carried = Solver.Basis is { } basis ? wider.Carry(basis, _awake) : null;
        _awake = wider;
        Solver.Dispose();
        Solver = new Solver(_awake.Follow()) { Mirror = _awake };
    }

    private ModelMirror MirrorOfAwake() => new(WithCuts(), _asleep.SelectMany(block => block.Columns).ToHashSet());
}
