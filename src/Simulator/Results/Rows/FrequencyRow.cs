namespace GridOps;

/// <summary>The main island in one four-second step.</summary>
public sealed record FrequencyRow
{
    /// <summary>When, to the second.</summary>
    public DateTimeOffset Time { get; internal init; }

    /// <summary>Its frequency.</summary>
    public double FrequencyHz { get; internal init; }

    /// <summary>Area control error (ACE).</summary>
    public double AreaControlErrorMw { get; internal init; }

    /// <summary>Load that is not served.</summary>
    public double LoadShedMw { get; internal init; }
}
