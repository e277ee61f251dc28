using GridOps.Formats;
using GridOps.Grid;

namespace GridOps.Telemetry;

/// <summary>The folder that a run fills: the store, and the files that are views of it.</summary>
public static class RunFolder
{
    public const string Report = "report.html";

    private static readonly string[] OwnFiles =
        [RunStore.FileName, RunStore.FileName + "-wal", RunStore.FileName + "-shm", Report, RunSummary.FileName, .. RunTables.FileNames];

    /// <summary>Makes sure that results may go to a folder. Even with <paramref name="force"/>, only a run's own files are removed.</summary>
    /// <exception cref="InputException">The folder holds something, and is not to be overwritten.</exception>
    public static void Claim(string folder, bool force)
    {
        RefuseIfUsed(folder, force);
        Directory.CreateDirectory(folder);
        foreach (var name in OwnFiles) File.Delete(Path.Combine(folder, name));
    }

    /// <exception cref="InputException">The folder holds something, and is not to be overwritten.</exception>
    public static void RefuseIfUsed(string folder, bool force)
    {
        if (File.Exists(folder)) throw new InputException($"{folder}: this is a file. Name a folder with --out.");
        if (!force && Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any())
            throw new InputException($"{folder}: the folder exists and is not empty. Choose another with --out, or pass --force to overwrite the results in it.");
    }

    /// <summary>Writes the case, the tables, the summary and the report from the store.</summary>
    public static RunSummary Export(RunStore store)
    {
        var schedule = store.Schedule ?? throw new InputException($"{store.Folder}: the run stopped before it had a schedule, so there is nothing to show. Run it again.");
        CaseFolder.Write(store.CaseFiles, Path.Combine(store.Folder, "case"));
        RunTables.Write(store.Folder, store.System, schedule, store.Intervals);
        var summary = RunSummary.Of(store.System, store.Settings, schedule, store.Intervals);
        RunSummary.Write(store.Folder, summary);
        File.WriteAllText(Path.Combine(store.Folder, Report), RunReport.Render(store, summary));
        return summary;
    }
}
