using System.Globalization;
using GridOps.Grid;
using NodaTime;

namespace GridOps.Formats;

/// <param name="Hours">For each hour, the rows whose mean it is.</param>
internal sealed record CalendarDay(int Month, DayType Type, double Count, List<TableRow>[] Hours);

/// <summary>Sorts the rows of a site's loads into days: typical ones as given, or the real ones of a year.</summary>
internal static class SiteCalendar
{
    // It has 365 days and begins on a Monday.
    private const int UsualYear = 2018;

    private static readonly string[] TimeColumns = ["day_type", "time", "timestamp", "datetime", "hour", "date"];

    public static (Table Table, List<CalendarDay> Days, bool Typical) Read(SourceFile file, int? year, Action<string> warn)
    {
        var table = Table.ReadAny(file, TimeColumns);
        if (table.Rows.Count == 0)
            throw file.Error("the table has no rows. Add the loads.");
        if (table.Find("day_type") is not null)
            return (table, Typical(table, year ?? UsualYear, warn), true);
        var stamped = TimeColumns.Any(name => name != "hour" && table.Find(name) is not null);
        return (table, Real(table, stamped ? Stamped(table) : Numbered(table, year, warn), warn), false);
    }

    private static List<CalendarDay> Typical(Table table, int year, Action<string> warn)
    {
        var (first, counted) = (FirstHour(table), table.Find("days") is not null);
        var days = new List<CalendarDay>();
        var given = table.Rows.ToLookup(row => (Month: MonthOf(row), Type: row.Choice<DayType>("day_type")));
        foreach (var rows in given.OrderBy(rows => rows.Key))
        {
            var ((month, type), hours) = (rows.Key, new List<TableRow>[SiteDay.Hours]);
            var count = counted
                ? rows.First().Number("days")
                : CalendarCount(year, month, type, other => given.Contains((month, other)));
            foreach (var row in rows)
            {
                var hour = HourOf(row, first, SiteDay.Hours);
                hours[hour] = hours[hour] is null ? [row] : throw row.Error("hour", "this day has the hour twice. Keep one.");
                if (counted && (count is < 0 or > 366 || (row.OptionalNumber("days") ?? count) != count))
                    throw row.Error("days", "give one number from 0 to 366 for all hours of a day.");
            }

            if (Array.IndexOf(hours, null) is >= 0 and var missing)
                throw rows.First().Error($"this day lacks hour {missing + first}. Give all 24.");
            days.Add(new(month, type, count, hours));
        }

        if (days.Sum(day => day.Count) is var total and (< 364.5 or > 366.5))
            warn(
                $"{table.File.Name}: its days stand for {total:0.#} days, so running costs are not a year's. Give each its count in a column 'days'."
            );
        return days;
    }

    /// <summary>The peak day is one day of its month, and a type that is not given leaves its days to another.</summary>
    private static double CalendarCount(int year, int month, DayType type, Func<DayType, bool> given)
    {
        var types = Enumerable
            .Range(1, DateTime.DaysInMonth(year, month))
            .Select(day => TypeOf(new LocalDate(year, month, day)))
            .ToList();
        types[types.IndexOf(DayType.Week)] = DayType.Peak;
        return types.Count(each => (given(each) ? each : Enum.GetValues<DayType>().First(given)) == type);
    }

    private static IEnumerable<(LocalDateTime Start, TableRow Row)> Numbered(Table table, int? year, Action<string> warn)
    {
        var (first, leap, seen) = (FirstHour(table), table.Rows.Count > 8760, new HashSet<int>());
        if (year is null)
            warn(
                $"{table.File.Name} has no dates, so its year is taken to begin on a Monday. Give `year` in {SiteFolder.Settings}."
            );
        var start = new LocalDate(year ?? (leap ? 2024 : UsualYear), 1, 1);
        var hours = 24 * (leap ? CalendarSystem.Iso.GetDaysInYear(start.Year) : 365);
        foreach (var row in table.Rows)
        {
            var hour = HourOf(row, first, hours);
            if (!seen.Add(hour))
                throw row.Error(
                    "hour",
                    "it is there twice. Number the year's hours from 1 to 8760, or add columns month and day_type."
                );

            // 8,760 hours of a leap year leave out 29 February.
            var skipped = !leap && DateTime.IsLeapYear(start.Year) && hour >= 59 * 24 ? 24 : 0;
            yield return (start.AtMidnight().PlusHours(hour + skipped), row);
        }
    }

