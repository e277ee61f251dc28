using GridOps.Formats;
using GridOps.Grid;
using NodaTime;

namespace GridOps.Benchmarks;

/// <summary>The days of California's public data that a benchmark replays, and the files that each is given.</summary>
/// <param name="periods">Years, months or days: 2024, 2024-07 or 2024-07-10.</param>
/// <param name="every">Takes every so many days.</param>
/// <param name="flags">Further flags of each replay, which take the place of the usual ones of their names.</param>
internal sealed class CaliforniaDays(string[] periods, int every, string[] flags)
{
    private static readonly LocalDate FirstDay = new(2019, 1, 1);
    private static readonly LocalDate LastDay = new(2035, 12, 31);

    private static string Recordings => PublicData.Find("california/recorded");

    private static string[] Prices => Files("prices", "day_ahead*");

    /// <summary>Those that are recorded along with the day before, and the errors of taking that day for them.</summary>
    public IEnumerable<(LocalDate Date, Dictionary<string, double> Yesterday)> Recorded()
    {
        var chosen = new DateInterval(FirstDay, LastDay)
            .Where(date => periods.Any(period => $"{date:yyyy-MM-dd}".StartsWith(period, StringComparison.Ordinal)))
            .Where((_, number) => number % every == every / 2);
        foreach (var date in chosen)
        {
            if (Yesterday(date) is { } errors)
                yield return (date, errors);
        }
    }

    /// <summary>A day that the weekly gas prices do not cover takes the built-in monthly one.</summary>
    public string[] Arguments(LocalDate date)
    {
        (string Flag, string[] Values)[] usual =
        [
            ("--data", [Recordings]),
            ("--prices", Prices),
            ("--gas-price", [.. Files("fuel", "citygate*").Take(1)]),
            ("--curtailment", [.. Files("recorded", "curtailment*").Take(1)]),
        ];
        var kept = usual.Where(entry => entry.Values.Length > 0 && !flags.Contains(entry.Flag));
        return ["replay", $"{date:yyyy-MM-dd}", .. kept.SelectMany(entry => entry.Values.Prepend(entry.Flag)), .. flags];
    }

    private static string[] Files(string folder, string pattern) =>
        [.. Directory.GetFiles(PublicData.Find($"california/{folder}"), pattern).Order(StringComparer.Ordinal)];

    private static Dictionary<string, double>? Yesterday(LocalDate date)
    {
        var settings = new ReplaySettings(date.PlusDays(-1))
        {
            Case = new CaseSettings { Days = 2 },
            Data = [Recordings],
            PriceFiles = Prices,
        };
        try
        {
            var (inputs, record) = new ReplayReader(settings, _ => { }, _ => { }).Read(settings.Data);
            return Yardstick.Errors(inputs.Horizon, record);
        }
        catch (InputException)
        {
            // One of the two days is not recorded.
            return null;
        }
    }
}
