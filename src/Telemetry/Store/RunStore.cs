using GridOps.Formats;
using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;
using Microsoft.Data.Sqlite;

namespace GridOps.Telemetry;

/// <summary>run.db: a run's inputs, schedule and facts, from which every other file can be made again.</summary>
public sealed partial class RunStore : PayloadStore
{
    public const string FileName = "run.db";
    public const int FormatVersion = 1;

    private const int CaseInput = 0;
    private const int SettingsInput = 1;

    // The edition of the rules by which tables are worked out from the facts. Release 0.1 stored none.
    private const int RulesInput = 4;
    private const int Rules = 2;

    private bool _hasRules;

    private RunStore(string folder, SqliteOpenMode mode)
        : base(folder, FileName, mode) { }

    /// <summary>The case as it is stored. A run is made from this copy, so that the store alone determines it.</summary>
    public PowerSystem System => field ??= new PowerSystem(CaseFolder.Read(CaseFiles));

    public IReadOnlyDictionary<string, string> CaseFiles =>
        Read<Dictionary<string, string>>("inputs", CaseInput, CaseInput).FirstOrDefault() ?? throw Damaged(null);

    /// <summary>Whether release 0.1 recorded every interval, so that the tables are then made by that release's rules.</summary>
    internal bool IsOfFirstRelease => Read<int>("inputs", RulesInput, RulesInput).Count == 0;

    /// <summary>The day-ahead schedules of the days so far, as one. Null until the first is made.</summary>
    public Schedule? Schedule =>
        Days.Select(day => day.Schedule!).ToList() is { Count: > 0 } days ? Schedule.Join(days, System.Horizon) : null;

    /// <summary>The day-ahead commitments so far.</summary>
    public IEnumerable<Commitment> Days => Commitments.Where(commitment => commitment.DayAhead is not null);

    /// <summary>Day-ahead and intraday, in the order of time.</summary>
    public IEnumerable<Commitment> Commitments
    {
        get
        {
            for (var point = 0L; Execute("SELECT min(id) FROM schedules WHERE id >= $p0", point) is long next; point = next + 1)
                yield return CommitmentAt((int)next) ?? throw Damaged(null);
        }
    }

    /// <summary>The last point that has been recorded, or -1.</summary>
    public int LastPoint => Execute("SELECT max(id) FROM intervals") is long last ? (int)last : -1;

    /// <summary>The facts from point 0 on, read a few at a time.</summary>
    public IEnumerable<IntervalFacts> Intervals => IntervalsFrom(0);

    public IEnumerable<IntervalFacts> IntervalsFrom(int point, int page = 64)
    {
        while (Read<StoredInterval>("intervals", point, point + page - 1) is { Count: > 0 } read)
        {
            foreach (var interval in read)
                yield return interval.Point.Step == point++ ? interval.Restore() : throw Damaged(null);
        }
    }

    /// <summary>The commitment that was made before a point was dispatched, if any.</summary>
    public Commitment? CommitmentAt(int point) =>
        Read<StoredCommitment>("schedules", point, point) is [var stored]
            ? new Commitment(point, stored.Schedule?.Restore(), CaseOf(stored.DayAhead))
            : null;

    /// <summary>
    /// The state at the last checkpoint that was recorded, from which a run plays forward as it did before. Null until there is a
    /// schedule.
    /// </summary>
    /// <param name="until">The point beyond which nothing is wanted; by default the run's last.</param>
    public RunState? Recover(int? until = null)
    {
        if (CommitmentAt(0) is not { Schedule: { } first })
            return null;
        var state = new RunState(System, first);
        foreach (var facts in Intervals.Take(PointsToReplay(until)))
        {
            if (state.NextPoint > 0 && CommitmentAt(state.NextPoint) is { } commitment)
                state = state.Adopt(commitment);
            state = Simulation.Replay(state, facts, Settings);
        }

        return state;
    }

    /// <summary>Starts a store in a folder that has none.</summary>
    /// <exception cref="StoreException">It cannot be written.</exception>
    public static RunStore Create(string folder, Case source, RunSettings settings, StoredDrill? drill = null) =>
        Create(folder, source, settings, store =>
        {
            if (drill is not null)
                store.Write("inputs", DrillInput, drill);
        });

    /// <param name="writeMore">Writes further inputs, in the same transaction.</param>
    private static RunStore Create(string folder, Case source, RunSettings settings, Action<RunStore> writeMore)
    {
        var store = new RunStore(folder, SqliteOpenMode.ReadWriteCreate);
        store.Begin(FormatVersion, ["inputs", "schedules", "intervals"], () =>
        {
            store.Execute("CREATE TABLE stamps (id INTEGER PRIMARY KEY, microseconds INTEGER NOT NULL)");
            store.Write("inputs", CaseInput, CaseFolder.ToFiles(source).ToDictionary());
            store.Write("inputs", SettingsInput, StoredSettings.From(settings));
            writeMore(store);
        });
        return store;
    }

