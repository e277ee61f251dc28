namespace GridOps.Optimization;

/// <summary>A mixed-integer linear program to be minimised. It only grows and tightens, so a solver can follow it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Model
{
    /// <summary>A coefficient that is no larger is rounding noise.</summary>
    internal const double Negligible = 1e-9;

    private const double Tolerance = 1e-6;

    private readonly List<int> _position = [];
    private Label _nextColumn;
    private Label _nextRow;
    private DeferredRows? _deferred;
    private List<Linear>? _diverted;

    public int Columns => Lower.Count;

    public int Rows => RowLower.Count;

    /// <summary>Whether a constraint was seen to be impossible as it was added.</summary>
    internal bool IsContradictory { get; private set; }

    internal double Offset { get; private set; }

    internal List<double> Lower { get; } = [];

    internal List<double> Upper { get; } = [];

    internal List<double> Cost { get; } = [];

    internal List<int> Integrality { get; } = [];

    internal List<Label> ColumnLabels { get; } = [];

    internal List<double> RowLower { get; } = [];

    internal List<double> RowUpper { get; } = [];

    internal List<Label> RowLabels { get; } = [];

    internal List<int> RowStart { get; } = [0];

    internal List<int> EntryColumn { get; } = [];

    internal List<double> EntryValue { get; } = [];

    /// <summary>
    /// Labels the variables and rows that follow, in order, so that a <see cref="Basis"/> can be carried to a similar model.
    /// </summary>
    public void Enter(int step, int family, int element = 0, int part = 0) =>
        _nextRow = _nextColumn = new Label(step, family, element, part, 0);

    /// <summary>A variable, or the constant itself where the bounds leave no room.</summary>
    public Linear Continuous(double lower = 0, double upper = double.PositiveInfinity) => AddColumn(lower, upper, integer: false);

    public Linear Free() => Continuous(double.NegativeInfinity);

    public Linear Binary() => AddColumn(0, 1, integer: true);

    /// <summary>A whole number from 0.</summary>
    public Linear Count(int most) => AddColumn(0, most, integer: true);

    public bool IsDeferring => _deferred is not null;

    /// <summary>Keeps the constraints that <paramref name="build"/> requires out of the model until they are broken.</summary>
    public DeferredRows Defer(Action build)
    {
        var rows = _deferred = new DeferredRows(this);
        build();
        _deferred = null;
        return rows;
    }

    /// <summary>The costs that <paramref name="build"/> adds, which are kept out of the objective.</summary>
    public Linear CostOf(Action build)
    {
        var costs = _diverted = [];
        build();
        _diverted = null;
        return Linear.Sum(costs);
    }

    public void AddCost(Linear cost)
    {
        _diverted?.Add(cost);
        if (_diverted is not null)
            return;
        Offset += cost.Constant;
        foreach (var (column, coefficient) in cost.Terms)
            Cost[column] += coefficient;
    }

    /// <summary>A value that the expression cannot exceed within the variables' bounds.</summary>
    public double Highest(Linear expression)
    {
        var most = expression.Constant;
        foreach (var (column, coefficient) in expression.Terms)
            most += coefficient * (coefficient > 0 ? Upper[column] : Lower[column]);
        return most;
    }

    /// <summary>Whether the solution gives every integer variable a value, as it does unless some were added since.</summary>
    public bool IsDecidedBy(Solution solution) => Integrality.IndexOf(1, solution.Values.Length) < 0;

    /// <summary>A slack variable at a price, or 0 where there is no price and the constraint is hard.</summary>
    public Linear Slack(double? price, double upper = double.PositiveInfinity)
    {
        var slack = Continuous(0, price is null ? 0 : upper);
        AddCost((price ?? 0) * slack);
        return slack;
    }

    /// <summary>
    /// Adds a constraint: as a bound where it has one variable, and not at all where the bounds imply it. This is what lets a
    /// dispatch share the commitment's constraints at no cost.
    /// </summary>
    public void Require(Constraint constraint)
    {
        var label = Label.Take(ref _nextRow);
        _deferred?.Add(label, constraint);
        if (IsDeferring)
            return;
        var (lower, upper) = Append(constraint);
        var start = RowStart[^1];
        var (least, most) = (0.0, 0.0);
        for (var entry = start; entry < EntryColumn.Count; entry++)
        {
            var (column, value) = (EntryColumn[entry], EntryValue[entry]);
            least += value * (value > 0 ? Lower[column] : Upper[column]);
            most += value * (value > 0 ? Upper[column] : Lower[column]);
        }

        IsContradictory |= least > upper + Tolerance || most < lower - Tolerance;
        var count = EntryColumn.Count - start;
        if (count > 1 && (least < lower || most > upper))
        {
            CloseRow(lower, upper, label);
            return;
        }

        if (count == 1)
            Tighten(EntryColumn[start], lower / EntryValue[start], upper / EntryValue[start]);
        EntryColumn.RemoveRange(start, count);
        EntryValue.RemoveRange(start, count);
    }

    /// <summary>Adds a constraint as a row of its own, so that its dual can be read. A deferred one has none.</summary>
    public Row RequirePriced(Constraint constraint)
    {
        if (IsDeferring)
        {
            Require(constraint);
            return new Row(-1);
        }

        var (lower, upper) = Append(constraint);
        IsContradictory |= EntryColumn.Count == RowStart[^1] && (lower > Tolerance || upper < -Tolerance);
        CloseRow(lower, upper, Label.Take(ref _nextRow));
        return new Row(Rows - 1);
    }

    internal Linear TermsOf(int row)
    {
        var terms = new Term[RowStart[row + 1] - RowStart[row]];
        for (var place = 0; place < terms.Length; place++)
            terms[place] = new Term(EntryColumn[RowStart[row] + place], EntryValue[RowStart[row] + place]);
        return new Linear(terms, 0);
    }

    /// <summary>By how much a row lies above its lower bound.</summary>
    internal Linear MarginOf(Row row) => TermsOf(row.Index) - RowLower[row.Index];

    /// <summary>At the duals of a solution that knows every row.</summary>
    internal double[] ReducedCosts(Solution solution)
    {
        var costs = Cost.ToArray();
        for (var row = 0; row < Rows; row++)
        {
            var dual = solution.Dual(new Row(row));
            for (var entry = RowStart[row]; dual != 0 && entry < RowStart[row + 1]; entry++)
                costs[EntryColumn[entry]] -= dual * EntryValue[entry];
        }

        return costs;
    }

    /// <summary>Takes over what another model holds apart from its columns and rows.</summary>
    internal void FollowHeading(Model source)
    {
        Offset = source.Offset;
        IsContradictory |= source.IsContradictory;
    }

    internal void CopyColumn(Model source, int column)
    {
        Lower.Add(source.Lower[column]);
        Upper.Add(source.Upper[column]);
        Cost.Add(source.Cost[column]);
        Integrality.Add(source.Integrality[column]);
        ColumnLabels.Add(source.ColumnLabels[column]);
        _position.Add(-1);
    }

    private Linear AddColumn(double lower, double upper, bool integer)
    {
        var label = Label.Take(ref _nextColumn);
        IsContradictory |= lower > upper + Tolerance;
        if (upper - lower < 1e-9)
            return lower;
        Lower.Add(lower);
        Upper.Add(upper);
        Cost.Add(0);
        Integrality.Add(integer ? 1 : 0);
        ColumnLabels.Add(label);
        _position.Add(-1);
        return new Linear([new Term(Columns - 1, 1)], 0);
    }

    private void Tighten(int column, double one, double other)
    {
        var (lower, upper) = (Math.Min(one, other), Math.Max(one, other));
        if (Integrality[column] == 1)
            (lower, upper) = (Math.Ceiling(lower - Tolerance), Math.Floor(upper + Tolerance));
        IsContradictory |= Integrality[column] == 1 && lower > upper;
        Lower[column] = Math.Min(Math.Max(Lower[column], lower), Upper[column]);
        Upper[column] = Math.Max(Math.Min(Upper[column], upper), Lower[column]);
    }

    /// <summary>Writes the entries of an open row with each column once, and returns its bounds.</summary>
    private (double Lower, double Upper) Append(Constraint constraint)
    {
        var start = RowStart[^1];
        foreach (var (column, coefficient) in constraint.Expression.Terms)
        {
            if (_position[column] >= 0)
            {
                EntryValue[_position[column]] += coefficient;
                continue;
            }

            _position[column] = EntryColumn.Count;
            EntryColumn.Add(column);
            EntryValue.Add(coefficient);
        }

        var kept = start;
        for (var entry = start; entry < EntryColumn.Count; entry++)
        {
            _position[EntryColumn[entry]] = -1;
            if (Math.Abs(EntryValue[entry]) <= Negligible)
                continue;
            (EntryColumn[kept], EntryValue[kept]) = (EntryColumn[entry], EntryValue[entry]);
            kept++;
        }

        EntryColumn.RemoveRange(kept, EntryColumn.Count - kept);
        EntryValue.RemoveRange(kept, EntryValue.Count - kept);
        double Moved(double bound) => double.IsInfinity(bound) ? bound : bound - constraint.Expression.Constant;
        return (Moved(constraint.Lower), Moved(constraint.Upper));
    }

    private void CloseRow(double lower, double upper, Label label)
    {
        RowLower.Add(lower);
        RowUpper.Add(upper);
        RowLabels.Add(label);
        RowStart.Add(EntryColumn.Count);
    }
}
