using GridOps.Grid;

namespace GridOps.Market;

/// <summary>One step of a model: where it lies in time, how it reads a series, and how long it counts.</summary>
internal sealed record Moment(int Step, int Period, double Hours, Func<Series, double> Read)
{
    /// <summary>The weight of running costs. The two ends of a piecewise-linear profile count half.</summary>
    public double EnergyHours { get; init; } = Hours;

    public double ReserveHours { get; init; } = Hours;

    public static Moment OfPeriod(Horizon horizon, int period, Formulation formulation)
    {
        var hours = horizon.PeriodHours;
        var paid = period == 0 ? 0 : hours;
        return formulation == Formulation.PW
            ? new(period, period, hours, series => series.End(period))
            {
                EnergyHours = period == 0 || period == horizon.Periods ? hours / 2 : hours,
                ReserveHours = paid,
            }
            : new(period, period, hours, series => series.Mean(period)) { EnergyHours = paid, ReserveHours = paid };
    }

    /// <param name="now">The last point that has been measured, from which this one is forecast.</param>
    public static Moment OfPoint(Horizon horizon, int point, int now) =>
        new(point, horizon.PeriodOf(point), Horizon.PointHours, series =>
            point == now ? series.At(point, horizon.PointsPerPeriod) : series.Expected(point, now, horizon.PointsPerPeriod)
        );
}
