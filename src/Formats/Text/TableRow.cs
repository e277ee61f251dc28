using System.Text.Json;
using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>One row. Every way to read it fails with the file, the row and the column.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class TableRow
{
    private static readonly (string Name, string Also)[] Synonyms =
    [
        ("week", "weekday"),
        ("photovoltaic", "pv"),
        ("electric", "electricity"),
        ("heating", "heat"),
        ("cooling", "cold"),
    ];

    private readonly Table _table;

    internal TableRow(Table table, Cells cells) => (_table, Cells) = (table, cells);

    /// <summary>What the row describes, once known, for messages.</summary>
    public string? Subject { get; set; }

    internal Cells Cells { get; }

    public string this[int column] => Cells[column];

    public bool Has(string column) => _table.Find(column) is { } index && !IsBlank(this[index]);

    public string Text(string column) =>
        this[_table.Require(column)] is { Length: > 0 } text
            ? Csv.Unguard(text)
            : throw Error(column, "the cell is empty. Fill it in.");

    /// <param name="unbounded">Whether "inf" is a valid value.</param>
    public double Number(string column, bool unbounded = false) =>
        Number(_table.Require(column), unbounded)
        ?? throw Error(column, $"the cell holds no number. Fill it in{(unbounded ? ", or write inf for no limit" : "")}.");

    public double? OptionalNumber(string column) => _table.Find(column) is { } index ? Number(index) : null;

    /// <summary>Null where the cell is blank.</summary>
    public double? Number(int column, bool unbounded = false)
    {
        var text = this[column];
        if (IsBlank(text))
            return null;
        if (unbounded && text.TrimStart('-').ToLowerInvariant() is "inf" or "infinity")
            return text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
        return _table.Style.Parse(text, out var value) is { } problem ? throw Error(_table.Columns[column], problem) : value;
    }

    public bool Flag(string column) =>
        Text(column).ToLowerInvariant() switch
        {
            "yes" or "y" or "true" or "1" or "1.0" or "wahr" or "ja" or "vrai" or "oui" => true,
            "no" or "n" or "false" or "0" or "0.0" or "falsch" or "nein" or "faux" or "non" => false,
            _ => throw Error(column, $"'{Excerpt(Text(column))}' is neither yes nor no. Write one of them."),
        };

    /// <summary>The choice that the cell names, in any letter case and with any punctuation.</summary>
    internal T Choice<T>(string column)
        where T : struct, Enum
    {
        var (text, all) = (Table.Key(Text(column)), Enum.GetValues<T>());
        var matches = all.Where(choice =>
            Table.Key($"{choice}") is var name && (name == text || Synonyms.Contains((name, text)))
        );
        return matches.ToList() is [var only]
            ? only
            : throw Error(
                column,
                $"'{Excerpt(Text(column))}' is not known. Write one of {string.Join(", ", all.Select(choice => JsonNamingPolicy.KebabCaseLower.ConvertName($"{choice}")))}."
            );
    }

    public InputException Error(string cause) => new($"{Place}: {cause}");

    public InputException Error(string column, string cause) => new($"{Place}, column {Excerpt(column)}: {cause}");

    internal static string Excerpt(string text) =>
        string.Concat((text.Length > 60 ? text[..57] + "..." : text).Select(c => char.IsControl(c) ? ' ' : c));

    private string Place => $"{_table.File.Name}, row {Cells.Line}{(Subject is null ? "" : $" ({Excerpt(Subject)})")}";

    private static bool IsBlank(string text) =>
        text.Length <= 4 && text.ToUpperInvariant() is "" or "NA" or "N/A" or "#N/A" or "NAN" or "NULL" or "NONE" or "-";
}
