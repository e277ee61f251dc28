using GridOps.Grid;
using NodaTime;

namespace GridOps.Formats;

/// <summary>The day-ahead and real-time series that timeseries_pointers.csv points at, cut to a horizon.</summary>
internal sealed class RtsGmlcSeries(string folder, Table pointers, Horizon horizon, bool realTime, Action<string> warn)
{
    private const string DayAheadMarket = "DAY_AHEAD",
        RealTimeMarket = "REAL_TIME";

    private readonly Dictionary<string, (Table Table, ILookup<LocalDate, TableRow> Days)?> _files = [];
    private readonly ILookup<(string, string, string), string> _paths = pointers.Rows.ToLookup(
        row => (row.Text("Simulation"), row.Text("Object"), row.Text("Parameter")),
        row => row.Text("Data File")
    );

    private int Days => horizon.Periods / 24 + 1;

    /// <summary>The first day of the first day-ahead series, or null where there is none.</summary>
    public static LocalDate? FirstDay(string folder, Table pointers)
    {
        var first = pointers.Rows.FirstOrDefault(row => row.Text("Simulation") == DayAheadMarket);
        if (first is null || Folders.FindTable(folder, first.Text("Data File")) is not { } path)
            return null;
        return Table.Read(SourceFile.Read(Path.GetFullPath(path)), "Year").Rows.Min(row => (LocalDate?)DateOf(row));
    }

    public bool IsInRealTime(string element, string parameter) => _paths.Contains((RealTimeMarket, element, parameter));

    /// <summary>Hourly values, or null where nothing points at any.</summary>
    /// <param name="column">The column's name, where it is not the element's.</param>
    public Series? DayAhead(string element, string parameter, string? column = null) =>
        Values(DayAheadMarket, element, parameter, column) is { } hours ? Series.OfBlocks(hours[1..(horizon.Periods + 1)]) : null;

    /// <summary>Five-minute values from point 0.</summary>
    public double[]? RealTime(string element, string parameter, string? column = null) =>
        realTime ? Values(RealTimeMarket, element, parameter, column)?[..(horizon.Points + 1)] : null;

    /// <summary>What really happens: the real-time series where there is one, with the day-ahead one as its forecast.</summary>
    public Series? Actual(string element, string parameter, string? column = null) =>
        RealTime(element, parameter, column) is { } points
            ? Series.OfRecording(points, horizon.PointsPerPeriod).WithForecasts(DayAhead(element, parameter, column))
            : DayAhead(element, parameter, column);

    private static LocalDate DateOf(TableRow row) =>
        Stamp.ParseDate($"{row.Number("Year"):0000}-{row.Number("Month")}-{row.Number("Day")}")
        ?? throw row.Error("Year, Month and Day are not a date. Correct them.");

    /// <summary>The last value of the day before, and then every value of each day. Past the data's end its last day repeats.</summary>
    private double[]? Values(string market, string element, string parameter, string? column)
    {
        if (_paths[(market, element, parameter)].FirstOrDefault() is not { } path || Open(path, market) is not var (table, days))
            return null;
        var perDay = market == DayAheadMarket ? 24 : 288;
        double[]? Day(LocalDate date)
        {
            if (!days.Contains(date))
                return null;

            // A file has a row for each period, or a row for each day and a column for each period.
            double[] values = table.Find("Period") is null
                ? [.. Enumerable.Range(1, perDay).Select(period => days[date].First().Number($"{period}"))]
                : [.. days[date].OrderBy(row => row.Number("Period")).Select(row => row.Number(column ?? element))];
            return values.Length == perDay
                ? values
                : throw table.File.Error($"{date:yyyy-MM-dd} has {values.Length} periods, not {perDay}. Complete it.");
        }

        var all = Day(horizon.Date)?.ToList()
            ?? throw table.File.Error($"it has no {horizon.Date:yyyy-MM-dd}. Choose a day of the data's year with --date.");
        for (var day = 1; day < Days; day++)
        {
            var next = Day(horizon.Date.PlusDays(day));
            if (next is null && horizon.Periods > 24 * day)
                warn($"The series end before {horizon.Date.PlusDays(day):yyyy-MM-dd}, so their last day repeats.");
            all.AddRange(next ?? [.. all[^perDay..]]);
        }

        return [Day(horizon.Date.PlusDays(-1))?[^1] ?? all[0], .. all];
    }

    private (Table Table, ILookup<LocalDate, TableRow> Days)? Open(string relative, string market)
    {
        if (_files.TryGetValue(relative, out var known))
            return known;
        if (Folders.FindTable(folder, relative) is not { } path)
        {
            if (market == DayAheadMarket)
                throw pointers.File.Error($"it points at {relative}, which is missing. Restore the file.");
            warn($"{Path.GetFileName(relative)} is missing, so the day-ahead series is interpolated in its place.");
            return _files[relative] = null;
        }

        // A year of five-minute rows is thinned out as it is read, where the columns stand in their usual order.
        var wanted = Enumerable
            .Range(-1, Days + 1)
            .Select(horizon.Date.PlusDays)
            .Select(date => (date.Month, date.Day))
            .ToHashSet();
        var table = Table.Read(SourceFile.Read(Path.GetFullPath(path)), "Year", cells =>
            cells.Length < 3
            || cells[0].Length != 4
            || !int.TryParse(cells[1], out var month)
            || !int.TryParse(cells[2], out var day)
            || wanted.Contains((month, day))
            || wanted.Contains((day, month))
        );
        return _files[relative] = (table, table.Rows.ToLookup(DateOf));
    }
}
