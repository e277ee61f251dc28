using System.Text.RegularExpressions;
using GridOps.Grid;
using NodaTime;

namespace GridOps.Formats;

/// <summary>Finds the layout of a recorded file: times down a column or along a row, or the long form of OASIS.</summary>
internal static partial class RecordingTable
{
    /// <param name="givenDate">The date of a file that holds none, ahead of the one in its name.</param>
    /// <param name="wanted">The day that is asked for, which settles a date with two readings.</param>
    public static List<RecordedSeries> Read(
        SourceFile file,
        DateTimeZone zone,
        LocalDate? givenDate,
        LocalDate? wanted,
        Func<LocalDate> lastResort,
        Action<string> warn
    )
    {
        var (delimiter, rows) = Table.Split(file);
        static bool IsTime(string cell) => Stamp.Parse(cell) is not null;
        var across = HourNumbers.Down(file, rows);
        var wide = across is null ? WideTable.Turned(rows) : null;
        rows = across ?? wide?.Rows ?? rows;
        var title = wide?.Date;

        // The header is the row above the first of two that hold a time and something else.
        bool IsData(int i) =>
            i >= rows.Count
            || (rows[i].Values.Length > 1 && rows[i].Values.Any(cell => IsTime(cell) && !cell.All(char.IsAsciiDigit)));
        var first = Enumerable
            .Range(0, Math.Min(rows.Count, 40))
            .FirstOrDefault(i => IsData(i) && IsData(i + 1) && !IsHeader(rows[i]), -1);
        if (first < 0)
            first = rows.Take(40).ToList().FindIndex(row => row.Values.Any(cell => IsHourColumn(Table.Key(cell))))
                is >= 0
                    and var above
                ? above + 1
                : -1;
        if (first < 0 || first >= rows.Count)
            throw file.Error(
                "no column of times with values beside it was found. Give times such as 00:05 or 2019-04-16 00:05, and MW."
            );
        var named = rows.Take(first).ToList().FindLastIndex(IsHeader);
        var header =
            named >= 0
                ? rows[named]
                : new Cells(0, [.. rows[first].Values.Select((cell, i) => IsTime(cell) ? "time" : $"column {i + 1}")]);
        title ??= rows.Take(named + 1).Select(row => Stamp.Find(row.Values[0])).FirstOrDefault(date => date is not null);

        var table = new Table(
            wide is null ? file : file with { Name = file.Name + " (turned, so that each time is a row)" },
            delimiter,
            header,
            rows[(named >= 0 ? named + 1 : first)..]
        );
        table.RefuseLongRows();
        if (table.Find("INTERVALSTARTTIME_GMT") is not null)
            return OasisTable.Read(table);
        var inName = Stamp.Find(Path.GetFileName(file.Name));
        return ReadColumns(table, file.Name, zone, () => givenDate ?? title ?? inName ?? lastResort(), wanted ?? inName, warn);
    }

    /// <summary>Adds a sample. The same one twice is harmless; two values for one instant are not.</summary>
    public static void Add(Dictionary<Instant, double> samples, Instant instant, double value, TableRow row, string column)
    {
        if (!samples.TryAdd(instant, value) && samples[instant] != value)
            throw row.Error(
                column,
                $"this time already has the value {samples[instant]}, and here {value}. Keep one row for each time, of one region and one day."
            );
    }

    private static bool IsHeader(Cells row) =>
        row.Values.Length > 1
        && row.Values.Skip(1).All(cell => cell == "" || (cell.Any(char.IsLetter) && Stamp.Parse(cell) is null))
        && (Stamp.Parse(row.Values[0]) is null or { Minutes: null });

    private static bool IsHourColumn(string key) =>
        key is "hour" or "he" or "hr" or "hourending" or "hourbeginning" or "oprhr" or "oprhour" or "hourend" or "hb";

    /// <summary>MW for each unit of a heading. A price for each kWh is no power.</summary>
    private static double ScaleOf(string heading) =>
        Unit().Match(heading).Value.ToLowerInvariant() switch
        {
            _ when heading.AsSpan().ContainsAny('/', '$') => 1,
            "gw" => 1e3,
            "kw" => 1e-3,
            _ => 1,
        };

