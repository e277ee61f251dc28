using NodaTime;

namespace GridOps.Formats;

/// <summary>Each day's prices of gas and carbon, and the price of power around which hydro and the neighbours offer.</summary>
/// <param name="Gas">$/MMBtu, delivered to the plant.</param>
/// <param name="Carbon">$ for each tonne of CO₂.</param>
/// <param name="MeanGasMw">What gas gave on each day.</param>
internal sealed record FuelPrices(ImmutableArray<double> Gas, ImmutableArray<double> Carbon, ImmutableArray<double> MeanGasMw)
{
    public const double Co2TonnesPerMmbtu = 0.0531;

    public static FuelPrices Of(ReplayInputs inputs, ReplayCalendar days, Action<string> warn)
    {
        var gas = days.All.Select(day => inputs.Days[day].GasPrice).ToList();
        var carbon = days.All.Select(day => inputs.Days[day].CarbonPrice).ToList();
        foreach (var month in days.All.Where(day => gas[day] is null).GroupBy(day => days.DateOf(day).ToYearMonth()))
        {
            var price = BuiltInGas(month.Key, warn);
            foreach (var day in month)
                gas[day] = price;
        }

        foreach (var year in days.All.Where(day => carbon[day] is null).GroupBy(day => days.DateOf(day).Year))
        {
            var price = BuiltInCarbon(year.Key, warn);
            foreach (var day in year)
                carbon[day] = price;
        }

        return new FuelPrices(
            [.. gas.OfType<double>()],
            [.. carbon.OfType<double>()],
            [.. days.All.Select(day => inputs.Days[day].GasMwh / days.HoursOf(day))]
        );
    }

    /// <summary>$ for burning one MMBtu, with its allowances.</summary>
    public double Burning(int day) => Gas[day] + Co2TonnesPerMmbtu * Carbon[day];

    /// <summary>What gas plants offer over their cost. It rises with the day's burn, as the day's price of gas does.</summary>
    public double Markup(int day) =>
        1 + Calibration.MarkupPerGw * (MeanGasMw[day] - Calibration.UsualGasMw) / Calibration.MwPerGw;

    /// <summary>$/MWh on an average hour of the day: the more gas ran, the less efficient the last plant was.</summary>
    public double Power(int day) =>
        Math.Round(
            Burning(day) * (Calibration.MarketHeatRate + Calibration.MarketHeatRatePerGw * MeanGasMw[day] / Calibration.MwPerGw),
            2
        );

    /// <summary>A month that EIA withheld, or has yet to publish, takes the one before it.</summary>
    private static double BuiltInGas(YearMonth month, Action<string> warn)
    {
        var row = CaisoFleet.Rows("gas_prices.csv", "month").Last(row => CaisoFleet.MonthOf(row) <= month);
        var price = row.Number("usd_per_mmbtu");
        warn(
            $"No gas price was given for {month:yyyy-MM}, so the built-in monthly one stands in: ${price:0.00}/MMBtu, "
                + $"what California's power plants paid in {row.Text("month")} (EIA). Give --gas-price for another."
        );
        return price;
    }

    private static double BuiltInCarbon(int year, Action<string> warn)
    {
        var row = CaisoFleet.Rows("carbon_prices.csv", "year").Last(row => row.Number("year") <= year);
        var price = row.Number("usd_per_t_co2");
        warn($"No carbon price was given, so the built-in one of {row.Text("year")} stands in: ${price:0.00}/t.");
        return price;
    }
}
