namespace GridOps;

/// <summary>The whole system in one five-minute interval.</summary>
public sealed record SystemRow
{
    /// <summary>The end of the five-minute interval, in the case's time zone.</summary>
    public DateTimeOffset Time { get; internal init; }

    /// <summary>Demand, served or not.</summary>
    public double LoadMw { get; internal init; }

    /// <summary>The output of all resources.</summary>
    public double GenerationMw { get; internal init; }

    /// <summary>Load that is not served.</summary>
    public double LoadShedMw { get; internal init; }

    /// <summary>Post-contingency load shed: what would be lost if an outage came, summed over outages.</summary>
    public double ContingencyShedMw { get; internal init; }

    /// <summary>Generation that has nowhere to go.</summary>
    public double OvergenerationMw { get; internal init; }

    /// <summary>Area control error (ACE).</summary>
    public double AreaControlErrorMw { get; internal init; }

    /// <summary>Upward reserve, spinning and non-spinning.</summary>
    public double ReserveUpMw { get; internal init; }

    /// <summary>The largest single contingency.</summary>
    public double LargestOutageMw { get; internal init; }

    /// <summary>Fixed reserve that could not be held.</summary>
    public double InfeasibleReserveMw { get; internal init; }

    /// <summary>Required reserve that is missing.</summary>
    public double ReserveShortfallMw { get; internal init; }

    /// <summary>Flow above limits, summed over lines.</summary>
    public double OverloadMw { get; internal init; }

    /// <summary>The distance between output and schedule, summed over resources.</summary>
    public double RedispatchMw { get; internal init; }

    /// <summary>Dollars for the interval's commitment, energy and reserve, without penalties.</summary>
    public double Cost { get; internal init; }

    /// <summary>The frequency of the main island.</summary>
    public double FrequencyHz { get; internal init; }

    /// <summary>Unscheduled interchange, positive into the system.</summary>
    public double InflowMw { get; internal init; }

    /// <summary>Load relief from the frequency's deviation.</summary>
    public double DampingMw { get; internal init; }

    /// <summary>Energy that AGC and governors moved in the interval, up and down alike.</summary>
    public double RegulationMwh { get; internal init; }

    /// <summary>The energy emergency alert (EEA) level, or 0.</summary>
    public int AlertLevel { get; internal init; }

    /// <summary>Contingency reserve by NERC BAL-002.</summary>
    public double ContingencyReserveMw { get; internal init; }

    /// <summary>What is required of it.</summary>
    public double RequiredReserveMw { get; internal init; }

    /// <summary>The load that the worst single outage would shed.</summary>
    public double WorstContingencyMw { get; internal init; }
}
