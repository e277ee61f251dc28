namespace GridOps;

/// <summary>Something that happened.</summary>
public sealed record EventRow
{
    /// <summary>When, to the second.</summary>
    public DateTimeOffset Time { get; internal init; }

    /// <summary>Such as trip, return, start, stop, island or dark.</summary>
    public string Kind { get; internal init; } = "";

    /// <summary>The unit, line or bus, or the word system.</summary>
    public string Element { get; internal init; } = "";

    /// <summary>The power concerned, such as the output that a trip took away.</summary>
    public double Mw { get; internal init; }

    /// <summary>Such as scripted or random. It may be empty.</summary>
    public string Cause { get; internal init; } = "";

    /// <summary>The kind's own figure, such as a derate's new limit. Null where it has none.</summary>
    public double? Setting { get; internal init; }
}
