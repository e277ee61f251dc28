namespace GridOps.Optimization;

/// <summary>A copy of a model that follows its growth. It may leave out columns, which are then 0, and may take rows of its own.</summary>
/// <param name="leftOut">Columns whose lower bound is 0.</param>
internal sealed class ModelMirror(Model source, IReadOnlySet<int> leftOut)
{
    private const int Outside = -1;

    private readonly Model _model = new();
    private readonly List<int> _columnPlaces = [];
    private readonly List<int> _rowPlaces = [];

    /// <summary>The copy, with all that the source has gained.</summary>
    public Model Follow()
    {
        _model.FollowHeading(source);
        for (var column = 0; column < source.Columns; column++)
            FollowColumn(column);
        for (var row = _rowPlaces.Count; row < source.Rows; row++)
        {
            var kept = Narrow(source.TermsOf(row));
            var holdsAtZero = source.RowLower[row] <= 0 && source.RowUpper[row] >= 0;
            var isDropped = kept.IsConstant && holdsAtZero;
            _rowPlaces.Add(
                isDropped ? Outside : _model.RequirePriced(kept.Within(source.RowLower[row], source.RowUpper[row])).Index
            );
        }

        return _model;
    }

    /// <summary>Options of a linear solve that are stated in the source's variables.</summary>
    public SolveOptions Narrow(SolveOptions options) =>
        options with
        {
            Fixed = [.. options.Fixed.Select(held => (Narrow(held.Variable), held.Value))],
        };

    /// <summary>A result of a linear solve, in the source's variables and rows. Its bound is the copy's alone.</summary>
    public SolveResult Widen(SolveResult result)
    {
        if (result.Solution is not { } own)
            return result;
        double[] values = [.. _columnPlaces.Select(place => place == Outside ? 0 : own.Values[place])];
        double[] duals = [.. _rowPlaces.Select(place => place == Outside ? 0 : own.Dual(new Row(place)))];
        return result with { Solution = new Solution(own.Objective, values, duals) };
    }

    /// <summary>The basis of another copy of the same source, for this one.</summary>
    public Basis Carry(Basis basis, ModelMirror other)
    {
        static IEnumerable<(int Place, int Other)> Shared(List<int> places, List<int> others) =>
            places.Zip(others).Where(pair => pair.First != Outside && pair.Second != Outside);
        return basis.MovedTo(Follow(), Shared(_columnPlaces, other._columnPlaces), Shared(_rowPlaces, other._rowPlaces));
    }

    private void FollowColumn(int column)
    {
        if (column == _columnPlaces.Count)
        {
            _columnPlaces.Add(leftOut.Contains(column) ? Outside : _model.Columns);
            if (_columnPlaces[column] != Outside)
                _model.CopyColumn(source, column);
            return;
        }

        var place = _columnPlaces[column];
        if (place == Outside)
            return;
        _model.Lower[place] = Math.Max(_model.Lower[place], source.Lower[column]);
        _model.Upper[place] = Math.Min(_model.Upper[place], source.Upper[column]);
        _model.Cost[place] = source.Cost[column];
    }

    private Linear Narrow(Linear expression)
    {
        var terms = new List<Term>(expression.Terms.Length);
        foreach (var term in expression.Terms)
        {
            if (_columnPlaces[term.Column] != Outside)
                terms.Add(term with { Column = _columnPlaces[term.Column] });
        }

        return new Linear([.. terms], expression.Constant);
    }
}
