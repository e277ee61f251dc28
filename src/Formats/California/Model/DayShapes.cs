using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>The load, sun and wind of the replayed days as they really were, before any what-if.</summary>
/// <param name="Load">Demand, with what else the fuels served.</param>
/// <param name="Solar">Available at each five-minute point, with what was curtailed put back.</param>
/// <param name="UnreportedMw">For each day, the demand that no recorded fuel served.</param>
internal sealed record DayShapes(Series Load, double[] Solar, double[] Wind, double[] UnreportedMw, ReplayCalendar Days)
{
    // A smaller difference between the fuels and demand is only rounding and missing readings.
    private const double LeastDifferenceMw = 50;

    public static DayShapes Of(ReplayInputs inputs, ReplayCalendar days, CaisoFleet fleet, Action<string> warn)
    {
        double[] Output(string fuel) => [.. days.PointsOf(inputs.Fuels.GetValueOrDefault(fuel, 0)).Select(mw => Math.Max(0, mw))];
        var solar = Output(CaisoFuels.Solar);
        var wind = Output(CaisoFuels.Wind);
        var excess = FuelsBeyondDemand(inputs, days);
        var curtailed = new Curtailment(inputs, days, fleet, solar, wind);
        if (inputs.Days.Any(day => day.CurtailedSolarMwh is null))
            warn(
                "What was curtailed is not known, so an estimate from the net load is put back in solar. Give --curtailment for the record."
            );
        return new DayShapes(
            excess.Any(mw => mw > 0) ? days.Plus(inputs.Demand, Pumping(days, excess, solar)) : inputs.Demand,
            curtailed.AvailableSolar(),
            curtailed.AvailableWind(),
            [.. excess.Select(mw => Math.Max(0, -mw))],
            days
        );
    }

    /// <summary>Each day's mean. Gas would make up for it, were it left out.</summary>
    private static double[] FuelsBeyondDemand(ReplayInputs inputs, ReplayCalendar days)
    {
        var demand = days.MeansOf(days.PointsOf(inputs.Demand));
        var given = inputs.Fuels.Values.Select(fuel => days.MeansOf(days.PointsOf(fuel))).ToList();
        double Excess(int day)
        {
            var totals = inputs.Days[day];
            var workedOut = totals.GasMwh + totals.LargeHydroMwh + totals.ImportsMwh + (totals.BatteriesMwh ?? 0);
            var excess = Math.Round(workedOut / days.HoursOf(day) + given.Sum(means => means[day]) - demand[day]);
            return Math.Abs(excess) < LeastDifferenceMw ? 0 : excess;
        }

        return [.. days.All.Select(Excess)];
    }

    /// <summary>CAISO's demand leaves out the pumps, which run more while the sun makes power cheap.</summary>
    private static double[] Pumping(ReplayCalendar days, double[] excess, double[] solar)
    {
        var meanSolar = days.MeansOf(solar);
        double At(int point)
        {
            var day = days.DayOf(point);
            var sun = meanSolar[day] > 0 ? solar[point] / meanSolar[day] : 1;
            return Math.Max(0, excess[day]) * (1 + Calibration.PumpingWithSun * (sun - 1));
        }

        return days.ByPoint(At);
    }
}
