using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>Daily limits on the energy that units give, the fuel that they burn and the CO₂ that they emit.</summary>
internal static class Quotas
{
    /// <summary>One row for each quota and each day of a commitment. Returns those of the first day.</summary>
    public static Row[] Require(IReadOnlyList<Snapshot> periods)
    {
        var source = periods[0].Case;
        var horizon = source.Horizon;
        if (source.Quotas.IsEmpty)
            return [];

        // Under PW a period's energy is the mean of its two ends, the first of which has a weight of its own.
        var isPiecewise = periods[0].Moment.EnergyHours > 0;
        var days = periods.Skip(1).GroupBy(period => DayOf(horizon, period.Moment.Period * horizon.PointsPerPeriod));
        var rows = new List<Row>();
        foreach (var day in days)
        {
            var last = day.Last();
            foreach (var quota in source.Quotas)
            {
                Linear MeanUse(Snapshot period) =>
                    isPiecewise ? 0.5 * (Use(periods[period.Moment.Period - 1], quota) + Use(period, quota)) : Use(period, quota);
                var used = horizon.PeriodHours * Linear.Sum(day.Select(MeanUse));
                var excess = last.Moment.Hours * last.Shortfall(ShortfallKind.Quota, quota.Name, last.Penalties.Shortfall);
                var allowed = quota.PerDay * day.Count() * horizon.PeriodHours / TimeSpan.HoursPerDay;
                rows.Add(last.Model.RequirePriced(used - excess <= allowed));
            }
        }

        return [.. rows.Take(source.Quotas.Length)];
    }

    /// <summary>The day, from 0, of the interval that ends at a point.</summary>
    public static int DayOf(Horizon horizon, int point) =>
        (horizon.TimeOf(Math.Max(0, point - 1)).Date - horizon.TimeOf(0).Date).Days;

    /// <summary>What may be used on a day, or on as much of it as lies before a point.</summary>
    public static double Limit(Quota quota, Horizon horizon, int day, int lastPoint)
    {
        var points = Math.Min(horizon.Midnight(day + 1), lastPoint) - horizon.Midnight(day);
        return quota.PerDay * points * Horizon.PointHours / TimeSpan.HoursPerDay;
    }

    /// <summary>The rate of use, for each hour.</summary>
    public static Linear Use(Snapshot snapshot, Quota quota)
    {
        var uses = snapshot.Case.Units.Select(unit => quota.UseOf(snapshot.Case, unit));
        return Linear.Sum(uses.Select((use, i) => use.PerMwh * snapshot.Output[i] + use.PerHourOn * snapshot.On[i]));
    }
}
