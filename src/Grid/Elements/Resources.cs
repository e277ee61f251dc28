namespace GridOps.Grid;

/// <summary>Anything at a bus whose output the market sets.</summary>
public abstract record Resource(string Name, string Bus)
{
    /// <summary>A label such as "solar" or "gas", which groups resources in reports.</summary>
    public string Fuel { get; init; } = "";

    /// <summary>$/MW for each hour that reserve is held.</summary>
    public double ReserveUpCost { get; init; }

    /// <inheritdoc cref="ReserveUpCost"/>
    public double ReserveDownCost { get; init; }

    /// <summary>The reserve requirements that it may serve. Wind, solar, hydro and loads hold no reserve.</summary>
    public ImmutableArray<string> Reserves { get; init; } = [];

    /// <summary>The share by which the frequency must fall for its governor to add its whole capacity. Infinite for none.</summary>
    public double Droop { get; init; } = Dynamics.DefaultDroop;
}

/// <summary>Wind, solar or hydro. Whatever is available above <see cref="MinMw"/> may be curtailed.</summary>
public sealed record Renewable(string Name, string Bus, double CapacityMw, Series AvailableMw) : Resource(Name, Bus)
{
    public const string Solar = "solar", Wind = "wind";

    /// <summary><see cref="Solar"/> or <see cref="Wind"/> where its fuel says so, and null otherwise.</summary>
    public string? Weather => Fuel.ToLowerInvariant() is var fuel && (fuel.Contains(Solar) || fuel.Contains("pv")) ? Solar : fuel.Contains(Wind) ? Wind : null;

    public Series MinMw { get; init; } = 0;

    public Series EnergyCost { get; init; } = 0;
}

/// <summary>Demand that is served only where it costs less than its bid. Its output is negative.</summary>
public sealed record FlexibleLoad(string Name, string Bus, Series DemandMw, Series Bid) : Resource(Name, Bus);

public sealed record Storage(string Name, string Bus, Series ChargeMw, Series DischargeMw, Series MaxMwh) : Resource(Name, Bus)
{
    public Series MinMwh { get; init; } = 0;

    public double InitialMwh { get; init; }

    /// <summary>Limits on the level at the horizon's end.</summary>
    public double EndMinMwh { get; init; }

    /// <inheritdoc cref="EndMinMwh"/>
    public double EndMaxMwh { get; init; } = double.PositiveInfinity;

    /// <summary>The least rate at which the day-ahead stage may run it, when it runs.</summary>
    public Series MinChargeMw { get; init; } = 0;

    /// <inheritdoc cref="MinChargeMw"/>
    public Series MinDischargeMw { get; init; } = 0;

    public Series ChargeEfficiency { get; init; } = 1;

    public Series DischargeEfficiency { get; init; } = 1;

    /// <summary>The share of the level that leaks away in an hour.</summary>
    public Series LossPerHour { get; init; } = 0;

    public Series ChargeCost { get; init; } = 0;

    public Series DischargeCost { get; init; } = 0;

    /// <summary>How long its level must be able to sustain the reserve that it holds.</summary>
    public double SustainHours { get; init; } = 1;
}

/// <summary>Reserve that the resources which list <paramref name="Name"/> must hold between them.</summary>
public sealed record ReserveRequirement(string Name, Series Mw)
{
    public bool Upward { get; init; } = true;

    /// <summary>The time to deliver it; the case's deployment time where absent.</summary>
    public double? Minutes { get; init; }

    /// <summary>$/MWh at which it may go short. The day-ahead requirement is hard where this is absent.</summary>
    public double? ShortfallCost { get; init; }

    public bool DayAheadOnly { get; init; }

    /// <summary>Generation control draws first on what is due within one dispatch interval.</summary>
    public bool IsRegulation => Minutes <= Horizon.PointMinutes;
}
