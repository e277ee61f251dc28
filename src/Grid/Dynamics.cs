namespace GridOps.Grid;

/// <summary>How a grid answers an imbalance. docs/plant.md gives the reasons for the defaults.</summary>
public sealed record Dynamics
{
    public const double DefaultDroop = 0.05;

    /// <summary>The share of its normal limit that a line without an emergency rating can carry for good.</summary>
    public const double DefaultEmergencyShare = 1.25;

    public double FrequencyHz { get; init; } = 60;

    /// <summary>What the rest of the interconnection gives for each Hz that the frequency falls; 0 for an isolated system.</summary>
    public double InterconnectionMwPerHz { get; init; } = 10_000;

    /// <summary>The percentage by which load falls for each percent of frequency.</summary>
    public double LoadDamping { get; init; } = 1;

    /// <summary>The share of a bus's load that can be reconnected in a minute.</summary>
    public double RestorationPerMinute { get; init; } = 0.05;

    /// <summary>From the first to act to the last.</summary>
    public ImmutableArray<RelayStage> UnderFrequency { get; init; } = DefaultStages;

    /// <summary>Generation trips this far above the nominal frequency.</summary>
    public double OverFrequencyHz { get; init; } = 1.5;

    /// <summary>An island that settles this far below the nominal frequency goes dark.</summary>
    public double CollapseHz { get; init; } = 3;

    private static ImmutableArray<RelayStage> DefaultStages { get; } =
    [new(0.7, 0.1), new(1, 0.1), new(1.3, 0.1), new(1.6, 0.1), new(1.9, 0.1)];
}

/// <summary>Sheds a share of an island's load when the frequency falls this far below nominal.</summary>
public sealed record RelayStage(double BelowHz, double Share);

/// <summary>Mean hours to failure and to repair.</summary>
public sealed record Reliability(double MttfHours, double MttrHours)
{
    /// <summary>Near the large steam units of the IEEE RTS.</summary>
    public static Reliability OfUnits { get; } = new(1000, 50);

    /// <summary>Near the lines of the IEEE RTS: 0.4 outages a year.</summary>
    public static Reliability OfLines { get; } = new(21_900, 11);
}
