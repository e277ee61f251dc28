using GridOps.Grid;
using NodaTime;

namespace GridOps.Formats;

/// <summary>A series that covers a day, and the file that it is of.</summary>
internal sealed record DaySource(string Role, RecordedSeries Series, ReplayFile File);

/// <summary>Chooses among the files that cover a day. The fuels come from one kind of record, and the finest is preferred.</summary>
internal sealed class DaySources
{
    private static readonly string[] Needed =
    [
        CaisoFuels.NaturalGas,
        CaisoFuels.Imports,
        CaisoFuels.LargeHydro,
        CaisoFuels.Nuclear,
        CaisoFuels.Solar,
        CaisoFuels.Wind,
    ];

    private readonly LocalDate _date;
    private readonly string _searched;
    private readonly List<DaySource> _sound = [];
    private readonly List<(DaySource Source, string Fault)> _faulty = [];

    /// <param name="faultOf">Why a series cannot be used for the day, or null.</param>
    public DaySources(ReplayFiles files, LocalDate date, Func<DaySource, string?> faultOf)
    {
        _date = date;
        _searched = Imports.Listed(files.Paths);
        var from = Recording.Pacific.AtStartOfDay(date).ToInstant();
        var to = Recording.Pacific.AtStartOfDay(date.PlusDays(1)).ToInstant();

        // The file of the day before has this day's first reading, and no more.
        bool IsOfTheDay(RecordedSeries series) => series.Samples.Keys.Any(instant => instant > from && instant < to);
        foreach (var file in files.Found.Where(file => file.ByRole.Values.Any(IsOfTheDay)))
        {
            foreach (var source in file.ByRole.Select(entry => new DaySource(entry.Key, entry.Value, file)))
            {
                if (!IsOfTheDay(source.Series))
                    _faulty.Add((source, $"{file.Name}: '{source.Series.Name}' has no values on {date:yyyy-MM-dd}."));
                else if (faultOf(source) is { } fault)
                    _faulty.Add((source, $"{file.Name}: {fault}"));
                else
                    _sound.Add(source);
            }
        }
    }

    /// <summary>One source for each role that is covered. One of gas, imports and demand may be missing, as it follows from the rest.</summary>
    /// <exception cref="InputException">No record has the fuels that a replay needs.</exception>
    public Dictionary<string, DaySource> Choose(Action<string> warn)
    {
        var records = _sound
            .Where(source => SeriesRoles.IsFuel(source.Role))
            .GroupBy(source => (source.Series.StepMinutes, source.File.IsEia))
            .OrderBy(record => record.Key)
            .Select(record => record.DistinctBy(source => source.Role).ToDictionary(source => source.Role))
            .ToList();
        var chosen = records.MinBy(record => Lacking(record).Count()) ?? [];
        var files = chosen.Values.Select(source => source.File).ToHashSet();
        if (Best(SeriesRoles.Demand, files) is { } demand)
        {
            chosen[SeriesRoles.Demand] = demand;
            AddForecasts(chosen, demand);
        }

        var lacking = Lacking(chosen).ToList();
        var followsFromDemand =
            chosen.ContainsKey(SeriesRoles.Demand) && lacking is [CaisoFuels.NaturalGas or CaisoFuels.Imports];
        if (lacking.Count > 0 && !followsFromDemand)
            throw Refusal(lacking);
        foreach (var (source, fault) in _faulty.Where(entry => IsMissed(entry.Source, chosen)))
            warn($"{Cause(fault)} {Consequence(source.Role, chosen)}");
        return chosen;
    }

    private static IEnumerable<string> Lacking(Dictionary<string, DaySource> record) =>
        Needed.Where(fuel =>
            !record.ContainsKey(fuel) && !(fuel == CaisoFuels.Imports && record.ContainsKey(SeriesRoles.NetExports))
        );

    /// <summary>Whether it would have been used but for its fault.</summary>
    private static bool IsMissed(DaySource source, Dictionary<string, DaySource> chosen) =>
        !chosen.TryGetValue(source.Role, out var used) || used.Series.StepMinutes > source.Series.StepMinutes;

    /// <summary>A fault without its last sentence, whose remedy is not needed where the replay goes on.</summary>
    private static string Cause(string fault) =>
        fault.LastIndexOf(". ", StringComparison.Ordinal) is > 0 and var end ? fault[..(end + 1)] : fault;

    private static string Consequence(string role, Dictionary<string, DaySource> chosen)
    {
        if (chosen.TryGetValue(role, out var used))
            return $"{Path.GetFileName(used.File.Name)} is used in its place.";
        return role switch
        {
            SeriesRoles.Demand => "The sum of the fuels is used in its place.",
            _ => "It is left out.",
        };
    }

    private DaySource? Best(string role, HashSet<ReplayFile> preferred) =>
        _sound
            .Where(source => source.Role == role)
            .OrderBy(source => source.Series.StepMinutes)
            .ThenByDescending(source => preferred.Contains(source.File))
            .FirstOrDefault();

    private void AddForecasts(Dictionary<string, DaySource> chosen, DaySource demand)
    {
        // The forecast is of CAISO's own measure of demand, which EIA's exceeds by some 1,700 MW in mid-morning.
        if (demand.File.IsEia)
            return;
        if (Best(SeriesRoles.DayAheadForecast, [demand.File]) is not { } dayAhead)
            return;
        chosen[SeriesRoles.DayAheadForecast] = dayAhead;
        if (Best(SeriesRoles.HourAheadForecast, [demand.File]) is { } hourAhead)
            chosen[SeriesRoles.HourAheadForecast] = hourAhead;
    }

    private InputException Refusal(List<string> lacking)
    {
        var day = $"{_date:yyyy-MM-dd}";
        if (_faulty.Find(entry => lacking.Contains(entry.Source.Role)) is { Fault: { } fault })
            return new InputException(Cause(fault) == fault ? $"{fault} Complete it, or choose another day." : fault);
        if (_sound.Count == 0 && _faulty.Count == 0)
            return new InputException(
                $"{_searched}: there is no recording of {day}. Give that day's fuel mix, or leave out --data to download it."
            );
        var files = _sound.Concat(_faulty.Select(entry => entry.Source)).Select(source => source.File.Name).Distinct();
        return new InputException(
            $"{Imports.Listed([.. files])}: {day} has no {string.Join(", ", lacking.Select(SeriesRoles.InWords))}. "
                + $"Add the day's fuel mix to --data, such as fuelsource-{_date:yyyyMMdd}.csv."
        );
    }
}
