namespace GridOps.Optimization;

/// <summary>
/// Columns that a linear program leaves out, with the rows that only they share. At the program's duals, their own optimum is the
/// most that they could lower its objective (Dantzig and Wolfe 1960).
/// </summary>
internal sealed class SleepingBlock : IDisposable
{
    private readonly Model _model = new();
    private readonly Solver _solver;

    private SleepingBlock(Model whole, int[] columns, IEnumerable<int> rows)
    {
        Columns = columns;
        foreach (var column in columns)
            _model.CopyColumn(whole, column);
        foreach (var row in rows)
        {
            var terms = whole.TermsOf(row).Terms.ToArray();
            foreach (ref var term in terms.AsSpan())
                term = term with { Column = Array.BinarySearch(columns, term.Column) };
            _model.RequirePriced(new Linear(terms, 0).Within(whole.RowLower[row], whole.RowUpper[row]));
        }

        _solver = new Solver(_model);
    }

    /// <summary>In rising order.</summary>
    public int[] Columns { get; }

    /// <param name="blockOf">The block of a column, by its label, or null for one that stays.</param>
    public static List<SleepingBlock> Of(Model whole, Func<Label, int?> blockOf)
    {
        var blocks = whole.ColumnLabels.ConvertAll(label => blockOf(label));
        int? BlockOfRow(int row)
        {
            var entries = Enumerable.Range(whole.RowStart[row], whole.RowStart[row + 1] - whole.RowStart[row]);
            var first = entries.Select(entry => blocks[whole.EntryColumn[entry]]).FirstOrDefault();
            return first is not null && entries.All(entry => blocks[whole.EntryColumn[entry]] == first) ? first : null;
        }

        var rows = Enumerable.Range(0, whole.Rows).ToLookup(BlockOfRow);
        return
        [
            .. Enumerable
                .Range(0, whole.Columns)
                .GroupBy(column => blocks[column])
                .Where(block => block.Key is not null && block.All(column => whole.Lower[column] == 0))
                .Select(block => new SleepingBlock(whole, [.. block], rows[block.Key])),
        ];
    }

    /// <summary>Infinite where it could not be found.</summary>
    public double Saving(double[] reducedCosts, SolveOptions options)
    {
        foreach (var (place, column) in Columns.Index())
            _model.Cost[place] = reducedCosts[column];
        var best = _solver.Solve(options with { Relaxed = true, Degenerate = false }).Solution;
        return best is null ? double.PositiveInfinity : Math.Max(0, -best.Objective);
    }

    public void Dispose() => _solver.Dispose();
}
