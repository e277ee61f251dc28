using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>The interties to the Northwest and the Southwest, whose prices follow their own sun and load.</summary>
internal static class Neighbours
{
    public static ImmutableArray<Intertie> Of(ReplayInputs inputs, ReplayCalendar days, DayShapes shapes, FuelPrices prices)
    {
        var sun = days.SwingOf(shapes.Solar);
        var load = days.SwingOf(days.PointsOf(shapes.Load));
        Intertie Tie(string name, string zone, double share)
        {
            double Energy(int day) => share * inputs.Days[day].ImportsMwh;
            double Usual(int point) =>
                Energy(days.DayOf(point)) / days.HoursOf(days.DayOf(point))
                - share * (Calibration.NeighbourSun * sun[point] + Calibration.NeighbourLoad * load[point]);
            var usual = days.Hourly(days.ByPoint(Usual));
            OfferBlock Block(int step) =>
                new(
                    usual.Select(mw => mw + share * 1000 * step),
                    days.ByDay(day => prices.Burning(day) * Calibration.NeighbourSlope * (step - 0.5))
                );
            return new Intertie(name, zone, (inputs.ImportLimit ?? 11451).Select(mw => share * mw), share * 7169)
            {
                Fuel = CaisoFuels.Imports,
                EnergyCost = days.ByDay(prices.Power),
                Blocks = [.. Enumerable.Range(-5, 12).Select(Block)],
                MinDailyMwh = days.ByDay(Energy),
                MaxDailyMwh = days.ByDay(Energy),
                DailyDeviationCost = 30,
            };
        }

        return [Tie("Northwest", CaisoNetwork.North, 0.35), Tie("Southwest", CaisoNetwork.South, 0.65)];
    }
}