    private static List<RecordedSeries> ReadColumns(
        Table table,
        string name,
        DateTimeZone zone,
        Func<LocalDate> day,
        LocalDate? hint,
        Action<string> warn
    )
    {
        var keys = table.Columns.Select(Table.Key).ToList();
        var sample = table.Rows.Take(3).ToList();
        var timed = Enumerable
            .Range(0, keys.Count)
            .Where(i =>
                sample.Any(row =>
                    Stamp.Parse(row[i]) is { } stamp
                    && (stamp.Minutes is not null || !row[i].All(char.IsAsciiDigit) || keys[i] == "date")
                )
            )
            .ToList();
        var clocks = timed.Where(i => sample.Any(row => Stamp.Parse(row[i])?.Minutes is not null)).ToList();

        // A spreadsheet gives its dates the time 00:00.
        if (keys.Exists(IsHourColumn))
            clocks.RemoveAll(i => !IsHourColumn(keys[i]) && table.Rows.All(row => Stamp.Parse(row[i])?.Minutes is null or 0));
        var hours = clocks.Count == 0 ? keys.FindIndex(IsHourColumn) : -1;
        if (clocks.Count == 0 && hours < 0)
            throw table.File.Error("its rows have dates but no times. Give a value at least every hour.");
        var clock =
            hours >= 0
                ? hours
                : clocks
                    .OrderBy(i =>
                        keys[i].Contains("publish") ? 2
                        : keys[i].Contains("start") ? 0
                        : 1
                    )
                    .First();
        var dates = timed.Except(clocks).FirstOrDefault(-1);

        var stamps = table
            .Rows.Select(row => (Row: row, Stamp: StampOf(row, table.Columns[clock], clock, dates, hours >= 0)))
            .ToList();
        var key = keys[clock];
        var ending =
            key.Contains("ending")
            || key.Contains("intervalend")
            || key is "he" or "end"
            || stamps.Exists(entry => entry.Stamp.EndsAnHour)
            || (hours >= 0 && !key.Contains("beginning") && stamps.All(entry => entry.Stamp.Minutes > 0));
        var averaged =
            ending || key.Contains("start") || key.Contains("beginning") || (hours >= 0 && stamps.Count % 24 == 0) || key == "hb";
        var universal = key.Contains("utc") || key.Contains("gmt");
        var (instants, days) = TimeColumn.Resolve(
            stamps,
            table.Columns[clock],
            universal ? DateTimeZone.Utc : zone,
            day,
            hint,
            american: key.Contains("timestamphourending")
        );
        if (hours >= 0 && averaged)
            HourNumbers.FollowClockChanges(stamps, days, instants, universal ? DateTimeZone.Utc : zone, ending, text =>
                warn($"{name}: {text}")
            );

        // An interval's mean is filed under its start. Five-minute values are points, which stand at the end.
        var known = instants.OfType<Instant>().Distinct().Order().ToList();
        var step = known.Count > 1 ? known.Zip(known.Skip(1), (a, b) => b - a).Min() : Duration.Zero;
        var shift = ending && step.TotalMinutes > Horizon.PointMinutes ? step : Duration.Zero;
        SortedList<Instant, double> Samples(int column, Func<TableRow, bool> isOwn)
        {
            var scale = ScaleOf(table.Columns[column]);
            var (samples, skipped) = (new Dictionary<Instant, double>(), 0);
            foreach (var (i, row) in table.Rows.Index())
            {
                if (!isOwn(row) || row.Number(column) is not { } value)
                    continue;
                if (instants[i] is { } instant)
                    Add(samples, instant - shift, scale * value, row, table.Columns[column]);
                else
                    skipped++;
            }

            if (skipped > 0)
                warn(
                    $"{name}: {skipped} values of '{table.Columns[column]}' lie in the hour that the spring clock change skips, and were left out."
                );
            return new SortedList<Instant, double>(samples);
        }

        // EIA's API has a row for each time and series.
        if (
            stamps.Exists(entry => entry.Stamp.EndsAnHour)
            && table.Find("value") is { } values
            && (table.Find("type-name") ?? table.Find("type")) is { } type
        )
        {
            var kinds = table.Rows.Select(row => row[type]).Distinct();
            return
            [
                .. kinds.Select(kind => new RecordedSeries(name, EiaName(kind), averaged, () =>
                    Samples(values, row => row[type] == kind)
                )),
            ];
        }

        bool IsNumeric(int column) => table.Rows.Any(row => row[column].Any(char.IsAsciiDigit));
        return
        [
            .. Enumerable
                .Range(0, keys.Count)
                .Where(i =>
                    keys[i] is not ("" or "index" or "id" or "unnamed0") && i != clock && !timed.Contains(i) && IsNumeric(i)
                )
                .Select(i => new RecordedSeries(name, table.Columns[i], averaged, () => Samples(i, _ => true))),
        ];
    }

    private static string EiaName(string type) =>
        type switch
        {
            "D" => "Demand",
            "DF" or "Day-ahead demand forecast" => "Day-ahead forecast",
            "NG" => "Net generation",
            "TI" => "Total interchange",
            _ => type,
        };

    private static Stamp StampOf(TableRow row, string column, int clock, int dates, bool wholeHours)
    {
        var stamp = Stamp.Parse(row[clock]);
        if (wholeHours)
        {
            var hour = HourNumbers.Parse(row[clock]) ?? row.Number(clock);
            stamp = hour is >= 0 and <= 25 ? new Stamp(null, null, (int)Math.Round(60 * hour.Value), null) : null;
        }

        if (stamp is null)
            throw row.Error(
                column,
                $"'{TableRow.Excerpt(row[clock])}' is not a time. Write it as 18:05 or 2019-04-16 18:05, or remove the row."
            );
        if (dates < 0 || stamp.HasDate)
            return stamp;
        var date = Stamp.Parse(row[dates])
            ?? throw row.Error($"'{TableRow.Excerpt(row[dates])}' is not a date. Write it as 2019-04-16.");
        return stamp with { MonthFirst = date.MonthFirst, DayFirst = date.DayFirst };
    }

    [GeneratedRegex("(?<![a-z])[gk]w(?=h?(?![a-z]))", RegexOptions.IgnoreCase)]
    private static partial Regex Unit();
}
