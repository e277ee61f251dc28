namespace GridOps.Formats;

/// <summary>Spreads each day's curtailed energy over its five-minute points: with the recorded output, and where the net load was low.</summary>
internal sealed class Curtailment(ReplayInputs inputs, ReplayCalendar days, double[] solar, double[] wind)
{
    private readonly double[] _netLoad = [.. days.PointsOf(inputs.Demand).Select((mw, point) => mw - solar[point] - wind[point])];

    public double[] OfSolar(Action<string> warn)
    {
        var estimates = days.MeansOf(days.ByPoint(EstimatedMw));
        var unknown = days.All.Where(day => inputs.Days[day].CurtailedSolarMwh is null);
        var estimatedMwh = unknown.Sum(day => estimates[day] * days.HoursOf(day));
        if (estimatedMwh >= 1)
            warn(
                $"What was curtailed is not known, so a rough estimate of {estimatedMwh:N0} MWh is put back in solar. "
                    + "Give --curtailment for CAISO's record."
            );
        return Spread(solar, day => inputs.Days[day].CurtailedSolarMwh / days.HoursOf(day) ?? estimates[day]);
    }

    /// <summary>It is a tenth of solar's, and none is put back where it is not known.</summary>
    public double[] OfWind() => Spread(wind, day => inputs.Days[day].CurtailedWindMwh / days.HoursOf(day) ?? 0);

    private double EstimatedMw(int point)
    {
        var glutGw = Math.Max(0, Calibration.GlutNetLoadMw - _netLoad[point]) / Calibration.MwPerGw;
        var season = double.Lerp(1, Calibration.GlutInSummer, days.Summer(days.DayOf(point)));
        return solar[point] * Calibration.CurtailedPerGwOfGlut * glutGw * season;
    }

    private double[] Spread(double[] output, Func<int, double> meanMw)
    {
        var swing = days.SwingOf(_netLoad);
        var weights = days.ByPoint(point => output[point] * Math.Sqrt(Math.Max(0, -swing[point])));
        var meanWeights = days.MeansOf(weights);
        var scales = days.All.Select(day => meanWeights[day] > 0 ? meanMw(day) / meanWeights[day] : 0).ToList();
        return days.ByPoint(point => scales[days.DayOf(point)] * weights[point]);
    }
}
