using NodaTime;

namespace GridOps.Formats;

/// <summary>An ensemble in YAML: the same things that the flags of `gridops study ensemble` say.</summary>
/// <param name="Options">Options of `gridops run` for every run.</param>
/// <param name="Vary">Further options, one line for each setting.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record EnsembleFile(
    string Case,
    string Options,
    ImmutableArray<string> Vary,
    ImmutableArray<LocalDate> Dates,
    int? Seeds,
    bool CapacityOnly
)
{
    private const int Version = 1;

    /// <summary>Whether a path names one, rather than a case.</summary>
    public static bool IsOne(string path) =>
        File.Exists(path)
        && Path.GetExtension(path).ToLowerInvariant() is ".yaml" or ".yml"
        && !Path.GetFileName(path).Equals(CaseFolder.Settings, StringComparison.OrdinalIgnoreCase);

    /// <exception cref="Grid.InputException">It is malformed.</exception>
    public static EnsembleFile Read(string path)
    {
        var yaml = YamlMap.Read(SourceFile.Read(path));
        yaml.RefuseLaterFormat(Version, "ensemble");
        var file = new EnsembleFile(
            yaml.Text("case") ?? throw yaml.Error("case", "it is missing. Name a built-in case, or give a path."),
            yaml.Text("options") ?? "",
            [.. yaml.Texts("vary")],
            [
                .. yaml.Texts("dates")
                    .Select(text =>
                        Formats.Dates.Parse(text)
                        ?? throw yaml.Error("dates", $"'{text}' is not a date, or could be two. Write it as 2019-04-16.")
                    ),
            ],
            yaml.Whole("seeds") is var seeds && seeds < 1 ? throw yaml.Error("seeds", "it must be 1 or more.") : seeds,
            yaml.Flag("capacity_only") ?? false
        );
        yaml.RefuseUnknownKeys();
        return file;
    }
}
