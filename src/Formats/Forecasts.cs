using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>What the market stages see: the actual values, recorded forecasts, or synthetic ones where none were recorded.</summary>
internal static class Forecasts
{
    // Standard deviations as shares of the actual value, a day and an hour ahead.
    private static readonly (double DayAhead, double HourAhead) LoadError = (0.02, 0.005),
        WeatherError = (0.15, 0.04);

    // The time over which an error loses all but 1/e of its correlation.
    private const double DayAheadHours = 6,
        HourAheadHours = 1.5;

    public static Case Apply(Case source, CaseSettings settings, Action<string> warn)
    {
        if (settings.Forecast == ForecastKind.Perfect)
            return source.SelectSeries(series => series.WithForecasts(null));

        var (horizon, invented) = (source.Horizon, new List<string>());
        if (source.Loads.Values.All(load => load.DayAhead is null))
        {
            invented.Add("load");
            source = source.Loads.Aggregate(source, (forecast, zone) =>
                forecast.WithLoad(
                    zone.Key,
                    Synthetic(zone.Value, horizon, new Chance(settings.Seed, "load forecast"), LoadError, double.PositiveInfinity)
                )
            );
        }

        foreach (var plants in source.Renewables.Where(plant => plant.Weather is not null).GroupBy(plant => plant.Weather!))
        {
            if (plants.Any(plant => plant.AvailableMw.DayAhead is not null))
                continue;
            invented.Add(plants.Key);
            Renewable Forecast(Renewable plant) =>
                plant with
                {
                    AvailableMw = Synthetic(
                        plant.AvailableMw,
                        horizon,
                        new Chance(settings.Seed, $"{plants.Key} forecast"),
                        WeatherError,
                        plant.CapacityMw
                    ),
                };
            source = source with
            {
                Renewables = [.. source.Renewables.Select(plant => plant.Weather == plants.Key ? Forecast(plant) : plant)],
            };
        }

        if (invented.Count > 0)
            warn(
                $"There is no recorded forecast of {string.Join(" or ", invented)}, so synthetic errors stand in, drawn with seed {settings.Seed}."
            );
        return source;
    }

    /// <summary>The five-minute points of a forecast that is published by the quarter-hour.</summary>
    public static double[] WithoutSteps(IReadOnlyList<double> points) =>
        [.. points.Select((mw, k) => (points[Math.Max(0, k - 1)] + mw + points[Math.Min(points.Count - 1, k + 1)]) / 3)];

    private static Series Synthetic(
        Series actual,
        Horizon horizon,
        Chance chance,
        (double DayAhead, double HourAhead) spread,
        double most
    )
    {
        double[] Errors(int count, double deviation, double kept)
        {
            var errors = new double[count];
            for (var i = 0; i < count; i++)
                errors[i] =
                    i == 0
                        ? deviation * chance.Normal()
                        : kept * errors[i - 1] + deviation * Math.Sqrt(1 - kept * kept) * chance.Normal();
            return errors;
        }

        double Off(double value, double error) => Math.Round(Math.Min(most, value * Math.Max(0, 1 + error)), 4);
        var ahead = Errors(horizon.Periods + 2, spread.DayAhead, Math.Exp(-horizon.PeriodHours / DayAheadHours));
        var near = Errors(horizon.Points + 1, spread.HourAhead, Math.Exp(-Horizon.PointHours / HourAheadHours));
        var periods = Enumerable.Range(0, horizon.Periods + 1).ToList();
        return actual.WithForecasts(
            Series.Of(
                periods.Select(t => Off(actual.Mean(t), ahead[t])),
                periods.Select(t => Off(actual.End(t), (ahead[t] + ahead[t + 1]) / 2))
            ),
            Series.OfRecording(
                [.. near.Select((error, k) => Off(actual.At(k, horizon.PointsPerPeriod), error))],
                horizon.PointsPerPeriod
            )
        );
    }
}
