using System.Globalization;

namespace GridOps.Formats;

/// <summary>Writes the product's own tables: commas, dot decimals, ISO 8601 times, and text that stays text in a spreadsheet.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Csv
{
    public static void WriteRow(this TextWriter writer, params IEnumerable<object?> cells)
    {
        writer.Write(string.Join(',', cells.Select(Format)));
        writer.Write('\n');
    }

    /// <summary>A result to the watt, or the hundredth of a cent: further digits are solver noise.</summary>
    public static double Round(double value) => Math.Round(value, 6) + 0.0;

    public static string Time(DateTimeOffset time) => time.ToString("yyyy-MM-dd'T'HH:mm:sszzz", CultureInfo.InvariantCulture);

    /// <summary>A user's table as it is, except that a cell that a spreadsheet would run is guarded.</summary>
    internal static string Guarded(SourceFile file)
    {
        static bool Runs(string cell) => NeedsGuard(cell) && cell[0] != '\'' && cell.AsSpan(1).ContainsAnyExcept("0123456789., ");
        var (delimiter, rows) = Table.Split(file);
        return rows.Any(row => row.Values.Any(Runs))
            ? string.Concat(
                rows.Select(row =>
                    string.Join(delimiter, row.Values.Select(cell => Quote(Runs(cell) ? "'" + cell : cell))) + "\n"
                )
            )
            : file.Text;
    }

    internal static string Unguard(string text) => text.Length > 1 && text[0] == '\'' && NeedsGuard(text[1..]) ? text[1..] : text;

    private static string Format(object? cell) =>
        cell switch
        {
            null => "",
            bool flag => flag ? "yes" : "no",
            double number => double.IsInfinity(number)
                ? number > 0
                    ? "inf"
                    : "-inf"
                : (number + 0.0).ToString("R", CultureInfo.InvariantCulture),
            string text => Quote(NeedsGuard(text) ? "'" + text : text),
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "",
        };

    /// <summary>A spreadsheet would run a cell that starts so as a formula. An apostrophe in front stops that.</summary>
    private static bool NeedsGuard(string text) => text.TrimStart('\'') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];

    internal static string Quote(string text) =>
        text.AsSpan().ContainsAny(",\";|\t\n\r") ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
}
