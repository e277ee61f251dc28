namespace GridOps.Formats;

/// <summary>What a replay's report lists as assumed.</summary>
internal static class CaisoAssumptions
{
    private static readonly ImmutableArray<string> Always =
    [
        "All offers are estimates, from published heat rates, typical values and parameters fitted to other days. None is a real offer.",
        $"Every gas plant has {100 * Calibration.GasAvailability:0}% of its nameplate, for outages and heat. Which plants were out is not known.",
        "The zones of plants are labelled by a rule, and their shares of the load are those of 2019.",
        "The neighbours' prices follow California's own solar and load. They include allowances, and the CO₂ of imports is not counted.",
        "Regulation, flexible ramping, the price cap and the emergency resources have typical sizes and prices, which no source confirmed.",
    ];

    public static ImmutableArray<string> Of(ReplayInputs inputs, DayShapes shapes, FuelPrices prices)
    {
        var days = shapes.Days;
        var assumed = Always.ToList();
        if (inputs.Days.Any(day => day.GasPrice is null))
            assumed.Add($"Gas costs the built-in monthly price, ${prices.Gas[0]:0.00}/MMBtu on the first day.");
        if (inputs.Days.Any(day => day.CurtailedSolarMwh is null))
            assumed.Add("What was curtailed is not known, so a rough estimate is put back in solar, and none in wind.");
        if (inputs.Days.Any(day => day.BatteriesMwh is null))
            assumed.Add(
                "Batteries were not recorded apart, so other generation runs at its daily mean, and the batteries are worked out."
            );

        var addedMw = days.PointsOf(shapes.Load).Average() - days.PointsOf(inputs.Demand).Average();
        if (addedMw >= 1)
            assumed.Add(
                $"The recorded fuels exceed the demand by a mean {addedMw:N0} MW, which is added to the load as pumping."
            );
        if (shapes.UnreportedMw.Any(mw => mw > 0))
            assumed.Add(
                $"The recorded fuels fall short of the demand by a mean {shapes.UnreportedMw.Average():N0} MW, which 'Unreported' gives."
            );
        return [.. assumed];
    }
}
