using GridOps.Operations;

namespace GridOps.Telemetry;

/// <summary>Writes down what people do in a drill, as it happens.</summary>
internal sealed class DrillJournal(RunStore store, TimeProvider time)
{
    // Past this, refusals and the clock's controls are no longer kept. Orders have a limit of their own.
    private const int MostEntries = 50_000;

    public void Opened(DrillRun run) => store.Add(Entry(run.Seconds, EntryKind.Opened, "", "The console is opened"));

    public void Given(int seconds, ConsoleCommand command, bool accepted, string answer)
    {
        var kind = command.Verb switch
        {
            _ when !accepted => EntryKind.Refused,
            "begin" or "run" or "pause" or "step" or "speed" => EntryKind.Clock,
            "back" => EntryKind.Back,
            DrillRun.LogEntry => EntryKind.Log,
            DrillRun.Note => EntryKind.Note,
            _ => EntryKind.Order,
        };
        if (kind is EntryKind.Refused or EntryKind.Clock && store.JournalLength >= MostEntries)
            return;
        var isText = kind is EntryKind.Log or EntryKind.Note;
        store.Add(Entry(seconds, kind, $"{command.Role}", isText ? command.Target : $"{command}", isText ? "" : answer));
    }

    /// <summary>Keeps what had gone wrong in the time that was taken back.</summary>
    public void WentBack(DrillRun from, DrillRun to)
    {
        var orders = from.Facts.SelectMany(facts => facts.Events).Concat(from.Plant?.Events ?? []);
        var serious = from.Board.Alarms.Where(alarm => alarm.Priority == AlarmPriority.High).Select(alarm => alarm.Event);
        var undone = serious.Concat(orders.Where(happened => happened.Kind == GridEvent.ShedOrder));
        foreach (var happened in undone.Where(happened => happened.Seconds > to.Seconds).OrderBy(happened => happened.Seconds))
            store.Add(Entry(happened.Seconds, EntryKind.Undone, "Grid", Words.Of(happened)));
        store.Add(Entry(to.Seconds, EntryKind.Clock, "", "The drill stands here again"));
    }

    /// <summary>Keeps the score and the debrief, unless this attempt has them already.</summary>
    public void Finished(Debrief debrief, int seconds)
    {
        if (Attempt.AllOf(store) is [.., { Score: not null }])
            return;
        var card = debrief.Played;
        var score = new StoredScore(
            card.Score,
            [
                .. card.Marks.Select(mark =>
                    (mark.Objective.Text, DebriefReport.Result(mark), card.WorthOf(mark), card.PointsOf(mark))
                ),
            ],
            [.. card.Deductions.Select(deduction => (deduction.Reason, deduction.Points))]
        );
        var entry = Entry(seconds, EntryKind.Finished, "", $"The attempt ends, with {card.Score:0} points");
        store.AddFinished(entry, score, DebriefReport.Render(store, debrief));
    }

    private JournalEntry Entry(int seconds, EntryKind kind, string by, string text, string answer = "") =>
        new(time.GetUtcNow().ToUnixTimeMilliseconds(), seconds, kind, by, text, answer);
}
