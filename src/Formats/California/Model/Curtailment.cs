namespace GridOps.Formats;

/// <summary>Puts each day's curtailed energy back in the recorded solar and wind, most where the net load was lowest.</summary>
internal sealed class Curtailment(ReplayInputs inputs, ReplayCalendar days, CaisoFleet fleet, double[] solar, double[] wind)
{
    private readonly double[] _netLoad = [.. days.PointsOf(inputs.Demand).Select((mw, point) => mw - solar[point] - wind[point])];

    public double[] AvailableSolar() => PutBack(solar, day => inputs.Days[day].CurtailedSolarMwh ?? 0 * fleet.BatteryMw);

    public double[] AvailableWind() => PutBack(wind, day => inputs.Days[day].CurtailedWindMwh ?? 0);

    private double[] PutBack(double[] output, Func<int, double> curtailedMwh)
    {
        var swing = days.SwingOf(_netLoad);
        var weights = days.ByPoint(point => output[point] * Math.Max(0, -swing[point]));
        var totals = days.MeansOf(weights);
        var scales = days.All.Select(day => totals[day] > 0 ? curtailedMwh(day) / days.HoursOf(day) / totals[day] : 0).ToList();
        return days.ByPoint(point => output[point] + scales[days.DayOf(point)] * weights[point]);
    }
}
