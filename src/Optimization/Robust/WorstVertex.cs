namespace GridOps.Optimization;

/// <summary>
/// The highest optimum that a linear program has over its budgets. The optimum is convex in the uncertain variables, so the highest
/// is at a vertex; the program's dual, with a whole choice for each of them, finds it (Hao et al. 2022, eq. 23 to 33).
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class WorstVertex
{
    /// <param name="price">What the program may pay, for each unit of size, to move an uncertain variable. It bounds the duals.</param>
    /// <returns>The worst values found, by budget and member, and a bound that no values exceed.</returns>
    public static (double[][]? Values, double Bound) Find(
        Model primal,
        IReadOnlyList<Budget> budgets,
        double price,
        SolveOptions options,
        SolverKind kind
    )
    {
        var dual = new Model();
        var (gains, used) = (
            new List<Linear> { primal.Offset },
            Enumerable.Range(0, primal.Columns).Select(_ => new List<Linear>()).ToArray()
        );
        Linear Multiplier(double lower, double upper)
        {
            var (above, below) =
                lower == upper
                    ? (dual.Free(), 0)
                    : (double.IsFinite(lower) ? dual.Continuous() : 0, double.IsFinite(upper) ? dual.Continuous() : 0);
            gains.Add(lower * above - upper * below);
            return above - below;
        }

        for (var row = 0; row < primal.Rows; row++)
        {
            var multiplier = Multiplier(primal.RowLower[row], primal.RowUpper[row]);
            for (var entry = primal.RowStart[row]; entry < primal.RowStart[row + 1]; entry++)
                used[primal.EntryColumn[entry]].Add(primal.EntryValue[entry] * multiplier);
        }

        Linear Reduced(int column) => primal.Cost[column] - Linear.Sum(used[column]);
        foreach (
            var column in Enumerable
                .Range(0, primal.Columns)
                .Except(budgets.SelectMany(budget => budget.Members).Select(member => member.Column))
        )
            dual.Require(Reduced(column).EqualTo(Multiplier(primal.Lower[column], primal.Upper[column])));

        var values = budgets.Select(budget => Choose(dual, budget, price, Reduced, gains)).ToList();
        dual.AddCost(-Linear.Sum(gains));
        using var solver = new Solver(dual, kind);
        var result = solver.Solve(options);
        return (
            result.Solution is { } found
                ? [.. values.Select(members => found[members].Select(value => Math.Round(value, 4)).ToArray())]
                : null,
            -result.Bound
        );
    }

    /// <summary>At a vertex some members are 1, and at most one takes the budget's fraction.</summary>
    private static Linear[] Choose(Model dual, Budget budget, double price, Func<int, Linear> reduced, List<Linear> gains)
    {
        var (count, fraction) = (budget.Members.Count, budget.Total % 1);
        var (whole, partial) = (new Linear[count], new Linear[count]);
        foreach (var (i, member) in budget.Members.Index())
        {
            var most = price * member.Size;
            var slope = dual.Continuous(-most, most);
            dual.Require(slope.EqualTo(reduced(member.Column)));
            (whole[i], partial[i]) = (budget.Total >= 1 ? dual.Binary() : 0, fraction > 0 ? dual.Binary() : 0);
            dual.Require(whole[i] + partial[i] <= 1);
            var (ofWhole, ofPartial) = (dual.Continuous(-most, most), dual.Continuous(-most, most));
            dual.Require(ofWhole <= most * whole[i]);
            dual.Require(ofPartial <= most * partial[i]);
            dual.Require(ofWhole + ofPartial <= slope + most * (1 - whole[i] - partial[i]));
            dual.Require(ofWhole >= -most * whole[i]);
            dual.Require(ofPartial >= -most * partial[i]);
            gains.Add(ofWhole + fraction * ofPartial);
        }

        dual.Require(Linear.Sum(whole) <= Math.Floor(budget.Total));
        dual.Require(Linear.Sum(partial) <= 1);
        return [.. whole.Zip(partial, (one, part) => one + fraction * part)];
    }
}
