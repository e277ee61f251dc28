using System.Text.Json;
using GridOps.Grid;
using GridOps.Operations;

namespace GridOps.Formats;

/// <summary>A drill in YAML. It is read in two parts, since its events can be checked only against the case that it names.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class DrillFile
{
    private const int Version = 1;
    private const string Folder = "drills";

    private readonly YamlMap _yaml;

    /// <exception cref="InputException">It is malformed.</exception>
    public DrillFile(SourceFile source)
    {
        (Source, _yaml) = (source, YamlMap.Read(source));
        _yaml.RefuseLaterFormat(Version, "drill");
        string Beside(string path) => Path.Combine(Path.GetDirectoryName(source.Name) ?? "", path);
        IReadOnlyList<string> Files(string key) => _yaml.Text(key) is { } path ? [Beside(path)] : [];
        var name = _yaml.Text("case")
            ?? throw _yaml.Error("case", "it is missing. Name a built-in case, or a path from this file's folder.");
        Case =
            CaseFolder.BuiltInNames.Contains(name) || (name == CaisoDay.Name && !Path.Exists(Beside(name))) ? name : Beside(name);
        Settings = new CaseSettings
        {
            Date = _yaml.Text("day") is { } day
                ? Dates.Parse(day) ?? throw _yaml.Error("day", $"'{day}' is not a date, or could be two. Write it as 2020-08-14.")
                : null,
            LoadFiles = Files("load"),
            RenewablesFiles = Files("renewables"),
            PeakMw = Positive("peak_mw"),
            LineScale = Positive("line_scale") ?? 1,
            InterconnectionMwPerHz = _yaml.Number("interconnection_mw_per_hz"),
        };
    }

    public static ImmutableArray<string> BuiltInNames { get; } = BuiltIns.Under(Folder);

    public SourceFile Source { get; }

    /// <summary>A built-in name or a path.</summary>
    public string Case { get; }

    public CaseSettings Settings { get; }

    /// <param name="name">A built-in name or a path. A path wins.</param>
    /// <exception cref="InputException">There is no such drill, or it is malformed.</exception>
    public static DrillFile Open(string name)
    {
        if (File.Exists(name))
            return new DrillFile(SourceFile.Read(name));
        if (!BuiltInNames.Contains(name))
            throw new InputException(
                $"{name}: there is no such file or built-in drill. Give a path, or one of {string.Join(", ", BuiltInNames)}."
            );
        return new DrillFile(BuiltIns.Open(Folder, $"{name}.yaml")!);
    }

    /// <exception cref="InputException">It is malformed, or does not fit the system.</exception>
    public Drill Read(PowerSystem system)
    {
        int OnPoint(string key, int seconds) =>
            seconds % 300 == 0 ? seconds : throw _yaml.Error(key, "it must be a whole multiple of five minutes. Round it.");
        var start = OnPoint(
            "start",
            EventOrder.SecondsAt(_yaml.Text("start") ?? "", system.Horizon, cause => _yaml.Error("start", cause))
        );
        var end =
            start + OnPoint("length", EventOrder.SecondsIn(_yaml.Text("length") ?? "1h", cause => _yaml.Error("length", cause)));
        if (end > 300 * system.Horizon.Intervals)
            throw _yaml.Error("length", "the drill would outlast its day. Start it earlier, or shorten it.");

        var drill = new Drill(
            _yaml.Text("name") ?? Path.GetFileNameWithoutExtension(Source.Name),
            _yaml.Text("briefing") ?? "",
            start,
            end
        )
        {
            Speed = Math.Min(Positive("speed") ?? 10, 3600),
            Automatic = _yaml.Flag("automatic") ?? false,
            Events = [.. EventFile.Entries(_yaml).Select(entry => Event(entry, system, start, end))],
            Objectives = [.. _yaml.Maps("objectives").Select(Objective)],
        };
        _yaml.RefuseUnknownKeys();
        return drill.Objectives.IsEmpty
            ? throw _yaml.Error("objectives", "there are none. Add one, such as '- recover_within: 15m'.")
            : drill;
    }

    private static DrillEvent Event(YamlMap entry, PowerSystem system, int start, int end)
    {
        var (at, after, when, order) = (entry.Text("at"), entry.Text("after"), entry.Text("when"), EventFile.Order(entry));
        entry.RefuseUnknownKeys();
        if (at is null && after is null && when is null)
            throw entry.Error("at", "it is missing. Give a time, or 'after' a length of time, or 'when' a condition.");
        var time = at is null ? start : EventOrder.SecondsAt(at, system.Horizon, cause => entry.Error("at", cause));
        if (time < start || time > end)
            throw entry.Error("at", "this is outside the drill. Change it, or the drill's start or length.");

        order.At(time, system);
        var delay = after is null ? 0 : EventOrder.SecondsIn(after, cause => entry.Error("after", cause));
        return when is null
            ? new DrillEvent(time + delay, null, 0, order)
            : new DrillEvent(time, Trigger.Parse(when, system, cause => entry.Error("when", cause)), delay, order);
    }

    private static Objective Objective(YamlMap entry)
    {
        static string Key(Goal goal) => JsonNamingPolicy.SnakeCaseLower.ConvertName($"{goal}");
        var (goals, weight) = (Enum.GetValues<Goal>().Where(goal => entry.Has(Key(goal))).ToList(), entry.Number("weight") ?? 1);
        entry.RefuseUnknownKeys();
        if (goals is not [var goal] || weight <= 0)
            throw entry.Error(
                "objective",
                $"it needs a weight above 0 and exactly one of {string.Join(", ", Enum.GetValues<Goal>().Select(Key))}."
            );
        var (objective, text) = (new Objective(goal, 0, weight), entry.Text(Key(goal)) ?? "");
        var timed = objective.Unit == "min" && text.Any(char.IsLetter);
        return objective with
        {
            Limit = timed
                ? EventOrder.SecondsIn(text, cause => entry.Error(Key(goal), cause)) / 60.0
                : entry.Number(Key(goal)) ?? throw entry.Error(Key(goal), "it has no limit. Give one."),
        };
    }

    private double? Positive(string key) =>
        _yaml.Number(key) is var value && value <= 0 ? throw _yaml.Error(key, "it must be above 0. Correct it.") : value;
}
