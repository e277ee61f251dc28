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
