using GridOps.Formats;
using GridOps.Operations;

namespace GridOps.Telemetry;

/// <summary>A drill's part of summary.json.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record DrillSummary(
    string Name,
    double Score,
    double DoingNothingScore,
    double AutomaticScore,
    IReadOnlyList<ObjectiveSummary> Objectives
)
{
    /// <summary>The points that were taken off, by their reasons. Null where none were.</summary>
    public IReadOnlyDictionary<string, double>? Deductions { get; init; }
}

/// <param name="Value">Null for what never happened.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record ObjectiveSummary(string Objective, double Weight, double? Value, bool Met);

/// <summary>debrief.html and actions.csv.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class DebriefReport
{
    public const string FileName = "debrief.html",
        Actions = "actions.csv";

    public static string[] Columns { get; } = ["Objective", "Weight", "This drill", "Doing nothing", "Automatic operator"];

    public static IEnumerable<string[]> Rows(Debrief debrief)
    {
        Scorecard[] cards = [debrief.Played, debrief.DoingNothing, debrief.Automatic];
        return debrief
            .Drill.Objectives.Select(
                (objective, i) =>
                    (string[])[objective.Text, $"{objective.Weight}", .. cards.Select(card => Result(card.Marks[i]))]
            )
            .Concat(debrief.Played.Deductions.Select(each => new[] { each.Reason, "", $"-{each.Points:0} points", "", "" }))
            .Append(["Score", "", .. cards.Select(card => $"{card.Score:0}")]);
    }

    internal static string Result(Mark mark)
    {
        var value = double.IsFinite(mark.Value) ? $"{mark.Value:0.##} {mark.Objective.Unit}".TrimEnd() : "never";
        return $"{(mark.Met ? "Met" : "MISSED")}: {value}";
    }

    internal static string Render(RunStore store, Debrief debrief)
    {
        var drill = debrief.Drill;
        var horizon = store.System.Horizon;
        var played = store.IntervalsFrom(drill.Start / Grid.Horizon.PointSeconds).ToList();
        var events = played.Skip(1).SelectMany(facts => facts.Events).ToList();
        static string Who(string cause) =>
            cause switch
            {
                Causes.Operator => "Operator",
                Causes.Instructor => "Instructor",
                Causes.Scripted => "Drill",
                _ => "Grid",
            };
        static string Said(ConsoleCommand command) =>
            command.Verb is DrillRun.LogEntry or DrillRun.Note ? $"Wrote: {command.Target}" : $"Ordered: {command}";
        var timeline = debrief
            .Commands.Select(command => (command.Seconds, Who: $"{command.Role}", What: Said(command)))
            .Concat(events.Select(happened => (happened.Seconds, Who: Who(happened.Cause), What: Words.Of(happened))))
            .OrderBy(entry => entry.Seconds);
        var markers = events
            .Where(happened => happened.IsDisturbance || happened.Cause == Causes.Operator)
            .Select(happened => new Marker(happened.Seconds / 60.0, Words.Of(happened with { Mw = 0 })));

        var page = new Page(
            $"Debrief: {drill.Name}",
            $"{(store.Trainee is { } name ? $"{name}. " : "")}{store.System.Case.Name}, {horizon.TimeAfter(drill.Start):yyyy-MM-dd HH:mm} to {horizon.TimeOf(store.LastPoint):HH:mm}."
        )
            .Figures(
                "Score, out of 100",
                [
                    ("This drill", $"{debrief.Played.Score:0}"),
                    ("Doing nothing", $"{debrief.DoingNothing.Score:0}"),
                    ("Automatic operator", $"{debrief.Automatic.Score:0}"),
                ]
            )
            .Table("Objectives", Columns, Rows(debrief), "figures")
            .Table(
                "Events and actions",
                ["Time", "By", "What"],
                timeline.Select(entry => new[] { $"{horizon.TimeAfter(entry.Seconds):HH:mm:ss}", entry.Who, entry.What }),
                "timeline prose"
            )
            .Table(
                "What the automatic operator did",
                ["Time", "What"],
                AutomaticActions
                    .Of(store.System, debrief.AutomaticFacts)
                    .Select(action => new[] { $"{horizon.TimeAfter(action.Seconds):HH:mm:ss}", action.What }),
                "timeline prose"
            )
            .Charts(
                ChartSet.Of(
                    horizon,
                    markers,
                    new RunCharts(store.System, store.Schedule!, played, events).OfDrill(TraceCharts.Of(store.System, played))
                ) with
                {
                    From = drill.Start / 60,
                }
            )
            .List("Briefing", drill.Briefing.Split("\n\n", StringSplitOptions.RemoveEmptyEntries));
        return page.ToString();
    }

    internal static DrillSummary Write(RunStore store, Debrief debrief, string folder)
    {
        var drill = debrief.Drill;
        var horizon = store.System.Horizon;
        var deductions = debrief.Played.Deductions;
        File.WriteAllText(Path.Combine(folder, FileName), Render(store, debrief));
        using var actions = new StreamWriter(Path.Combine(folder, Actions));
        actions.WriteRow("time", "role", "action", "target", "amount", "at", "for");
        foreach (var command in debrief.Commands)
            actions.WriteRow(
                Csv.Time(horizon.TimeAfter(command.Seconds)),
                Words.Of(command.Role),
                command.Verb,
                command.Target,
                command.Amount,
                command.At,
                command.For
            );

        return new DrillSummary(
            drill.Name,
            debrief.Played.Score,
            debrief.DoingNothing.Score,
            debrief.Automatic.Score,
            [
                .. debrief.Played.Marks.Select(mark => new ObjectiveSummary(
                    mark.Objective.Text,
                    mark.Objective.Weight,
                    double.IsFinite(mark.Value) ? mark.Value : null,
                    mark.Met
                )),
            ]
        )
        {
            Deductions = deductions.IsEmpty ? null : deductions.ToDictionary(each => each.Reason, each => each.Points),
        };
    }
}
