namespace GridOps.Formats;

/// <summary>The parameters that were fitted to recorded days. docs/california.md says on which, and how well others then replay.</summary>
internal static class Calibration
{
    public const double MwPerGw = 1000;

    /// <summary>MMBtu/MWh: a day's usual price of power over that of gas and carbon, were no gas to run.</summary>
    public const double MarketHeatRate = 3.7;

    /// <summary>What each GW of the day's mean gas output adds to it.</summary>
    public const double MarketHeatRatePerGw = 0.38;

    /// <summary>The share of a gas plant's nameplate that outages and heat leave.</summary>
    public const double GasAvailability = 0.8;

    /// <summary>The share of a day's gas that cogeneration gives for its steam hosts, whatever the price.</summary>
    public const double CogenerationShareOfGas = 0.31;

    /// <summary>The most that this is of cogeneration's available capacity.</summary>
    public const double CogenerationMostShare = 0.87;

    /// <summary>The share of the rest that is the minimum output of combined cycles which run all day.</summary>
    public const double SelfCommittedShare = 0.29;

    /// <summary>Gas at the first midnight, as a share of the day's mean, were the net load at its own.</summary>
    public const double GasAtMidnight = 0.92;

    /// <summary>The share that it takes of the net load's distance from that.</summary>
    public const double GasShareOfSwing = 0.52;

    /// <summary>How fully the combined cycles that are on are loaded then.</summary>
    public const double LoadingAtMidnight = 0.85;

    /// <summary>An offer, as a share of the plant's mean cost of fuel and carbon at full output.</summary>
    public const double CogenerationOffer = 0.84;

    /// <inheritdoc cref="CogenerationOffer"/>
    public const double CombinedCycleOffer = 0.78;

    /// <inheritdoc cref="CogenerationOffer"/>
    public const double DuctFiringOffer = 1.08;

    /// <inheritdoc cref="CogenerationOffer"/>
    public const double PeakerLowOffer = 1;

    /// <inheritdoc cref="CogenerationOffer"/>
    public const double PeakerMiddleOffer = 1.3;

    /// <inheritdoc cref="CogenerationOffer"/>
    public const double PeakerHighOffer = 2.6;

    /// <summary>The share of a turbine's or a steam plant's range in each of its two lower steps.</summary>
    public const double PeakerStepShare = 0.33;

    /// <summary>The share by which offers rise for each GW that the mean gas output is above <see cref="UsualGasMw"/>.</summary>
    public const double MarkupPerGw = 0.01;

    public const double UsualGasMw = 8000;

    /// <summary>How far each intertie's mean flow may be from its part of the day's total.</summary>
    public const double ImportLeewayMw = 130;

    /// <summary>MW that the neighbours keep, times the square of the GW by which California's net load is above its mean.</summary>
    public const double NeighbourPeakMw = 18;

    /// <summary>The share of its slope that the neighbours' offer keeps below their usual flow, on a day without curtailment.</summary>
    public const double ExportSlope = 0.56;

    /// <summary>What that gains, times the square root of the share of solar that was curtailed.</summary>
    public const double ExportSlopeInGlut = 1.5;

    /// <summary>Hydro's least output, as a share of the day's mean.</summary>
    public const double HydroMinimumFlow = 0.35;

    /// <summary>The MW more that it offers at the same price, for each MW of load above the mean.</summary>
    public const double HydroWithLoad = 0.035;

    /// <summary>The MW less for each MW of solar above the mean, which its pumps take.</summary>
    public const double HydroAgainstSun = 0.057;

    /// <summary>The share of the batteries' nameplate that the markets can use in summer.</summary>
    public const double BatteryCharging = 0.6;

    /// <inheritdoc cref="BatteryCharging"/>
    public const double BatteryDischarging = 0.62;

    /// <inheritdoc cref="BatteryCharging"/>
    public const double BatteryEnergy = 0.83;

    /// <summary>The share of that in winter.</summary>
    public const double BatteriesInWinter = 0.76;

    /// <summary>The usual state of charge.</summary>
    public const double BatteryChargeAtMidnight = 0.15;

    /// <summary>$/MWh of charging in the first tier.</summary>
    public const double BatteryWear = 7;

    /// <summary>What each later tier adds to it.</summary>
    public const double BatteryTierCost = 6;

    /// <summary>The share by which the first tier's energy is above the middle one's, and the last one's below.</summary>
    public const double BatteryTierEnergy = 0.47;

    /// <summary>$/MWh below which the solar that was curtailed is curtailed again.</summary>
    public const double FirstCurtailedOffer = -2;

    /// <summary>$/MWh of <see cref="SolarOfferedShare"/> of the other solar.</summary>
    public const double SolarOffer = -23;

    public const double SolarOfferedShare = 0.08;

    /// <summary>$/MWh of the rest, and of wind.</summary>
    public const double LastCurtailedOffer = -38;

    /// <summary>Where curtailment is not known, it is estimated from how far the net load is below this.</summary>
    public const double GlutNetLoadMw = 14000;

    /// <summary>The share of the recorded solar that each GW of that adds in winter.</summary>
    public const double CurtailedPerGwOfGlut = 0.021;

    /// <summary>The share of that in summer.</summary>
    public const double GlutInSummer = 0.2;

    /// <summary>The share of the fuels' excess over demand that follows the sun. The rest is flat.</summary>
    public const double PumpingWithSun = 0.3;

    /// <summary>The share of Path 15's northward rating that the markets can use.</summary>
    public const double Path15InWinter = 0.46;

    /// <inheritdoc cref="Path15InWinter"/>
    public const double Path15InSummer = 0.86;

    public static Neighbour Northwest { get; } =
        new("Northwest", CaisoNetwork.North, Share: 0.43, BiasMw: -1120, AgainstSun: 0.09, AgainstLoad: 0.21);

    public static Neighbour Southwest { get; } =
        new("Southwest", CaisoNetwork.South, Share: 0.57, BiasMw: 1120, AgainstSun: 0.14, AgainstLoad: 0.1);

    public static ImmutableArray<DailyWave> NeighbourHabits { get; } =
    [new(PeriodHours: 24, Mw: 560, PeakHour: 4.8), new(PeriodHours: 12, Mw: 1180, PeakHour: 10.5)];

    public static RisingOffer NeighbourOffer { get; } =
        new(PerGw: 1.02, SteeperAbove: 0.05, SteeperBelow: 0.13, StepMw: 700, Steps: 7);

    public static RisingOffer HydroOffer { get; } =
        new(PerGw: 3.1, SteeperAbove: 0.41, SteeperBelow: 0.44, StepMw: 350, Steps: 6);
}
