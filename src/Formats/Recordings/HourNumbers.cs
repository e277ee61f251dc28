using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace GridOps.Formats;

/// <summary>Hours as markets number them: 1 to 24 or HE01 to HE24, and 23 or 25 of them on the days of a clock change.</summary>
internal static partial class HourNumbers
{
    private const int Repeated = 25;

    /// <summary>The number in 7, HE07, "Hour 7", or 2* for the repeated hour. Null for other text.</summary>
    public static int? Parse(string text) =>
        Label().Match(text) is { Success: true } match
        && int.Parse(match.Groups["n"].ValueSpan, CultureInfo.InvariantCulture) is <= Repeated and var hour
            ? hour
            : null;

    /// <summary>Turns a table with a row for each day and a column for each hour into one with a row for each hour. Null for any other.</summary>
    public static List<Cells>? Down(SourceFile file, List<Cells> rows)
    {
        var top = rows.Take(30).ToList().FindIndex(IsRowOfHours);
        if (top < 0)
            return null;
        var hours = rows[top].Values.Select(Parse).ToList();
        var others = Enumerable.Range(0, hours.Count).Where(column => hours[column] is null).ToList();
        var body = rows.Skip(top + 1).Where(row => !IsRowOfHours(row)).ToList();
        static bool IsDate(string cell) => Stamp.Parse(cell) is { HasDate: true };
        string DateOf(Cells row) => others.Select(column => row[column]).FirstOrDefault(IsDate, "");
        string NameOf(Cells row) =>
            others.Select(column => row[column]).FirstOrDefault(cell => cell.Any(char.IsLetter) && !IsDate(cell), "MW");

        // Where each day has one row, its words, such as the weekday, name no series.
        var days = body.GroupBy(DateOf).ToList();
        var isOneSeries = days.TrueForAll(day => day.Count() == 1) && body.DistinctBy(NameOf).Count() > 1;
        List<string> names = isOneSeries ? ["MW"] : [.. body.Select(NameOf).Distinct().Take(200)];
        var numbering = hours.Contains(0) ? "Hour beginning" : "Hour ending";
        List<Cells> turned = [.. rows[..top], new Cells(rows[top].Line, [numbering, "Date", .. names])];
        foreach (var day in days)
        {
            var byName = day.ToLookup(row => isOneSeries ? "MW" : NameOf(row));
            if (byName.FirstOrDefault(series => series.Count() > 1) is { } twice)
                throw file.Error(
                    $"row {twice.Last().Line}: this day is in row {twice.First().Line} too. Keep one row for each day and series."
                );
            foreach (var column in Enumerable.Range(0, hours.Count).Except(others))
            {
                var values = names.ConvertAll(name => byName[name].Select(row => row[column]).FirstOrDefault(""));
                if (values.Exists(value => value != ""))
                    turned.Add(new Cells(day.First().Line, [$"{hours[column]}", day.Key, .. values]));
            }
        }

        return turned;
    }

    /// <summary>
    /// On the day of a clock change, sources number the hours in several ways. So where such a day has all its hours, they are
    /// taken in order.
    /// </summary>
    /// <param name="instants">Those of the wall clock, which are corrected.</param>
    public static void FollowClockChanges(
        IReadOnlyList<(TableRow Row, Stamp Stamp)> stamps,
        IReadOnlyList<LocalDate> dates,
        Instant?[] instants,
        DateTimeZone zone,
        bool ending,
        Action<string> warn
    )
    {
        int HourOf(int row) => (stamps[row].Stamp.Minutes ?? 0) / 60;
        foreach (var day in Enumerable.Range(0, stamps.Count).GroupBy(row => dates[row]))
        {
            var midnight = zone.AtStartOfDay(day.Key).ToInstant();
            var length = (zone.AtStartOfDay(day.Key.PlusDays(1)).ToInstant() - midnight).TotalHours;
            var last = day.MaxBy(HourOf);
            if (HourOf(last) == Repeated && (length != Repeated || day.Count() != Repeated))
                throw stamps[last]
                    .Row.Error(
                        $"hour 25 needs a day of 25 hours in {zone.Id}, with all its rows. Check the date, or remove the row."
                    );
            if (length == 24 || day.Count() != length)
                continue;

            // CAISO calls the repeated hour 25, and lists it after hour 2.
            var isInPlace = HourOf(last) == Repeated && last > 0 && HourOf(last - 1) == 2;
            if (HourOf(last) == Repeated && !isInPlace)
                warn(
                    $"hour 25 of {day.Key:yyyy-MM-dd} is taken as the day's last. If it is the repeated hour, move it to follow hour 2."
                );
            foreach (var (rank, row) in day.OrderBy(row => isInPlace && row == last ? 2 : HourOf(row)).Index())
                instants[row] = midnight + Duration.FromHours(ending ? rank + 1 : rank);
        }
    }

    private static bool IsRowOfHours(Cells row) =>
        row.Values.Length > 22 && row.Values.Select(Parse).ToHashSet().IsSupersetOf(Enumerable.Range(4, 20).Cast<int?>());

    [GeneratedRegex(@"^(?:he|hb|hr|h|hour(?: ?ending)?)?[ _]?(?<n>[0-9]{1,2})(?: ?(?:\*|x|dst))?$", RegexOptions.IgnoreCase)]
    private static partial Regex Label();
}