    /// <summary>The clock's own times count, whatever their offset, since days are told by the clock.</summary>
    private static IEnumerable<(LocalDateTime Start, TableRow Row)> Stamped(Table table)
    {
        var (date, clock) = (
            table.Find("date"),
            TimeColumns[1..4].Select(table.Find).FirstOrDefault(column => column is not null)
        );
        int? first = clock is null && table.Find("hour") is not null ? FirstHour(table) : null;
        var column = table.Columns[(clock ?? date)!.Value];
        Stamp StampOf(TableRow row)
        {
            var text = string.Join(' ', new[] { date, clock }.OfType<int>().Select(part => row[part]));
            return Stamp.Parse(text) is { HasDate: true } stamp
                ? stamp with
                {
                    Offset = null,
                    Minutes = first is null ? stamp.Minutes : 60 * HourOf(row, first.Value, SiteDay.Hours),
                }
                : throw row.Error(column, $"'{TableRow.Excerpt(text)}' is not a date and a time. Write it as 2019-04-16 18:00.");
        }

        List<(TableRow Row, Stamp Stamp)> stamps = [.. table.Rows.Select(row => (row, StampOf(row)))];
        var times = TimeColumn
            .Resolve(stamps, column, DateTimeZone.Utc, () => default, null, american: false)
            .Instants.Select(instant => instant!.Value.InUtc().LocalDateTime)
            .ToList();

        // Stamps that end at a midnight and do not begin at one mark the ends of their intervals.
        var ending = times.Max().TimeOfDay == LocalTime.Midnight && times.Min().TimeOfDay != LocalTime.Midnight;
        return times.Zip(table.Rows, (time, row) => (ending ? time.PlusSeconds(-1) : time, row));
    }

    private static List<CalendarDay> Real(Table table, IEnumerable<(LocalDateTime Start, TableRow Row)> rows, Action<string> warn)
    {
        var (days, partial) = (new List<(LocalDate Date, List<TableRow>[] Hours)>(), new List<LocalDate>());
        foreach (var day in rows.GroupBy(row => row.Start.Date).OrderBy(day => day.Key))
        {
            var given = day.ToLookup(row => row.Start.Hour, row => row.Row);

            // The hour that the spring clock change skips is its neighbours' mean.
            var skips = given.Count == 23 && Enumerable.Range(0, 4).Any(hour => !given.Contains(hour));
            List<TableRow> RowsOf(int hour) => given.Contains(hour) ? [.. given[hour]] : [.. given[hour - 1], .. given[hour + 1]];
            if (given.Count == SiteDay.Hours || skips)
                days.Add((day.Key, [.. Enumerable.Range(0, SiteDay.Hours).Select(RowsOf)]));
            else
                partial.Add(day.Key);
        }

        var months = days.ToLookup(day => day.Date.Month);
        if (Enumerable.Range(1, 12).FirstOrDefault(month => months[month].Count() < 14) is > 0 and var thin)
            throw table.File.Error(
                $"month {thin} has {months[thin].Count()} whole days. Give a year of hours, or typical days with the columns month, day_type and hour."
            );
        if (days.Count is not (365 or 366))
            warn(
                $"{table.File.Name} has {days.Count} whole days, which are weighted to make up a year."
                    + (partial.Count > 0 ? $" Those that lack hours, such as {partial[0]:yyyy-MM-dd}, are left out." : "")
            );
        double Weight(int month) =>
            days.Count is 365 or 366 ? 1 : (double)DateTime.DaysInMonth(UsualYear, month) / months[month].Count();
        return [.. days.Select(day => new CalendarDay(day.Date.Month, TypeOf(day.Date), Weight(day.Date.Month), day.Hours))];
    }

    private static DayType TypeOf(LocalDate date) => date.DayOfWeek >= IsoDayOfWeek.Saturday ? DayType.Weekend : DayType.Week;

    /// <summary>Hours count from 0 where they name their beginnings, and from 1 where they name their ends.</summary>
    private static int FirstHour(Table table) => table.Rows.Any(row => row.Number("hour") == 0) ? 0 : 1;

    private static int HourOf(TableRow row, int first, int hours) =>
        row.Number("hour") - first is var hour && hour >= 0 && hour < hours && hour % 1 == 0
            ? (int)hour
            : throw row.Error("hour", $"it is {hour + first}. Give whole hours from {first} to {hours - 1 + first}.");

    private static int MonthOf(TableRow row)
    {
        var text = row.Text("month");
        if (DateTime.TryParseExact($"1 {text}", ["d MMM", "d MMMM"], CultureInfo.InvariantCulture, default, out var named))
            return named.Month;
        return row.Number("month") is >= 1 and <= 12 and var month && month % 1 == 0
            ? (int)month
            : throw row.Error("month", $"it is {text}. Give from 1 to 12.");
    }
}
