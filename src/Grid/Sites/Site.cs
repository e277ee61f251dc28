namespace GridOps.Grid;

public enum Carrier
{
    Electric,
    Heating,
    Cooling,
}

/// <summary>An isolated microgrid that is still to be equipped, as plain data. Power is in kW, and energy in kWh.</summary>
public sealed record Site(string Name)
{
    /// <summary>The first is the reference of voltage.</summary>
    public ImmutableArray<SiteNode> Nodes { get; init; } = [];

    /// <summary>The feeder, which is a tree.</summary>
    public ImmutableArray<SiteLine> Lines { get; init; } = [];

    public ImmutableArray<Pipe> Pipes { get; init; } = [];

    public ImmutableArray<Technology> Technologies { get; init; } = [];

    public ImmutableArray<SiteDay> Days { get; init; } = [];

    /// <summary>Between lines.</summary>
    public double VoltageKv { get; init; } = 4.16;

    public double ReferenceVoltagePu { get; init; } = 1;

    public double MinVoltagePu { get; init; } = 0.95;

    public double MaxVoltagePu { get; init; } = 1.05;

    public double InterestRate { get; init; } = 0.05;

    /// <summary>The time that the other units have to make up for an outage.</summary>
    public double RampSeconds { get; init; } = 120;

    /// <summary>How long a battery must keep up its output after an outage.</summary>
    public double HoldSeconds { get; init; } = 3600;

    /// <summary>What is made up or assumed, to be listed in reports.</summary>
    public ImmutableArray<string> Assumptions { get; init; } = [];

    /// <summary>The share of an investment that is due in each year of its life.</summary>
    public double Annuity(Technology technology) =>
        InterestRate < 1e-9 ? 1 / technology.LifeYears : InterestRate / (1 - Math.Pow(1 + InterestRate, -technology.LifeYears));

    public double PeakKw(Carrier carrier) => Days.Max(day => day.PeakKw(carrier));
}

public sealed record SiteNode(string Name)
{
    /// <summary>Of its electric load, lagging.</summary>
    public double PowerFactor { get; init; } = 0.95;

    /// <summary>$ for each kW and hour of load that an outage would curtail. None may be where this is absent.</summary>
    public double? CurtailmentCost { get; init; }

    public double KvarPerKw => Math.Tan(Math.Acos(PowerFactor));
}

public sealed record SiteLine(string Name, string From, string To, double ResistanceOhm, double ReactanceOhm)
{
    public double LimitKva { get; init; } = double.PositiveInfinity;
}

/// <summary>Carries heat either way, and loses a share of what enters it.</summary>
public sealed record Pipe(string Name, string From, string To, double LimitKw, double Loss);
