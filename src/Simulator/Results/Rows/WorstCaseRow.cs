namespace GridOps;

/// <summary>One deviation in a robust commitment's worst case.</summary>
public sealed record WorstCaseRow
{
    /// <summary>The day that was committed.</summary>
    public DateOnly Date { get; internal init; }

    /// <summary>Hours from the start of that day to the end of the period.</summary>
    public double Hour { get; internal init; }

    /// <summary>Either load, or wind for a wind or solar plant.</summary>
    public string Kind { get; internal init; } = "";

    /// <summary>The bus or plant.</summary>
    public string Element { get; internal init; } = "";

    /// <summary>The deviation as a share of the forecast: positive for load, negative for wind.</summary>
    public double Share { get; internal init; }

    /// <summary>The deviation, with the same sign.</summary>
    public double Mw { get; internal init; }
}
