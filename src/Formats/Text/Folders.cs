namespace GridOps.Formats;

internal static class Folders
{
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
