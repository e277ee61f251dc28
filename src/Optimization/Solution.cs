namespace GridOps.Optimization;

[EditorBrowsable(EditorBrowsableState.Never)]
public enum SolveStatus
{
    /// <summary>Solved to the gap that was asked for.</summary>
    Optimal,

    /// <summary>A time or node limit ended the solve, with or without a solution.</summary>
    Limit,

    Infeasible,

    /// <summary>Every back end gave up.</summary>
    Failed,
}

/// <summary>How a solve ended. <paramref name="Bound"/> is a proven lower bound on the objective.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record SolveResult(SolveStatus Status, Solution? Solution = null, double Bound = double.NegativeInfinity)
{
    public double Gap => Solution is null ? double.PositiveInfinity : GapOf(Solution.Objective, Bound);

    public static double GapOf(double objective, double bound) =>
        double.IsFinite(objective) ? Math.Max(0, objective - bound) / Math.Max(1, Math.Abs(objective)) : double.PositiveInfinity;
}

[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Solution
{
    private readonly double[]? _duals;

    internal Solution(double objective, double[] values, double[]? duals) =>
        (Objective, Values, _duals) = (objective, values, duals);

    public double Objective { get; }

    internal double[] Values { get; }

    public double this[Linear expression]
    {
        get
        {
            var value = expression.Constant;
            foreach (var (column, coefficient) in expression.Terms)
                value += coefficient * Values[column];
            return value;
        }
    }

    public double[] this[Linear[] expressions] => Array.ConvertAll(expressions, expression => this[expression]);

    /// <summary>How the objective grows with the row's bound. Only a linear program has duals.</summary>
    public double Dual(Row row) =>
        _duals?[row.Index] ?? throw new InvalidOperationException("A mixed-integer solution has no duals.");

    /// <summary>False for a row that was deferred, or added after the solve.</summary>
    internal bool HasDual(Row row) => row.Index >= 0 && row.Index < _duals?.Length;
}
