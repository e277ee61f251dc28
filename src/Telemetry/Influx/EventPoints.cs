using GridOps.Operations;

namespace GridOps.Telemetry;

/// <summary>The points of events and disturbances. Each is sent as soon as it is known, and again, in the same place, as more becomes so.</summary>
/// <param name="clock">The microseconds at which a second of the run is taken to have been.</param>
internal sealed class EventPoints(RunStore store, LineProtocol lines, Func<int, long> clock)
{
    private static readonly Dictionary<DisturbanceKind, string> Kinds = new()
    {
        [DisturbanceKind.Trip] = GridEvent.Trip,
        [DisturbanceKind.Return] = GridEvent.Return,
        [DisturbanceKind.Derate] = GridEvent.Derate,
        [DisturbanceKind.Weather] = GridEvent.Weather,
        [DisturbanceKind.LoadStep] = GridEvent.LoadStep,
    };

    private readonly DisturbanceLog _log = new();
    private readonly List<DisturbanceMeasures> _sent = [];
    private int _announced;

    /// <summary>Takes in an interval that was sent earlier.</summary>
    public void Skip(IntervalFacts facts)
    {
        if (facts.Point.Step > 0)
            _log.Follow(facts);
        _ = Changed();
    }

    public void Add(IntervalFacts facts)
    {
        var stamped = facts.Events.Any(happened => happened.Cause == Causes.Instructor) ? store.StampedEvents : [];

        // Two events of one kind at one instant would overwrite each other without a tag to tell them apart.
        var alike = facts.Events.GroupBy(happened => (happened.Seconds, happened.Kind, happened.Element));
        foreach (var (number, happened) in alike.SelectMany(same => same.Index()))
        {
            var given = stamped.Where(live =>
                live.Event.Point == facts.Point.Step
                && live.Event.Element == happened.Element
                && Kinds.GetValueOrDefault(live.Event.Kind) == happened.Kind
            );
            Begin(happened, number)
                .Field("mw", happened.Mw)
                .End(given.Select(live => (long?)live.Microseconds).FirstOrDefault() ?? clock(happened.Seconds));
        }

        _log.Follow(facts);
        foreach (var measures in Changed())
            Add(measures);
    }

    /// <summary>Tells of live events whose interval has not been simulated yet, which in a slow run may be minutes away.</summary>
    /// <param name="next">The first point that has not been sent.</param>
    public void Announce(int next)
    {
        var stamped = store.StampedEvents;
        foreach (var (live, microseconds) in stamped.Skip(_announced).Where(each => each.Event.Point >= next))
        {
            if (Kinds.TryGetValue(live.Kind, out var kind))
                Begin(new GridEvent(live.Seconds, kind, live.Element, 0) { Cause = live.Cause, Setting = live.Amount }, 0)
                    .End(microseconds);
        }

        _announced = stamped.Count;
    }

    private List<DisturbanceMeasures> Changed()
    {
        var changed = _log.All.Where((measures, index) => !ReferenceEquals(measures, _sent.ElementAtOrDefault(index))).ToList();
        if (changed.Count > 0)
        {
            _sent.Clear();
            _sent.AddRange(_log.All);
        }

        return changed;
    }

    private LineProtocol Begin(GridEvent happened, int repeat) =>
        lines
            .Begin("event")
            .Tag("kind", happened.Kind)
            .Tag("element", happened.Element)
            .Tag("repeat", repeat == 0 ? "" : $"{repeat}")
            .Text("text", Words.Of(happened))
            .Text("cause", happened.Cause);

    private void Add(DisturbanceMeasures measures) =>
        lines
            .Begin("disturbance")
            .Text("what", $"{measures.Kind} {measures.Elements}")
            .Field("mw", measures.Mw)
            .Field("reportable", measures.IsTimed ? 1 : 0)
            .Field("nadir_hz", measures.NadirHz)
            .Field("recovery_min", measures.RecoveryMinutes)
            .Field("reserve_restoration_min", measures.RestorationMinutes)
            .Field("overload_min", measures.OverloadMinutes)
            .Field("unserved_mwh", measures.UnservedMwh)
            .End(clock(measures.Seconds));
}
