using System.Globalization;
using System.Text.RegularExpressions;
using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>One line of a RAW file. Its fields count from 0, and one that is blank or left off has its default.</summary>
internal sealed partial class RawRecord(SourceFile file, int line, string text)
{
    private const int MostFields = 200;
    private const double Largest = 1e12;

    private readonly string[] _fields = Split(text);

    /// <summary>Whether this line closes a section.</summary>
    public bool IsEnd => _fields is ["0"];

    public bool IsEmpty => _fields.Length == 0;

    public string Text(int field, string otherwise = "") =>
        field < _fields.Length && _fields[field] != "" ? _fields[field] : otherwise;

    public bool Mentions(string words) => text.Contains(words, StringComparison.OrdinalIgnoreCase);

    /// <param name="name">As the format's manual has it.</param>
    /// <param name="otherwise">Null for a field without a default.</param>
    public double Number(int field, string name, double? otherwise = 0)
    {
        var cell = Text(field);
        if (cell == "")
            return otherwise ?? throw Error($"{name}, field {field + 1}, is missing. Fill it in.");
        var isNumber = double.TryParse(cell.Replace('D', 'E'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value);
        if (!isNumber || !(Math.Abs(value) <= Largest))
            throw Error($"{name}, field {field + 1}, is '{TableRow.Excerpt(cell)}'. Give a number up to {Largest:0e0}.");
        return value;
    }

    public InputException Error(string cause) => new($"{file.Name}, line {line}: {cause}");

    /// <summary>Commas or blanks part the fields, and a slash starts a comment.</summary>
    private static string[] Split(string text)
    {
        var fields = new List<string>();
        var isFilled = false;
        for (
            var token = Token().Match(text);
            token.Success && token.Value != "/" && fields.Count < MostFields;
            token = token.NextMatch()
        )
        {
            var isComma = token.Value == ",";
            if (!isComma)
                fields.Add(token.Value.Trim('\'', '"').Trim());
            else if (!isFilled)
                fields.Add("");
            isFilled = !isComma;
        }

        // A spreadsheet pads every line with commas.
        return [.. fields.Take(fields.FindLastIndex(field => field != "") + 1)];
    }

    [GeneratedRegex("""'[^']*'|"[^"]*"|[,/]|[^\s,/]+""")]
    private static partial Regex Token();
}
