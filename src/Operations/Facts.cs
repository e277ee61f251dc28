using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Operations;

/// <summary>Something that happened, <paramref name="Seconds"/> after the run's first midnight. docs/results.md lists the kinds.</summary>
public sealed record GridEvent(int Seconds, string Kind, string Element, double Mw)
{
    public const string Trip = "trip",
        Return = "return",
        Start = "start",
        Stop = "stop",
        Call = "call",
        Commit = "commit";
    public const string Derate = "derate",
        Rerate = "rerate",
        Weather = "weather",
        LoadStep = "load-step";
    public const string Island = "island",
        Dark = "dark",
        Energised = "energised",
        RelayShed = "relay-shed";
    public const string Recovered = "recovered",
        ShedStart = "shed-start",
        ShedEnd = "shed-end",
        Alert = "alert";
    public const string Deploy = "deploy",
        Decommit = "decommit",
        Override = "override",
        Release = "release",
        Cleared = "cleared";
    public const string ShedOrder = "shed",
        RestoreOrder = "restore",
        Declared = "declared",
        Automatic = "automatic";
    public const string DispatchFailed = "dispatch-failed",
        RecommitFailed = "recommit-failed";

    /// <summary>A unit's initial output was moved, since those that the case gives do not meet its load.</summary>
    internal const string Rebalance = "rebalance";

    /// <summary>An intraday commitment has changed an intertie's schedule.</summary>
    internal const string Reschedule = "reschedule";

    /// <summary>An operator has set an intertie's schedule.</summary>
    internal const string Interchange = "interchange";

    internal const string Agc = "agc";

    /// <summary>One of <see cref="Causes"/>, or empty.</summary>
    public string Cause { get; init; } = "";

    /// <summary>
    /// A derate's limit, the share of wind or sun lost, a load step, a relay's frequency, an alert's level, or the minutes
    /// until a called unit is up.
    /// </summary>
    public double? Setting { get; init; }

    /// <summary>Whether it changes what the grid can do or must serve.</summary>
    public bool IsDisturbance => Kind is Trip or Return or Derate or Rerate or Weather or LoadStep;

    public static GridEvent At(int point, string kind, string element, double mw) =>
        new(point * Horizon.PointSeconds, kind, element, mw);
}

/// <summary>A unit's commitment from a period on, as it was changed in an interval.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record CommitmentChange(int Unit, int FirstPeriod, ImmutableArray<bool> On);

