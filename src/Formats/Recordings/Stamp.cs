using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace GridOps.Formats;

/// <summary>
/// A time stamp as it was written: with or without a date, a time of day and an offset. A date such as 4/5/2019 has two readings,
/// which the rest of its column must settle.
/// </summary>
internal sealed partial record Stamp(LocalDate? MonthFirst, LocalDate? DayFirst, int? Minutes, Offset? Offset)
{
    private static readonly string[] NamedMonths =
    [
        "d MMM yyyy",
        "d MMMM yyyy",
        "MMM d yyyy",
        "MMMM d yyyy",
        "d MMM yy",
        "yyyy MMM d",
        "dddd MMMM d yyyy",
        "ddd d MMM yyyy",
        "dddd d MMMM yyyy",
        "ddd MMM d yyyy",
    ];

    private static readonly Dictionary<string, int> ZoneHours = new(StringComparer.OrdinalIgnoreCase)
    {
        ["Z"] = 0,
        ["UTC"] = 0,
        ["GMT"] = 0,
        ["PST"] = -8,
        ["PDT"] = -7,
        ["MST"] = -7,
        ["MDT"] = -6,
        ["CST"] = -6,
        ["CDT"] = -5,
        ["EST"] = -5,
        ["EDT"] = -4,
    };

    public bool HasDate => MonthFirst is not null || DayFirst is not null;

    /// <summary>Whether it is of EIA's API, as 2023-07-10T05: the end of an hour, in UTC unless it has an offset.</summary>
    public bool EndsAnHour { get; private init; }

    /// <summary>A date that can be read in one way only, or null.</summary>
    public static LocalDate? ParseDate(string text) =>
        Parse(text) is { Minutes: null or 0 } stamp
        && (stamp.MonthFirst is null || stamp.DayFirst is null || stamp.MonthFirst == stamp.DayFirst)
            ? stamp.MonthFirst ?? stamp.DayFirst
            : null;

    public static Stamp? Parse(string text)
    {
        if (text.Length > 60)
            return null;
        if (WholeHour().Match(text) is { Success: true } whole)
        {
            var zone = whole.Groups["offset"].Success ? whole.Groups["offset"].Value : "Z";
            return Parse($"{whole.Groups["hour"].Value}:00{zone}") is { } stamp ? stamp with { EndsAnHour = true } : null;
        }

        var time = TimeOfDay().Match(text);
        var date = (time.Success ? text[..time.Index] : text).Trim(' ', ',', 'T', '\u00A0');
        var (monthFirst, dayFirst) = Dates(date);
        if (monthFirst is null && dayFirst is null && (date != "" || !time.Success))
            return null;
        if (!time.Success)
            return new Stamp(monthFirst, dayFirst, null, null);

        int Part(string name) =>
            time.Groups[name].Success ? int.Parse(time.Groups[name].ValueSpan, CultureInfo.InvariantCulture) : 0;
        var (hour, half) = (Part("h"), time.Groups["half"].Value.ToLowerInvariant());
        if (Part("m") > 59 || Part("s") > 59 || hour > (half == "" ? 24 : 12))
            return null;
        if (half != "")
            hour = hour % 12 + (half == "p" ? 12 : 0);

        // Spreadsheets drift a second either way.
        var minutes = 60 * hour + Part("m") + (Part("s") >= 30 ? 1 : 0);
        Offset? offset = null;
        if (time.Groups["sign"].Success && Part("oh") <= 14)
            offset = NodaTime.Offset.FromSeconds(
                (time.Groups["sign"].Value == "-" ? -60 : 60) * (60 * Part("oh") + Math.Min(Part("om"), 59))
            );
        else if (ZoneHours.TryGetValue(time.Groups["zone"].Value, out var hours))
            offset = NodaTime.Offset.FromHours(hours);
        else if (time.Groups["zone"].Success || time.Groups["sign"].Success)
            return null;
        return minutes > 1440 ? null : new Stamp(monthFirst, dayFirst, minutes, offset);
    }

    /// <summary>The date in a file's name or title, as CAISO writes it: 20190416, 2019-04-16 or 04/16/2019.</summary>
    public static LocalDate? Find(string text) =>
        Embedded().Match(text) is { Success: true } found ? Dates(found.Value.Replace('_', '-')).MonthFirst : null;

    private static (LocalDate? MonthFirst, LocalDate? DayFirst) Dates(string text)
    {
        static LocalDate? Of(int year, int month, int day) =>
            year is >= 1900 and <= 2200 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
                ? new LocalDate(year, month, day)
                : null;
        if (NumericDate().Match(text) is { Success: true } match)
        {
            var (a, b, c) = (
                int.Parse(match.Groups["a"].ValueSpan),
                int.Parse(match.Groups["b"].ValueSpan),
                int.Parse(match.Groups["c"].ValueSpan)
            );
            if (match.Groups["a"].Length == 4)
                return (Of(a, b, c), Of(a, b, c));
            var year = c < 100 ? 2000 + c : c;

            // Nobody who writes dots puts the month first.
            return (text.Contains('.') ? null : Of(year, a, b), Of(year, b, a));
        }

        var words = string.Join(' ', text.Split([' ', '-', ',', '.', '/'], StringSplitOptions.RemoveEmptyEntries));
        var named = DateTime.TryParseExact(words, NamedMonths, CultureInfo.InvariantCulture, DateTimeStyles.None, out var parsed)
            ? Of(parsed.Year, parsed.Month, parsed.Day)
            : null;
        return (named, named);
    }

    [GeneratedRegex(
        @"(?<=^|[\sT,])(?<h>[0-9]{1,2})(?:[:h](?<m>[0-9]{2})(?::(?<s>[0-9]{2})(?:[.,][0-9]+)?)?(?:\s*(?<half>[ap])\.?m\.?)?|\s*(?<half>[ap])\.?m\.?)"
            + @"\s*(?<zone>[a-z]{1,4})?(?:(?<sign>[+-])(?<oh>[0-9]{1,2}):?(?<om>[0-9]{2})?)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex TimeOfDay();

    [GeneratedRegex("^(?<hour>[0-9]{4}-[0-9]{2}-[0-9]{2}T[0-9]{2})(?:Z|(?<offset>[+-][0-9]{2}(?::?[0-9]{2})?))?$")]
    private static partial Regex WholeHour();

    [GeneratedRegex(
        @"^(?:(?<a>[0-9]{4})(?<b>[0-9]{2})(?<c>[0-9]{2})|(?<a>[0-9]{4}|[0-9]{1,2})[-/.](?<b>[0-9]{1,2})[-/.](?<c>[0-9]{1,4}))$"
    )]
    private static partial Regex NumericDate();

    [GeneratedRegex(@"(?<![0-9])(?:(?:19|20)[0-9]{2}[-_]?[0-9]{2}[-_]?[0-9]{2}|[0-9]{1,2}/[0-9]{1,2}/[0-9]{4})(?![0-9])")]
    private static partial Regex Embedded();
}
