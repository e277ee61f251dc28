using NodaTime;

namespace GridOps.Grid;

/// <summary>
/// The time that a case covers: equal periods from local midnight, and five-minute points within them.
/// Point k is the instant 5k minutes after the start, and stands for the interval that ends there.
/// </summary>
public sealed record Horizon(LocalDate Date, DateTimeZone Zone, int Periods, int PeriodMinutes = 60)
{
    public const int PointMinutes = 5;
    public const double PointHours = PointMinutes / 60.0;
    internal const int PointSeconds = PointMinutes * 60;

    /// <summary>The date of a case whose format has none.</summary>
    public static LocalDate Undated { get; } = new(2000, 1, 1);

    /// <summary>The days that are operated. Periods beyond them are only looked ahead into.</summary>
    public int Days { get; init; } = 1;

    public Instant Start => Zone.AtStartOfDay(Date).ToInstant();

    public double PeriodHours => PeriodMinutes / 60.0;

    public double Hours => Periods * PeriodHours;

    public int PointsPerPeriod => PeriodMinutes / PointMinutes;

    public int Points => Periods * PointsPerPeriod;

    /// <summary>The length of the first day: 1,380 or 1,500 when the clocks change.</summary>
    public int DayMinutes => Midnight(1) * PointMinutes;

    /// <summary>The intervals that are operated: those of <see cref="Days"/>, or of the horizon if that is shorter.</summary>
    public int Intervals => Math.Min(Points, Midnight(Days));

    /// <summary>The point at which so many days have passed.</summary>
    public int Midnight(int days) =>
        (int)(Zone.AtStartOfDay(Date.PlusDays(days)).ToInstant() - Start).TotalMinutes / PointMinutes;

    public int PeriodOf(int point) => (point + PointsPerPeriod - 1) / PointsPerPeriod;

    /// <summary>The fewest whole periods that last the given time.</summary>
    public int PeriodsIn(double hours) => (int)Math.Ceiling(Math.Min(hours, 1e6) / PeriodHours - 1e-9);

    public DateTimeOffset TimeOf(int point) => TimeAfter(point * PointMinutes * 60);

    public DateTimeOffset TimeAfter(int seconds) => (Start + Duration.FromSeconds(seconds)).InZone(Zone).ToDateTimeOffset();
}
