using NodaTime;

namespace GridOps.Formats;

/// <summary>
/// From June 2022, EIA-930 gives CAISO's demand an hour after its fuels and its forecast. That shows in the forecast: its steps from
/// hour to hour fit the demand's far better once the demand is moved back.
/// </summary>
internal static class LateDemand
{
    // From January 2022 to October 2023, the ratio of the misfits is above 1.1 where demand is on time, and mostly near 0.5 where not.
    private const double ClearlyBetter = 0.9;
    private const int FewestSteps = 20;

    private static readonly Duration Hour = Duration.FromHours(1);
    private static readonly Duration Reach = Duration.FromHours(24);

    /// <summary>The demand an hour earlier, or null if it is on time.</summary>
    public static RecordedSeries? Moved(RecordedSeries demand, RecordedSeries forecast, Instant from, Instant to)
    {
        double? Step(RecordedSeries series, Instant at) =>
            series.Samples.TryGetValue(at, out var now) && series.Samples.TryGetValue(at + Hour, out var next)
                ? next - now
                : null;
        var misfits = forecast
            .Samples.Keys.Where(at => at >= from - Reach && at < to + Reach)
            .Select(at => (AsItIs: Step(demand, at) - Step(forecast, at), Moved: Step(demand, at + Hour) - Step(forecast, at)))
            .Where(misfit => misfit is { AsItIs: not null, Moved: not null })
            .ToList();
        var asItIs = misfits.Sum(misfit => Math.Abs(misfit.AsItIs!.Value));
        var moved = misfits.Sum(misfit => Math.Abs(misfit.Moved!.Value));
        if (misfits.Count < FewestSteps || moved >= ClearlyBetter * asItIs)
            return null;
        return demand.With(demand.Samples.Select(sample => KeyValuePair.Create(sample.Key - Hour, sample.Value)));
    }
}
