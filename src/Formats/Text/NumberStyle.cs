using System.Globalization;
using System.Text.RegularExpressions;

namespace GridOps.Formats;

/// <summary>How one table writes its numbers. <paramref name="DecimalMark"/> is null where nothing in it tells.</summary>
internal sealed partial record NumberStyle(char? DecimalMark)
{
    private const double Largest = 1e12;

    /// <summary>Every cell that can be read in only one way has a vote. With none, a comma-separated table has decimal points.</summary>
    public static NumberStyle Detect(IEnumerable<string> cells, char delimiter)
    {
        var (points, commas) = (0, 0);
        foreach (var cell in cells.Where(cell => cell.AsSpan().ContainsAny('.', ',')).Take(20_000).Select(Bare))
        {
            var (point, comma) = (WithPoint().IsMatch(cell), WithComma().IsMatch(cell));
            (points, commas) = (points + (point && !comma ? 1 : 0), commas + (comma && !point ? 1 : 0));
        }

        // In a comma-separated table one stray "1,5" is a mistake, not a style.
        return new NumberStyle(
            commas > points && (delimiter != ',' || commas > 1) ? ','
            : points > 0 || delimiter == ',' ? '.'
            : null
        );
    }

    /// <summary>Returns what is wrong, or null.</summary>
    public string? Parse(string text, out double value)
    {
        var bare = Bare(text);
        value = 0;
        var (point, comma) = (WithPoint().IsMatch(bare), WithComma().IsMatch(bare));
        if (!point && !comma)
            return $"'{TableRow.Excerpt(text)}' is not a number. Write it in digits, without a unit.";
        if (DecimalMark is null && point && comma && bare.AsSpan().ContainsAny('.', ','))
            return $"'{text}' is ambiguous: its separator could mark decimals or thousands. Save the table without thousands separators, or comma-separated.";
        if (DecimalMark == ',' ? !comma : DecimalMark == '.' && !point)
            return $"'{TableRow.Excerpt(text)}' does not use the decimal mark '{DecimalMark}' of the rest of the table. Write it as the others.";

        value = double.Parse(
            DecimalMark == ',' || !point ? bare.Replace(".", "").Replace(',', '.') : bare.Replace(",", ""),
            CultureInfo.InvariantCulture
        );
        return Math.Abs(value) <= Largest
            ? null
            : $"'{TableRow.Excerpt(text)}' is beyond the limit of {Largest:0e0}. Check the value.";
    }

    /// <summary>Without the marks that can only group thousands, and with a typographic minus made plain.</summary>
    private static string Bare(string text) =>
        text.AsSpan().ContainsAny(" \u00A0\u202F'\u2019\u2212$") ? Grouping().Replace(text.Replace('\u2212', '-'), "") : text;

    [GeneratedRegex(@"(?<=\d)[ \u00A0\u202F'\u2019](?=\d{3}(\D|$))|(?<=^-?)\$")]
    private static partial Regex Grouping();

    [GeneratedRegex(@"^[+-]?(([1-9][0-9]{0,2}(,[0-9]{3})+|[0-9]+)(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?$")]
    private static partial Regex WithPoint();

    [GeneratedRegex(@"^[+-]?(([1-9][0-9]{0,2}(\.[0-9]{3})+|[0-9]+)(,[0-9]*)?|,[0-9]+)([eE][+-]?[0-9]+)?$")]
    private static partial Regex WithComma();
}
