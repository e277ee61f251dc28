using NodaTime;

namespace GridOps.Tests;

/// <summary>A replay's inputs with round figures: flat demand and nuclear, and a sun that is up from 6 to 18.</summary>
internal static class MadeUpDays
{
    public const double DemandMw = 25_000;
    public const double SolarMwh = 12 * 12_000 / 2;

    public static ReplayInputs From(LocalDate date, int days = 1)
    {
        var horizon = new Horizon(date, Recording.Pacific, 1) { Days = days };
        horizon = horizon with { Periods = horizon.PeriodOf(horizon.Midnight(days)) };
        var sun = Enumerable
            .Range(0, horizon.Points + 1)
            .Select(point => Math.Max(0, 12_000 - 2000 * Math.Abs(horizon.TimeOf(point).TimeOfDay.TotalHours - 12)));
        var fuels = new Dictionary<string, Series>
        {
            [CaisoFuels.Solar] = Series.OfRecording([.. sun], horizon.PointsPerPeriod),
            [CaisoFuels.Wind] = 2000,
            [CaisoFuels.Nuclear] = 2000,
        };
        DayTotals Totals(int day)
        {
            var hours = (horizon.Midnight(day + 1) - horizon.Midnight(day)) / 12;
            return new DayTotals(13_000 * hours - SolarMwh, 3000 * hours, 5000 * hours)
            {
                BatteriesMwh = 0,
                CurtailedSolarMwh = 0,
                CurtailedWindMwh = 0,
            };
        }

        return new ReplayInputs(horizon, DemandMw, fuels.ToImmutableDictionary(), [.. Enumerable.Range(0, days).Select(Totals)]);
    }
}
