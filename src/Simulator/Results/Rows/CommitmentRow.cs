namespace GridOps;

/// <summary>A thermal unit's status in one period, as it was operated.</summary>
public sealed record CommitmentRow
{
    /// <summary>Hours from the start of the run to the end of the period. Hour 0 is the initial state.</summary>
    public double Hour { get; internal init; }

    /// <summary>The resource's name.</summary>
    public string Unit { get; internal init; } = "";

    /// <summary>Whether it is committed.</summary>
    public bool On { get; internal init; }
}
