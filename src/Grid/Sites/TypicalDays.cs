namespace GridOps.Grid;

/// <summary>Week, weekend and peak days (Mashayekh et al. 2018, section III-B).</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class TypicalDays
{
    /// <summary>
    /// Three days for each so many months, from real or typical ones. For each carrier the peak day is the one with its highest
    /// hour, and the other two are means that keep every node's energy.
    /// </summary>
    public static ImmutableArray<SiteDay> Of(IEnumerable<SiteDay> days, int months = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(months > 0 ? 12 % months : 1, 0, nameof(months));
        return
        [
            .. days.GroupBy(day => (day.Month - 1) / months * months + 1)
                .OrderBy(season => season.Key)
                .SelectMany(season => Reduce([.. season]).Select(day => day with { Month = season.Key, Months = months })),
        ];
    }

    private static IEnumerable<SiteDay> Reduce(List<SiteDay> days)
    {
        var nodes = days[0].LoadKw[0].Length;
        var peaks = Enum.GetValues<Carrier>()
            .ToDictionary(carrier => carrier, carrier => days.MaxBy(day => day.PeakKw(carrier))!);
        var electric = peaks[Carrier.Electric];
        var peak = electric with
        {
            Type = DayType.Peak,
            Count = Math.Min(1, electric.Count),
            LoadKw = [.. Enum.GetValues<Carrier>().Select(carrier => peaks[carrier].LoadKw[(int)carrier])],
        };
        var means = days.Select(day => ReferenceEquals(day, electric) ? day with { Count = day.Count - peak.Count } : day)
            .Where(day => day.Count > 0)
            .GroupBy(day => day.Type == DayType.Weekend ? DayType.Weekend : DayType.Week)
            .OrderBy(alike => alike.Key)
            .Select(alike => Mean(alike.Key, [.. alike], nodes))
            .ToList();

        // Heat and cold peak on other days than electricity, which would otherwise count their peaks twice.
        double Factor(Carrier carrier, int node)
        {
            double Energy(IEnumerable<SiteDay> some) => some.Sum(day => day.Count * day.LoadKw[(int)carrier][node].Sum());
            return Energy(means) is > 0 and var energy ? Math.Max(0, Energy(days) - Energy([peak])) / energy : 1;
        }

        var factors = Enum.GetValues<Carrier>()
            .Select(c => Enumerable.Range(0, nodes).Select(n => Factor(c, n)).ToList())
            .ToList();
        return means
            .Select(day => day with { LoadKw = SiteDay.Loads(nodes, (c, n, hour) => factors[(int)c][n] * day.Load(c, n, hour)) })
            .Append(peak);
    }

    private static SiteDay Mean(DayType type, List<SiteDay> days, int nodes)
    {
        var count = days.Sum(day => day.Count);
        double Mean(Func<SiteDay, double> value) => days.Sum(day => day.Count * value(day)) / count;
        return new(
            days[0].Month,
            type,
            count,
            SiteDay.Loads(nodes, (carrier, node, hour) => Mean(day => day.Load(carrier, node, hour))),
            [.. Enumerable.Range(0, SiteDay.Hours).Select(hour => Mean(day => day.Sun[hour]))]
        );
    }
}
