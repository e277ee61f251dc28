using System.Security.Cryptography;
using GridOps.Grid;
using MessagePack;
using Microsoft.Data.Sqlite;

namespace GridOps.Telemetry;

/// <summary>A SQLite file of numbered MessagePack payloads. Each write is one transaction, and each payload carries a checksum.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class PayloadStore : IDisposable
{
    private readonly SqliteConnection _connection;
    private readonly string _path;
    private IDisposable? _writing;

    private protected PayloadStore(string folder, string name, SqliteOpenMode mode)
    {
        Folder = folder;
        _path = Path.Combine(folder, name);
        _connection = new SqliteConnection(
            new SqliteConnectionStringBuilder
            {
                DataSource = _path,
                Mode = mode,
                Pooling = false,
                DefaultTimeout = 5,
            }.ToString()
        );
    }

    public string Folder { get; }

    internal static MessagePackSerializerOptions Packing { get; } =
        MessagePackSerializerOptions
            .Standard.WithCompression(MessagePackCompression.Lz4Block)
            .WithSecurity(MessagePackSecurity.UntrustedData);

    public void Dispose()
    {
        lock (_connection)
            _connection.Dispose();
        _writing?.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Makes the tables and fills them, all or nothing.</summary>
    private protected void Begin(int version, string[] tables, Action fill)
    {
        Directory.CreateDirectory(Folder);
        Connect(
            write: true,
            () =>
            {
                Execute("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; BEGIN");
                foreach (var table in tables)
                    Execute($"CREATE TABLE {table} (id INTEGER PRIMARY KEY, payload BLOB NOT NULL, checksum BLOB NOT NULL)");
                fill();
                Execute($"PRAGMA user_version = {version}; COMMIT");
            }
        );
    }

    private protected void Reopen(int latest, bool write) =>
        Connect(
            write,
            () =>
            {
                var version = (long)Execute("PRAGMA synchronous = NORMAL; PRAGMA user_version")!;
                if (version == 0 && (long)Execute("SELECT count(*) FROM sqlite_schema")! == 0)
                    throw new StoreException(
                        $"{_path}: the run was stopped before anything was stored. Start it again, with --force."
                    );
                if (version == 0)
                    throw Damaged(null);
                if (version > latest)
                    throw new StoreException(
                        $"{_path}: it has format {version}, and this release reads up to {latest}. Upgrade GridOps."
                    );
            }
        );

    private void Connect(bool write, Action prepare)
    {
        try
        {
            if (write)
                _writing = RunFolder.Lock(Folder);
            Guarded(() => _connection.Open());
            prepare();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    private protected object? Execute(string sql, params object[] values)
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
        foreach (var (index, value) in values.Index())
            command.Parameters.AddWithValue($"$p{index}", value);
        return command;
    }

    private protected void Write<T>(string table, int id, T value)
    {
        var payload = MessagePackSerializer.Serialize(value, Packing);
        Execute($"INSERT OR REPLACE INTO {table} VALUES ($p0, $p1, $p2)", id, payload, Checksum(payload));
    }

    private protected List<T> Read<T>(string table, int first, int last)
    {
        var values = new List<T>();
        Guarded(() =>
        {
            using var command = Command(
                $"SELECT payload, checksum FROM {table} WHERE id BETWEEN $p0 AND $p1 ORDER BY id",
                first,
                last
            );
            using var reader = command.ExecuteReader();
            while (reader.Read())
            {
                if (
                    reader[0] is not byte[] payload
                    || reader[1] is not byte[] checksum
                    || !Checksum(payload).SequenceEqual(checksum)
                )
                    throw Damaged(null);
                values.Add(MessagePackSerializer.Deserialize<T>(payload, Packing));
            }
        });
        return values;
    }

    private static byte[] Checksum(byte[] payload) => SHA256.HashData(payload)[..8];

    private void Guarded(Action action)
    {
        const int Busy = 5,
            ReadOnly = 8,
            InputOutput = 10,
            Full = 13,
            CannotOpen = 14;
        try
        {
            lock (_connection)
                action();
        }
        catch (SqliteException error) when (error.SqliteErrorCode is Busy or ReadOnly or InputOutput or Full or CannotOpen)
        {
            throw new StoreException(
                $"{_path}: it cannot be written ({error.Message.TrimEnd('.')}). What was recorded is kept. Free some disk space or check its permissions, and go on with `gridops resume`.",
                error
            );
        }
        catch (Exception error) when (error is SqliteException or MessagePackSerializationException)
        {
            throw Damaged(error);
        }
    }

    private protected StoreException Damaged(Exception? cause) =>
        new(
            $"{_path}: it is damaged, or is not a run store. It was left as it is. Restore a copy, or run again into another folder.",
            cause
        );
}

/// <summary>A run store that cannot be read or written. The message is fit to show.</summary>
public sealed class StoreException(string message, Exception? cause = null) : InputException(message, cause);
