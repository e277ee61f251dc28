namespace GridOps.Market;

/// <summary>
/// The grid in one day-ahead period or at one five-minute point. Arrays follow the numbering of <see cref="Grid.PowerSystem"/>.
/// </summary>
public sealed record OperatingPoint
{
    /// <summary>The period or the point.</summary>
    public required int Step { get; init; }

    /// <summary>For each resource: whether a unit is up, or another resource is in service.</summary>
    public required ImmutableArray<bool> On { get; init; }

    public required ImmutableArray<double> Output { get; init; }

    public required ImmutableArray<double> ReserveUp { get; init; }

    public required ImmutableArray<double> ReserveDown { get; init; }

    public required ImmutableArray<double> NonSpin { get; init; }

    /// <summary>MWh, for each storage resource and then each reservoir.</summary>
    public required ImmutableArray<double> Level { get; init; }

    /// <summary>For each bus, served or not.</summary>
    public required ImmutableArray<double> Demand { get; init; }

    public required ImmutableArray<double> Shed { get; init; }

    /// <summary>For each bus, generation that has nowhere to go.</summary>
    public required ImmutableArray<double> Surplus { get; init; }

    /// <summary>For each bus, $/MWh. Empty where no market set the outputs.</summary>
    public required ImmutableArray<double> Price { get; init; }

    public required ImmutableArray<double> Flow { get; init; }

    public required ImmutableArray<double> LinkFlow { get; init; }

    /// <summary>What the interconnection lends, spread over the main island's load.</summary>
    public double Inflow { get; init; }

    /// <summary>For each bus, its part of the inflow and of load damping. Empty where there is none.</summary>
    public ImmutableArray<double> Relief { get; init; } = [];

    /// <summary>For each requirement, $/MW for an hour. Empty along with <see cref="Price"/>.</summary>
    public ImmutableArray<double> ServicePrice { get; init; } = [];

    /// <summary>For each requirement, the MW that were in force. Empty where none of them follows the grid.</summary>
    public ImmutableArray<double> Required { get; init; } = [];

    public ImmutableArray<ShadowPrice> ShadowPrices { get; init; } = [];

    public ImmutableArray<Award> Awards { get; init; } = [];

    public ImmutableArray<Shortfall> Shortfalls { get; init; } = [];

    /// <summary>The islands of a dynamic plant that is not at rest, the main one first. Empty otherwise.</summary>
    public ImmutableArray<IslandState> Islands { get; init; } = [];

    /// <summary>For each resource, the part of its output that its governor adds. Empty along with <see cref="Islands"/>.</summary>
    public ImmutableArray<double> Governor { get; init; } = [];

    /// <summary>The main island's generation less its load, before governors, damping and the interconnection make it up.</summary>
    public double ControlError => Islands.IsEmpty ? -Inflow : Islands[0].ControlErrorMw;

    public double Total(ShortfallKind kind) =>
        Shortfalls.Where(shortfall => shortfall.Kind == kind).Sum(shortfall => shortfall.Mw);

    /// <summary>The MW of reserve that are missing. What a total and a service within it both lack counts once.</summary>
    public double ReserveShortfall(Grid.Case source) => ReserveNeeds.Overall(source, ShortOf);

    internal double ShortOf(Grid.ReserveRequirement service) =>
        Shortfalls
            .Where(shortfall => shortfall.Kind == ShortfallKind.ReserveShortfall && shortfall.Element == service.Name)
            .Sum(shortfall => shortfall.Mw);
}

/// <summary>An island, known by its first bus. A dark one has a frequency of 0.</summary>
/// <param name="DampingMw">By how much its load is lower because of the frequency, spread over its buses as their demand is.</param>
public sealed record IslandState(int Bus, double FrequencyHz, double ControlErrorMw, double DampingMw);

/// <summary>A resource's part of a reserve requirement.</summary>
public sealed record Award(int Requirement, int Resource, double Mw);

/// <summary>A constraint that was not met, and the unit, line or requirement that it concerns.</summary>
public sealed record Shortfall(ShortfallKind Kind, string Element, double Mw);

/// <summary>The numbers are stored in runs, and never change.</summary>
public enum ShortfallKind
{
    /// <summary>Load that would be lost if this element tripped.</summary>
    ContingencyShed = 0,

    /// <summary>Scheduled reserve that this unit cannot hold.</summary>
    InfeasibleReserve = 1,

    /// <summary>A reserve requirement not met.</summary>
    ReserveShortfall = 2,

    Overload = 3,

    /// <summary>How far this line would be over its rating after the worst outage.</summary>
    ContingencyOverload = 4,

    /// <summary>A quota exceeded, in its own unit an hour: a day ahead over the day's last period, and in real time over each interval.</summary>
    Quota = 5,

    /// <summary>How far this bus's voltage is outside its limits, in per unit.</summary>
    Voltage = 6,

    /// <summary>MVA above this line's limit in the AC power flow.</summary>
    AcOverload = 7,

    /// <summary>The AC power flow did not converge.</summary>
    AcDiverged = 8,

    /// <summary>The MWh by which this resource misses a limit on a day's energy, as MW over the day's last period or interval.</summary>
    DailyEnergy = 9,

    /// <summary>How far this intertie's setpoint is from its schedule.</summary>
    InterchangeCut = 10,

    /// <summary>A flexible ramping requirement not met.</summary>
    RampShortfall = 11,
}
