namespace GridOps;

/// <summary>One fuel of a replay at one time, simulated and recorded.</summary>
public sealed record FuelMixRow
{
    /// <summary>The end of the five-minute interval, in Pacific time.</summary>
    public DateTimeOffset Time { get; internal init; }

    /// <summary>Such as natural_gas, imports, large_hydro or batteries.</summary>
    public string Fuel { get; internal init; } = "";

    /// <summary>Negative for charging and for net exports.</summary>
    public double SimulatedMw { get; internal init; }

    /// <summary>Null where the fuel was not recorded.</summary>
    public double? RecordedMw { get; internal init; }
}
