using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>Large hydro and pumped storage, which have each day's recorded energy to use.</summary>
internal static class LargeHydro
{
    public static ImmutableArray<Hydro> Of(ReplayInputs inputs, ReplayCalendar days, FuelPrices prices)
    {
        Hydro Plant(string zone, double share)
        {
            double Energy(int day) => share * Math.Max(0, inputs.Days[day].LargeHydroMwh);
            OfferBlock Block(int step) =>
                new(
                    days.ByDay(day => Energy(day) / days.HoursOf(day) + share * 500 * step),
                    days.ByDay(day => prices.Burning(day) * Calibration.HydroSlope * 0.5 * (step - 0.5))
                );
            return new Hydro($"Hydro {zone}", zone, 0, share * 6000)
            {
                Fuel = CaisoFuels.LargeHydro,
                EnergyCost = days.ByDay(prices.Power),
                Blocks = [.. Enumerable.Range(-4, 10).Select(Block)],
                MinDailyMwh = days.ByDay(Energy),
                MaxDailyMwh = days.ByDay(Energy),
                DailyDeviationCost = 500,
                Reserves = [CaisoReserves.Spinning],
            };
        }

        return [Plant(CaisoNetwork.North, 0.75), Plant(CaisoNetwork.South, 0.25)];
    }
}
