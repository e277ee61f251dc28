using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>One region beyond the interties.</summary>
/// <param name="Share">Its share of any change in the net imports.</param>
/// <param name="BiasMw">What it sends on a day without net imports.</param>
/// <param name="AgainstSun">The MW less that it sends at the same price, for each MW of California's solar above the day's mean.</param>
/// <param name="AgainstLoad">The same for each MW of California's load.</param>
internal sealed record Neighbour(string Name, string Zone, double Share, double BiasMw, double AgainstSun, double AgainstLoad);

/// <summary>A wave in what the neighbours send at the same price, which repeats through each day by the clock.</summary>
internal sealed record DailyWave(double PeriodHours, double Mw, double PeakHour)
{
    public double At(double hour) => Mw * Math.Cos(Math.Tau * (hour - PeakHour) / PeriodHours);
}

/// <summary>The interties. The neighbours have California's sun and weather, so their prices follow its solar and its load.</summary>
internal static class Neighbours
{
    // The most net imports and exports on record. Path 66 is rated for the Northwest's part.
    private const double MostImportsMw = 11_451;
    private const double MostExportsMw = 7169;
    private const double Path66Mw = 4800;

    // $/MWh. The day's total holds unless a what-if or a shortage moves the price this far from the neighbours'.
    private const double LeastDeviationCost = 25;

    // Where gas is expensive, every gap between prices is wider. This is a share of the day's usual price.
    private const double DeviationShare = 0.4;

    // Roughly what prices draw beyond the usual flow, of the net load's distance from its mean.
    private const double ImportShareOfSwing = 0.15;

    public static ImmutableArray<Intertie> Of(ReplayInputs inputs, DayShapes shapes, FuelPrices prices)
    {
        var days = shapes.Days;
        var tightness = Tightness(shapes);
        var deviationCost = Math.Max(LeastDeviationCost, Math.Round(DeviationShare * days.All.Max(prices.Power)));

        // Little curtailment says that the West still had takers for California's surplus.
        double SlopeBelow(int day) =>
            Calibration.ExportSlope + Calibration.ExportSlopeInGlut * Math.Sqrt(shapes.CurtailedShare[day]);
        Intertie Tie(Neighbour neighbour, double ratedMw)
        {
            var exportMw = Math.Round(neighbour.Share * MostExportsMw);
            double PartOf(double netMw) => neighbour.Share * netMw + neighbour.BiasMw;
            double MeanMw(int day) => PartOf(inputs.Days[day].ImportsMwh / days.HoursOf(day));
            double UsualMw(int point) =>
                MeanMw(days.DayOf(point))
                - neighbour.AgainstSun * shapes.SolarSwing[point]
                - neighbour.AgainstLoad * shapes.LoadSwing[point]
                - neighbour.Share * tightness[point];

            var importMw = inputs.ImportLimit?.Select(PartOf) ?? ratedMw;
            var likely = inputs.ImportLimit is null
                ? days.ByPoint(point => UsualMw(point) + neighbour.Share * ImportShareOfSwing * shapes.NetLoadSwing[point])
                : days.PointsOf(importMw);
            Series Energy(double moreMw) => DailyEnergy(days, day => MeanMw(day) + moreMw, likely);
            return new Intertie(neighbour.Name, neighbour.Zone, importMw, Math.Max(exportMw, -importMw.Lowest))
            {
                Fuel = CaisoFuels.Imports,
                EnergyCost = days.ByDay(prices.Power),
                Blocks = Calibration.NeighbourOffer.Blocks(days.Hourly(UsualMw), neighbour.Share, days, prices, SlopeBelow),
                MinDailyMwh = Energy(-Calibration.ImportLeewayMw),
                MaxDailyMwh = Energy(Calibration.ImportLeewayMw),
                DailyDeviationCost = deviationCost,
            };
        }

        return [Tie(Calibration.Northwest, Path66Mw), Tie(Calibration.Southwest, MostImportsMw - Path66Mw)];
    }

    /// <summary>
    /// A day's limit is the mean of its hours' values. In a run of several days these follow the likely flow, since a commitment that
    /// looks into the next night would otherwise be held to that day's mean flow there.
    /// </summary>
    private static Series DailyEnergy(ReplayCalendar days, Func<int, double> meanMw, double[] likelyMw)
    {
        if (days.Horizon.Days == 1)
            return Math.Round(meanMw(0) * days.HoursOf(0));
        var swing = days.SwingOf(likelyMw);
        return days.Hourly(point => (meanMw(days.DayOf(point)) + swing[point]) * days.HoursOf(days.DayOf(point)));
    }

    /// <summary>The MW that the neighbours keep for themselves at each point, which is most in their own peaks.</summary>
    private static double[] Tightness(DayShapes shapes)
    {
        static double SquareAbove(double mw) => mw > 0 ? Math.Pow(mw / Calibration.MwPerGw, 2) : 0;
        var days = shapes.Days;
        var peak = days.SwingOf([.. shapes.NetLoadSwing.Select(SquareAbove)]);
        double At(int point) =>
            Calibration.NeighbourPeakMw * peak[point]
            - Calibration.NeighbourHabits.Sum(habit => habit.At(days.Horizon.TimeOf(point).TimeOfDay.TotalHours));
        return days.ByPoint(At);
    }
}
