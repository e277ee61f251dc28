using GridOps.Grid;

namespace GridOps.Market;

/// <summary>How much of each quota real time has used on the current day.</summary>
internal sealed record QuotaUse(int Day, ImmutableArray<double> Used)
{
    // Less than this is rounding.
    private const double LeastExcess = 1e-5;

    public static QuotaUse None { get; } = new(-1, []);

    public double On(int day, int quota) => day == Day ? Used[quota] : 0;

    /// <summary>With the interval that ends at a point.</summary>
    public QuotaUse After(Case source, OperatingPoint point)
    {
        if (source.Quotas.IsEmpty || point.Step == 0)
            return this;
        var day = Quotas.DayOf(source.Horizon, point.Step);
        double Rate(Quota quota) =>
            source.Units.Select((unit, i) => quota.UseOf(source, unit).Rate(point.On[i], point.Output[i])).Sum();
        return new QuotaUse(day, [.. source.Quotas.Select((quota, n) => On(day, n) + Horizon.PointHours * Rate(quota))]);
    }

    /// <summary>The point, with the rate at which its interval takes each quota beyond its limit among its shortfalls.</summary>
    public OperatingPoint WithExcess(Case source, OperatingPoint point)
    {
        var after = After(source, point);
        if (ReferenceEquals(after, this))
            return point;

        var excesses = new List<Shortfall>();
        foreach (var (n, quota) in source.Quotas.Index())
        {
            var limit = Quotas.Limit(quota, source.Horizon, after.Day, source.Horizon.Intervals);
            var beyond = after.Used[n] - Math.Max(limit, On(after.Day, n));
            if (beyond > LeastExcess)
                excesses.Add(new Shortfall(ShortfallKind.Quota, quota.Name, beyond / Horizon.PointHours));
        }

        return excesses.Count == 0 ? point : point with { Shortfalls = point.Shortfalls.AddRange(excesses) };
    }
}
