using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>Limits on the fuel that units burn and the CO₂ that they emit.</summary>
internal static class Quotas
{
    /// <summary>One row for each quota, over all the periods.</summary>
    public static Row[] Require(IReadOnlyList<Snapshot> periods) =>
        [
            .. periods[0]
                .Case.Quotas.Select(quota =>
                {
                    var (last, source) = (periods[^1], periods[0].Case);
                    var used = Linear.Sum(periods.Select(period => period.Moment.EnergyHours * Use(period, quota)));
                    return last.Model.RequirePriced(
                        used - last.Shortfall(ShortfallKind.Quota, quota.Name, last.Penalties.Shortfall)
                            <= quota.PerDay * source.Horizon.Hours / 24
                    );
                }),
        ];

    /// <summary>A dispatch sees too little of the day to keep a quota, so it pays the price that the schedule found for it.</summary>
    public static void Charge(Snapshot snapshot, Schedule schedule)
    {
        foreach (var (quota, price) in snapshot.Case.Quotas.Zip(schedule.QuotaPrices))
            snapshot.Model.AddCost(price * snapshot.Moment.Hours * Use(snapshot, quota));
    }

    private static Linear Use(Snapshot snapshot, Grid.Quota quota) =>
        Linear.Sum(snapshot.Case.Units.Select((unit, i) => quota.RateOf(unit) * snapshot.Output[i]));
}
