namespace GridOps.Telemetry;

/// <summary>One try at a drill, with its rewinds. Going back after a debrief begins the next.</summary>
/// <param name="Score">Null until it is finished.</param>
internal sealed record Attempt(int Number, List<JournalEntry> Entries, StoredScore? Score)
{
    /// <summary>The real time of its first order.</summary>
    public DateTimeOffset? Began =>
        Played.Count == 0 ? null : DateTimeOffset.FromUnixTimeMilliseconds(Played[0].UnixMilliseconds).ToLocalTime();

    /// <summary>Real time, without that for which the console was closed.</summary>
    public TimeSpan Duration =>
        TimeSpan.FromMilliseconds(
            Played
                .Zip(Played.Skip(1))
                .Where(pair => pair.Second.Kind != EntryKind.Opened)
                .Sum(pair => pair.Second.UnixMilliseconds - pair.First.UnixMilliseconds)
        );

    public int Rewinds => Entries.Skip(Number > 1 ? 1 : 0).Count(entry => entry.Kind == EntryKind.Back);

    public int Refused => Entries.Count(entry => entry is { Kind: EntryKind.Refused, By: nameof(Operations.Role.Operator) });

    public IEnumerable<string> Notes => Entries.Where(entry => entry.Kind == EntryKind.Note).Select(entry => entry.Text);

    private List<JournalEntry> Played
    {
        get
        {
            var end = Entries.FindIndex(entry => entry.Kind == EntryKind.Finished);
            return
            [
                .. Entries[..(end < 0 ? Entries.Count : end + 1)]
                    .SkipWhile(entry => entry.Kind is EntryKind.Opened or EntryKind.Note),
            ];
        }
    }

    public static List<Attempt> AllOf(RunStore store)
    {
        var journal = store.Journal;
        var scores = store.Scores;
        var attempts = new List<Attempt>();
        foreach (var entry in journal)
        {
            if (attempts.Count == 0 || (entry.Kind == EntryKind.Back && attempts[^1].Score is not null))
                attempts.Add(new Attempt(attempts.Count + 1, [], null));
            attempts[^1].Entries.Add(entry);
            if (entry.Kind == EntryKind.Finished)
                attempts[^1] = attempts[^1] with { Score = scores[attempts.Count - 1] };
        }

        return attempts;
    }
}
