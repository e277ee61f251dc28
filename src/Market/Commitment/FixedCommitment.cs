using GridOps.Grid;

namespace GridOps.Market;

public static class FixedCommitment
{
    /// <summary>The case with every unit's status fixed, by unit and period.</summary>
    public static Case Committed(this Case source, Func<int, int, bool> on) =>
        source with
        {
            Units =
            [
                .. source.Units.Select(
                    (unit, i) =>
                        unit with
                        {
                            Status = Series.OfBlocks([
                                .. Enumerable.Range(1, source.Horizon.Periods).Select(t => on(i, t) ? 1.0 : 0),
                            ]),
                        }
                ),
            ],
        };

    internal static PowerSystem Committed(this PowerSystem system, Func<int, int, bool> on) => new(system.Case.Committed(on));
}
