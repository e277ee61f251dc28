using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>
/// All that a replay is given. When gas, batteries, large hydro and imports ran is what it must work out, so of those it holds each
/// day's total only.
/// </summary>
/// <param name="Horizon">The replayed days, in Pacific time and hourly periods. Every series covers it.</param>
/// <param name="Demand">With its forecasts, where they were recorded.</param>
/// <param name="Fuels">As recorded, by the names of <see cref="CaisoFuels.Given"/>. One that was not recorded is absent.</param>
/// <param name="Days">One for each replayed day.</param>
internal sealed record ReplayInputs(
    Horizon Horizon,
    Series Demand,
    ImmutableDictionary<string, Series> Fuels,
    ImmutableArray<DayTotals> Days
)
{
    /// <summary>The most that the neighbours can give at each time, as on a day of scarcity. Null leaves imports to the market.</summary>
    public Series? ImportLimit { get; init; }

    /// <summary>What-ifs: factors on what was really there.</summary>
    public double BatteryFactor { get; init; } = 1;

    /// <inheritdoc cref="BatteryFactor"/>
    public double SolarFactor { get; init; } = 1;

    /// <inheritdoc cref="BatteryFactor"/>
    public double WindFactor { get; init; } = 1;

    /// <inheritdoc cref="BatteryFactor"/>
    public double LoadFactor { get; init; } = 1;
}

/// <summary>One day's recorded energy in MWh, and its prices.</summary>
/// <param name="ImportsMwh">Net of exports.</param>
internal sealed record DayTotals(double GasMwh, double LargeHydroMwh, double ImportsMwh)
{
    /// <summary>Discharge less charge. Null where batteries were not recorded apart.</summary>
    public double? BatteriesMwh { get; init; }

    /// <summary>What was curtailed, which the recorded output lacks. Null where it is not known.</summary>
    public double? CurtailedSolarMwh { get; init; }

    /// <inheritdoc cref="CurtailedSolarMwh"/>
    public double? CurtailedWindMwh { get; init; }

    /// <summary>$/MMBtu, delivered: a citygate quote has its transport in it. Null takes the built-in price of the month.</summary>
    public double? GasPrice { get; init; }

    /// <summary>$ for each tonne of CO₂. Null takes the built-in price of the year.</summary>
    public double? CarbonPrice { get; init; }
}
