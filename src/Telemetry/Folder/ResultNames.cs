using GridOps.Formats;
using GridOps.Market;
using GridOps.Operations;

namespace GridOps.Telemetry;

/// <summary>The files and folders that each kind of command may write at the top of its folder.</summary>
internal static class ResultNames
{
    public const string CaseCopy = "case",
        Days = "days",
        Deterministic = "deterministic",
        Robust = "robust";

    public static ImmutableArray<string> RunDatabase { get; } = [.. WithJournal(RunStore.FileName), Positions.FileName];

    public static ImmutableArray<string> StudyDatabase { get; } = WithJournal(StudyStore.FileName);

    /// <summary>Of <c>dispatch</c> and <c>flow</c>.</summary>
    public static ImmutableArray<string> OnePeriod { get; } =
    [RunSummary.FileName, "dispatch.csv", .. RunTables.NetworkFileNames, AcTables.Voltages, AcTables.Flows];

    public static ImmutableArray<string> Commitment { get; } =
    [
        .. RunDatabase,
        RunSummary.FileName,
        RunFolder.Report,
        CaseCopy,
        Days,
        "schedule.csv",
        .. RunTables.NetworkFileNames,
        AcTables.Voltages,
        AcTables.Flows,
        WorstCaseFiles.Table,
        WorstCaseFiles.Folder,
    ];

    public static ImmutableArray<string> Run { get; } = [.. Commitment.Union(RunTables.FileNames)];

    public static ImmutableArray<string> Replay { get; } = [.. Run, Backcast.FileName];

    public static ImmutableArray<string> Drill { get; } =
    [
        .. Run,
        DebriefReport.FileName,
        DebriefReport.Actions,
        TrainingRecord.PageName,
        TrainingRecord.TableName,
        TrainingRecord.Attempts,
    ];

    public static ImmutableArray<string> Diff { get; } = [RunSummary.FileName, RunFolder.Report];

    public static ImmutableArray<string> Year { get; } =
    [.. StudyDatabase, RunSummary.FileName, RunFolder.Report, YearReport.Weeks, RunFolder.Windows];

    public static ImmutableArray<string> Ensemble { get; } =
    [.. StudyDatabase, RunSummary.FileName, RunFolder.Report, EnsembleReport.Table];

    public static ImmutableArray<string> Design { get; } =
    [
        RunSummary.FileName,
        RunFolder.Report,
        CaseCopy,
        DesignFolder.Site,
        DesignFolder.Built,
        DesignFolder.Operation,
        DesignFolder.Outages,
        DesignFolder.Voltages,
    ];

    public static ImmutableArray<string> DesignSweep { get; } =
    [RunSummary.FileName, RunFolder.Report, DesignFolder.Site, DesignFolder.Sweep, DesignFolder.Weights];

    /// <summary>Folders that hold a run of their own.</summary>
    public static ImmutableArray<string> ComparedRuns { get; } =
    [
        .. from formulation in Enum.GetValues<Formulation>()
        from reserves in Enum.GetValues<ReserveMode>()
        select ComparedFormulation.FolderOf(formulation, reserves),
    ];

    public static ImmutableArray<string> Comparison { get; } = [RunSummary.FileName, RunFolder.Report, .. ComparedRuns];

    public static ImmutableArray<string> Sample { get; } =
    [RunSummary.FileName, RunFolder.Report, SampledDaysReport.Table, Deterministic, Robust];

    /// <summary>The name of any file that GridOps writes, at any depth.</summary>
    public static ImmutableHashSet<string> AnyFile { get; } =
        ImmutableHashSet.Create(
            StringComparer.OrdinalIgnoreCase,
            [.. Drill, .. Replay, .. Design, .. CaseFolder.FileNames, .. SiteFolder.FileNames]
        );

    /// <summary>Those of a commitment, a run or a replay.</summary>
    public static ImmutableArray<string> Of(RunSettings settings, ReplayRecord? record)
    {
        if (settings.Scope == RunScope.DayAheadOnly)
            return Commitment;
        return record is null ? Run : Replay;
    }

    public static bool HoldsRunOfItsOwn(string name) => name is Deterministic or Robust || ComparedRuns.Contains(name);

    private static ImmutableArray<string> WithJournal(string database) => [database, $"{database}-wal", $"{database}-shm"];
}