    /// <param name="write">Whether to keep every other process from writing the run meanwhile.</param>
    /// <exception cref="InputException">The folder holds no run, or another process is writing it.</exception>
    /// <exception cref="StoreException">The store is damaged, or of a later release.</exception>
    public static RunStore Open(string folder, bool write = false)
    {
        if (!File.Exists(Path.Combine(folder, FileName)))
            throw new InputException($"{folder}: {WhyNoRun(folder)}");
        var store = new RunStore(folder, SqliteOpenMode.ReadWrite);
        store.Reopen(FormatVersion, write);
        if (write)
            ResultFolder.List(folder);
        return store;
    }

    private static string WhyNoRun(string folder)
    {
        if (!Directory.Exists(folder))
            return "there is no such folder. Name a run folder.";
        if (StudyStore.IsIn(folder))
            return "this is a study, not one run. `gridops report` makes its report, and `gridops resume` goes on with it.";
        if (ClassStore.IsIn(folder))
            return $"this is a class, not one run. Name a trainee's folder, such as {ClassStore.FolderOf(folder, 1)}.";
        var below = Directory.GetDirectories(folder).Where(inner => File.Exists(Path.Combine(inner, FileName)));
        if (below.Order(StringComparer.Ordinal).FirstOrDefault() is { } run)
            return $"it holds several runs, and is none itself. Name one of them, as in `gridops report {run}`.";
        if (File.Exists(Path.Combine(folder, RunSummary.FileName)))
            return $"there is no {FileName} here. The results of `gridops design`, `dispatch` and `flow` have none, and are made again by the same command.";
        return $"there is no {FileName} here. Name a run folder.";
    }

    /// <summary>The schedule of a run of one day without forecasts.</summary>
    public void Save(Schedule schedule) => Save(new Commitment(0, schedule, System.Case));

    public void Save(Commitment commitment) =>
        Write(
            "schedules",
            commitment.Point,
            new StoredCommitment(
                commitment.Point,
                commitment.Schedule is { } schedule ? StoredSchedule.From(schedule) : null,
                FilesOf(commitment.DayAhead)
            )
        );

    /// <param name="paced">Whether it is recorded as it happens. A run that began so notes the wall-clock time of every point.</param>
    public void Save(IntervalFacts facts, bool paced = false)
    {
        // The stamp goes first, so that no reader finds the interval without it.
        var point = facts.Point.Step;
        if (NewStamp(point, paced) is { } stamp)
            Execute("INSERT OR IGNORE INTO stamps VALUES ($p0, $p1)", point, stamp);
        if (!_hasRules)
            Write("inputs", RulesInput, Rules);
        _hasRules = true;
        Write("intervals", point, StoredInterval.From(facts));
    }

    /// <summary>When a point of a paced run was first recorded, in microseconds since 1970. Null for a replay.</summary>
    public long? StampOf(int point) => Execute("SELECT microseconds FROM stamps WHERE id = $p0", point) as long?;

    private static long WallMicroseconds => (DateTime.UtcNow - DateTime.UnixEpoch).Ticks / TimeSpan.TicksPerMicrosecond;

    private long? NewStamp(int point, bool paced)
    {
        var now = WallMicroseconds;
        if (point == 0)
            return paced && LastPoint < 0 ? now : null;

        // Each second of the interval keeps a microsecond of its own.
        return StampOf(point - 1) is { } before ? Math.Max(now, before + Horizon.PointSeconds) : null;
    }

    /// <summary>Those up to the last checkpoint, or all that are wanted where all of them are recorded.</summary>
    private int PointsToReplay(int? until)
    {
        if (Settings.Scope != RunScope.Rolling)
            return 0;
        var last = Math.Min(LastPoint, until ?? int.MaxValue);
        if (last == (until ?? System.Horizon.Intervals))
            return last + 1;
        var checkpoint = last - last % RealTime.CheckpointPoints;
        return checkpoint > 0 ? checkpoint + 1 : 0;
    }

    // A SCUC that saw the run's own case stores no files of it.
    private Dictionary<string, string>? FilesOf(Case? seen)
    {
        if (seen is null)
            return null;
        return ReferenceEquals(seen, System.Case) ? [] : CaseFolder.ToFiles(seen).ToDictionary();
    }

    private Case? CaseOf(Dictionary<string, string>? files) =>
        files switch
        {
            null => null,
            { Count: 0 } => System.Case,
            _ => CaseFolder.Read(files),
        };
}
