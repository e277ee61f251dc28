using System.Security.Cryptography;

namespace GridOps.Formats;

/// <summary>
/// The files that GridOps wrote below one folder, with their checksums. A file is its own only while it still has the checksum,
/// and nothing else is ever replaced or removed. Paths are relative, with forward slashes.
/// </summary>
internal sealed class WrittenFiles(string folder)
{
    public const string FileName = ".gridops-written";

    // Stands for the checksum of a file that GridOps goes on changing, as it does a database.
    private const string AnyContent = "-";

    // Two checksums stand for one path while it is being replaced, so that a kill at any moment leaves it known.
    private readonly HashSet<(string Path, string Checksum)> _entries = [];

    public IEnumerable<string> Paths => _entries.Select(entry => entry.Path).Distinct().Order(StringComparer.Ordinal);

    /// <summary>Null where the folder has no list.</summary>
    public static WrittenFiles? Read(string folder)
    {
        var list = Path.Combine(folder, FileName);
        if (!File.Exists(list))
            return null;

        var written = new WrittenFiles(folder);
        foreach (var line in File.ReadLines(list))
        {
            if (line.Split("  ", 2) is [var checksum, var path] && StaysInside(path))
                written._entries.Add((path, checksum));
        }

        return written;
    }

    /// <summary>Every file below a folder, as a relative path.</summary>
    public static List<string> FilesBelow(string root, string subfolder = "")
    {
        var start = Path.Combine(root, subfolder);
        if (!Directory.Exists(start))
            return [];
        var options = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            AttributesToSkip = 0,
            MaxRecursionDepth = 8,
        };
        return
        [
            .. Directory
                .EnumerateFiles(start, "*", options)
                .Select(file => Path.GetRelativePath(root, file).Replace(Path.DirectorySeparatorChar, '/'))
                .Order(StringComparer.Ordinal),
        ];
    }

    /// <summary>Whether GridOps once wrote the file, changed since or not.</summary>
    public bool Lists(string path) => _entries.Any(entry => entry.Path == path);

    public bool Owns(string path)
    {
        var file = FullPath(path);
        return File.Exists(file) && (_entries.Contains((path, AnyContent)) || _entries.Contains((path, ChecksumOf(file))));
    }

    /// <summary>Takes a file as it now is for GridOps's own.</summary>
    public void Add(string path) => _entries.Add((path, ChecksumOf(FullPath(path))));

    /// <summary>Lists a file that GridOps wrote, and somebody has changed.</summary>
    public void AddChanged(string path) => _entries.Add((path, "changed"));

    public void AddDatabase(string path) => _entries.Add((path, AnyContent));

    /// <summary>Deletes a file if it is GridOps's own, and the folders that this leaves empty.</summary>
    public void Remove(string path)
    {
        var isOwn = Owns(path);
        if (isOwn)
            File.Delete(FullPath(path));
        if (!File.Exists(FullPath(path)))
            _entries.RemoveWhere(entry => entry.Path == path);
        if (isOwn)
            RemoveEmptyParents(path);
    }

    /// <summary>Moves freshly written files in. Returns those that were left out, since something of the user's is in their place.</summary>
    public List<string> MoveIn(string staging)
    {
        var kept = new List<string>();
        var moving = new Dictionary<string, string>();
        foreach (var path in FilesBelow(staging))
        {
            var checksum = ChecksumOf(Path.Combine(staging, path));
            _entries.Add((path, checksum));
            if (Path.Exists(FullPath(path)) && !Owns(path))
                kept.Add(path);
            else
                moving[path] = checksum;
        }

        Save();
        foreach (var path in moving.Keys)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(FullPath(path))!);
            File.Move(Path.Combine(staging, path), FullPath(path), overwrite: true);
        }

        _entries.RemoveWhere(entry => moving.TryGetValue(entry.Path, out var checksum) && checksum != entry.Checksum);
        Save();
        return kept;
    }

    public void Save()
    {
        var lines = _entries
            .OrderBy(entry => entry.Path, StringComparer.Ordinal)
            .Select(entry => $"{entry.Checksum}  {entry.Path}\n");
        var partial = FullPath($"{FileName}.{Environment.ProcessId}");
        Directory.CreateDirectory(folder);
        File.WriteAllText(partial, string.Concat(lines));
        File.Move(partial, FullPath(FileName), overwrite: true);
    }

    private static bool StaysInside(string path) => !Path.IsPathRooted(path) && !path.Split('/', '\\').Contains("..");

    private static string ChecksumOf(string file)
    {
        using var content = new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        return Convert.ToHexStringLower(SHA256.HashData(content));
    }

    private string FullPath(string path) => Path.Combine(folder, path);

    private void RemoveEmptyParents(string path)
    {
        for (var parent = Path.GetDirectoryName(path); parent is { Length: > 0 }; parent = Path.GetDirectoryName(parent))
        {
            var directory = new DirectoryInfo(FullPath(parent));
            if (directory.LinkTarget is not null || directory.EnumerateFileSystemInfos().Any())
                return;
            directory.Delete();
        }
    }
}
