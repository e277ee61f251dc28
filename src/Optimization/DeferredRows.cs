namespace GridOps.Optimization;

/// <summary>Constraints that enter their model only once a solution breaks them.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class DeferredRows
{
    private const double Tolerance = 1e-5;

    private readonly Model _model;
    private readonly List<(Label Kind, Constraint Constraint)> _waiting = [];

    internal DeferredRows(Model model) => _model = model;

    /// <summary>Adds the worst of each kind, which usually cures the same constraint at other steps. False if none is broken.</summary>
    public bool AddViolated(Solution solution)
    {
        var worst = new OrderedDictionary<Label, (int Index, double Excess)>();
        foreach (var (index, (kind, constraint)) in _waiting.Index())
        {
            var value = solution[constraint.Expression];
            var excess = Math.Max(constraint.Lower - value, value - constraint.Upper);
            if (excess > Tolerance && excess > worst.GetValueOrDefault(kind).Excess)
                worst[kind] = (index, excess);
        }

        foreach (var (index, _) in worst.Values)
        {
            _model.Require(_waiting[index].Constraint);
            _waiting[index] = default;
        }

        return worst.Count > 0;
    }

    internal void Add(Label label, Constraint constraint) => _waiting.Add((label with { Step = 0 }, constraint));
}
