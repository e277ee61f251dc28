namespace GridOps.Grid;

/// <summary>A power system and its load over a horizon, as plain data. <see cref="PowerSystem"/> checks and indexes it.</summary>
public sealed record Case(string Name, Horizon Horizon)
{
    public const double DefaultLoadDeviation = 0.05,
        DefaultWindDeviation = 0.2;

    public ImmutableArray<Bus> Buses { get; init; } = [];

    public ImmutableArray<Line> Lines { get; init; } = [];

    public ImmutableArray<Link> Links { get; init; } = [];

    public ImmutableArray<TransmissionInterface> Interfaces { get; init; } = [];

    public ImmutableArray<Unit> Units { get; init; } = [];

    public ImmutableArray<Renewable> Renewables { get; init; } = [];

    public ImmutableArray<Storage> Storage { get; init; } = [];

    public ImmutableArray<FlexibleLoad> FlexibleLoads { get; init; } = [];

    public ImmutableArray<Hydro> Hydro { get; init; } = [];

    public ImmutableArray<Intertie> Interties { get; init; } = [];

    public ImmutableArray<EmergencyResource> EmergencyResources { get; init; } = [];

    public ImmutableArray<ReserveRequirement> Reserves { get; init; } = [];

    public ImmutableArray<Quota> Quotas { get; init; } = [];

    public ImmutableArray<FuelPrice> Fuels { get; init; } = [];

    /// <summary>MW for each load zone.</summary>
    public ImmutableSortedDictionary<string, Series> Loads { get; init; } =
        ImmutableSortedDictionary.Create<string, Series>(StringComparer.Ordinal);

    /// <summary>The load to which a recording's highest value is scaled.</summary>
    public double PeakMw { get; init; }

    /// <summary>The power base of per-unit reactances, which matters only to phase shifters.</summary>
    public double BaseMva { get; init; } = 100;

    public int ReserveDeploymentMinutes { get; init; } = 10;

    /// <summary>$/MWh.</summary>
    public double LoadShedCost { get; init; } = 5000;

    /// <summary>$/MWh of load that an outage would shed, for each outage.</summary>
    public double ContingencyShedCost { get; init; } = 1000;

    /// <summary>$/MWh of scheduled reserve that cannot be held.</summary>
    public double InfeasibleReserveCost { get; init; } = 20000;

    /// <summary>$ for each tonne of CO₂.</summary>
    public Series CarbonPrice { get; init; } = 0;

    /// <summary>Whether the day-ahead stage may buy its way out of serving load, at <see cref="LoadShedCost"/>.</summary>
    public bool DayAheadShedding { get; init; }

    /// <summary>Whether flows must survive a line's outage with no redispatch.</summary>
    public bool PreventiveLines { get; init; }

    /// <summary>Whether the source describes energy blocks only, which makes EN the natural formulation.</summary>
    public bool EnergyBlocks { get; init; }

    /// <summary>What the source did not give and a default stands in for, to be listed in reports.</summary>
    public ImmutableArray<string> Assumptions { get; init; } = [];

    /// <summary>For a robust commitment: the share by which each bus's load may be above its forecast.</summary>
    public Series LoadDeviation { get; init; } = DefaultLoadDeviation;

    /// <summary>The share by which each wind or solar plant may be below its forecast.</summary>
    public Series WindDeviation { get; init; } = DefaultWindDeviation;

    public Dynamics Dynamics { get; init; } = new();

    public bool HasForecasts =>
        Loads.Values.Concat(Renewables.Select(plant => plant.AvailableMw)).Any(series => series.DayAhead is not null);

    /// <summary>From the order to start a unit that has no trajectory until it is at its minimum.</summary>
    public double StartDelayMinutes(Unit unit) =>
        unit.StartDelayMinutes ?? (unit.NonSpinMaxMw > 0 ? ReserveDeploymentMinutes : 30);

    /// <summary>The time within which a requirement is due.</summary>
    public double MinutesOf(int requirement) => Reserves[requirement].Minutes ?? ReserveDeploymentMinutes;

    /// <summary>Whether a requirement's awards are also reserve against outages, as those due within the deployment time are.</summary>
    internal bool IsDeployable(int requirement) =>
        !Reserves[requirement].IsFlexibleRamp && MinutesOf(requirement) <= ReserveDeploymentMinutes;

