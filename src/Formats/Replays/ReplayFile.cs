using NodaTime;

namespace GridOps.Formats;

/// <summary>One recording, with its series by their <see cref="SeriesRoles"/>.</summary>
internal sealed class ReplayFile
{
    private readonly Dictionary<string, RecordedSeries> _byRole = [];

    private ReplayFile(string name, List<RecordedSeries> all, bool isNamed)
    {
        Name = name;
        All = all;
        foreach (var series in all)
        {
            if (SeriesRoles.Of(series.Name) is { } role)
                _byRole.TryAdd(role, series);
        }

        // A file that the user named may call its demand anything that `--load` understands.
        if (isNamed && !_byRole.Keys.Any(role => role == SeriesRoles.Demand || SeriesRoles.IsFuel(role)))
        {
            if (Recording.Demand(all) is [var demand, ..])
                _byRole[SeriesRoles.Demand] = demand;
        }

        IsEia = _byRole.ContainsKey(SeriesRoles.AllHydro) && !_byRole.ContainsKey(CaisoFuels.LargeHydro);
        if (IsEia)
            TranslateEia();
    }

    public string Name { get; }

    public IReadOnlyList<RecordedSeries> All { get; }

    public IReadOnlyDictionary<string, RecordedSeries> ByRole => _byRole;

    /// <summary>Whether it has EIA-930's fuels, which do not mix with CAISO's.</summary>
    public bool IsEia { get; }

    /// <summary>Whether its batteries are what it calls "other".</summary>
    public bool HasBatteriesInOther { get; private set; }

    /// <param name="date">The first day that is asked for.</param>
    /// <param name="isNamed">Whether the user named the file, and not only its folder.</param>
    /// <exception cref="Grid.InputException">It is no recording.</exception>
    public static ReplayFile Read(SourceFile file, LocalDate date, bool isNamed, Action<string> warn)
    {
        LocalDate Undated()
        {
            if (!isNamed)
                throw file.Error("neither it nor its name holds a date. Name each file for its day, as demand-20190416.csv.");
            warn($"{file.Name} holds no date, so it is taken for {date:yyyy-MM-dd}.");
            return date;
        }

        return new ReplayFile(file.Name, RecordingTable.Read(file, Recording.Pacific, null, date, Undated, warn), isNamed);
    }

    private void TranslateEia()
    {
        _byRole.Remove(SeriesRoles.AllHydro, out var hydro);
        _byRole[CaisoFuels.LargeHydro] = hydro!;
        if (!_byRole.ContainsKey(CaisoFuels.Batteries) && _byRole.Remove(CaisoFuels.Other, out var other))
        {
            _byRole[CaisoFuels.Batteries] = other;
            HasBatteriesInOther = true;
        }
    }
}
