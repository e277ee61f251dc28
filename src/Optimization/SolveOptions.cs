namespace GridOps.Optimization;

public enum SolverKind
{
    Highs,

    /// <summary>SCIP for integer programs. Linear programs go to the warm-started simplex of HiGHS either way.</summary>
    Scip,
}

[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record SolveOptions
{
    /// <summary>Whether to solve the linear relaxation.</summary>
    public bool Relaxed { get; init; }

    public double Gap { get; init; } = 1e-4;

    public double Seconds { get; init; } = double.PositiveInfinity;

    public int? Nodes { get; init; }

    /// <summary>A limit on the simplex iterations of branch and bound, which SCIP ignores.</summary>
    public long? Iterations { get; init; }

    /// <summary>A warm linear solve may stop, as at a limit, once its objective is known to be above this.</summary>
    public double Cutoff { get; init; } = double.PositiveInfinity;

    /// <summary>Whether a linear program is apt to stall. Its first solve then uses the interior-point method, and later ones steepest edges.</summary>
    public bool Degenerate { get; init; }

    /// <summary>A warm start that will take hundreds of pivots, which repay exact steepest-edge weights.</summary>
    internal bool StartsFar { get; init; }

    /// <summary>An objective that is good enough to stop at.</summary>
    public double Target { get; init; } = double.NegativeInfinity;

    /// <summary>Variables held at a value for this solve alone.</summary>
    public IReadOnlyList<(Linear Variable, double Value)> Fixed { get; init; } = [];

    /// <summary>Holds every integer variable at its value in this solution, for this solve alone.</summary>
    public Solution? IntegersFrom { get; init; }

    /// <summary>A known solution of an integer program.</summary>
    public Solution? Start { get; init; }

    /// <summary>Whether the start is so near the optimum that time is better spent on the bound than on heuristics.</summary>
    public bool StartIsGood { get; init; }

    /// <summary>Where a linear solve starts, if not where the last one ended.</summary>
    public Basis? Basis { get; init; }

    /// <summary>Told the best objective and the bound as branch and bound goes on.</summary>
    public Action<double, double>? Progress { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>Whether it is one of many short searches, in which a better solution matters and the bound does not.</summary>
    internal bool IsBrief { get; init; }

    /// <summary>Told the simplex iterations and the bound of branch and bound, at points that are the same on any machine.</summary>
    internal Action<long, double>? Work { get; init; }

    internal bool FixesAny => Fixed.Count > 0 || IntegersFrom is not null;

    internal (double[] Lower, double[] Upper) BoundsFor(Model model)
    {
        var (lower, upper) = (model.Lower.ToArray(), model.Upper.ToArray());
        foreach (var (variable, value) in Fixed)
        {
            if (variable.Terms is [var term])
                lower[term.Column] = upper[term.Column] = Math.Clamp(value, lower[term.Column], upper[term.Column]);
        }

        foreach (var (column, value) in (IntegersFrom?.Values ?? []).Index())
        {
            if (model.Integrality[column] == 1)
                lower[column] = upper[column] = Math.Round(value);
        }

        return (lower, upper);
    }
}
