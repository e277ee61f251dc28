namespace GridOps.Telemetry;

/// <summary>How far the hourly means of one quantity of a replay are from the record.</summary>
/// <param name="Unit">MW or $/MWh, of all four figures.</param>
/// <param name="Mae">The mean absolute error.</param>
/// <param name="Bias">Simulated less recorded, on average.</param>
/// <param name="Hours">How many hourly values were compared.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record BackcastError(string Unit, double Mae, double Bias, double SimulatedMean, double RecordedMean, int Hours)
{
    /// <summary>Over the hours that have both values. Null where none has.</summary>
    internal static BackcastError? Of(string unit, IEnumerable<(double Simulated, double Recorded)> hours)
    {
        var both = hours.Where(hour => double.IsFinite(hour.Simulated) && double.IsFinite(hour.Recorded)).ToList();
        if (both.Count == 0)
            return null;
        var simulated = both.Average(hour => hour.Simulated);
        var recorded = both.Average(hour => hour.Recorded);
        var absolute = both.Average(hour => Math.Abs(hour.Simulated - hour.Recorded));
        return new BackcastError(unit, absolute, simulated - recorded, simulated, recorded, both.Count);
    }
}
