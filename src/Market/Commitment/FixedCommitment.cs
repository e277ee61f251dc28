using GridOps.Grid;

namespace GridOps.Market;

[EditorBrowsable(EditorBrowsableState.Never)]
public static class FixedCommitment
{
    /// <summary>The unit with a new status for each period, from the period and its present status.</summary>
    public static Unit WithStatus(this Unit unit, Horizon horizon, Func<int, double, double> status) =>
        unit with
        {
            Status = Series.OfBlocks([.. Enumerable.Range(1, horizon.Periods).Select(t => status(t, unit.Status.Mean(t)))]),
        };

    /// <summary>The case with every unit's status fixed, by unit and period.</summary>
    public static Case Committed(this Case source, Func<int, int, bool> on) =>
        source with
        {
            Units = [.. source.Units.Select((unit, i) => unit.WithStatus(source.Horizon, (t, _) => on(i, t) ? 1 : 0))],
        };

    internal static PowerSystem Committed(this PowerSystem system, Func<int, int, bool> on) => new(system.Case.Committed(on));
}
