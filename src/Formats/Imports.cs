using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>What the readers of other tools' formats do alike.</summary>
internal static class Imports
{
    public const string UndatedAssumption = "The format has no date, so 2000-01-01 in California stands in; --date changes it.";
    public const string StepAssumption = "Units have no start-up or shut-down trajectories: they step to and from their minimum.";

    private const int MaxPeriods = 14 * 288;

    public static Case Blocks(SourceFile file, double periods, int minutes)
    {
        if (periods is < 1 or > MaxPeriods || periods != Math.Round(periods))
            throw file.Error($"the horizon is {periods} steps. Give a whole number from 1 to {MaxPeriods}.");
        return new Case(
            Path.GetFileName(file.Name).Split('.')[0],
            new Horizon(Horizon.Undated, Recording.Pacific, (int)periods, minutes)
        )
        {
            EnergyBlocks = true,
            PreventiveLines = true,
            Assumptions = [UndatedAssumption, StepAssumption],
        };
    }

    /// <summary>Published files have initial outputs, and start-up limits, a little outside a unit's range.</summary>
    public static ImmutableArray<Unit> WithinRange(IEnumerable<Unit> units, SourceFile file, Action<string> warn)
    {
        var (moved, raised) = (new List<string>(), new List<string>());
        var inside = units
            .Select(unit =>
            {
                var least = unit.MinMw.Highest;
                var initial = unit.InitiallyOn
                    ? Math.Max(unit.MinMw.Mean(0), Math.Min(unit.InitialMw ?? 0, unit.MaxMw.Mean(0)))
                    : 0;
                if (Math.Abs(initial - unit.InitialMw ?? 0) > 1e-3)
                    moved.Add(unit.Name);
                if (Math.Min(unit.StartupMw, unit.ShutdownMw) < least - 1e-3)
                    raised.Add(unit.Name);
                return unit with
                {
                    InitialMw = initial,
                    StartupMw = Math.Max(unit.StartupMw, least),
                    ShutdownMw = Math.Max(unit.ShutdownMw, least),
                };
            })
            .ToImmutableArray();
        if (moved.Count > 0)
            warn($"{file.Name}: the initial output of {Listed(moved)} is outside the limits, and was moved to the nearest.");
        if (raised.Count > 0)
            warn(
                $"{file.Name}: the start-up or shut-down limit of {Listed(raised)} is below the minimum output, and was raised to it."
            );
        return inside;
    }

    public static Case WithPeak(this Case source) =>
        source with
        {
            PeakMw = Math.Max(
                0,
                Enumerable.Range(1, source.Horizon.Periods).Max(t => source.Loads.Values.Sum(load => load.Mean(t)))
            ),
        };

    public static void WarnOfUnused(JsonMap root, SourceFile file, Action<string> warn)
    {
        if (root.UnusedKeys.ToList() is { Count: > 0 } keys)
            warn(
                $"{file.Name}: not modelled, and left out: {Listed([.. keys.Select(key => $"'{TableRow.Excerpt(key)}'")], 20)}."
            );
    }

    public static string Listed(IReadOnlyList<string> names, int most = 5) =>
        string.Join(", ", names.Take(most)) + (names.Count > most ? $" and {names.Count - most} more" : "");
}
