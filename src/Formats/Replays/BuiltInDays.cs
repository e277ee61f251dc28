using NodaTime;

namespace GridOps.Formats;

/// <summary>The days that can be replayed with no file and no network.</summary>
internal static class BuiltInDays
{
    private const string Root = "days";

    public static ImmutableArray<string> Dates { get; } = BuiltIns.Under(Root);

    /// <summary>Null if the day is not built in.</summary>
    public static SourceFile? Open(LocalDate date) =>
        BuiltIns.Open(Root, $"{date:yyyy-MM-dd}.csv") is { } file ? file with { Name = "EIA-930, built in" } : null;
}
