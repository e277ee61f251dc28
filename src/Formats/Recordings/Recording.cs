using GridOps.Grid;
using NodaTime;

namespace GridOps.Formats;

/// <summary>One series over whole days, at five-minute points from the first midnight to the last.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record RecordedDays(string Series, LocalDate Date, ImmutableArray<double> Points);

/// <summary>Recorded load, forecasts or generation, from one or more files in any of the known layouts.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Recording
{
    private static readonly string[] NotActualLoad = ["forecast", "ahead", "net", "response", "ratio"];

    private readonly List<List<RecordedSeries>> _files;
    private readonly DateTimeZone _zone;
    private readonly Action<string> _warn;

    private Recording(List<List<RecordedSeries>> files, DateTimeZone zone, Action<string> warn) =>
        (_files, _zone, _warn) = (files, zone, warn);

    public static DateTimeZone Pacific => DateTimeZoneProviders.Tzdb["America/Los_Angeles"];

    /// <summary>Whether readings that cannot be true are only named, and not filled or refused.</summary>
    private bool KeepsReadings { get; init; }

    /// <summary>The names of the first file's series.</summary>
    public IEnumerable<string> SeriesNames => _files[0].Select(series => series.Name);

    /// <param name="date">The day that is asked for, and the date of a lone file that holds only times.</param>
    /// <param name="otherwise">The date of a file that has none, not even in its name.</param>
    /// <exception cref="InputException">A file is missing, or is no recording.</exception>
    public static Recording Read(
        IReadOnlyList<SourceFile> files,
        DateTimeZone zone,
        LocalDate? date,
        LocalDate otherwise,
        Action<string> warn
    )
    {
        List<RecordedSeries> ReadOne(SourceFile file)
        {
            LocalDate LastResort()
            {
                if (files.Count > 1)
                    throw file.Error("neither it nor its name holds a date. Name each file for its day, as demand-20190416.csv.");
                warn($"{file.Name} holds no date, so {otherwise:yyyy-MM-dd} is assumed. Give it with --date.");
                return otherwise;
            }

            var series = RecordingTable.Read(file, zone, files.Count == 1 ? date : null, date, LastResort, warn);
            return series.Count > 0 ? series : throw file.Error("it has times but no values. Get the file again.");
        }

        return new Recording([.. files.Select(ReadOne)], zone, warn);
    }

    /// <summary>The same recording, whose spikes, drop-outs and padding are named but taken as they are.</summary>
    public Recording KeepingReadings() => new(_files, _zone, _warn) { KeepsReadings = true };

    /// <summary>The load: the series named, or the actual demand. The first whole day is taken where there is no date.</summary>
    /// <param name="spareDays">Further days, which are returned as far as the files have them.</param>
    /// <exception cref="InputException">There is no such series, or it has a long gap.</exception>
    public RecordedDays Load(string? name, LocalDate? date, int days = 1, int spareDays = 0)
    {
        var candidates = Joined(series => name is null ? Demand(series) : Named(series, name));
        if (candidates.Count == 0)
        {
            var lacking = _files.FirstOrDefault(series => (name is null ? Demand(series) : Named(series, name)).Count == 0)
                ?? _files[0];
            throw new InputException(
                $"{lacking[0].File}: {(name is null ? "no one series is clearly the demand" : $"there is no series '{name}'")}. "
                    + $"Choose with --series from: {string.Join(", ", lacking.Take(40).Select(series => TableRow.Excerpt(series.Name)))}."
            );
        }

        return Days(candidates, date, days, spareDays);
    }

    /// <summary>The series whose name holds all the words and none of the others, if the files have it.</summary>
    /// <exception cref="InputException">It has a long gap.</exception>
    public RecordedDays? Find(string[] words, string[] without, LocalDate? date, int days = 1, int spareDays = 0)
    {
        var candidates = Joined(all =>
            [.. all.Where(series => words.All(Table.Key(series.Name).Contains) && !without.Any(Table.Key(series.Name).Contains))]
        );
        return candidates.Count == 0 ? null : Days(candidates, date, days, spareDays);
    }

    /// <summary>Whether the load, or the series named, has its readings up to the day's end.</summary>
    internal bool IsFinished(string? name, LocalDate day)
    {
        var end = Midnight(day.PlusDays(1));
        var series = Joined(all => name is null ? Demand(all) : Named(all, name))[0];
        return series.End + Duration.FromMinutes(Horizon.PointMinutes) >= end && !Screen(series, day, 1).IsUnfinished;
    }

    /// <summary>The series that may be the actual demand, the likeliest first.</summary>
    internal static List<RecordedSeries> Demand(List<RecordedSeries> all)
    {
        static bool IsDemand(string key) => (key.Contains("demand") || key.Contains("load")) && !NotActualLoad.Any(key.Contains);
        var found = all.Where(series => IsDemand(Table.Key(series.Name))).ToList();
        if (found.Count == 0)
            return all.Count == 1
                ? all
                : [.. all.Where(series => Table.Key(series.Name) is "mw" or "gw" or "kw" or "value").Take(1)];

        // Market runs of one demand stand in for each other. The loads of several regions do not.
        var runs = found.All(series =>
            series.Name.StartsWith("Demand ", StringComparison.Ordinal) && series.Name[7..].All(c => !char.IsLower(c))
        );
        return found.Count == 1 || runs
            ? found
            : [.. found.Where(series => Table.Key(series.Name) is "demand" or "currentdemand" or "load" or "loadload").Take(1)];
    }

    private static List<RecordedSeries> Named(List<RecordedSeries> all, string name)
    {
        static string Key(string text) => Table.Key(text).Replace("load", "demand");
        var (key, isNet) = (Key(name), Key(name) == "netdemand");
        if (key is "demand" or "currentdemand" && Demand(all) is { Count: > 0 } demand && Key(demand[0].Name).Contains("demand"))
            return demand;
        var found = all.Where(series => Key(series.Name) == key).ToList();
        if (found.Count == 0)
            found =
            [
                .. all.Where(series =>
                    Key(series.Name).Contains(key) && (key.Contains("forecast") || !Key(series.Name).Contains("forecast"))
                ),
            ];
        if (found.Count > 0 || !isNet)
            return
                found.Count == 1
                || found.All(series => series.Name.Split(' ')[0].Equals(name, StringComparison.OrdinalIgnoreCase))
                ? found
                : [];

        // CAISO's own definition, for a file that has the parts.
        RecordedSeries? Part(string word) =>
            all.FirstOrDefault(series => Key(series.Name).Contains(word) && !Key(series.Name).Contains("forecast"));
        if (Demand(all) is not [var gross] || Part("solar") is not { } solar || Part("wind") is not { } wind)
            return [];
        return
        [
            new RecordedSeries(gross.File, $"{gross.Name} less solar and wind", gross.Averaged, () =>
                new(
                    gross
                        .Samples.Where(sample => solar.Samples.ContainsKey(sample.Key) && wind.Samples.ContainsKey(sample.Key))
                        .ToDictionary(
                            sample => sample.Key,
                            sample => sample.Value - solar.Samples[sample.Key] - wind.Samples[sample.Key]
                        )
                )
            ),
        ];
    }

    private List<RecordedSeries> Joined(Func<List<RecordedSeries>, List<RecordedSeries>> choose)
    {
        var chosen = _files.Select(choose).ToList();
        return chosen.Count == 1 ? chosen[0]
            : chosen.Any(found => found.Count == 0) ? []
            : [RecordedSeries.Join([.. chosen.Select(found => found[0])])];
    }

    private Instant Midnight(LocalDate day) => _zone.AtStartOfDay(day).ToInstant();

    private ScreenedSpan Screen(RecordedSeries series, LocalDate day, int count)
    {
        var others = _files.SelectMany(all => all).Where(other => other.Name != series.Name);
        return new ScreenedSpan(series, others, Midnight(day), Midnight(day.PlusDays(count)), _zone);
    }

    private RecordedDays Days(List<RecordedSeries> candidates, LocalDate? date, int days, int spareDays)
    {
        string? Fault(RecordedSeries series, LocalDate day, int count) =>
            series.Fault(Midnight(day), Midnight(day.PlusDays(count)), _zone)
            ?? (KeepsReadings ? null : Screen(series, day, count).Refusal);
        LocalDate FirstDay(RecordedSeries series)
        {
            if (series.Samples.Count == 0)
                return Horizon.Undated;
            var day = series.Samples.Keys[0].InZone(_zone).Date;
            return Fault(series, day, 1) is not null && Fault(series, day.PlusDays(1), 1) is null ? day.PlusDays(1) : day;
        }

        var chosen = candidates.FirstOrDefault(series => Fault(series, date ?? FirstDay(series), days) is null) ?? candidates[0];
        var first = date ?? FirstDay(chosen);
        if (Fault(chosen, first, days) is { } fault)
            throw new InputException($"{chosen.File}: {fault}");
        if (chosen != candidates[0] || chosen.Name.Split(' ')[^1] is "DAM" or "2DA" or "7DA")
            _warn($"{chosen.File}: '{chosen.Name}' is used, the nearest to actual values that covers the day.");
        if (date is null && spareDays == 0 && chosen.End > Midnight(first.PlusDays(days)) + Duration.FromHours(12))
            _warn(
                $"{chosen.File} runs to {chosen.Samples.Keys[^1].InZone(_zone).Date:yyyy-MM-dd}; it is read from {first:yyyy-MM-dd}. Choose another day with --date."
            );
        while (spareDays > 0 && Fault(chosen, first, days + spareDays) is not null)
            spareDays--;

        var (start, end) = (Midnight(first), Midnight(first.PlusDays(days + spareDays)));
        if (chosen.Contradiction(start, end, _zone) is { } contradiction)
        {
            if (!KeepsReadings)
                throw new InputException(
                    $"{contradiction} Give only one of them, or pass {ScreenedSpan.KeepFlag} to let the later one win."
                );
            _warn($"{contradiction} The later one wins, as asked.");
        }

        var readings = Screen(chosen, first, days + spareDays);
        readings.Mend(KeepsReadings, _warn);
        return new RecordedDays(chosen.Name, first, [.. chosen.Points(readings, start, end, _zone, _warn)]);
    }
}
