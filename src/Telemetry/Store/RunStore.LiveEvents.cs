using GridOps.Operations;
using MessagePack;

namespace GridOps.Telemetry;

/// <param name="Microseconds">The wall clock when it was given, for one that was to strike at once in a paced run.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record StoredDisturbance(
    [property: Key(0)] int Seconds,
    [property: Key(1)] int Kind,
    [property: Key(2)] string Element,
    [property: Key(3)] double Amount,
    [property: Key(4)] string Cause,
    [property: Key(5)] long? Microseconds = null
)
{
    public static StoredDisturbance From(Disturbance d) => new(d.Seconds, (int)d.Kind, d.Element, d.Amount, d.Cause);

    public Disturbance Restore() => new(Seconds, (DisturbanceKind)Kind, Element) { Amount = Amount, Cause = Cause };
}

// The events that a run was given while it went on. Most runs have none, and then no such input.
public sealed partial class RunStore
{
    private const int LiveEventsInput = 5;

    private readonly Lock _settingsLock = new();
    private RunSettings? _settings;

    /// <summary>What the run was started with, and among its disturbances every live event that it has been given since.</summary>
    public RunSettings Settings
    {
        get
        {
            lock (_settingsLock)
                return _settings ??= With(StartingSettings, LiveEvents.Select(stored => stored.Restore()));
        }
    }

    private RunSettings StartingSettings =>
        Read<StoredSettings>("inputs", SettingsInput, SettingsInput).FirstOrDefault()?.Restore() ?? throw Damaged(null);

    private StoredDisturbance[] LiveEvents =>
        Read<StoredDisturbance[]>("inputs", LiveEventsInput, LiveEventsInput).FirstOrDefault() ?? [];

    /// <summary>The live events that were to strike at once, each with the wall clock at which it was given.</summary>
    internal List<(Disturbance Event, long Microseconds)> StampedEvents =>
        [
            .. LiveEvents
                .Where(stored => stored.Microseconds is not null)
                .Select(stored => (stored.Restore(), stored.Microseconds!.Value)),
        ];

    internal void AddLiveEvents(IReadOnlyList<Disturbance> effects, bool atOnce = false)
    {
        long? now = atOnce && StampOf(0) is not null ? WallMicroseconds : null;
        StoredDisturbance Stored(Disturbance effect) =>
            StoredDisturbance.From(effect) with
            {
                Microseconds = effect.Seconds == effects[0].Seconds ? now : null,
            };
        lock (_settingsLock)
        {
            var settings = With(Settings, effects);
            Write("inputs", LiveEventsInput, LiveEvents.Concat(effects.Select(Stored)).ToArray());
            _settings = settings;
        }
    }

    /// <summary>The sort is stable, so events of the same second strike in the order in which they were given.</summary>
    private static RunSettings With(RunSettings settings, IEnumerable<Disturbance> live) =>
        live.Any()
            ? settings with
            {
                Disturbances = [.. settings.Disturbances.Concat(live).OrderBy(disturbance => disturbance.Seconds)],
            }
            : settings;
}
