namespace GridOps;

/// <summary>An island in one five-minute interval.</summary>
public sealed record IslandRow
{
    /// <summary>The end of the five-minute interval, in the case's time zone.</summary>
    public DateTimeOffset Time { get; internal init; }

    /// <summary>The bus that names the island.</summary>
    public string Bus { get; internal init; } = "";

    /// <summary>Its frequency.</summary>
    public double FrequencyHz { get; internal init; }

    /// <summary>Area control error (ACE).</summary>
    public double AreaControlErrorMw { get; internal init; }

    /// <summary>Load relief from the frequency's deviation.</summary>
    public double DampingMw { get; internal init; }
}
