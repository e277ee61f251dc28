namespace GridOps.Tests;

/// <summary>The synthetic files under tests/Samples, which the first release of their format wrote or read.</summary>
internal static class Samples
{
    public static string Of(string name) => Path.Combine(Needs.Root, "tests", "Samples", "format-1", name);

    /// <summary>A copy that may be changed.</summary>
    public static string Copy(string from, string to)
    {
        foreach (var file in Directory.GetFiles(from, "*", SearchOption.AllDirectories))
        {
            var copy = Path.Combine(to, Path.GetRelativePath(from, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            File.WriteAllBytes(copy, File.ReadAllBytes(file));
        }

        return to;
    }
}
