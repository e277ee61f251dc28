namespace GridOps.Grid;

/// <summary>
/// Demand response or an emergency purchase. No commitment counts on it: it is called in real time, the cheapest first, when load or
/// contingency reserve would run short. <paramref name="Price"/> is in $/MWh.
/// </summary>
public sealed record EmergencyResource(string Name, string Bus, Series MaxMw, double Price) : Resource(Name, Bus)
{
    /// <summary>From the call until it delivers.</summary>
    public double NoticeMinutes { get; init; } = 30;

    /// <summary>The most time for which it delivers. It can be called once a day.</summary>
    public double DurationHours { get; init; } = 4;
}