/// <summary>What a run records of one five-minute point, and of the interval that ends there.</summary>
/// <param name="Point">What was measured.</param>
/// <param name="Scheduled">Each resource's output in the day-ahead schedule.</param>
public sealed record IntervalFacts(
    OperatingPoint Point,
    Dispatch Dispatch,
    ImmutableArray<double> Scheduled,
    IntervalCosts Costs,
    ImmutableArray<GridEvent> Events
)
{
    /// <summary>Wall-clock time of the dispatch, which is the only fact that differs between two runs.</summary>
    public double SolveSeconds { get; init; }

    /// <summary>The dynamic plant's steps. Empty where it was at rest.</summary>
    public ImmutableArray<PlantSample> Trace { get; init; } = [];

    /// <summary>Energy that automatic generation control (AGC) and governors moved, up and down alike.</summary>
    public double RegulationMwh { get; init; }

    /// <summary>For each battery, as the dynamic plant metered it. Empty where the interval was not stepped through.</summary>
    internal ImmutableArray<StorageEnergy> StorageEnergy { get; init; } = [];

    public ImmutableArray<CommitmentChange> CommitmentChanges { get; init; } = [];

    /// <summary>The share of the reserve that is needed and not there.</summary>
    public double ReserveDeficit { get; init; }

    /// <summary>Null where release 0.1 recorded the interval.</summary>
    internal ContingencyReserve? Reserve { get; init; }

    internal ImmutableArray<ResourceLoss> Losses { get; init; } = [];

    /// <summary>0, or the level of the energy emergency alert.</summary>
    public int Alert { get; init; }

    /// <summary>The last point at which there was cause for that level.</summary>
    public int AlertedAt { get; init; }

    /// <summary>The distance between dispatch and schedule, summed over resources.</summary>
    public double RedispatchMw => Point.Output.Zip(Scheduled, (output, scheduled) => Math.Abs(output - scheduled)).Sum();

    /// <summary>Describes a point that was reached, given the facts of the one before it.</summary>
    internal static IntervalFacts Of(
        GridState grid,
        IntervalFacts? last,
        Dispatch dispatch,
        OperatingPoint point,
        RunSettings settings,
        IEnumerable<GridEvent> causes,
        ImmutableArray<ResourceLoss> losses
    )
    {
        var plan = grid.Plan;
        var k = point.Step;
        var before = last?.Point;
        var events = causes.ToList();
        if (before is { Step: 0 })
            events.InsertRange(0, Rebalanced(plan.Rated.Case, before));
        if (before is not null)
            AddStartsAndStops(plan.System.Case, before, point, events);
        AddShedChange(before, point, events);

        var reserve = settings.KeepsFirstRules ? null : ContingencyReserve.Of(grid, point);
        var deficit = reserve?.Deficit ?? EmergencyAlert.ReserveDeficit(plan.System, point);
        var isShedding = dispatch.ShedAhead > Tolerance.NoticeableMw || events.Exists(cause => cause.Kind == GridEvent.RelayShed);
        var inUseMw = grid.ReserveUses.Where(use => use.Until > k).Sum(use => use.Mw) + losses.Sum(loss => loss.Mw);
        var due = reserve is null
            ? EmergencyAlert.Level(deficit, isShedding || events.Exists(cause => cause.Kind == GridEvent.ShedOrder))
            : new EmergencyLevel(grid, point, reserve).Due(isShedding, inUseMw);
        var warranted = k == 0 ? 0 : due;
        var (alert, alertedAt) = HoldAlert(last, warranted, k);
        if (alert != (last?.Alert ?? 0))
            events.Add(GridEvent.At(k, GridEvent.Alert, Conditions.Everywhere, 0) with { Setting = alert });

        var scheduled = point.Output.Select((_, index) => plan.Scheduled(k, period => period.Output[index]));
        return new IntervalFacts(
            point,
            dispatch,
            [.. scheduled],
            k == 0 ? new IntervalCosts(0, 0, 0) : IntervalCosts.Of(plan, point, settings.Dispatch.Reserves),
            [.. events]
        )
        {
            Reserve = reserve,
            Losses = losses,
            ReserveDeficit = deficit,
            Alert = alert,
            AlertedAt = alertedAt,
        };
    }

    /// <summary>A trip or a return is no start or stop.</summary>
    private static void AddStartsAndStops(Case source, OperatingPoint before, OperatingPoint point, List<GridEvent> events)
    {
        foreach (var (index, unit) in source.Units.Index())
        {
            if (before.On[index] == point.On[index])
                continue;
            if (events.Exists(cause => cause.Element == unit.Name && cause.Kind is GridEvent.Trip or GridEvent.Return))
                continue;
            var kind = point.On[index] ? GridEvent.Start : GridEvent.Stop;
            events.Add(GridEvent.At(point.Step, kind, unit.Name, point.Output[index]));
        }
    }

    private static void AddShedChange(OperatingPoint? before, OperatingPoint point, List<GridEvent> events)
    {
        var shed = point.Shed.Sum();
        var isShedding = shed > 0;
        var wasShedding = before is { Step: not 0 } && before.Shed.Sum() > 0;
        if (point.Step == 0 || isShedding == wasShedding)
            return;
        var kind = isShedding ? GridEvent.ShedStart : GridEvent.ShedEnd;
        events.Add(GridEvent.At(point.Step, kind, Conditions.Everywhere, shed));
    }

    /// <summary>An alert rises at once, and falls only when it has had no cause for a while.</summary>
    private static (int Level, int AlertedAt) HoldAlert(IntervalFacts? last, int warranted, int point)
    {
        if (last is not null && warranted < last.Alert && point < last.AlertedAt + EmergencyAlert.HeldPoints)
            return (last.Alert, last.AlertedAt);
        return (warranted, point);
    }

    private static IEnumerable<GridEvent> Rebalanced(Case source, OperatingPoint start)
    {
        const double LeastMw = 1e-4;
        foreach (var (index, unit) in source.Units.Index())
        {
            if (unit is { InitiallyOn: true, InitialMw: { } given } && Math.Abs(start.Output[index] - given) > LeastMw)
                yield return new GridEvent(DynamicPlant.StepSeconds, GridEvent.Rebalance, unit.Name, start.Output[index] - given);
        }
    }
}
