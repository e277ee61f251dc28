using GridOps.Grid;
using NodaTime;

namespace GridOps.Formats;

/// <summary>The replayed days, which turn a value for each day or each five minutes into a series.</summary>
internal sealed class ReplayCalendar
{
    private const int HottestDayOfYear = 220;
    private const double DaysPerYear = 365;

    private readonly int[] _dayOfPeriod;

    public ReplayCalendar(Horizon horizon)
    {
        Horizon = horizon;
        _dayOfPeriod = new int[horizon.Periods + 1];
        for (var day = 1; day < horizon.Days; day++)
            _dayOfPeriod.AsSpan(horizon.PeriodOf(horizon.Midnight(day)) + 1).Fill(day);
    }

    public Horizon Horizon { get; }

    public IEnumerable<int> All => Enumerable.Range(0, Horizon.Days);

    public LocalDate DateOf(int day) => Horizon.Date.PlusDays(day);

    /// <summary>23 or 25 when the clocks change.</summary>
    public double HoursOf(int day) => (Horizon.Midnight(day + 1) - Horizon.Midnight(day)) * Horizon.PointHours;

    /// <summary>1 at the height of summer and 0 in the depth of winter, on a cosine.</summary>
    public double Summer(int day) => (1 + Math.Cos(Math.Tau * (DateOf(day).DayOfYear - HottestDayOfYear) / DaysPerYear)) / 2;

    /// <summary>Midnight belongs to the day that it ends.</summary>
    public int DayOf(int point) => _dayOfPeriod[Horizon.PeriodOf(point)];

    public Series ByDay(Func<int, double> value)
    {
        var values = All.Select(value).ToList();
        return Series.Of(_dayOfPeriod.Select(day => values[day]));
    }

    public double[] ByPoint(Func<int, double> value) => [.. Enumerable.Range(0, Horizon.Points + 1).Select(value)];

    public double[] PointsOf(Series series) => ByPoint(point => series.At(point, Horizon.PointsPerPeriod));

    /// <summary>The mean of each day's five-minute values.</summary>
    public double[] MeansOf(double[] points) =>
        [.. All.Select(day => points[(Horizon.Midnight(day) + 1)..(Horizon.Midnight(day + 1) + 1)].Average())];

    /// <summary>How far each five-minute value is from the mean of its day.</summary>
    public double[] SwingOf(double[] points)
    {
        var means = MeansOf(points);
        return ByPoint(point => points[point] - means[DayOf(point)]);
    }

    public Series Recorded(double[] points) => Series.OfRecording(points, Horizon.PointsPerPeriod);

    /// <summary>Each hour's mean, as a whole number.</summary>
    public Series Hourly(Func<int, double> mw) => Series.Of(Recorded(ByPoint(mw)).Means.Select(mean => Math.Round(mean)));

    /// <summary>A series with so much more at each point, in its forecasts too.</summary>
    public Series Plus(Series series, double[] points)
    {
        var more = Recorded(points);
        var periods = Enumerable.Range(0, Horizon.Periods + 1).ToList();
        Series Sum(Series to) =>
            Series.Of(
                periods.Select(t => to.Mean(t) + more.Mean(t)),
                periods.Select(t => to.End(t) + more.End(t)),
                to.Recorded.IsEmpty ? null : PointsOf(to).Zip(points, (own, added) => own + added)
            );
        var dayAhead = series.DayAhead is null ? null : Sum(series.DayAhead);
        var hourAhead = series.HourAhead is null ? null : Sum(series.HourAhead);
        return Sum(series).WithForecasts(dayAhead, hourAhead);
    }
}
