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

    /// <summary>The reserve requirements that it may serve. Only units, storage and <see cref="Hydro"/> hold reserve.</summary>
    public ImmutableArray<string> Reserves { get; init; } = [];

    /// <summary>Offers of their own for some services. It may serve those too.</summary>
    public ImmutableArray<ReserveOffer> Offers { get; init; } = [];

    /// <summary>Reactive limits. A thermal unit without them has none, and any other resource gives no reactive power.</summary>
    public double? MinMvar { get; init; }

    /// <inheritdoc cref="MinMvar"/>
    public double? MaxMvar { get; init; }

    /// <summary>The voltage that it holds; the middle of its bus's range where absent.</summary>
    public double? VoltagePu { get; init; }

    public (double Least, double Most) ReactiveRange =>
        (MinMvar ?? (this is Unit ? double.NegativeInfinity : 0), MaxMvar ?? (this is Unit ? double.PositiveInfinity : 0));

    /// <summary>The share by which the frequency must fall for its governor to add its whole capacity. Infinite for none.</summary>
    public double Droop { get; init; } = Dynamics.DefaultDroop;

    /// <summary>Null where it does not serve the requirement.</summary>
    public ReserveOffer? OfferFor(ReserveRequirement service) =>
        Offers.FirstOrDefault(offer => offer.Reserve == service.Name)
        ?? (
            Reserves.Contains(service.Name)
                ? new ReserveOffer(service.Name, service.Upward ? ReserveUpCost : ReserveDownCost)
                : null
        );

    /// <summary>More of a service than it could ever hold, over which a quadratic offer is cut into chords.</summary>
    public virtual double MostReserve(ReserveRequirement service) => double.PositiveInfinity;
}

/// <summary>Wind, solar or run-of-river hydro. Whatever is available above <see cref="MinMw"/> may be curtailed.</summary>
public sealed record Renewable(string Name, string Bus, double CapacityMw, Series AvailableMw) : Resource(Name, Bus)
{
    public const string Solar = "solar",
        Wind = "wind";

    /// <summary><see cref="Solar"/> or <see cref="Wind"/> where its fuel says so, and null otherwise.</summary>
    public string? Weather =>
        Fuel.ToLowerInvariant() is var fuel && (fuel.Contains(Solar) || fuel.Contains("pv")) ? Solar
        : fuel.Contains(Wind) ? Wind
        : null;

    public Series MinMw { get; init; } = 0;

    public Series EnergyCost { get; init; } = 0;
}

/// <summary>Demand that is served only where it costs less than its bid. Its output is negative.</summary>
public sealed record FlexibleLoad(string Name, string Bus, Series DemandMw, Series Bid) : Resource(Name, Bus);

/// <summary>A battery or other storage. Its output is negative while it charges.</summary>
public sealed record Storage(string Name, string Bus, Series ChargeMw, Series DischargeMw, Series MaxMwh) : Resource(Name, Bus)
{
    public Series MinMwh { get; init; } = 0;

    public double InitialMwh { get; init; }

    /// <summary>Whether it may run and hold reserve at hour 0, where no unit's initial output is given. Otherwise it idles there.</summary>
    public bool RunsAtStart { get; init; }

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
