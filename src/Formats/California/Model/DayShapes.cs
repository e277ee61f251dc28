using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>The load, sun and wind of the replayed days as they really were, before any what-if. Arrays hold five-minute MW.</summary>
internal sealed class DayShapes
{
    // A smaller difference between the fuels and demand is only rounding and missing readings.
    private const double LeastDifferenceMw = 50;

    public DayShapes(ReplayInputs inputs, ReplayCalendar days, Action<string> warn)
    {
        // Solar plants draw a little at night.
        double[] Output(string fuel) => [.. days.PointsOf(inputs.Fuels.GetValueOrDefault(fuel, 0)).Select(mw => Math.Max(0, mw))];

        Days = days;
        RecordedSolar = Output(CaisoFuels.Solar);
        RecordedWind = Output(CaisoFuels.Wind);
        var curtailment = new Curtailment(inputs, days, RecordedSolar, RecordedWind);
        CurtailedSolar = curtailment.OfSolar(warn);
        CurtailedWind = curtailment.OfWind();

        var excess = FuelsBeyondDemand(inputs, days);
        Load = excess.Any(mw => mw > 0) ? days.Plus(inputs.Demand, Pumping(days, excess, RecordedSolar)) : inputs.Demand;
        UnreportedMw = [.. excess.Select(mw => Math.Max(0, -mw))];

        var load = days.PointsOf(Load);
        var solar = days.ByPoint(point => RecordedSolar[point] + CurtailedSolar[point]);
        var netLoad = days.ByPoint(point => load[point] - solar[point] - RecordedWind[point] - CurtailedWind[point]);
        LoadSwing = days.SwingOf(load);
        SolarSwing = days.SwingOf(solar);
        NetLoadSwing = days.SwingOf(netLoad);
        CurtailedShare = [.. days.MeansOf(CurtailedSolar).Zip(days.MeansOf(solar), (lost, all) => all > 0 ? lost / all : 0)];
    }

    public ReplayCalendar Days { get; }

    /// <summary>Demand, with what else the fuels served.</summary>
    public Series Load { get; }

    /// <summary>For each day, the demand that no recorded fuel served.</summary>
    public double[] UnreportedMw { get; }

    public double[] RecordedSolar { get; }

    public double[] CurtailedSolar { get; }

    public double[] RecordedWind { get; }

    public double[] CurtailedWind { get; }

    /// <summary>For each day, of the solar that was available.</summary>
    public double[] CurtailedShare { get; }

    /// <summary>The distance from the day's mean.</summary>
    public double[] LoadSwing { get; }

    /// <inheritdoc cref="LoadSwing"/>
    public double[] SolarSwing { get; }

    /// <inheritdoc cref="LoadSwing"/>
    public double[] NetLoadSwing { get; }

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

    /// <summary>The excess is taken for pumping and charging, of which there is more while the sun makes power cheap.</summary>
    private static double[] Pumping(ReplayCalendar days, double[] excess, double[] solar)
    {
        var meanSolar = days.MeansOf(solar);
        double At(int point)
        {
            var day = days.DayOf(point);
            var sun = meanSolar[day] > 0 ? solar[point] / meanSolar[day] : 1;
            return Math.Max(0, excess[day]) * double.Lerp(1, sun, Calibration.PumpingWithSun);
        }

        return days.ByPoint(At);
    }
}
