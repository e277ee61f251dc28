using GridOps.Formats;

namespace GridOps.Telemetry;

/// <summary>A replay's errors as a table, the same in the terminal and in the report.</summary>
internal static class BackcastLines
{
    // The other fuels run as they were recorded.
    private static readonly string[] ShownFuels =
    [
        .. CaisoFuels.WorkedOut,
        CaisoFuels.Solar,
        CaisoFuels.Wind,
        CaisoFuels.Nuclear,
    ];

    private static readonly (string Name, string Words)[] Markets =
    [
        (Backcast.DayAheadPrice, "Day-ahead LMP"),
        (Backcast.RealTimePrice, "Real-time LMP"),
    ];

    public static string[] Columns { get; } = ["Hourly values", "Simulated mean", "Recorded mean", "Mean absolute error", "Bias"];

    public static IEnumerable<string[]> Rows(IReadOnlyDictionary<string, BackcastError> errors)
    {
        foreach (var (name, error) in errors)
        {
            var isPrice = error.Unit == Backcast.PriceUnit;
            var isSumOfZones = errors.Keys.Any(other => other.StartsWith($"{name}_", StringComparison.Ordinal));
            if (isPrice ? isSumOfZones : !ShownFuels.Contains(name))
                continue;
            string Shown(double value) => isPrice ? $"{Math.Round(value, 2) + 0.0:N2}" : $"{Math.Round(value) + 0.0:N0}";
            yield return
            [
                $"{Label(name)}, {error.Unit}",
                Shown(error.SimulatedMean),
                Shown(error.RecordedMean),
                Shown(error.Mae),
                Shown(error.Bias),
            ];
        }
    }

    /// <summary>A fuel or a price, as a reader calls it.</summary>
    public static string Label(string name)
    {
        foreach (var (market, words) in Markets.Where(market => name.StartsWith(market.Name, StringComparison.Ordinal)))
        {
            var zone = name[market.Length..].TrimStart('_').ToUpperInvariant();
            return zone == "" ? words : $"{words} at {zone}";
        }

        return name == CaisoFuels.Imports ? "Net imports" : char.ToUpperInvariant(name[0]) + name[1..].Replace('_', ' ');
    }
}
