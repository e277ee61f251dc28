using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>One column of a case table, both ways, so that what is written is what is read.</summary>
internal sealed record Column<T>(string Name, Func<T, TableRow, SeriesBook, T> Read, Func<T, string, SeriesBook, object?> Write)
{
    public bool Required { get; init; }
}

/// <summary>One table of a case folder. Its first column names the element.</summary>
internal sealed class CaseTable<T>(string file, string key, Func<T, string> nameOf, Func<string, T> create)
    where T : notnull
{
    private readonly List<Column<T>> _columns = [];
    private bool _required = true;

    public string File => file;

    /// <summary>The columns after this may be left out or blank.</summary>
    public CaseTable<T> Optional()
    {
        _required = false;
        return this;
    }

    public CaseTable<T> Text(string name, Func<T, string> get, Func<T, string, T> set) =>
        Plain(name, row => row.Text(name), get, set);

    public CaseTable<T> Flag(string name, Func<T, bool> get, Func<T, bool, T> set) =>
        Plain(name, row => row.Flag(name), get, set);

    public CaseTable<T> Choice<TChoice>(string name, Func<T, TChoice> get, Func<T, TChoice, T> set)
        where TChoice : struct, Enum => Plain(name, row => row.Choice<TChoice>(name), get, set);

    public CaseTable<T> Number(string name, Func<T, double?> get, Func<T, double, T> set, bool unbounded = false) =>
        Plain(name, row => row.Number(name, unbounded), get, (item, value) => set(item, value!.Value));

    /// <summary>A number that a column of series.csv may replace.</summary>
    public CaseTable<T> Varying(string name, Func<T, Series?> get, Func<T, Series, T> set, bool unbounded = false)
    {
        var required = _required;
        T Read(T item, TableRow row, SeriesBook book) =>
            book.Take(nameOf(item), name) is { } series ? set(item, series)
            : required || row.Has(name) ? set(item, row.Number(name, unbounded))
            : item;
        _columns.Add(
            new Column<T>(name, Read, (item, element, book) => get(item) is { } series ? book.Put(element, name, series) : null)
            {
                Required = required,
            }
        );
        return this;
    }

    public ImmutableArray<T> Read(SourceFile? source, SeriesBook book, Dictionary<object, TableRow> places, Action<string> warn)
    {
        if (source is null)
            return [];
        var table = Table.Read(source, key);
        foreach (var column in _columns)
            _ = column.Required ? table.Require(column.Name) : table.Find(column.Name);
        var items = ImmutableArray.CreateBuilder<T>();
        foreach (var row in table.Rows)
        {
            row.Subject = row.Text(key);
            items.Add(_columns.Aggregate(create(row.Subject), (item, column) => column.Read(item, row, book)));
            places[items[^1]] = row;
        }

        table.Require(key);
        foreach (var column in table.UnusedColumns)
            warn(
                $"{source.Name}: the column '{TableRow.Excerpt(column)}' is not read. The nearest that are: {Names.Nearest(column, _columns.Select(known => known.Name))}."
            );
        if (source.CodePageAssumed)
            warn($"{source.Name} is not Unicode, and was read as Windows-1252. If names look wrong, save it as UTF-8.");
        return items.ToImmutable();
    }

    /// <summary>Leaves out the optional columns that only repeat their defaults.</summary>
    public string Write(ImmutableArray<T> items, SeriesBook book)
    {
        var cells = _columns.Select(column => items.Select(item => column.Write(item, nameOf(item), book)).ToArray()).ToArray();
        bool IsDefault(int column, int row) =>
            Equals(cells[column][row], _columns[column].Write(create(nameOf(items[row])), "", new SeriesBook()));
        var kept = Enumerable
            .Range(0, cells.Length)
            .Where(column => _columns[column].Required || items.Where((_, row) => !IsDefault(column, row)).Any())
            .ToList();
        using var writer = new StringWriter();
        writer.WriteRow([key, .. kept.Select(column => _columns[column].Name)]);
        for (var row = 0; row < items.Length; row++)
            writer.WriteRow([nameOf(items[row]), .. kept.Select(column => cells[column][row])]);
        return writer.ToString();
    }

    private CaseTable<T> Plain<TValue>(string name, Func<TableRow, TValue> parse, Func<T, TValue> get, Func<T, TValue, T> set)
    {
        var required = _required;
        _columns.Add(
            new Column<T>(
                name,
                (item, row, _) => required || row.Has(name) ? set(item, parse(row)) : item,
                (item, _, _) => get(item)
            )
            {
                Required = required,
            }
        );
        return this;
    }
}
