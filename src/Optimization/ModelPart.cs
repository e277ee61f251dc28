namespace GridOps.Optimization;

/// <summary>Some columns of a model as a small model of their own.</summary>
internal sealed class ModelPart
{
    private const int Outside = -1;

    private readonly Model _whole;
    private readonly int[] _columns;
    private readonly int[] _placeOf;

    private ModelPart(Model whole, IEnumerable<int> columns)
    {
        _whole = whole;
        _columns = [.. columns];
        _placeOf = new int[whole.Columns];
        Array.Fill(_placeOf, Outside);
        foreach (var (place, column) in _columns.Index())
        {
            _placeOf[column] = place;
            Model.CopyColumn(whole, column);
        }
    }

    public Model Model { get; } = new();

    /// <summary>
    /// With every other column held at its value in a solution, so that objectives are those of the whole. Columns that are younger
    /// than the solution are free too.
    /// </summary>
    public static ModelPart Around(Model whole, Solution solution, Func<int, bool> isFreeStep, IEnumerable<Linear> held)
    {
        var isFree = whole
            .ColumnLabels.Select((label, column) => column >= solution.Values.Length || isFreeStep(label.Step))
            .ToArray();
        foreach (var variable in held)
        {
            foreach (var term in variable.Terms)
                isFree[term.Column] = false;
        }

        var columns = Enumerable.Range(0, whole.Columns).ToLookup(column => isFree[column]);
        var part = new ModelPart(whole, columns[true]);
        part.Model.AddCost(whole.Offset + columns[false].Sum(column => whole.Cost[column] * solution.Values[column]));
        for (var row = 0; row < whole.Rows; row++)
        {
            var (inside, outside) = part.Split(row, solution);
            if (!inside.IsConstant)
                part.Model.Require((inside + outside).Within(whole.RowLower[row], whole.RowUpper[row]));
        }

        return part;
    }

    /// <summary>A solution of the whole, as one of this part.</summary>
    public Solution Narrow(Solution whole)
    {
        var known = _columns.TakeWhile(column => column < whole.Values.Length);
        return new Solution(whole.Objective, [.. known.Select(column => whole.Values[column])], null);
    }

    /// <summary>A solution of the whole, with this part's columns changed to one of its own.</summary>
    public Solution Widen(Solution own, Solution whole)
    {
        var values = new double[_placeOf.Length];
        whole.Values.CopyTo(values, 0);
        foreach (var (place, column) in _columns.Index())
            values[column] = own.Values[place];
        return new Solution(_whole.Offset + values.Select((value, column) => _whole.Cost[column] * value).Sum(), values, null);
    }

    /// <summary>A row's terms in this part, and the value of the others.</summary>
    private (Linear Inside, double Outside) Split(int row, Solution solution)
    {
        List<Term>? terms = null;
        var outside = 0.0;
        for (var entry = _whole.RowStart[row]; entry < _whole.RowStart[row + 1]; entry++)
        {
            var column = _whole.EntryColumn[entry];
            if (_placeOf[column] == Outside)
                outside += _whole.EntryValue[entry] * solution.Values[column];
            else
                (terms ??= []).Add(new Term(_placeOf[column], _whole.EntryValue[entry]));
        }

        return (new Linear(terms?.ToArray(), 0), outside);
    }
}
