using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>The trainees of a class: one name a line, or a table with a column of names.</summary>
internal static class Roster
{
    public const int MostTrainees = 60;
    public const int MostLetters = 200;

    private static readonly string[] WholeNames = ["name", "trainee", "fullname", "student", "names", "trainees"];

    /// <exception cref="InputException">It is empty, too long, or names someone twice.</exception>
    public static ImmutableArray<string> Read(SourceFile file)
    {
        var entries = Entries(file).ConvertAll(entry => entry with { Name = Tidied(entry.Name) });
        if (entries.Count == 0)
            throw file.Error("it names nobody. Write one trainee a line.");
        if (entries.Count > MostTrainees)
            throw file.Error($"it names {entries.Count} trainees, more than the limit of {MostTrainees}. Split the class.");
        var seen = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        foreach (var (line, name) in entries)
        {
            if (name == "")
                throw file.Error($"row {line}: the name is empty. Fill it in, or remove the row.");
            if (name.Length > MostLetters)
                throw file.Error($"row {line}: the name has more than the limit of {MostLetters} letters. Shorten it.");
            if (!seen.TryAdd(name, line))
                throw file.Error($"row {line}: '{TableRow.Excerpt(name)}' is in row {seen[name]} too. Make the names differ.");
        }

        return [.. entries.Select(entry => entry.Name)];
    }

    private static string Tidied(string name) =>
        string.Join(
            ' ',
            string.Concat(name.Select(c => char.IsControl(c) ? ' ' : c))
                .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
        );

    private static List<(int Line, string Name)> Entries(SourceFile file)
    {
        var lines = file.Text.ReplaceLineEndings("\n").Split('\n');
        bool IsHeading(string cell) => WholeNames.Contains(Table.Key(cell)) || Table.Key(cell) is "lastname" or "surname";

        // A title may stand above the headings. But below the first line, a comma and a space are part of a name.
        var candidates = lines.Take(5).Where((line, index) => index == 0 || !line.Contains(", "));
        var header = candidates.Select(line => line.Split(',', ';', '\t')).FirstOrDefault(cells => cells.Any(IsHeading));
        if (header?.Count(cell => cell.Trim() != "") > 1)
            return FromColumns(Table.ReadAny(file, [.. WholeNames, "lastname", "surname"]));

        // A lone column is read by the line, since a name may hold a comma.
        var named = lines.Select((text, index) => (Line: index + 1, Name: Unquoted(text))).Where(entry => entry.Name != "");
        return [.. header is null ? named : named.SkipWhile(entry => !IsHeading(entry.Name)).Skip(1)];
    }

    private static string Unquoted(string line)
    {
        var text = line.Trim().TrimEnd(',', ';', '\t').Trim();
        return text is ['"', .. var inner, '"'] ? inner.Replace("\"\"", "\"") : text;
    }

    private static List<(int Line, string Name)> FromColumns(Table table)
    {
        var whole = WholeNames.Select(table.Find).OfType<int>().Take(1);
        var parts = new[] { table.Find("firstname"), table.Find("lastname") ?? table.Find("surname") }.OfType<int>();
        var columns = whole.Any() ? whole.ToList() : [.. parts];
        return
        [
            .. table.Rows.Select(row => (row.Cells.Line, string.Join(' ', columns.Select(column => Csv.Unguard(row[column]))))),
        ];
    }
}
