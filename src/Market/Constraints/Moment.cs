using GridOps.Grid;

namespace GridOps.Market;

/// <summary>One step of a model: where it lies in time, how it reads a series, and how long it counts.</summary>
/// <param name="Change">By how much a series is forecast to change over some minutes from it, as far as the horizon goes.</param>
internal sealed record Moment(int Step, int Period, double Hours, Func<Series, double> Read, Func<Series, double, double> Change)
{
    /// <summary>The weight of running costs. The two ends of a piecewise-linear profile count half.</summary>
    public double EnergyHours { get; init; } = Hours;

    public double ReserveHours { get; init; } = Hours;

    public static Moment OfPeriod(Horizon horizon, int period, Formulation formulation)
    {
        var hours = horizon.PeriodHours;
        var paid = period == 0 ? 0 : hours;
        var isPiecewise = formulation == Formulation.PW;
        var isEnd = period == 0 || period == horizon.Periods;
        double Value(Series series, int t) => isPiecewise ? series.End(t) : series.Mean(t);
        double Change(Series series, double minutes) =>
            (Value(series, Math.Min(period + 1, horizon.Periods)) - Value(series, period)) * minutes / horizon.PeriodMinutes;
        return new(period, period, hours, series => Value(series, period), Change)
        {
            EnergyHours = isPiecewise && isEnd ? hours / 2 : paid,
            ReserveHours = paid,
        };
    }

    /// <param name="now">The last point that has been measured, from which this one is forecast.</param>
    public static Moment OfPoint(Horizon horizon, int point, int now)
    {
        double Value(Series series, int k) =>
            k == now ? series.At(k, horizon.PointsPerPeriod) : series.Expected(k, now, horizon.PointsPerPeriod);
        double Change(Series series, double minutes) =>
            Value(series, Math.Min(point + (int)minutes / Horizon.PointMinutes, horizon.Points)) - Value(series, point);
        return new(point, horizon.PeriodOf(point), Horizon.PointHours, series => Value(series, point), Change);
    }
}
