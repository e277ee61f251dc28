using GridOps.Formats;
using GridOps.Grid;

namespace GridOps.Benchmarks;

/// <summary>"Same as yesterday": each hour's recorded mean, taken from the same hour by the clock on the day before.</summary>
internal static class Yardstick
{
    public const string Price = "day_ahead_price";

    /// <summary>As summary.json names them.</summary>
    public static string[] Names { get; } = [.. CaisoFuels.WorkedOut, Price];

    /// <summary>Its mean absolute error on the second of two days, for what both have recorded.</summary>
    public static Dictionary<string, double> Errors(Horizon twoDays, ReplayRecord record)
    {
        var perHour = twoDays.PointsPerPeriod;
        var firstDayHours = twoDays.Midnight(1) / perHour;
        int Clock(int hour) => twoDays.TimeOf(hour * perHour).Hour;
        var before = Enumerable.Range(0, firstDayHours).ToLookup(Clock);
        IEnumerable<double> Misses(double[] hourly) =>
            Enumerable
                .Range(firstDayHours, twoDays.Periods - firstDayHours)
                .SelectMany(hour => before[Clock(hour)].Take(1).Select(earlier => Math.Abs(hourly[hour] - hourly[earlier])));
        double[] Hourly(double[] points) => [.. points.Skip(1).Chunk(perHour).Select(hour => hour.Average())];

        var misses = record.Fuels.ToDictionary(fuel => fuel.Key, fuel => Misses(Hourly(fuel.Value)));
        misses[Price] = record.Prices.Where(price => price.IsDayAhead).SelectMany(price => Misses(price.Hourly));

        // A day without the series has at most the one hour that touches the other day.
        return misses
            .Where(entry => Names.Contains(entry.Key) && entry.Value.Count(double.IsFinite) > 1)
            .ToDictionary(entry => entry.Key, entry => entry.Value.Where(double.IsFinite).Average());
    }
}
