using GridOps.Grid;

namespace GridOps.Market;

/// <summary>Says in words where a schedule falls short.</summary>
public static class ShortfallReport
{
    /// <summary>One sentence for each period that falls short, about the worst thing in it.</summary>
    public static IEnumerable<string> Describe(Horizon horizon, Schedule schedule)
    {
        foreach (var period in schedule.Periods)
        {
            var worst = period.Shortfalls.MaxBy(shortfall => shortfall.Mw);
            var others = period.Shortfalls.Length > 1 ? $" ({period.Shortfalls.Length - 1} more in this hour)" : "";
            var causes = new[]
            {
                period.Shed.Sum() > 0 ? $"{period.Shed.Sum():0.##} MW of load cannot be served" : null,
                period.Surplus.Sum() > 0 ? $"{period.Surplus.Sum():0.##} MW of generation has nowhere to go" : null,
                worst is null ? null : Describe(worst) + others,
            }.OfType<string>().ToList();
            if (causes.Count > 0) yield return $"Hour {period.Step * horizon.PeriodHours:0.##} cannot be secured: {string.Join("; ", causes)}.";
        }
    }

    private static string Describe(Shortfall shortfall) => shortfall.Kind switch
    {
        ShortfallKind.ContingencyShed => $"losing {shortfall.Element} leaves {shortfall.Mw:0.##} MW unserved",
        ShortfallKind.Overload => $"{shortfall.Element} is {shortfall.Mw:0.##} MW over its limit",
        ShortfallKind.ContingencyOverload => $"an outage puts {shortfall.Element} {shortfall.Mw:0.##} MW over its limit",
        _ => $"reserve {shortfall.Element} is {shortfall.Mw:0.##} MW short",
    };
}
