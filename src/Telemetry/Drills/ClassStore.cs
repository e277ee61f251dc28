using System.Security.Cryptography;
using GridOps.Grid;
using MessagePack;
using Microsoft.Data.Sqlite;

namespace GridOps.Telemetry;

/// <param name="Tokens">The instructor's, and then each trainee's.</param>
/// <param name="Port">Where the console last listened, or 0.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record StoredClass(
    [property: Key(0)] string[] Names,
    [property: Key(1)] string[] Tokens,
    [property: Key(2)] int Port
);

/// <summary>class.db: a class's names and links, so that both outlast a restart. Each trainee has a drill's folder beside it.</summary>
internal sealed class ClassStore : PayloadStore
{
    public const string FileName = "class.db";
    public const string Trainees = "trainees";

    private const int FormatVersion = 1;
    private const int TokenDigits = 32;

    private ClassStore(string folder, SqliteOpenMode mode)
        : base(folder, FileName, mode) { }

    public StoredClass Roll
    {
        get => Read<StoredClass>("inputs", 0, 0).FirstOrDefault() ?? throw Damaged(null);
        set => Write("inputs", 0, value);
    }

    public static bool IsIn(string folder) => File.Exists(Path.Combine(folder, FileName));

    public static string NewToken() => RandomNumberGenerator.GetHexString(TokenDigits, lowercase: true);

    /// <summary>A trainee's folder goes by their place on the roster, from 1, since a name need not be fit for a path.</summary>
    public static string FolderOf(string folder, int number) => Path.Combine(folder, Trainees, $"{number:00}");

    /// <exception cref="InputException">The folder holds something. A class's records are never replaced.</exception>
    public static void RefuseIfUsed(string folder)
    {
        if (IsIn(folder))
            throw new InputException(
                $"{folder}: it holds a class, whose records are never replaced. Go on with `gridops resume`, or choose another folder with --out."
            );
        if (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any())
            throw new InputException($"{folder}: a class needs an empty folder, even with --force. Choose another with --out.");
    }

    public static ClassStore Create(string folder, IReadOnlyList<string> names)
    {
        // The tokens are in it, so only its owner may read it.
        var path = Path.Combine(folder, FileName);
        File.Create(path).Dispose();
        if (!OperatingSystem.IsWindows())
            File.SetUnixFileMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        var store = new ClassStore(folder, SqliteOpenMode.ReadWrite);
        var roll = new StoredClass([.. names], [.. Enumerable.Range(0, names.Count + 1).Select(_ => NewToken())], 0);
        store.Begin(FormatVersion, ["inputs"], () => store.Roll = roll);
        return store;
    }

    /// <exception cref="StoreException">The store is damaged, or of a later release.</exception>
    public static ClassStore Open(string folder)
    {
        var store = new ClassStore(folder, SqliteOpenMode.ReadWrite);
        store.Reopen(FormatVersion, write: true);
        return store;
    }
}
