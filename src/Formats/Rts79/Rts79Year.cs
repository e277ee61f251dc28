using GridOps.Grid;
using NodaTime;

namespace GridOps.Formats;

/// <summary>The 52 weeks of the built-in rts79: the load tables of the IEEE Reliability Test System (1979), and synthetic wind and sun.</summary>
internal static class Rts79Year
{
    public const string Name = "rts79";
    public const int Days = 364;

    // Percent: of the year's peak for each week, of the week's for each day from Monday, and of the day's for each hour.
    private static readonly double[] Weekly =
    [
        86.2,
        90,
        87.8,
        83.4,
        88,
        84.1,
        83.2,
        80.6,
        74,
        73.7,
        71.5,
        72.7,
        70.4,
        75,
        72.1,
        80,
        75.4,
        83.7,
        87,
        88,
        85.6,
        81.1,
        90,
        88.7,
        89.6,
        86.1,
        75.5,
        81.6,
        80.1,
        88,
        72.2,
        77.6,
        80,
        72.9,
        72.6,
        70.5,
        78,
        69.5,
        72.4,
        72.4,
        74.3,
        74.4,
        80,
        88.1,
        88.5,
        90.9,
        94,
        89,
        94.2,
        97,
        100,
        95.2,
    ];

    private static readonly double[] Daily = [93, 100, 98, 96, 94, 77, 75];

    // Weekdays and weekends of winter, of summer, and of spring and autumn.
    private static readonly double[][] Hourly =
    [
        [67, 63, 60, 59, 59, 60, 74, 86, 95, 96, 96, 95, 95, 95, 93, 94, 99, 100, 100, 96, 91, 83, 73, 63],
        [78, 72, 68, 66, 64, 65, 66, 70, 80, 88, 90, 91, 90, 88, 87, 87, 91, 100, 99, 97, 94, 92, 87, 81],
        [64, 60, 58, 56, 56, 58, 64, 76, 87, 95, 99, 100, 99, 100, 100, 97, 96, 96, 93, 92, 92, 93, 87, 72],
        [74, 70, 66, 65, 64, 62, 62, 66, 81, 86, 91, 93, 93, 92, 91, 91, 92, 94, 95, 95, 100, 93, 88, 80],
        [63, 62, 60, 58, 59, 65, 72, 85, 95, 99, 100, 99, 93, 92, 90, 88, 90, 92, 96, 98, 96, 90, 80, 70],
        [75, 73, 69, 66, 65, 65, 68, 74, 83, 89, 92, 94, 91, 90, 90, 86, 85, 88, 92, 100, 97, 95, 90, 85],
    ];

    /// <summary>The case for the days that were asked for, and for as much beyond them as the horizon sees.</summary>
    public static Case Cut(Case source, CaseSettings settings)
    {
        var (start, date) = (source.Horizon.Date, settings.Date ?? source.Horizon.Date);
        var first = Period.DaysBetween(start, date);
        if (first is < 0 or >= Days)
            throw new InputException(
                $"{Name} has the days from {start:yyyy-MM-dd} to {start.PlusDays(Days - 1):yyyy-MM-dd}. Choose one of them with --date."
            );
        var horizon = settings.CutOfYear(date, source.Horizon.Zone, Days - first, 24);
        Series Part(Func<int, double> value) =>
            Series.OfBlocks([.. Enumerable.Range(24 * first, horizon.Periods).Select(hour => value(hour % (24 * Days)))]);

        var (wind, sun) = (Wind(), Sun());
        var load = Part(hour => source.PeakMw * Load(hour));
        return source.WithLoad(Bus.SystemZone, load) with
        {
            Horizon = horizon,
            Renewables =
            [
                .. source.Renewables.Select(plant =>
                    plant with
                    {
                        AvailableMw = Part(hour =>
                            Math.Round(plant.CapacityMw * (plant.Weather == Renewable.Wind ? wind : sun)[hour], 2)
                        ),
                    }
                ),
            ],
        };
    }

    private static double Load(int hour)
    {
        var (week, day) = (hour / 168 + 1, hour / 24 % 7);
        var season =
            week is <= 8 or >= 44 ? 0
            : week is >= 18 and <= 30 ? 1
            : 2;
        return Weekly[week - 1] * Daily[day] * Hourly[2 * season + (day >= 5 ? 1 : 0)][hour % 24] / 1e6;
    }

    /// <summary>Weather that lasts about a day and is stronger at night, through an S-shaped power curve. It gives 0.48 of capacity.</summary>
    private static double[] Wind()
    {
        var (chance, speed) = (new Chance(1, "rts79 wind"), 0.0);
        return Scaled(
            0.48,
            [
                .. Enumerable
                    .Range(0, 24 * Days)
                    .Select(hour =>
                    {
                        speed = 0.98 * speed + 0.2 * chance.Normal();
                        return 1 / (1 + Math.Exp(-1.3 * speed - 0.3 * Math.Cos(Math.PI * hour / 12)));
                    }),
            ]
        );
    }

    /// <summary>An arch from sunrise to sunset, longer in summer, under each day's cloud. It gives 0.21 of capacity.</summary>
    private static double[] Sun()
    {
        var chance = new Chance(1, "rts79 sun");
        return Scaled(
            0.21,
            [
                .. Enumerable
                    .Range(0, Days)
                    .SelectMany(day =>
                    {
                        var (daylight, clear) = (
                            12 - 1.7 * Math.Cos(2 * Math.PI * (day + 10) / Days),
                            1 - 0.6 * Math.Pow(chance.Uniform(), 3)
                        );
                        return Enumerable
                            .Range(0, 24)
                            .Select(hour =>
                                Math.Abs(hour - 11.5) < daylight / 2 ? clear * Math.Cos(Math.PI * (hour - 11.5) / daylight) : 0
                            );
                    }),
            ]
        );
    }

    private static double[] Scaled(double mean, double[] shares)
    {
        var own = shares.Average();
        return [.. shares.Select(share => Math.Min(1, share * mean / own))];
    }
}
