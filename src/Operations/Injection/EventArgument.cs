using GridOps.Grid;

namespace GridOps.Operations;

/// <summary>Events as they are typed: <c>G6@18:05</c>, <c>G6@18:05+90m</c> with an end, and <c>G6=200@18:05</c> with an amount.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class EventArgument
{
    /// <exception cref="InputException">A trip is malformed, names nothing in the case, or overlaps another.</exception>
    public static ImmutableArray<Disturbance> Trips(IEnumerable<string> trips, PowerSystem system) =>
        EventOrder.Sequence(trips.Select(trip => Parse(EventVerb.Trip, "--trip", trip, system.Horizon)), system);

    /// <exception cref="InputException">It is malformed, or its time lies outside the run.</exception>
    public static (int Seconds, EventOrder Order) Parse(EventVerb verb, string flag, string text, Horizon horizon)
    {
        InputException Error(string cause) => new($"{flag} {text}: {cause}");
        var at = text.LastIndexOf('@');
        if (at <= 0)
            throw Error("it has no time. Write NAME@HH:MM, with an end if you like: G6@18:05+90m.");

        var subject = text[..at].Trim();
        var when = text[(at + 1)..].Split('+', 2);
        var (target, amount) = TargetAndAmount(verb, subject);
        return (
            EventOrder.SecondsAt(when[0], horizon, Error),
            new EventOrder(verb, target, Error) { Amount = amount, For = when.ElementAtOrDefault(1) }
        );
    }

    private static (string Target, string? Amount) TargetAndAmount(EventVerb verb, string subject)
    {
        var takesAmount = verb is EventVerb.Derate or EventVerb.LoadStep or EventVerb.Lose;
        var equals = subject.LastIndexOf('=');
        if (takesAmount && equals >= 0)
            return (subject[..equals].Trim(), subject[(equals + 1)..].Trim());

        // A load step that names no bus is the whole system's.
        return verb == EventVerb.LoadStep ? ("", subject) : (subject, null);
    }
}
