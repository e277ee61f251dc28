using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Operations;

/// <summary>Something that happened, <paramref name="Seconds"/> after the run's first midnight.</summary>
public sealed record GridEvent(int Seconds, string Kind, string Element, double Mw)
{
    public const string Trip = "trip", Return = "return", Start = "start", Stop = "stop", Call = "call";
    public const string Island = "island", Recovered = "recovered", ShedStart = "shed-start", ShedEnd = "shed-end";

    public static GridEvent At(int point, string kind, string element, double mw) => new(point * Horizon.PointMinutes * 60, kind, element, mw);
}

/// <summary>What a run records of one five-minute point, and of the interval that ends there.</summary>
/// <param name="Scheduled">Each resource's output in the day-ahead schedule.</param>
public sealed record IntervalFacts(OperatingPoint Point, ImmutableArray<double> Scheduled, IntervalCosts Costs, ImmutableArray<GridEvent> Events)
{
    /// <summary>Wall-clock time of the dispatch, which is the only fact that differs between two runs.</summary>
    public double SolveSeconds { get; init; }

    /// <summary>The distance between dispatch and schedule, summed over resources.</summary>
    public double RedispatchMw => Point.Output.Zip(Scheduled, (output, scheduled) => Math.Abs(output - scheduled)).Sum();

    /// <summary>Describes a point that was reached, given the one before it.</summary>
    public static IntervalFacts Of(OperatingPlan plan, OperatingPoint? before, OperatingPoint point, ReserveMode reserves, IEnumerable<GridEvent> causes)
    {
        var k = point.Step;
        var events = causes.ToList();
        foreach (var (index, unit) in plan.System.Case.Units.Index())
        {
            if (before is null || before.On[index] == point.On[index] || events.Exists(cause => cause.Element == unit.Name)) continue;
            events.Add(GridEvent.At(k, !point.On[index] ? GridEvent.Stop : plan.IsCalled(index, k) ? GridEvent.Call : GridEvent.Start, unit.Name, point.Output[index]));
        }

        var (shed, shedBefore) = (point.Shed.Sum(), before is null or { Step: 0 } ? 0 : before.Shed.Sum());
        if (k > 0 && shed > 0 != shedBefore > 0) events.Add(GridEvent.At(k, shed > 0 ? GridEvent.ShedStart : GridEvent.ShedEnd, "system", shed));
        if (before is { Inflow: not 0 } && point.Inflow == 0) events.Add(GridEvent.At(k, GridEvent.Recovered, "system", 0));
        return new IntervalFacts(
            point,
            [.. point.Output.Select((_, index) => plan.Scheduled(k, period => period.Output[index]))],
            k == 0 ? new IntervalCosts(0, 0, 0) : IntervalCosts.Of(plan, point, reserves),
            [.. events]);
    }
}
