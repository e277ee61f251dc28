using System.Text;
using System.Text.Json;
using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>A whole case in one workbook: a sheet for each table, and the settings as keys and values on a sheet named "case".</summary>
internal static class CaseWorkbook
{
    public static Case Read(string path, Workbook book, Action<string> warn)
    {
        var names = CaseFolder.FileNames.Select(name => Path.GetFileNameWithoutExtension(name)).ToList();
        var settings = SettingsOf(path, book);
        foreach (var sheet in book.Sheets.Except(names.Select(book.Find).OfType<Sheet>()))
            warn($"{sheet.File.Name} is not read. The nearest name that is: {Names.Nearest(sheet.Name, names).Split(", ")[0]}.");
        SourceFile? Open(string name) => name == CaseFolder.Settings ? settings : book.Find(name)?.File;
        return new CaseFolderReader(path, Open, warn).Read();
    }

    private static SourceFile SettingsOf(string path, Workbook book)
    {
        if (book.Find("case") is { } sheet)
            return AsYaml(sheet.File);
        var beside = Folders.Find(Path.GetDirectoryName(Path.GetFullPath(path))!, CaseFolder.Settings);
        if (beside is not null && book.Find(CaseTables.Buses.File) is not null)
            return SourceFile.Read(beside);
        throw new InputException(
            $"{path}: the workbook has no sheet 'case'. Add one with the keys of {CaseFolder.Settings} and their values. If it is recorded load, give it with --load."
        );
    }

    /// <summary>A line for each row, so that an error names the row.</summary>
    private static SourceFile AsYaml(SourceFile sheet)
    {
        var yaml = new StringBuilder();
        var line = 1;
        foreach (var row in Table.Split(sheet).Rows.Where(row => Table.Key(row.Values[0]) is not ("key" or "setting")))
        {
            yaml.Append('\n', Math.Max(0, row.Line - line));
            line = Math.Max(line, row.Line);
            var key = row.Values[0];
            var value = row.Values.ElementAtOrDefault(1) ?? "";
            var written = JsonSerializer.Serialize(value);
            if (Table.Key(key) == "assumptions")
                written = JsonSerializer.Serialize(row.Values[1..]);
            else if (value is "" or ['[', .., ']'])
                written = value;
            yaml.Append(JsonSerializer.Serialize(key)).Append(": ").Append(written);
        }

        return sheet with
        {
            Text = yaml.ToString(),
        };
    }
}
