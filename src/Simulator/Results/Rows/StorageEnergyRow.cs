namespace GridOps;

/// <summary>A battery's energy in one interval, at its terminals.</summary>
public sealed record StorageEnergyRow
{
    /// <summary>The end of the five-minute interval, in the case's time zone.</summary>
    public DateTimeOffset Time { get; internal init; }

    /// <summary>The resource's name.</summary>
    public string Unit { get; internal init; } = "";

    /// <summary>Energy taken from the grid.</summary>
    public double ChargedMwh { get; internal init; }

    /// <summary>Energy given to the grid.</summary>
    public double DischargedMwh { get; internal init; }
}
