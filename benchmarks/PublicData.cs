namespace GridOps.Benchmarks;

/// <summary>The folder of public data sets, which docs/data.md lists.</summary>
internal static class PublicData
{
    /// <summary>Stands for the folder in a command's arguments. It is replaced word by word, so the path may hold spaces.</summary>
    public const string Placeholder = "$" + Variable;

    private const string Variable = "GRIDOPS_DATA";

    private static readonly string Folder = Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } folder
        ? folder
        : "../shared/data";

    /// <exception cref="FileNotFoundException">The data set is not there.</exception>
    public static string Find(string relative)
    {
        var path = Path.GetFullPath(Path.Combine(Folder, relative));
        if (!Path.Exists(path))
            throw new FileNotFoundException($"{path} is missing. Set {Variable} to the folder of public data; see docs/data.md.");
        return path;
    }

    public static string Expand(string word) =>
        word.StartsWith($"{Placeholder}/", StringComparison.Ordinal) ? Find(word[(Placeholder.Length + 1)..]) : word;
}
