using GridOps.Grid;

namespace GridOps.Market;

/// <summary>The net MWh that each resource has given on the current day, where a resource needs to know.</summary>
internal sealed record DailyEnergyUse(int Day, ImmutableArray<double> Mwh)
{
    // Less than this is rounding.
    private const double LeastMissedMwh = 1e-3;

    public static DailyEnergyUse None { get; } = new(-1, []);

    public double On(int day, int resource) => day == Day ? Mwh[resource] : 0;

    /// <summary>With the interval that ends at a point.</summary>
    public DailyEnergyUse After(PowerSystem system, OperatingPoint point)
    {
        if (point.Step == 0 || ResourceModels.Of(system).WithDailyEnergy.IsEmpty)
            return this;
        var day = Quotas.DayOf(system.Horizon, point.Step);
        return new DailyEnergyUse(day, [.. point.Output.Select((mw, resource) => On(day, resource) + Horizon.PointHours * mw)]);
    }

    /// <summary>The point and, if it ends a day, among its shortfalls the energy by which each daily limit was missed.</summary>
    public OperatingPoint WithMissed(PowerSystem system, OperatingPoint point)
    {
        var after = After(system, point);
        var horizon = system.Horizon;
        if (ReferenceEquals(after, this) || point.Step < Math.Min(horizon.Intervals, horizon.Midnight(after.Day + 1)))
            return point;

        var missed = new List<Shortfall>();
        foreach (var resource in ResourceModels.Of(system).WithDailyEnergy)
        {
            var (least, most) = resource.DailyEnergy(horizon, after.Day, horizon.Intervals);
            var given = after.Mwh[resource.Index];
            var mwh = Math.Max(least - given, given - most);
            if (mwh > LeastMissedMwh)
                missed.Add(new Shortfall(ShortfallKind.DailyEnergy, resource.Name, mwh / Horizon.PointHours));
        }

        return missed.Count == 0 ? point : point with { Shortfalls = point.Shortfalls.AddRange(missed) };
    }
}
