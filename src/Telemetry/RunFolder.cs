using GridOps.Formats;
using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;

namespace GridOps.Telemetry;

/// <summary>The folder that a run fills: the store, and the files that are views of it.</summary>
public static class RunFolder
{
    public const string Report = "report.html",
        Windows = "windows";

    private const string DaysFolder = "days";

    private static readonly string[] OwnFiles =
    [
        RunStore.FileName,
        RunStore.FileName + "-wal",
        RunStore.FileName + "-shm",
        Report,
        RunSummary.FileName,
        Positions.FileName,
        DebriefReport.FileName,
        DebriefReport.Actions,
        AcTables.Voltages,
        AcTables.Flows,
        WorstCaseFiles.Table,
        SampledDaysReport.Table,
        YearReport.Weeks,
        EnsembleReport.Table,
        DesignFolder.Built,
        DesignFolder.Operation,
        DesignFolder.Outages,
        DesignFolder.Voltages,
        DesignFolder.Sweep,
        StudyStore.FileName,
        StudyStore.FileName + "-wal",
        StudyStore.FileName + "-shm",
        .. RunTables.FileNames,
    ];

    /// <summary>Makes sure that results may go to a folder. Even with <paramref name="force"/>, only a run's own files are removed.</summary>
    /// <exception cref="InputException">The folder holds something, and is not to be overwritten.</exception>
    public static void Claim(string folder, bool force)
    {
        RefuseIfUsed(folder, force);
        Directory.CreateDirectory(folder);
        using var writing = Lock(folder);
        static string[] Within(string parent) => Directory.Exists(parent) ? Directory.GetDirectories(parent) : [];
        foreach (
            var day in Within(Path.Combine(folder, Windows))
                .Append(Path.Combine(folder, DaysFolder))
                .Append(Path.Combine(folder, DesignFolder.Weights))
                .SelectMany(Within)
        )
            Clear(day);
        ClearCase(Path.Combine(folder, WorstCaseFiles.Folder));
        foreach (var name in OwnFiles)
            File.Delete(Path.Combine(folder, name));
    }

    /// <summary>Held while a process writes the run. The system lets go of it however the process ends.</summary>
    internal static IDisposable Lock(string folder)
    {
        var path = Path.Combine(folder, "run.lock");
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 1, FileOptions.DeleteOnClose);
        }
        catch (IOException error) when (File.Exists(path))
        {
            throw new InputException(
                $"{folder}: another gridops process is writing this run. Wait for it to end, or stop it.",
                error
            );
        }
    }

    /// <exception cref="InputException">The folder holds something, and is not to be overwritten.</exception>
    public static void RefuseIfUsed(string folder, bool force)
    {
        if (File.Exists(folder))
            throw new InputException($"{folder}: this is a file. Name a folder with --out.");

        // Found now, a folder that cannot be made does not cost a long solve its result.
        var nearest = Path.GetFullPath(folder);
        while (!Path.Exists(nearest) && Path.GetDirectoryName(nearest) is { } parent)
            nearest = parent;
        if (File.Exists(nearest))
            throw new InputException($"{folder}: {nearest} is a file. Name another folder with --out.");
        if (!force && Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any())
            throw new InputException(
                $"{folder}: the folder exists and is not empty. Choose another with --out, or pass --force to overwrite the results in it."
            );
    }

    /// <summary>Writes the case, the tables, the summary and the report from the store.</summary>
    /// <param name="debrief">That of a finished drill, if it is already known.</param>
    public static RunSummary Export(RunStore store, Debrief? debrief = null)
    {
        var schedule = store.Schedule
            ?? throw new InputException(
                $"{store.Folder}: the run stopped before it had a schedule, so there is nothing to show. Go on with `gridops resume`."
            );
        CaseFolder.Write(store.CaseFiles, Path.Combine(store.Folder, "case"));
        RunTables.Write(store, schedule);
        foreach (var day in store.Days)
        {
            var own = ReferenceEquals(day.DayAhead, store.System.Case);
            var system = own ? store.System : new PowerSystem(day.DayAhead!);
            var folder = own ? store.Folder : ExportDay(store, system, day.Schedule!);
            WorstCaseFiles.Write(folder, system.Case, day.Schedule!);
            if (store.Settings.Commitment.Ac)
                AcTables.Write(
                    folder,
                    system,
                    day.Schedule!.Periods.Skip(1).Select(period => (period.Step, AcSecurity.Flow(system, period)))
                );
        }

        var summary = RunSummary.Of(store.System, store.Settings, schedule, store.Intervals);
        if (store.Drill is not null && store.LastPoint == store.LastPlannedPoint)
            summary = summary with
            {
                Drill = DebriefReport.Write(store, debrief ?? Debrief.Prepare(DrillRecord.Restore(store))(default)),
            };
        RunSummary.Write(store.Folder, summary);
        File.WriteAllText(Path.Combine(store.Folder, Report), RunReport.Render(store, summary));
        return summary;
    }

    /// <summary>A commitment's case, tables and summary, without a store.</summary>
    public static void Export(string folder, PowerSystem system, RunSettings settings, Schedule schedule)
    {
        CaseFolder.Write(system.Case, Path.Combine(folder, "case"));
        RunTables.Write(folder, system, schedule);
        RunSummary.Write(folder, RunSummary.Of(system, settings with { Scope = RunScope.DayAheadOnly }, schedule, []));
    }

    /// <summary>A commitment that saw another case than the run's, from a forecast or a later midnight, is a folder that can be audited alone.</summary>
    private static string ExportDay(RunStore store, PowerSystem system, Schedule schedule)
    {
        var folder = Path.Combine(store.Folder, DaysFolder, $"{system.Horizon.Date:yyyy-MM-dd}");
        Export(folder, system, store.Settings, schedule);
        return folder;
    }

    private static void Clear(string day)
    {
        if (!ClearCase(Path.Combine(day, "case")))
            return;
        ClearCase(Path.Combine(day, WorstCaseFiles.Folder));
        foreach (var name in OwnFiles)
            File.Delete(Path.Combine(day, name));
        RemoveIfEmpty(day);
        RemoveIfEmpty(Path.GetDirectoryName(day)!);
    }

    internal static bool ClearCase(string tables)
    {
        if (!File.Exists(Path.Combine(tables, "case.yaml")))
            return false;
        foreach (var name in CaseFolder.FileNames)
            File.Delete(Path.Combine(tables, name));
        RemoveIfEmpty(tables);
        return true;
    }

    private static void RemoveIfEmpty(string folder)
    {
        if (!Directory.EnumerateFileSystemEntries(folder).Any())
            Directory.Delete(folder);
    }
}
