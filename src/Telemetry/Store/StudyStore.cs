using Microsoft.Data.Sqlite;

namespace GridOps.Telemetry;

/// <summary>study.db: what a study was asked, and each part of it that is finished. A part has one place, so it can never count twice.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class StudyStore : PayloadStore
{
    public const string FileName = "study.db";
    public const int FormatVersion = 1;

    private StudyStore(string folder, SqliteOpenMode mode)
        : base(folder, FileName, mode) { }

    public string Kind => Input<string>(0);

    public static bool IsIn(string folder) => File.Exists(Path.Combine(folder, FileName));

    /// <param name="describe">Saves the inputs, from number 1, in the transaction that makes the store.</param>
    public static StudyStore Create(string folder, string kind, Action<StudyStore> describe)
    {
        var store = new StudyStore(folder, SqliteOpenMode.ReadWriteCreate);
        store.Begin(
            FormatVersion,
            ["inputs", "schedules", "results"],
            () =>
            {
                store.SaveInput(0, kind);
                describe(store);
            }
        );
        return store;
    }

    /// <exception cref="StoreException">The store is damaged, or of a later release.</exception>
    public static StudyStore Open(string folder)
    {
        var store = new StudyStore(folder, SqliteOpenMode.ReadWrite);
        store.Reopen(FormatVersion, write: true);
        return store;
    }

    public T Input<T>(int number) => Read<T>("inputs", number, number) is [var input] ? input : throw Damaged(null);

    public void SaveInput<T>(int number, T input) => Write("inputs", number, input);

    /// <summary>A <see cref="Packed"/> schedule, or null.</summary>
    public byte[]? Schedule(int number) => Read<byte[]>("schedules", number, number).FirstOrDefault();

    public bool HasSchedule(int number) => Execute("SELECT id FROM schedules WHERE id = $p0", number) is not null;

    public void SaveSchedule(int number, byte[] packed) => Write("schedules", number, packed);

    public List<T> Results<T>() => Read<T>("results", 0, int.MaxValue);

    public void SaveResult<T>(int number, T result) => Write("results", number, result);
}
