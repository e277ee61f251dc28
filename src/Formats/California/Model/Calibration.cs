namespace GridOps.Formats;

/// <summary>The parameters that were fitted to recorded days. docs/california.md says on which, and how well others then replay.</summary>
internal static class Calibration
{
    public const double MwPerGw = 1000;

    /// <summary>MMBtu/MWh: a day's usual price of power over that of gas and carbon, were no gas to run.</summary>
    public const double MarketHeatRate = 3.7;

    /// <summary>What each GW of the day's mean gas output adds to it.</summary>
    public const double MarketHeatRatePerGw = 0.35;

    /// <summary>The share of a gas plant's nameplate that outages and heat leave.</summary>
    public const double GasAvailability = 0.8;

    /// <summary>The share of a day's gas that cogeneration gives for its steam hosts, whatever the price.</summary>
    public const double CogenerationShareOfGas = 0.25;

    /// <summary>The most that this is of cogeneration's available capacity.</summary>
    public const double CogenerationMostShare = 0.73;

    /// <summary>The share of the rest that is the minimum output of combined cycles which run all day.</summary>
    public const double SelfCommittedShare = 0.48;

    /// <summary>Gas at the first midnight, as a share of the day's mean, were the net load at its own.</summary>
    public const double GasAtMidnight = 0.92;

    /// <summary>The share that it takes of the net load's distance from that.</summary>
    public const double GasShareOfSwing = 0.52;

    /// <summary>How fully the combined cycles that are on are loaded then.</summary>
    public const double LoadingAtMidnight = 0.93;

    /// <summary>An offer, as a share of the plant's mean cost of fuel and carbon at full output.</summary>
    public const double CogenerationOffer = 1.07;

    /// <inheritdoc cref="CogenerationOffer"/>
    public const double CombinedCycleLowOffer = 0.66;

    /// <inheritdoc cref="CogenerationOffer"/>
    public const double CombinedCycleHighOffer = 0.84;

    /// <inheritdoc cref="CogenerationOffer"/>
    public const double DuctFiringOffer = 1.3;

    /// <inheritdoc cref="CogenerationOffer"/>
    public const double PeakerLowOffer = 1.05;

    /// <inheritdoc cref="CogenerationOffer"/>
    public const double PeakerMiddleOffer = 1.54;

    /// <inheritdoc cref="CogenerationOffer"/>
    public const double PeakerHighOffer = 2.6;

    /// <summary>The share of a turbine's or a steam plant's range in each of its two lower steps.</summary>
    public const double PeakerStepShare = 0.45;

    /// <summary>The share by which offers rise for each GW that the mean gas output is above <see cref="UsualGasMw"/>.</summary>
    public const double MarkupPerGw = 0.012;

    public const double UsualGasMw = 8000;

    /// <summary>How far each intertie's mean flow may be from its part of the day's total.</summary>
    public const double ImportLeewayMw = 90;

    /// <summary>MW that the neighbours keep, times the square of the GW by which California's net load is above its mean.</summary>
    public const double NeighbourPeakMw = 16;

    /// <summary>The same above <see cref="HeatWaveNetLoadMw"/>.</summary>
    public const double NeighbourHeatMw = 16;

    public const double HeatWaveNetLoadMw = 28_000;

    /// <summary>Hydro's least output, as a share of the day's mean.</summary>
    public const double HydroMinimumFlow = 0.39;

    /// <summary>The MW more that it offers at the same price, for each MW of load above the mean.</summary>
    public const double HydroWithLoad = 0.032;

    /// <summary>The MW less for each MW of solar above the mean, which its pumps take.</summary>
    public const double HydroAgainstSun = 0.055;

    /// <summary>The share of the batteries' nameplate that the markets can use in summer.</summary>
    public const double BatteryCharging = 0.53;

    /// <inheritdoc cref="BatteryCharging"/>
    public const double BatteryDischarging = 0.59;

    /// <inheritdoc cref="BatteryCharging"/>
    public const double BatteryEnergy = 0.83;

    /// <summary>The share of that in winter.</summary>
    public const double BatteriesInWinter = 0.71;

    /// <summary>The usual state of charge.</summary>
    public const double BatteryChargeAtMidnight = 0.13;

    /// <summary>The share of a day's unusual net discharge that is taken for a fall in the state of charge.</summary>
    public const double BatteryDrawdown = 0.83;

    /// <summary>$/MWh of discharge in the first tier.</summary>
    public const double BatteryWear = 7;

    /// <summary>What each later tier adds to it.</summary>
    public const double BatteryTierCost = 5;

    /// <summary>The share by which the first tier's energy is above the middle one's, and the last one's below.</summary>
    public const double BatteryTierEnergy = 0.45;

    /// <summary>$/MWh below which the solar that was curtailed is curtailed again. Local congestion makes it positive.</summary>
    public const double FirstCurtailedOffer = 7;

    /// <summary>$/MWh of <see cref="SolarOfferedShare"/> of the other solar.</summary>
    public const double SolarOffer = -12;

    public const double SolarOfferedShare = 0.03;

    /// <summary>$/MWh of the rest, and of wind.</summary>
    public const double LastCurtailedOffer = -35;

    /// <summary>Where curtailment is not known, it is estimated from how far the net load is below this.</summary>
    public const double GlutNetLoadMw = 14000;

    /// <summary>The share of the recorded solar that each GW of that adds in winter.</summary>
    public const double CurtailedPerGwOfGlut = 0.021;

    /// <summary>The share of that in summer.</summary>
    public const double GlutInSummer = 0.2;

    /// <summary>The share of the fuels' excess over demand that follows the sun. The rest is flat.</summary>
    public const double PumpingWithSun = 0.3;

    /// <summary>The share of NP15's solar that connects south of Path 15.</summary>
    public const double NorthernSolarBehindPath15 = 0.17;

    /// <summary>The share of Path 15's northward rating that the markets can use.</summary>
    public const double Path15InWinter = 0.5;

    /// <inheritdoc cref="Path15InWinter"/>
    public const double Path15InSummer = 0.83;

    public static Neighbour Northwest { get; } =
        new("Northwest", CaisoNetwork.North, Share: 0.44, BiasMw: -940, AgainstSun: 0.06, AgainstLoad: 0.19);

    public static Neighbour Southwest { get; } =
        new("Southwest", CaisoNetwork.South, Share: 0.56, BiasMw: 940, AgainstSun: 0.22, AgainstLoad: 0.06);

    public static ImmutableArray<DailyWave> NeighbourHabits { get; } =
    [new(PeriodHours: 24, Mw: 290, PeakHour: 3.2), new(PeriodHours: 12, Mw: 850, PeakHour: 10.4)];

    public static RisingOffer NeighbourOffer { get; } =
        new(PerGw: 1.36, SteeperAbove: 0.07, SteeperBelow: 0.14, StepMw: 700, Steps: 7);

    public static RisingOffer HydroOffer { get; } =
        new(PerGw: 3.1, SteeperAbove: 0.31, SteeperBelow: 0.45, StepMw: 350, Steps: 6);
}
