using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Operations;

/// <summary>What keeps equipment out of service, and what is waiting to happen to it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Switchyard
{
    /// <summary>For each element that is out, for how many reasons. It returns when the last has gone.</summary>
    internal ImmutableDictionary<string, int> Holds { get; init; } = [];

    /// <summary>Reclosures and repairs that the plant itself has set in motion.</summary>
    internal ImmutableList<Disturbance> Pending { get; init; } = [];

    /// <summary>Units whose next start fails, and the seconds for which they are then out.</summary>
    internal ImmutableSortedDictionary<string, int> FailingStarts { get; init; } =
        ImmutableSortedDictionary.Create<string, int>(StringComparer.Ordinal);

    /// <summary>What frequency protection has tripped, and since when it has had voltage.</summary>
    internal ImmutableSortedDictionary<string, int> Stranded { get; init; } =
        ImmutableSortedDictionary.Create<string, int>(StringComparer.Ordinal);

    /// <summary>For each overloaded line, how far it is on its way to tripping, from 0 to 1.</summary>
    public ImmutableSortedDictionary<int, double> Heat { get; init; } = ImmutableSortedDictionary<int, double>.Empty;

    /// <summary>When the main island went dark, while it is so.</summary>
    internal int? BlackoutAt { get; init; }

    /// <summary>Whether a disturbance has left an area control error (ACE) that has not yet been made up.</summary>
    internal bool Recovering { get; init; }

    /// <summary>Whether automatic responses are off, so that only governors and relays act unasked.</summary>
    public bool IsManual { get; internal init; }

    /// <summary>Whether an operator has ordered reserve to deploy, and the ACE is not yet made up.</summary>
    public bool IsDeploying { get; internal init; }

    /// <summary>How an operator has switched AGC. Until one has, it goes with the automatic responses.</summary>
    internal bool? AgcSwitch { get; init; }

    internal bool IsAgcOn => AgcSwitch ?? !IsManual;

    /// <summary>Whether units are moved to make up the ACE.</summary>
    internal bool IsRegulating => IsAgcOn || IsDeploying;

    public int DeclaredAlert { get; internal init; }

    /// <summary>Lines that wait for an operator to close them, and plants that one has curtailed.</summary>
    internal ImmutableHashSet<string> Opened { get; init; } = [];

    public ImmutableHashSet<string> Curtailed { get; internal init; } = [];

    public bool CanClose(string line) => Opened.Contains(line) && Holds[line] == 1;

    internal bool IsCalm =>
        !IsManual && IsAgcOn && Pending.IsEmpty && FailingStarts.IsEmpty && Stranded.IsEmpty && Heat.IsEmpty && !Recovering;

    /// <summary>
    /// Takes out what is due by a time: pending returns, and the failure of starts that begin in the interval up to a point.
    /// </summary>
    internal (Switchyard Yard, List<Disturbance> Due) Release(OperatingPlan plan, int point, int seconds)
    {
        var yard = this;
        var due = Pending.Where(pending => pending.Seconds <= seconds).ToList();
        if (due.Count > 0)
            yard = yard with { Pending = Pending.RemoveAll(due.Contains) };
        foreach (var (name, lasts) in FailingStarts)
        {
            var path = plan.Paths[plan.System.ResourceNumber(name)!.Value];
            if (path[point - 1] is not { Up: false, Floor: 0 } || path[point] is { Up: false, Floor: 0 })
                continue;
            due.Add(new Disturbance(seconds, DisturbanceKind.Trip, name) { Cause = Causes.FailedStart });
            yard = yard.ReturnLater(name, seconds + lasts) with { FailingStarts = yard.FailingStarts.Remove(name) };
        }

        return (yard, due);
    }

    internal Switchyard ReturnLater(string element, int seconds) =>
        this with
        {
            Pending = Pending.Add(new Disturbance(seconds, DisturbanceKind.Return, element) { Cause = Causes.Restoration }),
        };

    /// <summary>Carries a disturbance out, and adds to <paramref name="events"/> whatever it changed.</summary>
    /// <param name="now">The grid just before it.</param>
    internal (Switchyard Yard, OperatingPlan Plan) Apply(
        OperatingPlan plan,
        Disturbance disturbance,
        OperatingPoint now,
        List<GridEvent> events
    )
    {
        var name = disturbance.Element;
        var amount = disturbance.Amount;
        var conditions = plan.Conditions;
        var k = now.Step;
        var carried = Carried(plan.System, now, name);
        void Record(string kind, double mw, double? setting = null) => events.Add(EventOf(disturbance, kind, mw, setting));

        switch (disturbance.Kind)
        {
            case DisturbanceKind.Trip:
                return Trip(plan, disturbance, k, carried, events);
            case DisturbanceKind.Return:
                return Return(plan, disturbance, k, events);
            case DisturbanceKind.Derate:
                Record(GridEvent.Derate, Math.Max(0, Math.Abs(carried) - amount), amount);
                var curtailed = IsByHand(disturbance) ? Curtailed.Add(name) : Curtailed.Remove(name);
                var derated = conditions with { Derates = conditions.Derates.SetItem(name, amount) };
                return (this with { Curtailed = curtailed }, plan.Under(derated, name, k));
            case DisturbanceKind.Rerate:
                Record(GridEvent.Rerate, 0);
                var rerated = conditions with { Derates = conditions.Derates.Remove(name) };
                return (this with { Curtailed = Curtailed.Remove(name) }, plan.Under(rerated, name, k));
            case DisturbanceKind.Weather:
                Record(GridEvent.Weather, amount * carried, amount);
                var losses = amount > 0 ? conditions.Losses.SetItem(name, amount) : conditions.Losses.Remove(name);
                return (this, plan.Under(conditions with { Losses = losses }, name, k));
            case DisturbanceKind.LoadStep:
                Record(GridEvent.LoadStep, amount, amount);
                return (this, plan.Under(conditions.StepLoad(name, amount), "", k));
            default:
                return (this with { FailingStarts = FailingStarts.SetItem(name, (int)amount) }, plan);
        }
    }

    /// <summary>What is out already gains one more reason to be so, unless it is an operator who opens it.</summary>
    private (Switchyard, OperatingPlan) Trip(
        OperatingPlan plan,
        Disturbance trip,
        int point,
        double carried,
        List<GridEvent> events
    )
    {
        var name = trip.Element;
        var byHand = IsByHand(trip);
        var holds = Holds.GetValueOrDefault(name);
        if (byHand && (Opened.Contains(name) || holds != 0))
            return (this, plan);
        if (holds != 0)
            return (this with { Holds = Holds.SetItem(name, holds + 1) }, plan);

        events.Add(EventOf(trip, GridEvent.Trip, carried));
        var tripped = plan.Trip(name, point);
        if (tripped.Network.Topology.References.Length > plan.Network.Topology.References.Length)
            events.Add(EventOf(trip, GridEvent.Island));
        var opened = byHand ? Opened.Add(name) : Opened;
        return (this with { Holds = Holds.Add(name, 1), Opened = opened }, tripped);
    }

    /// <summary>An operator closes only what waits for one, and nothing else closes that.</summary>
    private (Switchyard, OperatingPlan) Return(OperatingPlan plan, Disturbance repair, int point, List<GridEvent> events)
    {
        var name = repair.Element;
        var byHand = IsByHand(repair);
        var holds = Holds.GetValueOrDefault(name);
        if (holds == 0 || byHand != CanClose(name))
            return (this, plan);
        if (holds != 1)
            return (this with { Holds = Holds.SetItem(name, holds - 1) }, plan);

        var waitsForOperator = !byHand && IsManual && plan.System.Case.Lines.Any(line => line.Name == name);
        if (waitsForOperator)
        {
            events.Add(EventOf(repair, GridEvent.Cleared));
            return (this with { Opened = Opened.Add(name) }, plan);
        }

        events.Add(EventOf(repair, GridEvent.Return));
        return (this with { Holds = Holds.Remove(name), Opened = Opened.Remove(name) }, plan.Return(name, point));
    }

    private static bool IsByHand(Disturbance disturbance) => disturbance.Cause == Causes.Operator;

    private static GridEvent EventOf(Disturbance disturbance, string kind, double mw = 0, double? setting = null) =>
        new(disturbance.Seconds, kind, disturbance.Element, mw) { Cause = disturbance.Cause, Setting = setting };

    private static double Carried(PowerSystem system, OperatingPoint point, string element) =>
        system.ResourceNumber(element) is { } resource
            ? point.Output[resource]
            : system.Case.Lines.Select((line, i) => line.Name == element ? Math.Abs(point.Flow[i]) : 0).Sum()
                + system.Case.Links.Select((link, i) => link.Name == element ? Math.Abs(point.LinkFlow[i]) : 0).Sum()
                + system
                    .Case.Interfaces.Zip(system.InterfaceFlows(point.Flow, point.LinkFlow), (path, mw) =>
                        path.Name == element ? Math.Abs(mw) : 0
                    )
                    .Sum();
}

/// <summary>Where a plant has come to at a point, before its security has been assessed.</summary>
/// <param name="Point">The setpoint itself, where the plant has met it.</param>
internal sealed record Arrival(GridState Grid, Switchyard Yard, OperatingPoint Point, List<GridEvent> Events)
{
    public ImmutableArray<PlantSample> Trace { get; init; } = [];

    public double RegulationMwh { get; init; }

    public ImmutableArray<ResourceLoss> Losses { get; init; } = [];

    /// <summary>Empty where every battery met its setpoint.</summary>
    public ImmutableArray<StorageEnergy> StorageEnergy { get; init; } = [];
}
