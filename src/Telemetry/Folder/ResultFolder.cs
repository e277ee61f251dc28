using GridOps.Formats;
using GridOps.Grid;

namespace GridOps.Telemetry;

/// <summary>The one way by which results reach a folder. It replaces only what GridOps wrote there and nobody has changed since.</summary>
internal static class ResultFolder
{
    private const string StagingPrefix = ".gridops-partial-";

    // The windows of a year are written side by side, and share one list.
    private static readonly Lock Listing = new();

    /// <summary>Removes the folder's earlier results, once it is sure that those named can be written.</summary>
    /// <param name="names">One of <see cref="ResultNames"/>.</param>
    /// <exception cref="InputException">The folder is in use, or something of the user's is in the way.</exception>
    public static void Claim(string folder, bool force, IReadOnlyList<string> names)
    {
        RunFolder.RefuseIfUsed(folder, force);
        Directory.CreateDirectory(folder);
        using var writing = RunFolder.Lock(folder);
        var written = Inventory(folder);
        RefuseIfInTheWay(folder, written, names);
        foreach (var path in written.Paths.Where(IsResult).ToList())
            written.Remove(path);
        foreach (var database in names.Intersect([.. ResultNames.RunDatabase, .. ResultNames.StudyDatabase]))
            written.AddDatabase(database);
        written.Save();
    }

    /// <summary>Refuses, before any work is done, what <see cref="Claim"/> would, and a command whose input would be replaced.</summary>
    /// <param name="inputs">The files and folders that the command reads.</param>
    public static void Check(string folder, bool force, IReadOnlyList<string> names, IEnumerable<string> inputs)
    {
        if (!Directory.Exists(folder))
        {
            RunFolder.RefuseIfUsed(folder, force);
            return;
        }

        var written = Inventory(folder);
        var removed = written.Paths.Where(IsResult).Select(path => path.Split('/')[0]);
        var replaced = names.Concat(removed).ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (var input in inputs)
        {
            var place = Path.GetRelativePath(RealPath(folder), RealPath(input));
            if (place == "." || replaced.Contains(place.Split(Path.DirectorySeparatorChar)[0]))
                throw new InputException(
                    $"{input}: this input lies where the results go, in {folder}. Nothing was changed. Choose another folder with --out."
                );
        }

        RunFolder.RefuseIfUsed(folder, force);
        RefuseIfInTheWay(folder, written, names);
    }

    /// <summary>Has files written apart, and then moves them in. One that the user has changed stays, and is returned.</summary>
    /// <param name="write">Given the folder to write to.</param>
    public static List<string> Fill(string folder, Action<string> write)
    {
        var own = $"{StagingPrefix}{Environment.ProcessId}-";
        var staging = Directory.CreateDirectory(Path.Combine(folder, $"{own}{Guid.NewGuid():N}"));
        try
        {
            write(staging.FullName);
            lock (Listing)
            {
                // A process that was killed leaves its files behind.
                foreach (var left in staging.Parent!.GetDirectories($"{StagingPrefix}*"))
                {
                    if (!left.Name.StartsWith(own, StringComparison.Ordinal))
                        left.Delete(recursive: true);
                }

                return Inventory(folder).MoveIn(staging.FullName);
            }
        }
        finally
        {
            staging.Delete(recursive: true);
        }
    }

    /// <summary>Writes a case folder, and removes the tables of the case that GridOps wrote there before.</summary>
    /// <exception cref="InputException">Something of the user's is in the way.</exception>
    public static void WriteCase(Case source, string folder)
    {
        var written = Inventory(folder);
        RefuseIfInTheWay(folder, written, CaseFolder.FileNames);
        var files = CaseFolder.ToFiles(source);
        foreach (var name in CaseFolder.FileNames)
            written.Remove(name);
        written.Save();
        Fill(folder, staging => CaseFolder.Write(files, staging));
    }

    /// <summary>Gives a folder of release 0.1 its list of files, while its tables can still be set against its database.</summary>
    public static void List(string folder)
    {
        if (WrittenFiles.Read(folder) is null)
            UnlistedResults.In(folder).Save();
    }

    /// <summary>A warning for each result that is not as GridOps wrote it.</summary>
    public static IEnumerable<string> Changes(string folder)
    {
        var written = Inventory(folder);
        return written
            .Paths.Where(path => Path.Exists(Path.Combine(folder, path)) && !written.Owns(path))
            .Select(path =>
                $"{Path.Combine(folder, path)} is not as GridOps wrote it, and was kept. To have it made again, move it away and run `gridops report`."
            );
    }

    private static WrittenFiles Inventory(string folder) => WrittenFiles.Read(folder) ?? UnlistedResults.In(folder);

    /// <summary>A case that was converted into the folder is no result of a run, and outlasts the next.</summary>
    private static bool IsResult(string path) => !CaseFolder.FileNames.Contains(path);

    private static void RefuseIfInTheWay(string folder, WrittenFiles written, IReadOnlyList<string> names)
    {
        if (!Directory.Exists(folder))
            return;

        // Windows and macOS take two spellings of a name for one file, and a case is read in either.
        var present = Directory
            .GetFileSystemEntries(folder)
            .Select(entry => Path.GetFileName(entry))
            .Intersect(names, StringComparer.OrdinalIgnoreCase)
            .Order(StringComparer.Ordinal);
        var inTheWay = new List<string>();
        foreach (var name in present)
        {
            var path = Path.Combine(folder, name);
            var isFolder = Directory.Exists(path) && !Path.HasExtension(name);
            if (isFolder && ResultNames.HoldsRunOfItsOwn(name))
                RefuseIfInTheWay(path, Inventory(path), ResultNames.Run);
            else if (isFolder)
                inTheWay.AddRange(
                    WrittenFiles.FilesBelow(folder, name).Where(file => ResultNames.AnyFile.Contains(Path.GetFileName(file)))
                );
            else
                inTheWay.Add(name);
        }

        inTheWay.RemoveAll(written.Owns);
        if (inTheWay.Count == 0)
            return;
        var cause = written.Lists(inTheWay[0]) ? "it has been changed since GridOps wrote it" : "GridOps did not write it";
        var others = inTheWay.Count > 1 ? $" So is {Imports.Listed(inTheWay[1..])}." : "";
        throw new InputException(
            $"{Path.Combine(folder, inTheWay[0])}: {cause}, and it is in the way of the results.{others} Nothing was changed. Move it away, or choose another folder with --out."
        );
    }

    /// <summary>The path with every link on it followed.</summary>
    private static string RealPath(string path)
    {
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not { } parent)
            return full;
        var entry = new FileInfo(Path.Combine(RealPath(parent), Path.GetFileName(full)));
        return entry.LinkTarget is null ? entry.FullName : RealPath(entry.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
    }
}