    /// <summary>The requirements that one may stand in for, from the next lower one down.</summary>
    public ImmutableArray<int> Substituted(int requirement)
    {
        ImmutableArray<int> lower = [];
        while (Reserves[requirement].CountsToward is { } name && lower.Length <= Reserves.Length)
            lower = lower.Add(requirement = Reserves.Index().First(known => known.Item.Name == name).Index);
        return lower;
    }

    public Case WithLoad(string zone, Series mw) => this with { Loads = Loads.SetItem(zone, mw) };

    /// <summary>Every resource, in the order of their numbers.</summary>
    internal ImmutableArray<Resource> AllResources() =>
        [.. Units, .. Renewables, .. Storage, .. FlexibleLoads, .. Hydro, .. Interties, .. EmergencyResources];

    /// <summary>Changes every resource, given with its number, into another of its own kind.</summary>
    internal Case SelectResources(Func<Resource, int, Resource> change)
    {
        var changed = AllResources().Select(change).ToList();
        return this with
        {
            Units = [.. changed.OfType<Unit>()],
            Renewables = [.. changed.OfType<Renewable>()],
            Storage = [.. changed.OfType<Storage>()],
            FlexibleLoads = [.. changed.OfType<FlexibleLoad>()],
            Hydro = [.. changed.OfType<Hydro>()],
            Interties = [.. changed.OfType<Intertie>()],
            EmergencyResources = [.. changed.OfType<EmergencyResource>()],
        };
    }

    /// <summary>Changes every series of the case alike, as a change of horizon must.</summary>
    public Case SelectSeries(Func<Series, Series> change)
    {
        Series? Optional(Series? series) => series is null ? null : change(series);
        CostCurve Curve(CostCurve curve) =>
            curve is PiecewiseCost pieces
                ? new PiecewiseCost([.. pieces.Points.Select(p => new CostPoint(change(p.Mw), change(p.Cost)))])
                : curve;
        return this with
        {
            Loads = Loads.SetItems(Loads.Select(load => KeyValuePair.Create(load.Key, change(load.Value)))),
            LoadDeviation = change(LoadDeviation),
            WindDeviation = change(WindDeviation),
            Lines =
            [
                .. Lines.Select(l =>
                    l with
                    {
                        LimitMw = change(l.LimitMw),
                        EmergencyMw = Optional(l.EmergencyMw),
                        OverloadCost = Optional(l.OverloadCost),
                    }
                ),
            ],
            Units =
            [
                .. Units.Select(u =>
                    u with
                    {
                        MinMw = change(u.MinMw),
                        MaxMw = change(u.MaxMw),
                        Status = change(u.Status),
                        Cost = Curve(u.Cost),
                    }
                ),
            ],
            Renewables =
            [
                .. Renewables.Select(r =>
                    r with
                    {
                        AvailableMw = change(r.AvailableMw),
                        MinMw = change(r.MinMw),
                        EnergyCost = change(r.EnergyCost),
                    }
                ),
            ],
            FlexibleLoads = [.. FlexibleLoads.Select(f => f with { DemandMw = change(f.DemandMw), Bid = change(f.Bid) })],
            Hydro = [.. Hydro.Select(plant => plant.SelectSeries(change))],
            Interties = [.. Interties.Select(tie => tie.SelectSeries(change))],
            EmergencyResources = [.. EmergencyResources.Select(e => e with { MaxMw = change(e.MaxMw) })],
            Interfaces = [.. Interfaces.Select(path => path.SelectSeries(change))],
            Fuels = [.. Fuels.Select(fuel => fuel with { Price = change(fuel.Price) })],
            CarbonPrice = change(CarbonPrice),
            Reserves = [.. Reserves.Select(r => r with { Mw = change(r.Mw) })],
            Storage =
            [
                .. Storage.Select(s =>
                    s with
                    {
                        ChargeMw = change(s.ChargeMw),
                        DischargeMw = change(s.DischargeMw),
                        MaxMwh = change(s.MaxMwh),
                        MinMwh = change(s.MinMwh),
                        MinChargeMw = change(s.MinChargeMw),
                        MinDischargeMw = change(s.MinDischargeMw),
                        ChargeEfficiency = change(s.ChargeEfficiency),
                        DischargeEfficiency = change(s.DischargeEfficiency),
                        LossPerHour = change(s.LossPerHour),
                        ChargeCost = change(s.ChargeCost),
                        DischargeCost = change(s.DischargeCost),
                    }
                ),
            ],
        };
    }
}
