using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;

namespace GridOps.Telemetry;

/// <summary>A five-minute interval of a run, or a period of one that has only a schedule.</summary>
/// <param name="Minutes">From the run's start to its end.</param>
/// <param name="Facts">Null for a period.</param>
internal sealed record RunPoint(int Minutes, double Hours, OperatingPoint Point, IntervalFacts? Facts)
{
    /// <summary>As the market cleared it, which is what its prices belong to.</summary>
    public OperatingPoint Cleared => Facts?.Dispatch.Setpoint ?? Point;

    public static IEnumerable<RunPoint> Of(RunStore store, Schedule schedule, bool isRealTime)
    {
        var horizon = store.System.Horizon;
        if (!isRealTime)
            return schedule
                .Periods.Skip(1)
                .Select(period => new RunPoint(period.Step * horizon.PeriodMinutes, horizon.PeriodHours, period, null));
        return store
            .Intervals.Skip(1)
            .Select(facts => new RunPoint(facts.Point.Step * Horizon.PointMinutes, Horizon.PointHours, facts.Point, facts));
    }

    /// <summary>The time of day, with its date where the run has several.</summary>
    public static string Clock(Horizon horizon, int seconds) =>
        horizon.TimeAfter(seconds) is var time && (horizon.Days > 1 || time.Date != horizon.TimeOf(0).Date)
            ? $"{time:HH:mm} on {time:d MMMM}"
            : $"{time:HH:mm}";

    public string Clock(Horizon horizon) => Clock(horizon, Minutes * (int)TimeSpan.SecondsPerMinute);
}
