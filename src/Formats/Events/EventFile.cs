using System.Text.Json;
using GridOps.Grid;
using GridOps.Operations;

namespace GridOps.Formats;

/// <summary>Events in YAML: a list under <c>events</c>, each with a time, one verb and what that verb needs.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class EventFile
{
    private const int Version = 1;
    private const int MaxEvents = 10_000;

    private static readonly (string Key, EventVerb Verb)[] Verbs =
    [
        .. Enum.GetValues<EventVerb>().Select(verb => (JsonNamingPolicy.SnakeCaseLower.ConvertName($"{verb}"), verb)),
    ];

    /// <exception cref="InputException">The file is missing or malformed.</exception>
    public static List<(int Seconds, EventOrder Order)> Read(string path, Horizon horizon)
    {
        var yaml = YamlMap.Read(SourceFile.Read(path), listKey: "events");
        yaml.RefuseLaterFormat(Version, "list of events");
        var entries = Entries(yaml);
        yaml.RefuseUnknownKeys();
        return
        [
            .. entries.Select(entry =>
            {
                var (time, order) = (entry.Text("at"), Order(entry));
                entry.RefuseUnknownKeys();
                return (
                    EventOrder.SecondsAt(
                        time ?? throw entry.Error("at", "it is missing. Give the time, such as 18:05."),
                        horizon,
                        cause => entry.Error("at", cause)
                    ),
                    order
                );
            }),
        ];
    }

    internal static List<YamlMap> Entries(YamlMap yaml) =>
        yaml.Maps("events").ToList() is { Count: <= MaxEvents } entries
            ? entries
            : throw yaml.Error("events", $"there are more than the limit of {MaxEvents}. Split the run.");

    internal static EventOrder Order(YamlMap entry)
    {
        var (given, lasts, bus) = (
            Verbs.Where(verb => entry.Text(verb.Key) is not null).ToList(),
            entry.Text("for"),
            entry.Text("bus")
        );
        var (limit, share) = (entry.Text("to_mw"), entry.Text("share"));
        if (given is not [var (key, verb)])
        {
            if (given.Count == 0)
                entry.RefuseUnknownKeys();
            throw entry.Error(
                "event",
                $"it needs exactly one of {string.Join(", ", Verbs.Select(known => known.Key))}. Start each event with '- '."
            );
        }

        foreach (
            var (extra, value, owner) in new[]
            {
                ("to_mw", limit, EventVerb.Derate),
                ("share", share, EventVerb.Lose),
                ("bus", bus, EventVerb.LoadStep),
            }
        )
        {
            if (value is not null && verb != owner)
                throw entry.Error(extra, $"it does not go with {key}. Remove it.");
        }

        var (target, amount) = verb == EventVerb.LoadStep ? (bus ?? "", entry.Text(key)) : (entry.Text(key)!, limit ?? share);
        return new EventOrder(verb, target, cause => entry.Error(key, cause)) { Amount = amount, For = lasts };
    }
}
