using GridOps.Formats;

namespace GridOps.Telemetry;

/// <summary>Who took which drill, when, for how long, and how they were judged (NERC PER-005): as a page to print, and as a table.</summary>
internal static class TrainingRecord
{
    public const string PageName = "record.html";
    public const string TableName = "record.csv";
    public const string Attempts = "attempts";

    private static readonly string[] Columns =
    [
        "trainee",
        "drill",
        "attempt",
        "began",
        "minutes",
        "finished",
        "rewinds",
        "refused_orders",
        "score",
        "deducted",
        "deductions",
        "notes",
    ];

    /// <summary>The record of one trainee, or of a class.</summary>
    public static void Write(IReadOnlyList<RunStore> stores, string folder)
    {
        File.WriteAllText(Path.Combine(folder, PageName), Render(stores));
        File.WriteAllText(Path.Combine(folder, TableName), Table(stores));
    }

    public static void WriteDebriefs(RunStore store, string folder)
    {
        foreach (var attempt in Attempt.AllOf(store).Where(attempt => attempt.Score is not null))
        {
            var own = Directory.CreateDirectory(Path.Combine(folder, Attempts, $"{attempt.Number}"));
            File.WriteAllText(Path.Combine(own.FullName, DebriefReport.FileName), store.DebriefOf(attempt.Number));
        }
    }

    /// <summary>A row for each attempt, with a column for the points of each objective.</summary>
    public static string Table(IReadOnlyList<RunStore> stores)
    {
        var drill = stores[0].Drill!;
        using var table = new StringWriter();
        table.WriteRow([.. Columns, .. drill.Objectives.Select(objective => objective.Text)]);
        foreach (var store in stores)
        {
            foreach (var attempt in AttemptsOf(store))
            {
                var score = attempt.Score;
                table.WriteRow([
                    store.Trainee,
                    drill.Name,
                    attempt.Number,
                    attempt.Began is { } began ? Csv.Time(began) : null,
                    Math.Round(attempt.Duration.TotalMinutes, 2),
                    score is not null,
                    attempt.Rewinds,
                    attempt.Refused,
                    score is null ? null : Csv.Round(score.Score),
                    score?.Deductions.Sum(deduction => deduction.Points),
                    string.Join("; ", score?.Deductions.Select(deduction => deduction.Reason) ?? []),
                    string.Join("; ", attempt.Notes),
                    .. drill.Objectives.Select((_, i) => score is null ? null : (object)Csv.Round(score.Objectives[i].Points)),
                ]);
            }
        }

        return table.ToString();
    }

    public static string Render(IReadOnlyList<RunStore> stores)
    {
        var drill = stores[0].Drill!;
        var system = stores[0].System;
        var span = $"{system.Horizon.TimeAfter(drill.Start):yyyy-MM-dd HH:mm} to {system.Horizon.TimeAfter(drill.End):HH:mm}";
        var page = new Page($"Training record: {drill.Name}", $"{system.Case.Name}, simulated from {span}.");
        var rows = from store in stores from attempt in AttemptsOf(store) select Overview(store, attempt);
        page.Table("Attempts", ["Trainee", "Attempt", "Began", "Duration", "Rewinds", "Refused orders", "Score"], rows, "prose");
        foreach (var store in stores)
        {
            if (stores.Count > 1)
                page.NewSheet($"{NameOf(store)}: {drill.Name}");
            foreach (var attempt in AttemptsOf(store).Where(attempt => attempt.Began is not null))
                Describe(page, store, attempt);
        }

        return page.ToString();
    }

    private static List<Attempt> AttemptsOf(RunStore store) => [.. Attempt.AllOf(store).DefaultIfEmpty(new Attempt(1, [], null))];

    private static string NameOf(RunStore store) => store.Trainee ?? "Not named";

    private static string[] Overview(RunStore store, Attempt attempt) =>
        [
            NameOf(store),
            $"{attempt.Number}",
            attempt.Began is { } began ? $"{began:yyyy-MM-dd HH:mm zzz}" : "not begun",
            $"{attempt.Duration.TotalMinutes:0.0} min",
            $"{attempt.Rewinds}",
            $"{attempt.Refused}",
            attempt.Score is { } score ? $"{score.Score:0}" : "unfinished",
        ];

    private static void Describe(Page page, RunStore store, Attempt attempt)
    {
        var title = $"Attempt {attempt.Number}";
        var facts = Overview(store, attempt);
        page.Figures(title, [("Trainee", facts[0]), ("Began", facts[2]), ("Duration", facts[3]), ("Score", facts[^1])]);
        if (attempt.Score is { } score)
        {
            var objectives = score.Objectives.Select(each =>
                new[] { each.Text, each.Result, $"{each.Points:0} of {each.Worth:0}" }
            );
            var deductions = score.Deductions.Select(each => new[] { each.Reason, "", $"−{each.Points:0}" });
            page.Table($"{title}: score by objective", ["Objective", "Result", "Points"], objectives.Concat(deductions), "prose");
        }

        page.List($"{title}: the instructor's notes", [.. attempt.Notes]);
        string[] Row(JournalEntry entry) =>
            [
                $"{DateTimeOffset.FromUnixTimeMilliseconds(entry.UnixMilliseconds).ToLocalTime():HH:mm:ss}",
                $"{store.System.Horizon.TimeAfter(entry.Seconds):HH:mm:ss}",
                entry.By,
                Words.Of(entry.Kind),
                entry.Text,
                entry.Answer,
            ];
        page.Table(
            $"{title}: what was done",
            ["Real time", "Drill time", "By", "Kind", "What", "Answer"],
            attempt.Entries.Where(entry => entry.Kind != EntryKind.Note).Select(Row),
            "prose"
        );
    }
}
