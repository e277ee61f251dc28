using System.Globalization;
using GridOps.Grid;
using NodaTime;

namespace GridOps.Formats;

/// <summary>A row's days: one, or a whole month or year.</summary>
internal sealed record DatedRow(TableRow Row, DateInterval Days);

/// <summary>A table with a row for each day, week, month or year.</summary>
internal sealed class DatedTable
{
    private static readonly string[] DateColumns = ["date", "day", "week", "week of", "month", "period", "year", "time"];
    private static readonly string[] MonthFormats =
    [
        "yyyy-M",
        "yyyy/M",
        "yyyyMM",
        "M/yyyy",
        "M.yyyy",
        "MMM-yyyy",
        "MMM yyyy",
        "MMMM yyyy",
        "MMM-yy",
        "MMM yy",
    ];

    private readonly Table _table;
    private readonly int _dateColumn;

    /// <param name="hint">A day that is asked for, which settles a date with two readings.</param>
    /// <exception cref="InputException">The file is no such table, or has a date twice.</exception>
    public DatedTable(string path, LocalDate hint)
    {
        _table = Table.ReadAny(SourceFile.Read(path), DateColumns);
        _dateColumn = DateColumns.Select(_table.Find).First(column => column is not null)!.Value;
        if (_table.Rows.Count == 0)
            throw File.Error("it has a header and no rows. Get the file again.");
        var isByDay = _table.Rows.Any(row => Stamp.Parse(row[_dateColumn]) is { HasDate: true });
        var days = isByDay ? Days(hint) : _table.Rows.Select(row => MonthOrYear(row[_dateColumn]) ?? throw NoDate(row));
        Rows = [.. _table.Rows.Zip(days, (row, span) => new DatedRow(row, span)).OrderBy(row => row.Days.Start)];
        foreach (var (earlier, later) in Rows.Zip(Rows.Skip(1)))
        {
            if (earlier.Days == later.Days && !earlier.Row.Cells.Values.SequenceEqual(later.Row.Cells.Values))
                throw later.Row.Error(
                    DateColumn,
                    $"{later.Days.Start:yyyy-MM-dd} has a row already. Keep one row for each date."
                );
        }
    }

    public SourceFile File => _table.File;

    /// <summary>In the order of time.</summary>
    public IReadOnlyList<DatedRow> Rows { get; }

    /// <summary>The other columns that hold figures.</summary>
    public IEnumerable<(int Index, string Name)> Columns =>
        _table.Columns.Index().Where(column => column.Index != _dateColumn && column.Item != "" && HoldsFigures(column.Index));

    private string DateColumn => _table.Columns[_dateColumn];

    private static DateInterval MonthOf(LocalDate day) => day.ToYearMonth().ToDateInterval();

    private static DateInterval? MonthOrYear(string text)
    {
        bool Reads(string[] formats, out DateOnly first) =>
            DateOnly.TryParseExact(text, formats, CultureInfo.InvariantCulture, DateTimeStyles.None, out first);
        if (Reads(["yyyy"], out var year))
            return new DateInterval(new LocalDate(year.Year, 1, 1), new LocalDate(year.Year, 12, 31));
        return Reads(MonthFormats, out var month) ? MonthOf(LocalDate.FromDateOnly(month)) : null;
    }

    private InputException NoDate(TableRow row) =>
        row.Error(
            DateColumn,
            $"'{TableRow.Excerpt(row[_dateColumn])}' is not a date. Write each as 2024-07-10, or each as 2024-07, or remove the row."
        );

    private bool HoldsFigures(int column) => _table.Rows.Any(row => _table.Style.Parse(row[column], out _) is null);

    private List<DateInterval> Days(LocalDate hint)
    {
        Stamp StampOf(TableRow row) =>
            Stamp.Parse(row[_dateColumn]) is { HasDate: true } stamp
                ? stamp with
                {
                    Minutes = null,
                    Offset = null,
                }
                : throw NoDate(row);
        var stamps = _table.Rows.Select(row => (Row: row, Stamp: StampOf(row))).ToList();

        // A spreadsheet turns a month into one of its days, the same in every row.
        foreach (var reading in new Func<Stamp, LocalDate?>[] { stamp => stamp.MonthFirst, stamp => stamp.DayFirst })
        {
            var dates = stamps.Select(entry => reading(entry.Stamp)).ToList();
            var isMonthly = Table.Key(DateColumn) == "month" || dates.Distinct().Count() > 12;
            if (isMonthly && dates.TrueForAll(date => date is { } day && day.Day == dates[0]?.Day))
                return [.. dates.Select(date => MonthOf(date!.Value))];
        }

        var instants = TimeColumn.Resolve(stamps, DateColumn, DateTimeZone.Utc, () => hint, hint, american: false).Instants;
        return [.. instants.Select(instant => instant!.Value.InUtc().Date).Select(day => new DateInterval(day, day))];
    }
}
