using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>Large hydro and pumped storage, which have each day's recorded energy to use.</summary>
internal static class LargeHydro
{
    // The north has three quarters of the energy, by eGRID 2018.
    private const double NorthernShare = 0.75;

    // More plants have water, and more head, in a wet season. The limit is drawn over each month's highest output.
    private const double MostMwWhenDry = 4000;
    private const double MostMwPerMeanMw = 0.5;
    private const double MostMwEver = 6300;

    // Above every scarcity price of reserve, so that more water is used only rather than shed load.
    private const double DeviationCost = 1500;

    public static ImmutableArray<Hydro> Of(ReplayInputs inputs, DayShapes shapes, FuelPrices prices)
    {
        var days = shapes.Days;
        double MeanMw(int day) => Math.Max(0, inputs.Days[day].LargeHydroMwh) / days.HoursOf(day);
        double MostMw(int day) => Math.Max(MeanMw(day), Math.Min(MostMwEver, MostMwWhenDry + MostMwPerMeanMw * MeanMw(day)));
        double UsualMw(int point) =>
            MeanMw(days.DayOf(point))
            + Calibration.HydroWithLoad * shapes.LoadSwing[point]
            - Calibration.HydroAgainstSun * shapes.SolarSwing[point];
        Hydro Plant(string zone, double share)
        {
            var energy = days.ByDay(day => Math.Round(share * MeanMw(day) * days.HoursOf(day)));
            var least = days.ByDay(day => Math.Floor(share * Calibration.HydroMinimumFlow * MeanMw(day)));
            return new Hydro($"Hydro {zone}", zone, least, days.ByDay(day => Math.Ceiling(share * MostMw(day))))
            {
                Fuel = CaisoFuels.LargeHydro,

                // With the day's energy fixed, the level of the offer moves nothing. No block is below 0, since water can be spilled.
                EnergyCost = days.ByDay(day => prices.Power(day) - RisingOffer.LowestPrice),
                Blocks = Calibration.HydroOffer.Blocks(days.Hourly(point => share * UsualMw(point)), share, days, prices),
                MinDailyMwh = energy,
                MaxDailyMwh = energy,
                DailyDeviationCost = DeviationCost,
                Reserves = CaisoReserves.Online,
            };
        }

        return [Plant(CaisoNetwork.North, NorthernShare), Plant(CaisoNetwork.South, 1 - NorthernShare)];
    }
}
