namespace GridOps.Optimization;

/// <summary>A simplex basis kept by label, so that it can start a model of the same shape one step later.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Basis
{
    private const int AtLower = 0,
        Basic = 1,
        AtUpper = 2,
        AtZero = 3;

    private readonly Model _model;
    private readonly int[] _columns;
    private readonly int[] _rows;

    internal Basis(Model model, int[] columns, int[] rows) => (_model, _columns, _rows) = (model, columns, rows);

    internal int[] ColumnsFor(Model model) =>
        Fits(model)
            ? _columns
            : Carry(Index(_model.ColumnLabels, _columns), model.ColumnLabels, model.Lower, model.Upper, AtLower);

    internal int[] RowsFor(Model model) =>
        Fits(model) ? _rows : Carry(Index(_model.RowLabels, _rows), model.RowLabels, model.RowLower, model.RowUpper, Basic);

    /// <summary>For a model that has these columns and rows at other places, and new ones besides.</summary>
    internal Basis MovedTo(Model model, IEnumerable<(int To, int From)> columns, IEnumerable<(int To, int From)> rows)
    {
        static int[] Move(int[] known, IEnumerable<(int To, int From)> places, IEnumerable<int> otherwise)
        {
            var statuses = otherwise.ToArray();
            foreach (var (to, from) in places.Where(place => place.From < known.Length))
                statuses[to] = known[from];
            return statuses;
        }

        var atBounds = model.Lower.Zip(model.Upper, (lower, upper) => Fitted(AtLower, lower, upper));
        return new Basis(model, Move(_columns, columns, atBounds), Move(_rows, rows, Enumerable.Repeat(Basic, model.Rows)));
    }

    /// <summary>The nearest status that these bounds allow.</summary>
    private static int Fitted(int status, double lower, double upper)
    {
        if (status == Basic)
            return Basic;
        if (double.IsFinite(upper) && (status == AtUpper || !double.IsFinite(lower)))
            return AtUpper;
        return double.IsFinite(lower) ? AtLower : AtZero;
    }

    private bool Fits(Model model) => model == _model && model.Columns == _columns.Length && model.Rows == _rows.Length;

    private static Dictionary<Label, int> Index(List<Label> labels, int[] statuses)
    {
        var index = new Dictionary<Label, int>(statuses.Length);
        for (var i = 0; i < statuses.Length; i++)
            index[labels[i]] = statuses[i];
        return index;
    }

    private static int[] Carry(
        Dictionary<Label, int> known,
        List<Label> labels,
        List<double> lower,
        List<double> upper,
        int otherwise
    )
    {
        var statuses = new int[labels.Count];
        for (var i = 0; i < statuses.Length; i++)
        {
            // A step that is new starts as the one before it ended.
            var label = labels[i];
            if (!known.TryGetValue(label, out var status) && !known.TryGetValue(label with { Step = label.Step - 1 }, out status))
                status = otherwise;
            statuses[i] = Fitted(status, lower[i], upper[i]);
        }

        return statuses;
    }
}

internal readonly record struct Label(int Step, int Family, int Element, int Part, int Ordinal)
{
    public static Label Take(ref Label next)
    {
        var label = next;
        next = next with { Ordinal = next.Ordinal + 1 };
        return label;
    }
}
