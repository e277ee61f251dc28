using System.Text.RegularExpressions;
using GridOps.Grid;
using nietras.SeparatedValues;

namespace GridOps.Formats;

/// <summary>A table as people save it: any delimiter, any letter case and column order, a title above the header, empty rows.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed partial class Table
{
    private const int MaxColumns = 200_000;
    private const int MaxRows = 3_000_000;
    private const int MaxTitleRows = 30;

    private readonly ILookup<string, int> _columns;
    private readonly HashSet<int> _used = [];
    private readonly Lazy<NumberStyle> _style;

    internal Table(SourceFile file, char delimiter, Cells header, IReadOnlyList<Cells> rows)
    {
        (File, Delimiter, Header) = (file, delimiter, header);
        _columns = header.Values.Index().ToLookup(column => Key(column.Item), column => column.Index);
        Rows = [.. rows.Where(row => !row.Values.SequenceEqual(header.Values)).Select(row => new TableRow(this, row))];
        _style = new(() => NumberStyle.Detect(Rows.SelectMany(row => row.Cells.Values), delimiter));
    }

    public SourceFile File { get; }

    public IReadOnlyList<TableRow> Rows { get; }

    public IReadOnlyList<string> Columns => Header.Values;

    /// <summary>The columns that nothing has asked for, which may be misspelt.</summary>
    public IEnumerable<string> UnusedColumns => Columns.Where((name, index) => name != "" && !_used.Contains(index));

    internal Cells Header { get; }

    internal char Delimiter { get; }

    internal NumberStyle Style => _style.Value;

    /// <summary>Reads the table whose header holds <paramref name="keyColumn"/>. <paramref name="keep"/> may thin out a long one.</summary>
    /// <exception cref="InputException">No row is such a header, or a row has more cells than it.</exception>
    public static Table Read(SourceFile file, string keyColumn, Func<string[], bool>? keep = null) =>
        ReadAny(file, [keyColumn], keep);

    /// <summary>Reads the table whose header holds one of <paramref name="keyColumns"/>.</summary>
    internal static Table ReadAny(SourceFile file, string[] keyColumns, Func<string[], bool>? keep = null)
    {
        var (delimiter, rows) = Split(file, keep);
        var (keys, named) = (keyColumns.Select(Key).ToHashSet(), string.Join("' or '", keyColumns));
        var header = rows.Take(MaxTitleRows)
            .Index()
            .Where(row => row.Item.Values.Any(cell => keys.Contains(Key(cell))))
            .OrderBy(row => row.Item.Values.Length == 1)
            .Select(row => (int?)row.Index)
            .FirstOrDefault()
            ?? throw file.Error($"row {rows[0].Line}: the header has no column '{named}'. Add it, or correct its name.");
        var table = new Table(file, delimiter, rows[header], rows[(header + 1)..]);
        table.RefuseLongRows();
        return table;
    }

    /// <summary>A name without its letter case, spaces and punctuation.</summary>
    public static string Key(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <exception cref="InputException">Two columns have the name.</exception>
    public int? Find(string column)
    {
        var found = _columns[Key(column)].ToList();
        if (found.Count > 1)
            throw File.Error($"row {Header.Line}: the column '{column}' is there {found.Count} times. Keep one.");
        _used.UnionWith(found);
        return found.Count == 0 ? null : found[0];
    }

    /// <exception cref="InputException">The column is missing.</exception>
    public int Require(string column) =>
        Find(column) ?? throw File.Error($"row {Header.Line}: the header has no column '{column}'. Add it, or correct its name.");

    internal void RefuseLongRows()
    {
        if (Rows.FirstOrDefault(row => row.Cells.Values.Length > Columns.Count) is { } row)
            throw row.Error(
                $"it has {row.Cells.Values.Length} cells, and the header {Columns.Count}. Quote any value that holds a '{Delimiter}', or name the column."
            );
    }

    /// <summary>The rows that hold anything, trimmed, without their empty cells at the end.</summary>
    internal static (char Delimiter, List<Cells> Rows) Split(SourceFile file, Func<string[], bool>? keep = null)
    {
        if (file.Text.AsSpan().TrimStart().StartsWith('<'))
            throw file.Error("this is a web page or XML, not a table. Download it again as CSV.");
        if (Math.Max(file.Text.AsSpan().Count('\n'), file.Text.AsSpan().Count('\r')) > MaxRows)
            throw file.Error($"it has more than the limit of {MaxRows} rows. Cut it to the days that you need.");
        var delimiter = DelimiterOf(file.Text);
        var rows = new List<Cells>();
        try
        {
            using var reader = Sep.New(delimiter)
                .Reader(options =>
                    options with
                    {
                        HasHeader = false,
                        DisableColCountCheck = true,
                        Unescape = true,
                        Trim = SepTrim.All,
                    }
                )
                .FromText(file.Text);
            foreach (var row in reader)
            {
                // Sep numbers the first row as if a header had come before it.
                var line = row.RowIndex == 0 ? 1 : row.LineNumberFrom;
                if (row.ColCount > MaxColumns)
                    throw file.Error($"row {line} has more than the limit of {MaxColumns} columns. Split the table.");
                var cells = new string[row.ColCount];
                for (var i = 0; i < cells.Length; i++)
                    cells[i] = row[i].Span.Trim().ToString();
                if (row.LineNumberToExcl - line > 1 && cells.Any(cell => cell.Contains('\n') && cell.Contains(delimiter)))
                    throw file.Error($"row {line}: a quotation mark is opened and not closed. Close or remove it.");
                var count = Array.FindLastIndex(cells, cell => cell != "") + 1;
                if (count > 0 && (keep is null || rows.Count < MaxTitleRows || keep(cells)))
                    rows.Add(new Cells(line, cells[..count]));
            }
        }
        catch (NotSupportedException error)
        {
            throw new InputException(
                $"{file.Name}: a row is longer than the limit of 16 million characters. Look for an unclosed quotation mark.",
                error
            );
        }

        return rows.Count > 0 ? (delimiter, rows) : throw file.Error("the table has no rows. Get the file again.");
    }

    /// <summary>Commas come last, since a table with another delimiter may use them in numbers.</summary>
    private static char DelimiterOf(string text)
    {
        var lines = Quoted()
            .Replace(text[..Math.Min(text.Length, 100_000)], "")
            .Split(['\n', '\r'], StringSplitOptions.RemoveEmptyEntries)
            .Take(100)
            .ToList();
        bool InMost(char delimiter) => 2 * lines.Count(line => line.Trim(' ', '\t').Contains(delimiter)) > lines.Count;

        // Bars also separate the names within a cell, and then the header has commas and no bar.
        var commas = lines.Select(line => line.Count(',')).DefaultIfEmpty().Max();
        var listsNames = InMost(',') && lines.Any(line => !line.Contains('|') && line.Count(',') == commas);
        return (listsNames ? "\t;" : "\t;|").FirstOrDefault(InMost, ',');
    }

    [GeneratedRegex("\"[^\"\n]*\"")]
    private static partial Regex Quoted();
}

internal sealed record Cells(int Line, string[] Values)
{
    /// <summary>Empty past the row's last cell.</summary>
    public string this[int column] => column < Values.Length ? Values[column] : "";
}
