namespace GridOps.Formats;

internal enum GasTechnology
{
    Cogeneration,
    CombinedCycle,
    Steam,
    Turbine,
}

/// <summary>What is typical of a technology. The minimum times and start costs are the medians of WECC's Anchor Data Set.</summary>
internal sealed record TypicalPlant
{
    private static readonly TypicalPlant Cogeneration = new()
    {
        HeatRate = 7.1,
        RampPerMinute = 0.02,
        VariableCost = 3,
        StartDelayMinutes = 120,
    };

    private static readonly TypicalPlant CombinedCycle = new()
    {
        HeatRate = 7.1,
        MinShare = 0.45,
        NoLoadShare = 0.14,
        MinUpHours = 2,
        MinDownHours = 6,
        StartCostPerMw = 78,
        RampPerMinute = 0.06,
        VariableCost = 3,
        StartDelayMinutes = 120,
    };

    private static readonly TypicalPlant Steam = new()
    {
        HeatRate = 9.5,
        MinShare = 0.27,
        StartsByUnit = true,
        NoLoadShare = 0.1,
        MinUpHours = 2,
        MinDownHours = 4,
        StartCostPerMw = 71,
        RampPerMinute = 0.01,
        VariableCost = 5,
        StartDelayMinutes = 360,
    };

    private static readonly TypicalPlant Turbine = new()
    {
        HeatRate = 10.3,
        MinShare = 0.5,
        StartsByUnit = true,
        MinUpHours = 1,
        MinDownHours = 1,
        StartCostPerMw = 30,
        RampPerMinute = 0.1,
        VariableCost = 5,
        StartDelayMinutes = 10,
    };

    /// <summary>MMBtu/MWh, for a plant whose own was not measured.</summary>
    public double HeatRate { get; private init; }

    /// <summary>The minimum output, as a share of what starts at once.</summary>
    public double MinShare { get; private init; }

    /// <summary>Whether one unit of a plant can run alone. Otherwise the plant starts as a whole.</summary>
    public bool StartsByUnit { get; private init; }

    /// <summary>The share of its fuel at full output that what has started burns whatever it gives.</summary>
    public double NoLoadShare { get; private init; }

    public double MinUpHours { get; private init; }

    public double MinDownHours { get; private init; }

    /// <summary>$ for each MW that starts, with its fuel.</summary>
    public double StartCostPerMw { get; private init; }

    /// <summary>As a share of its capacity.</summary>
    public double RampPerMinute { get; private init; }

    /// <summary>Operation and maintenance, in $/MWh.</summary>
    public double VariableCost { get; private init; }

    public double StartDelayMinutes { get; private init; }

    public static TypicalPlant Of(GasTechnology technology) =>
        technology switch
        {
            GasTechnology.Cogeneration => Cogeneration,
            GasTechnology.CombinedCycle => CombinedCycle,
            GasTechnology.Steam => Steam,
            _ => Turbine,
        };
}
