using GridOps.Grid;

namespace GridOps.Operations;

/// <summary>An event for a run that is under way, in the words of an event file. Its cause is <see cref="Causes.Instructor"/>.</summary>
/// <param name="Target">A unit or line; <c>bus:7</c>; or for a loss, wind, solar or one plant.</param>
public sealed record LiveEvent(EventVerb Verb, string Target)
{
    /// <inheritdoc cref="EventOrder.Amount"/>
    public string? Amount { get; init; }

    /// <summary>A time such as 18:05. Without one, it strikes at the start of the first interval that has not been simulated.</summary>
    public string? At { get; init; }

    /// <inheritdoc cref="EventOrder.For"/>
    public string? For { get; init; }

    /// <summary>What it does to a run, and what undoes it later.</summary>
    /// <param name="timeline">The run's other events, in the order of time.</param>
    /// <param name="settled">The last point that no event can change any more.</param>
    /// <exception cref="InputException">It makes no sense in this system, or at that time.</exception>
    internal List<Disturbance> Effects(PowerSystem system, IEnumerable<Disturbance> timeline, int settled)
    {
        if (!Enum.IsDefined(Verb))
            throw Refuse($"there is no such event. Choose from {string.Join(", ", Enum.GetNames<EventVerb>())}.");
        if (Target is null)
            throw Refuse("it has no target. Name a unit, a line or a bus.");

        var seconds = SecondsAfter(settled, system.Horizon);
        var order = new EventOrder(Verb, Target, Refuse) { Amount = Amount, For = For };
        var effects = order.At(seconds, system);
        if (effects.Count == 0)
            throw Refuse("nothing is connected there. Name another bus.");

        var outOfService = OutAt(seconds, timeline);
        var alreadyOut = effects.Count(effect => outOfService.Contains(effect.Element));
        if (Verb == EventVerb.Trip && alreadyOut == effects.Count)
            throw Refuse("it is already out at that time. Return it first.");
        if (Verb == EventVerb.Return && alreadyOut == 0)
            throw Refuse("no event has it out at that time. Trip it first.");
        if (Verb == EventVerb.LoadStep && effects[0].Amount < 0)
            RequireLoadLeft(system, timeline, effects);
        return
        [
            .. effects.Select(effect => effect.Cause == Causes.Scripted ? effect with { Cause = Causes.Instructor } : effect),
        ];
    }

    internal InputException Refuse(string cause) => new($"{Verb} {Target}".TrimEnd() + $": {cause}");

    /// <summary>An element can be out for several reasons at once, and returns when the last has gone.</summary>
    private static HashSet<string> OutAt(int seconds, IEnumerable<Disturbance> timeline)
    {
        var reasons = new Dictionary<string, int>();
        foreach (var earlier in timeline.TakeWhile(disturbance => disturbance.Seconds <= seconds))
        {
            var count = reasons.GetValueOrDefault(earlier.Element);
            if (earlier.Kind == DisturbanceKind.Trip)
                reasons[earlier.Element] = count + 1;
            else if (earlier.Kind == DisturbanceKind.Return && count > 0)
                reasons[earlier.Element] = count - 1;
        }

        return [.. reasons.Where(element => element.Value > 0).Select(element => element.Key)];
    }

    /// <summary>No grid can settle with less than no load, and a stored event cannot be taken back.</summary>
    private void RequireLoadLeft(PowerSystem system, IEnumerable<Disturbance> timeline, IReadOnlyList<Disturbance> step)
    {
        var steps = timeline.Concat(step).Where(other => other.Kind == DisturbanceKind.LoadStep).ToLookup(other => other.Point);
        var last = step is [_, var undo] ? Math.Min(undo.Point, system.Horizon.Intervals) : system.Horizon.Intervals;
        var addedMw = 0.0;
        for (var point = 1; point <= last; point++)
        {
            // The order within an interval is not followed, so its falls are counted before its rises.
            var fallMw = steps[point].Sum(other => Math.Min(0, other.Amount));
            if (point >= step[0].Point && system.DemandAt(point).Sum() + addedMw + fallMw < 0)
                throw Refuse($"it would take the load below 0 by {system.Horizon.TimeOf(point):HH:mm}. Give a smaller step.");
            addedMw += steps[point].Sum(other => other.Amount);
        }
    }

    private int SecondsAfter(int settled, Horizon horizon)
    {
        if (settled >= horizon.Intervals)
            throw Refuse("the run has reached its end. Give the event to a new run.");
        var reached = settled * Horizon.PointSeconds;
        if (At is null)
            return reached + DynamicPlant.StepSeconds;
        var seconds = EventOrder.SecondsAt(At, horizon, Refuse);
        if (seconds <= reached)
            throw Refuse(
                $"the run has reached {horizon.TimeAfter(reached):HH:mm}. Choose a later time, or leave it out for now."
            );
        return seconds;
    }
}
