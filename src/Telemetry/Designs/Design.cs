using GridOps.Grid;

namespace GridOps.Telemetry;

/// <summary>What to build at a site, and how it runs through the typical days. Costs and CO2 are a year's.</summary>
public sealed record Design(Site Site, ImmutableArray<Installation> Installed, ImmutableArray<DesignHour> Hours)
{
    /// <summary>Whether it was made to survive any one outage.</summary>
    public bool Secure { get; init; }

    public double Co2Weight { get; init; }

    /// <summary>The $ a tonne that the weight comes to.</summary>
    public double Co2Price { get; init; }

    /// <summary>The share by which its objective may at most lie above the best one.</summary>
    public double Gap { get; init; }

    public double Seconds { get; init; }

    /// <summary>What a reader must know before trusting it.</summary>
    public ImmutableArray<string> Warnings { get; init; } = [];

    public double InvestmentCost => Installed.Sum(built => built.Price * Site.Annuity(built.Technology));

    public double OperatingCost => OverProducers(producer => producer.CostPerKwh);

    public double CurtailmentCost => Hours.Sum(hour => hour.Day.Count * hour.CurtailmentCost);

    public double TotalCost => InvestmentCost + OperatingCost + CurtailmentCost;

    public double Co2Tonnes => OverProducers(producer => producer.Co2TonnesPerKwh);

    /// <summary>The largest error of a linear voltage. Null where an AC power flow has no solution.</summary>
    public double? VoltageErrorPercent =>
        Hours.Any(hour => hour.AcVoltagePu.IsEmpty)
            ? null
            : Hours.Max(hour => Enumerable.Range(0, Site.Nodes.Length).Max(hour.VoltageErrorPercent));

    /// <summary>What the AC power flow loses in the feeder, which the design leaves out.</summary>
    public double LossesKwh => Hours.Sum(hour => hour.Day.Count * hour.LossesKw);

    /// <summary>The hours in which an outage finds neither reserve nor paid curtailment.</summary>
    public double ExposedHours => Hours.Where(hour => hour.Outages.Any(hour.IsExposedTo)).Sum(hour => hour.Day.Count);

    /// <summary>What an installation gives in a year.</summary>
    public double OutputKwh(int installation) => Hours.Sum(hour => hour.Day.Count * Math.Max(0, hour.Running[installation].Kw));

    private double OverProducers(Func<Producer, double> rate) =>
        Installed.Select((built, i) => built.Technology is Producer producer ? rate(producer) * OutputKwh(i) : 0).Sum();
}

/// <param name="Size">Units of an engine, kWh of a store, and otherwise kW.</param>
public sealed record Installation(Technology Technology, SiteNode Node, double Size)
{
    public string Name => $"{Technology.Name}-{Node.Name}";

    /// <summary>In kW, or kWh for a store.</summary>
    public double Capacity => Technology is Engine engine ? Size * engine.UnitKw : Size;

    public double Price => Technology.FixedCost + Technology.SizeCost * Capacity;

    /// <summary>An engine's unit, counted from 0, as the case and the tables call it.</summary>
    public string UnitName(int unit) => $"{Name}-{unit + 1}";
}

/// <summary>One installation in one hour.</summary>
/// <param name="Kw">Its output; negative for a store that charges.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Running(double Kw)
{
    /// <summary>For an engine, the output of each unit that runs, from the highest down.</summary>
    public ImmutableArray<double> UnitKw { get; init; } = [];

    /// <summary>For a store, at the hour's end.</summary>
    public double LevelKwh { get; init; }
}

/// <param name="Hour">From 0.</param>
/// <param name="Running">For each installation.</param>
public sealed record DesignHour(SiteDay Day, int Hour, ImmutableArray<Running> Running)
{
    private const double ToleranceKw = 0.01;

    /// <summary>At each node, engines' heat that nothing uses.</summary>
    public ImmutableArray<double> VentedKw { get; init; } = [];

    /// <summary>What enters each pipe; negative where it enters at the far end.</summary>
    public ImmutableArray<double> PipeKw { get; init; } = [];

    /// <summary>The load whose curtailment after an outage is paid for.</summary>
    public double CurtailedKw { get; init; }

    public double CurtailmentCost { get; init; }

    public ImmutableArray<double> VoltagePu { get; init; } = [];

    /// <summary>Empty where the AC power flow has no solution.</summary>
    public ImmutableArray<double> AcVoltagePu { get; init; } = [];

    public double LossesKw { get; init; }

    /// <summary>One for each unit that runs, each array and each battery.</summary>
    public ImmutableArray<SiteOutage> Outages { get; init; } = [];

    public double VoltageErrorPercent(int node) => 100 * Math.Abs(VoltagePu[node] / AcVoltagePu[node] - 1);

    public double UncoveredKw(SiteOutage outage) => Math.Max(0, outage.LostKw - outage.ReserveKw - CurtailedKw);

    public bool IsExposedTo(SiteOutage outage) => UncoveredKw(outage) > ToleranceKw;
}

/// <param name="ReserveKw">What the others can add, with the charging and the chillers that can be dropped.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record SiteOutage(int Installation, string Name, double LostKw, double ReserveKw);
