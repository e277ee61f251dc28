using NodaTime;

namespace GridOps.Formats;

/// <summary>Turns the stamps of a table into instants, through clock changes and dates that could be read in two ways.</summary>
internal static class TimeColumn
{
    /// <summary>With the date that each row is written under. Null stands for a local time that the spring clock change skips.</summary>
    /// <param name="day">The date of stamps that have none, and a hint for those that have two.</param>
    /// <param name="american">Whether the source is known to put the month first.</param>
    public static (Instant?[] Instants, LocalDate[] Dates) Resolve(
        IReadOnlyList<(TableRow Row, Stamp Stamp)> stamps,
        string column,
        DateTimeZone zone,
        Func<LocalDate> day,
        LocalDate? hint,
        bool american
    )
    {
        var dayFirst = IsDayFirst(stamps, column, hint, american);
        var undated = stamps.Any(entry => !entry.Stamp.HasDate) ? day() : default;
        LocalDate[] dates = [.. stamps.Select(entry => (dayFirst ? entry.Stamp.DayFirst : entry.Stamp.MonthFirst) ?? undated)];
        var descending =
            stamps.Count > 3
            && stamps.Zip(stamps.Skip(1)).Count(pair => pair.Second.Stamp.Minutes < pair.First.Stamp.Minutes) > stamps.Count / 2;
        var (instants, seen, previous) = (new Instant?[stamps.Count], new HashSet<LocalDateTime>(), (LocalDateTime?)null);
        for (var n = 0; n < stamps.Count; n++)
        {
            var i = descending ? stamps.Count - 1 - n : n;
            var stamp = stamps[i].Stamp;
            var local = dates[i].AtMidnight().PlusMinutes(stamp.Minutes ?? 0);

            // A closing 00:00 is the day's end, even where it carries the day's own date.
            if (
                stamp.Minutes == 0
                && previous is { Hour: >= 22 } late
                && late.Date == local.Date
                && (n == stamps.Count - 1 || !stamp.HasDate)
            )
                local = local.PlusDays(1);
            previous = local;
            var mapping = zone.MapLocal(local);
            instants[i] =
                stamp.Offset is { } offset ? local.WithOffset(offset).ToInstant()
                : mapping.Count == 0 ? null
                : (seen.Add(local) ? mapping.First() : mapping.Last()).ToInstant();
        }

        return (instants, dates);
    }

    private static bool IsDayFirst(
        IReadOnlyList<(TableRow Row, Stamp Stamp)> stamps,
        string column,
        LocalDate? hint,
        bool american
    )
    {
        var dated = stamps.Where(entry => entry.Stamp.HasDate).ToList();
        var (monthFirst, dayFirst) = (
            dated.All(entry => entry.Stamp.MonthFirst is not null),
            dated.All(entry => entry.Stamp.DayFirst is not null)
        );
        if (!monthFirst && !dayFirst)
            throw dated
                .First(entry => entry.Stamp.MonthFirst is null)
                .Row.Error(column, "some dates put the day first and others the month. Write them all as 2019-04-16.");
        if (monthFirst != dayFirst)
            return dayFirst;
        if (american || dated.All(entry => entry.Stamp.MonthFirst == entry.Stamp.DayFirst))
            return false;

        // Days follow one another; months would leave gaps.
        int Span(Func<Stamp, LocalDate?> date) =>
            Period.DaysBetween(dated.Min(entry => date(entry.Stamp)!.Value), dated.Max(entry => date(entry.Stamp)!.Value));
        var (byMonth, byDay) = (Span(stamp => stamp.MonthFirst), Span(stamp => stamp.DayFirst));
        if (byMonth != byDay)
            return byDay < byMonth;
        if (dated.Any(entry => entry.Stamp.MonthFirst == hint))
            return false;
        if (dated.Any(entry => entry.Stamp.DayFirst == hint))
            return true;
        var (row, unclear) = dated.First(entry => entry.Stamp.MonthFirst != entry.Stamp.DayFirst);
        throw row.Error(
            column,
            $"the date is ambiguous: {unclear.MonthFirst:yyyy-MM-dd} or {unclear.DayFirst:yyyy-MM-dd}. Say which with --date."
        );
    }
}
