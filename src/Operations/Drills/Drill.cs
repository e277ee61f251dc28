using GridOps.Grid;

namespace GridOps.Operations;

/// <summary>An exercise on one system. Times are seconds after the run's first midnight, on five-minute points.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Drill(string Name, string Briefing, int Start, int End)
{
    /// <summary>Simulated time for each unit of real time, until the instructor changes it.</summary>
    public double Speed { get; init; } = 10;

    /// <summary>Whether generation control, the dispatch and recommitment answer disturbances by themselves.</summary>
    public bool Automatic { get; init; }

    public ImmutableArray<DrillEvent> Events { get; init; } = [];

    public ImmutableArray<Objective> Objectives { get; init; } = [];
}

/// <summary>An event that strikes once, <paramref name="Delay"/> seconds after its time has come and its condition holds.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record DrillEvent(int NotBefore, Trigger? When, int Delay, EventOrder Order);

/// <summary>A condition such as <c>loading L23 &gt; 100</c>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Trigger(string Text, Func<DynamicPlant, bool> Holds)
{
    private static readonly string[] Measures =
    [
        "frequency_hz",
        "control_error_mw",
        "load_mw",
        "load_shed_mw",
        "loading",
        "output",
    ];

    /// <exception cref="InputException">It is malformed, or names nothing in the system.</exception>
    public static Trigger Parse(string text, PowerSystem system, Func<string, InputException> error)
    {
        var at = text.LastIndexOfAny(['<', '>']);
        if (
            at < 0
            || !double.TryParse(
                text[(at + 1)..].Trim().TrimEnd('%'),
                System.Globalization.NumberStyles.Float,
                System.Globalization.CultureInfo.InvariantCulture,
                out var limit
            )
        )
            throw error($"'{text}' is not a condition. Write a measure, < or >, and a number, such as: loading L23 > 100.");

        var words = text[..at].Trim().Split(' ', 2, StringSplitOptions.TrimEntries);
        int Among(IEnumerable<string> names) =>
            names.ToList().IndexOf(words.ElementAtOrDefault(1) ?? "") is >= 0 and var index
                ? index
                : throw error(
                    $"the case has no '{words.ElementAtOrDefault(1)}'. The nearest are {Names.Nearest(words.ElementAtOrDefault(1) ?? "", names)}."
                );
        var measure = words[0].ToLowerInvariant();
        var line = 0;
        var unit = 0;
        if (measure == "loading")
            line = Among(system.Case.Lines.Select(known => known.Name));
        else if (measure == "output")
            unit = Among(system.Resources.Select(known => known.Name));
        else if (!Measures.Contains(measure) || words.Length > 1)
            throw error($"'{text[..at].Trim()}' is not a measure. Choose from {string.Join(", ", Measures)}.");

        double Value(DynamicPlant plant, Market.OperatingPoint now) =>
            measure switch
            {
                "frequency_hz" => now.Islands[0].FrequencyHz,
                "control_error_mw" => now.ControlError,
                "load_mw" => now.Demand.Sum(),
                "load_shed_mw" => now.Shed.Sum(),
                "output" => now.Output[unit],
                _ => 100
                    * Math.Abs(now.Flow[line])
                    / plant.Plan.System.Case.Lines[line].LimitMw.Mean(system.Horizon.PeriodOf(now.Step)),
            };
        return new Trigger(text, plant => text[at] == '<' ? Value(plant, plant.Now) < limit : Value(plant, plant.Now) > limit);
    }
}

/// <summary>The numbers are stored in runs.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum Role
{
    Viewer = 0,
    Operator = 1,
    Instructor = 2,
}

/// <summary>Something that a person ordered. docs/drills.md lists the verbs.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record ConsoleCommand(string Verb, string Target = "")
{
    public string? Amount { get; init; }

    /// <summary>For an instructor's event: its time, if not now, and its length.</summary>
    public string? At { get; init; }

    /// <inheritdoc cref="At"/>
    public string? For { get; init; }

    public Role Role { get; init; } = Role.Operator;

    /// <summary>When it was given. It is carried out in the next four-second step.</summary>
    public int Seconds { get; init; }

    public override string ToString() =>
        string.Join(
            ' ',
            new[] { Verb, Target, Amount, At is null ? null : $"at {At}", For is null ? null : $"for {For}" }.Where(word =>
                !string.IsNullOrEmpty(word)
            )
        );
}
