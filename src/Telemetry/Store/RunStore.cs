using System.Security.Cryptography;
using GridOps.Formats;
using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;
using MessagePack;
using Microsoft.Data.Sqlite;

namespace GridOps.Telemetry;

/// <summary>
/// run.db: a run's inputs, schedule and facts, from which every other file can be made again. Each write is one transaction, and
/// each payload carries a checksum.
/// </summary>
public sealed class RunStore : IDisposable
{
    public const string FileName = "run.db";
    public const int FormatVersion = 1;

    private const int Page = 64;
    private static readonly MessagePackSerializerOptions Packing =
        MessagePackSerializerOptions.Standard.WithCompression(MessagePackCompression.Lz4Block).WithSecurity(MessagePackSecurity.UntrustedData);

    private readonly SqliteConnection _connection;
    private readonly string _path;

    private RunStore(string folder, SqliteOpenMode mode)
    {
        (Folder, _path) = (folder, Path.Combine(folder, FileName));
        _connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = _path, Mode = mode, Pooling = false, DefaultTimeout = 5 }.ToString());
    }

    public string Folder { get; }

    /// <summary>The case as it is stored. A run is made from this copy, so that the store alone determines it.</summary>
    public PowerSystem System => field ??= new PowerSystem(CaseFolder.Read(CaseFiles));

    public IReadOnlyDictionary<string, string> CaseFiles => Read<Dictionary<string, string>>("inputs", 0, 0).FirstOrDefault() ?? throw Damaged(null);

    public RunSettings Settings => field ??= Read<StoredSettings>("inputs", 1, 1).FirstOrDefault()?.Restore() ?? throw Damaged(null);

    /// <summary>Null until the day-ahead stage has ended.</summary>
    public Schedule? Schedule => Read<StoredSchedule>("schedules", 0, 0).FirstOrDefault()?.Restore();

    /// <summary>The facts from point 0 on, read a few at a time.</summary>
    public IEnumerable<IntervalFacts> Intervals => Enumerable.Range(0, int.MaxValue / Page)
        .Select(page => Read<StoredInterval>("intervals", page * Page, page * Page + Page - 1)).TakeWhile(page => page.Count > 0)
        .SelectMany(page => page.Select(interval => interval.Restore()));

    /// <summary>Starts a store in a folder that has none.</summary>
    /// <exception cref="StoreException">It cannot be written.</exception>
    public static RunStore Create(string folder, Case source, RunSettings settings)
    {
        Directory.CreateDirectory(folder);
        var store = new RunStore(folder, SqliteOpenMode.ReadWriteCreate);
        return store.Opened(() =>
        {
            store.Execute("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; BEGIN");
            foreach (var table in new[] { "inputs", "schedules", "intervals" })
                store.Execute($"CREATE TABLE {table} (id INTEGER PRIMARY KEY, payload BLOB NOT NULL, checksum BLOB NOT NULL)");
            store.Write("inputs", 0, CaseFolder.ToFiles(source).ToDictionary());
            store.Write("inputs", 1, StoredSettings.From(settings));
            store.Execute($"PRAGMA user_version = {FormatVersion}; COMMIT");
        });
    }

    /// <exception cref="InputException">The folder holds no run.</exception>
    /// <exception cref="StoreException">The store is damaged, or of a later release.</exception>
    public static RunStore Open(string folder)
    {
        if (!File.Exists(Path.Combine(folder, FileName))) throw new InputException($"{folder}: there is no {FileName} here. Name a run folder.");
        var store = new RunStore(folder, SqliteOpenMode.ReadWrite);
        return store.Opened(() =>
        {
            var version = (long)store.Execute("PRAGMA synchronous = NORMAL; PRAGMA user_version")!;
            if (version == 0) throw store.Damaged(null);
            if (version > FormatVersion) throw new StoreException($"{store._path}: it has format {version}, and this release reads up to {FormatVersion}. Upgrade GridOps.");
        });
    }

    public void Save(Schedule schedule) => Write("schedules", 0, StoredSchedule.From(schedule));

    public void Save(IntervalFacts facts) => Write("intervals", facts.Point.Step, StoredInterval.From(facts));

    public void Dispose() => _connection.Dispose();

    private RunStore Opened(Action prepare)
    {
        try
        {
            Guarded(() => _connection.Open());
            prepare();
            return this;
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    private object? Execute(string sql, params object[] values)
    {
        object? result = null;
        Guarded(() =>
        {
            using var command = Command(sql, values);
            result = command.ExecuteScalar();
        });
        return result;
    }

    private SqliteCommand Command(string sql, params object[] values)
    {
        var command = _connection.CreateCommand();
        command.CommandText = sql;
        foreach (var (index, value) in values.Index()) command.Parameters.AddWithValue($"$p{index}", value);
        return command;
    }

    private void Write<T>(string table, int id, T value)
    {
        var payload = MessagePackSerializer.Serialize(value, Packing);
        Execute($"INSERT OR REPLACE INTO {table} VALUES ($p0, $p1, $p2)", id, payload, Checksum(payload));
    }

    private List<T> Read<T>(string table, int first, int last)
    {
        var values = new List<T>();
        Guarded(() =>
        {
            using var command = Command($"SELECT payload, checksum FROM {table} WHERE id BETWEEN $p0 AND $p1 ORDER BY id", first, last);
            using var reader = command.ExecuteReader();
            while (reader.Read())
            {
                if (reader[0] is not byte[] payload || reader[1] is not byte[] checksum || !Checksum(payload).SequenceEqual(checksum)) throw Damaged(null);
                values.Add(MessagePackSerializer.Deserialize<T>(payload, Packing));
            }
        });
        return values;
    }

    private static byte[] Checksum(byte[] payload) => SHA256.HashData(payload)[..8];

    private void Guarded(Action action)
    {
        const int Busy = 5, ReadOnly = 8, InputOutput = 10, Full = 13, CannotOpen = 14;
        try
        {
            lock (_connection) action();
        }
        catch (SqliteException error) when (error.SqliteErrorCode is Busy or ReadOnly or InputOutput or Full or CannotOpen)
        {
            throw new StoreException($"{_path}: it cannot be written ({error.Message.TrimEnd('.')}). What was recorded is kept. Free some disk space, or check its permissions.", error);
        }
        catch (Exception error) when (error is SqliteException or MessagePackSerializationException)
        {
            throw Damaged(error);
        }
    }

    private StoreException Damaged(Exception? cause) => new($"{_path}: it is damaged, or is not a run store. It was left as it is. Restore a copy, or run again into another folder.", cause);
}

/// <summary>A run store that cannot be read or written. The message is fit to show.</summary>
public sealed class StoreException(string message, Exception? cause = null) : InputException(message, cause);
