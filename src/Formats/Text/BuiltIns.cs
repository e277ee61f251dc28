namespace GridOps.Formats;

/// <summary>The cases, sites and drills that the library carries.</summary>
internal static class BuiltIns
{
    // The build writes a folder's separator as its own system does.
    private static readonly Dictionary<string, string> Resources = typeof(BuiltIns)
        .Assembly.GetManifestResourceNames()
        .ToDictionary(name => name.Replace('\\', '/'));

    /// <summary>The names of what stands directly under a root, without extensions.</summary>
    public static ImmutableArray<string> Under(string root) =>
        [
            .. Resources
                .Keys.Select(name => name.Split('/'))
                .Where(path => path[0] == root)
                .Select(path => Path.GetFileNameWithoutExtension(path[1]))
                .Distinct()
                .Order(StringComparer.Ordinal),
        ];

    public static SourceFile? Open(string root, string path)
    {
        if (!Resources.TryGetValue($"{root}/{path}", out var resource))
            return null;
        using var reader = new StreamReader(typeof(BuiltIns).Assembly.GetManifestResourceStream(resource)!);
        return new SourceFile(path, reader.ReadToEnd());
    }
}
