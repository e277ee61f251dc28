using System.Globalization;

namespace GridOps.Grid;

public enum DayType
{
    Week,
    Weekend,
    Peak,
}

/// <summary>24 hours that stand for <paramref name="Count"/> days of the year.</summary>
/// <param name="LoadKw">By carrier, node and hour.</param>
/// <param name="Sun">For each hour, what an array gives as a share of its size.</param>
public sealed record SiteDay(
    int Month,
    DayType Type,
    double Count,
    ImmutableArray<ImmutableArray<ImmutableArray<double>>> LoadKw,
    ImmutableArray<double> Sun
)
{
    public const int Hours = 24;

    /// <summary>How many months it stands for, from its own on.</summary>
    public int Months { get; init; } = 1;

    /// <summary>Such as "Jan" or "Jan-Mar".</summary>
    public string Season => Months == 1 ? MonthName(Month) : $"{MonthName(Month)}-{MonthName(Month + Months - 1)}";

    public string Name => $"{Season} {Type.ToString().ToLowerInvariant()}";

    /// <summary>The loads of all carriers, from a function of carrier, node and hour.</summary>
    public static ImmutableArray<ImmutableArray<ImmutableArray<double>>> Loads(int nodes, Func<Carrier, int, int, double> kw) =>
        [
            .. Enum.GetValues<Carrier>()
                .Select(carrier =>
                    Enumerable
                        .Range(0, nodes)
                        .Select(node => Enumerable.Range(0, Hours).Select(hour => kw(carrier, node, hour)).ToImmutableArray())
                        .ToImmutableArray()
                ),
        ];

    public double Load(Carrier carrier, int node, int hour) => LoadKw[(int)carrier][node][hour];

    public double TotalKw(Carrier carrier, int hour) => LoadKw[(int)carrier].Sum(node => node[hour]);

    public double PeakKw(Carrier carrier) => Enumerable.Range(0, Hours).Max(hour => TotalKw(carrier, hour));

    private static string MonthName(int month) => CultureInfo.InvariantCulture.DateTimeFormat.GetAbbreviatedMonthName(month);
}
