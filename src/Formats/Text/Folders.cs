using GridOps.Grid;

namespace GridOps.Formats;

internal static class Folders
{
    /// <summary>Writes the files that have a text, and removes the others.</summary>
    public static void Fill(string folder, IEnumerable<string> names, Func<string, string?> textOf)
    {
        Directory.CreateDirectory(folder);
        foreach (var name in names)
        {
            if (textOf(name) is { } text)
                File.WriteAllText(Path.Combine(folder, name), text);
            else
                File.Delete(Path.Combine(folder, name));
        }
    }

    /// <summary>What is read for the name of a case or site: nothing if it is built in, and the whole folder for its settings file.</summary>
    public static IEnumerable<string> PathOf(string name, string settingsFile, IEnumerable<string> builtIn)
    {
        if (builtIn.Contains(name) && !File.Exists(name) && Find(name, settingsFile) is null)
            return [];
        if (Path.GetFileName(name).Equals(settingsFile, StringComparison.OrdinalIgnoreCase))
            return [Path.GetDirectoryName(Path.GetFullPath(name))!];
        return [name];
    }

    /// <summary>Names each table in a folder that has none of the known names, since its user may think that it counts.</summary>
    public static void WarnOfUnread(string folder, IReadOnlyList<string> known, Action<string> warn)
    {
        string[] tableExtensions = [".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods", ".numbers", ".parquet"];
        var stems = known.Select(name => Path.GetFileNameWithoutExtension(name)).ToList();
        foreach (var path in Directory.EnumerateFiles(folder).Order(StringComparer.Ordinal))
        {
            var name = Path.GetFileName(path);
            var parts = name.ToLowerInvariant().Split('.');
            var isTable = parts.Skip(1).Any(part => tableExtensions.Contains($".{part}")) || stems.Contains(parts[0]);

            // Editors and spreadsheets keep hidden files beside the one that is open.
            if (!isTable || name[0] is '.' or '~' || known.Any(other => FindTable(folder, other) == path))
                continue;
            var nearest = Names.Nearest(parts[0], stems).Split(", ")[0];
            var table = known[stems.IndexOf(nearest)];
            warn($"{path} is not read. The nearest name that is: {table}. If it is meant as that, save it so.");
        }
    }

    /// <summary>As <see cref="Find"/>, but where a CSV file is missing, a workbook of its name stands in.</summary>
    public static string? FindTable(string folder, string relative)
    {
        var isTable = relative.EndsWith(".csv", StringComparison.OrdinalIgnoreCase);
        var workbooks = isTable ? Workbook.Extensions.Select(extension => Path.ChangeExtension(relative, extension)) : [];
        return workbooks.Prepend(relative).Select(name => Find(folder, name)).FirstOrDefault(path => path is not null);
    }

    /// <summary>The path of a file or folder below <paramref name="folder"/>, whatever its letter case, or null.</summary>
    public static string? Find(string folder, string relative)
    {
        string? path = folder;
        foreach (var part in relative.Split('/', '\\'))
        {
            if (!Directory.Exists(path))
                return null;
            var exact = Path.Combine(path, part);
            path = Path.Exists(exact)
                ? exact
                : Directory
                    .EnumerateFileSystemEntries(path)
                    .Order(StringComparer.Ordinal)
                    .FirstOrDefault(entry => Path.GetFileName(entry).Equals(part, StringComparison.OrdinalIgnoreCase));
        }

        return path;
    }
}
