namespace GridOps.Operations;

[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Scorecard(ImmutableArray<Mark> Marks)
{
    /// <summary>The weight of the objectives that were met, less the deductions, from 0 to 100.</summary>
    public double Score => Math.Max(0, Earned - Deductions.Sum(deduction => deduction.Points));

    internal ImmutableArray<Deduction> Deductions { get; init; } = [];

    private double Earned =>
        100 * Marks.Where(mark => mark.Met).Sum(mark => mark.Objective.Weight) / Marks.Sum(mark => mark.Objective.Weight);

    public static Scorecard Of(DrillRun run) =>
        new([.. run.Drill.Objectives.Select(objective => objective.Judge(run.Facts))])
        {
            Deductions = run.Settings.KeepsFirstRules ? [] : [.. new Conduct(run).Deductions()],
        };

    internal double PointsOf(Mark mark) => mark.Met ? WorthOf(mark) : 0;

    internal double WorthOf(Mark mark) => 100 * mark.Objective.Weight / Marks.Sum(each => each.Objective.Weight);
}

/// <summary>A finished drill, beside the same events met by nobody and by the automatic operator.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Debrief(
    Drill Drill,
    IReadOnlyList<ConsoleCommand> Commands,
    Scorecard Played,
    Scorecard DoingNothing,
    Scorecard Automatic
)
{
    /// <summary>The automatic operator's intervals, from the drill's opening point.</summary>
    internal IReadOnlyList<IntervalFacts> AutomaticFacts { get; init; } = [];

    /// <summary>Takes what it needs of the run now; the function that it returns plays the other two, on any thread.</summary>
    public static Func<CancellationToken, Debrief> Prepare(DrillRun run) => Prepare(run, new Yardsticks());

    internal static Func<CancellationToken, Debrief> Prepare(DrillRun run, Yardsticks yardsticks)
    {
        var commands = run.Commands.ToList();
        var played = Scorecard.Of(run);
        var end = run.Seconds;
        var injected = commands.FindAll(command => Desk.IsInstructors(command.Verb) || command.Verb == DrillRun.End);
        var idle = run.Again(automatic: false);
        var automatic = run.Again(automatic: true);
        return cancellation =>
        {
            var (doingNothing, byItself) = yardsticks.For(injected, end, () =>
                (
                    idle.Play(injected, end, null, cancellation),
                    automatic.Play(injected.Where(command => command.Verb != "automatic"), end, null, cancellation)
                )
            );
            return new Debrief(run.Drill, commands, played, Scorecard.Of(doingNothing), Scorecard.Of(byItself))
            {
                AutomaticFacts = [byItself.Opening, .. byItself.Facts],
            };
        };
    }
}

/// <summary>One drill played by nobody and by the automatic operator. Trainees who met the same events share the two.</summary>
internal sealed class Yardsticks
{
    private readonly Lock _playing = new();
    private (List<ConsoleCommand> Injected, int End, (DrillRun, DrillRun) Plays)? _last;

    public (DrillRun Idle, DrillRun Automatic) For(List<ConsoleCommand> injected, int end, Func<(DrillRun, DrillRun)> play)
    {
        lock (_playing)
        {
            if (_last is not { } last || last.End != end || !last.Injected.SequenceEqual(injected))
                _last = (injected, end, play());
            return _last.Value.Plays;
        }
    }
}
