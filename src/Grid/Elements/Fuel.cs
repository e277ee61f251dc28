namespace GridOps.Grid;

/// <summary>The price, in $/MMBtu, that units pay for what they burn of the fuel that they name.</summary>
public sealed record FuelPrice(string Fuel, Series Price)
{
    /// <summary>What burning it emits, for units that state no emissions of their own.</summary>
    public double Co2TonnesPerMmbtu { get; init; }
}

/// <summary>The fuel that a unit burns, the CO₂ that it emits, or what these cost.</summary>
/// <param name="PerHourOn">For each hour that it is up, whatever it gives.</param>
public readonly record struct Consumption(double PerMwh, double PerHourOn, double PerStart)
{
    /// <summary>For each hour at an output, without starts.</summary>
    public double Rate(bool isOn, double mw) => PerMwh * mw + (isOn ? PerHourOn : 0);

    internal Consumption Times(double factor) => new(factor * PerMwh, factor * PerHourOn, factor * PerStart);

    internal Consumption Plus(Consumption other) =>
        new(PerMwh + other.PerMwh, PerHourOn + other.PerHourOn, PerStart + other.PerStart);
}

/// <summary>What units burn and emit, and their costs once a case's fuel and carbon prices are paid.</summary>
public static class Combustion
{
    /// <summary>MMBtu.</summary>
    public static Consumption FuelUse(this Unit unit) => new(unit.HeatRate, unit.NoLoadMmbtuPerHour, unit.StartupMmbtu);

    /// <summary>Tonnes of CO₂. A unit's own rate comes before its fuel's, and holds for its no-load and start-up fuel in proportion.</summary>
    public static Consumption EmissionsOf(this Case source, Unit unit)
    {
        if (unit.Co2TonnesPerMwh == 0)
            return unit.FuelUse().Times(FuelOf(source, unit)?.Co2TonnesPerMmbtu ?? 0);
        var perMmbtu = unit.HeatRate > 0 ? unit.Co2TonnesPerMwh / unit.HeatRate : 0;
        return unit.FuelUse().Times(perMmbtu) with { PerMwh = unit.Co2TonnesPerMwh };
    }

    /// <summary>$ for fuel and CO₂ at a period's prices, which come on top of the unit's own costs.</summary>
    public static Consumption FuelCostOf(this Case source, Unit unit, int period)
    {
        var fuel = unit.FuelUse().Times(FuelOf(source, unit)?.Price.Mean(period) ?? 0);
        return fuel.Plus(source.EmissionsOf(unit).Times(source.CarbonPrice.Mean(period)));
    }

    /// <summary>A unit's whole running cost: its own curve, its fuel and its CO₂.</summary>
    public static CostCurve CostOf(this Case source, Unit unit)
    {
        var isPriced = !source.Fuels.IsEmpty || source.CarbonPrice.Highest > 0;
        return isPriced ? new FuelledCost(unit.Cost, period => source.FuelCostOf(unit, period)) : unit.Cost;
    }

    internal static FuelPrice? FuelOf(Case source, Unit unit)
    {
        foreach (var fuel in source.Fuels)
        {
            if (fuel.Fuel == unit.Fuel)
                return fuel;
        }

        return null;
    }

    /// <summary>Fuel adds a straight line to a curve, so the curve's breaks stay.</summary>
    private sealed record FuelledCost(CostCurve Own, Func<int, Consumption> FuelCost) : CostCurve
    {
        public override double At(double mw, int period) => Own.At(mw, period) + FuelCost(period).Rate(isOn: true, mw);

        public override CostCurve Plus(double price) => this with { Own = Own.Plus(price) };

        public override double NoLoad(double minMw, int period) => Own.NoLoad(minMw, period) + FuelCost(period).PerHourOn;

        protected override IEnumerable<double> Breaks(double minMw, double maxMw, int period, double tolerance) =>
            BreaksOf(Own, minMw, maxMw, period, tolerance);
    }
}
