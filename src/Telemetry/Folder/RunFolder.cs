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

    /// <summary>
    /// Makes sure that results may go to a folder. Even with <paramref name="force"/>, only what GridOps wrote there and nobody has
    /// changed since is removed.
    /// </summary>
    /// <exception cref="InputException">The folder holds something that is not to be overwritten.</exception>
    public static void Claim(string folder, bool force) => ResultFolder.Claim(folder, force, ResultNames.Run);

    /// <summary>Held while a process writes the run. The system lets go of it however the process ends.</summary>
    internal static IDisposable Lock(string folder)
    {
        var path = Path.Combine(folder, "run.lock");
        if (new FileInfo(path) is { Exists: true, Length: > 0 })
            throw new InputException($"{path}: GridOps did not write it, and needs its name. Move it away.");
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

    /// <summary>Writes the case, the tables, the summary and the report from the store. A file that the user has changed is kept.</summary>
    /// <param name="debrief">That of a finished drill, if it is already known.</param>
    public static RunSummary Export(RunStore store, Debrief? debrief = null)
    {
        var schedule = store.Schedule
            ?? throw new InputException(
                $"{store.Folder}: the run stopped before it had a schedule, so there is nothing to show. Go on with `gridops resume`."
            );
        var backcast = Backcast.Of(store, schedule);
        var summary = RunSummary.Of(store.System, store.Settings, schedule, store.Intervals) with
        {
            Backcast = backcast?.Errors(),
        };
        ResultFolder.Fill(store.Folder, staging =>
        {
            CaseFolder.Write(store.CaseFiles, Path.Combine(staging, ResultNames.CaseCopy));
            WriteTables(store, schedule, staging);
            backcast?.WriteFuelMix(staging);
            if (store.Drill is not null && store.LastPoint == store.LastPlannedPoint)
            {
                debrief ??= Debrief.Prepare(DrillRecord.Restore(store))(default);
                summary = summary with { Drill = DebriefReport.Write(store, debrief, staging) };
            }

            if (store.JournalLength > 0)
            {
                TrainingRecord.Write([store], staging);
                TrainingRecord.WriteDebriefs(store, staging);
            }

            RunSummary.Write(staging, summary);
            File.WriteAllText(Path.Combine(staging, Report), RunReport.Render(store, summary, backcast));
        });
        return summary;
    }

    /// <summary>A commitment's case, tables and summary, without a store.</summary>
    public static void Export(string folder, PowerSystem system, RunSettings settings, Schedule schedule)
    {
        CaseFolder.Write(system.Case, Path.Combine(folder, ResultNames.CaseCopy));
        RunTables.Write(folder, system, schedule);
        RunSummary.Write(folder, RunSummary.Of(system, settings with { Scope = RunScope.DayAheadOnly }, schedule, []));
    }

    internal static void WriteTables(RunStore store, Schedule schedule, string folder)
    {
        RunTables.Write(store, schedule, folder);
        foreach (var day in store.Days)
        {
            var system = store.System;
            var dayFolder = folder;

            // A commitment that saw another case than the run's, from a forecast or a later midnight, can be audited alone.
            if (!ReferenceEquals(day.DayAhead, system.Case))
            {
                system = new PowerSystem(day.DayAhead!);
                dayFolder = Path.Combine(folder, ResultNames.Days, $"{system.Horizon.Date:yyyy-MM-dd}");
                Export(dayFolder, system, store.Settings, day.Schedule!);
            }

            WorstCaseFiles.Write(dayFolder, system.Case, day.Schedule!);
            if (store.Settings.Commitment.Ac)
                AcTables.Write(
                    dayFolder,
                    system,
                    day.Schedule!.Periods.Skip(1).Select(period => (period.Step, AcSecurity.Flow(system, period)))
                );
        }
    }
}
