using MessagePack;

namespace GridOps.Telemetry;

/// <summary>The numbers are stored in drills.</summary>
internal enum EntryKind
{
    Order = 0,
    Refused = 1,
    Clock = 2,
    Back = 3,

    /// <summary>Something that had happened, and that going back took away.</summary>
    Undone = 4,
    Log = 5,
    Note = 6,
    Finished = 7,

    /// <summary>The console was opened, or opened again.</summary>
    Opened = 8,
}

/// <summary>One line of what people did in a drill. Unlike its commands, going back takes none away.</summary>
/// <param name="UnixMilliseconds">The real time.</param>
/// <param name="Seconds">The drill's time.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record JournalEntry(
    [property: Key(0)] long UnixMilliseconds,
    [property: Key(1)] int Seconds,
    [property: Key(2)] EntryKind Kind,
    [property: Key(3)] string By,
    [property: Key(4)] string Text,
    [property: Key(5)] string Answer
);

/// <summary>How an attempt was judged. Each objective has what it was worth, and what it earned.</summary>
[MessagePackObject(AllowPrivate = true)]
internal sealed record StoredScore(
    [property: Key(0)] double Score,
    [property: Key(1)] (string Text, string Result, double Worth, double Points)[] Objectives,
    [property: Key(2)] (string Reason, double Points)[] Deductions
);

// A drill's training record. It is only ever added to.
public sealed partial class RunStore
{
    private const int TraineeInput = 7;

    // Where the numbered entries, scores and debriefs begin among the inputs.
    private const int FirstEntry = 1_000_000;
    private const int FirstScore = 2_000_000;
    private const int FirstDebrief = 3_000_000;
    private const int Room = 1_000_000;

    private readonly Lock _journalLock = new();

    internal string? Trainee
    {
        get => Read<string>("inputs", TraineeInput, TraineeInput).FirstOrDefault();
        set => Write("inputs", TraineeInput, value);
    }

    internal List<JournalEntry> Journal => Read<JournalEntry>("inputs", FirstEntry, FirstEntry + Room - 1);

    internal int JournalLength => CountFrom(FirstEntry);

    /// <summary>One for each finished attempt.</summary>
    internal List<StoredScore> Scores => Read<StoredScore>("inputs", FirstScore, FirstScore + Room - 1);

    /// <summary>The page of a finished attempt, numbered from 1, as it was first written.</summary>
    internal string DebriefOf(int attempt) =>
        Read<string>("inputs", FirstDebrief + attempt - 1, FirstDebrief + attempt - 1).FirstOrDefault() ?? throw Damaged(null);

    internal void Add(JournalEntry entry)
    {
        lock (_journalLock)
            Write("inputs", FirstEntry + JournalLength, entry);
    }

    /// <summary>The entry goes last, so that an attempt that a kill cuts short is finished again in the same place.</summary>
    internal void AddFinished(JournalEntry entry, StoredScore score, string debrief)
    {
        lock (_journalLock)
        {
            var number = Journal.Count(earlier => earlier.Kind == EntryKind.Finished);
            Write("inputs", FirstDebrief + number, debrief);
            Write("inputs", FirstScore + number, score);
            Add(entry);
        }
    }

    /// <summary>Starts another store as a copy of this one.</summary>
    internal RunStore CopyTo(string folder)
    {
        Directory.CreateDirectory(folder);
        Execute("VACUUM INTO $p0", Path.Combine(folder, FileName));
        var copy = Open(folder, write: true);
        copy.Execute("PRAGMA journal_mode = WAL");
        return copy;
    }

    private int CountFrom(int first) =>
        Execute("SELECT max(id) FROM inputs WHERE id BETWEEN $p0 AND $p1", first, first + Room - 1) is long last
            ? (int)last - first + 1
            : 0;
}
