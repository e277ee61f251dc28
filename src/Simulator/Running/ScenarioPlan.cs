using GridOps.Formats;
using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;

namespace GridOps.Simulator;

/// <summary>Everything that a scenario has been told, in the engine's types.</summary>
/// <param name="Loading">What was said while the case was read.</param>
internal sealed record ScenarioPlan(LoadedCase Loaded, CaseSettings CaseSettings, RunLog Loading, CommitmentOptions Commitment)
{
    public PowerSystem System => Loaded.System;

    /// <summary>The files and folders that were read.</summary>
    public ImmutableArray<string> Inputs { get; init; } = [];

    public OperationSetup Operation { get; init; } = new();

    public ImmutableArray<(int Seconds, EventOrder Order)> Events { get; init; } = [];

    public ImmutableArray<(int Seconds, EventOrder Order)> EventsFromFiles { get; init; } = [];

    public double? Speed { get; init; }

    public bool Audits { get; init; }

    public string? Folder { get; init; }

    public bool Force { get; init; }

    public InfluxOptions? Influx { get; init; }

    public Action<string>? Listener { get; init; }

    public static ScenarioPlan Load(string name, CaseSettings settings)
    {
        var log = new RunLog();
        var system = CaseSetup.Load(name, settings, operated: true, log.Note, log.Warn);
        return new ScenarioPlan(new LoadedCase(system), settings, log, new CommitmentOptions { Seed = settings.Seed })
        {
            Inputs = [.. CaseSetup.Inputs(name, settings).Select(Path.GetFullPath)],
        };
    }

    public static async Task<ScenarioPlan> ReplayAsync(ReplaySettings settings, CancellationToken cancellation)
    {
        var log = new RunLog();
        var loaded = await ReplaySetup.LoadAsync(settings, CaisoDownload.From(null, null), log.Note, log.Warn, cancellation);
        return new ScenarioPlan(loaded, settings.Case, log, new CommitmentOptions { Seed = settings.Case.Seed })
        {
            Inputs = [.. settings.Paths.Select(Path.GetFullPath)],
        };
    }

    /// <exception cref="InputException">Events or options contradict each other.</exception>
    public RunSettings Settings(RunLog log)
    {
        var commitment = new CommitmentSetup(Commitment)
        {
            LoadDeviationGiven = CaseSettings.LoadDeviation is not null,
            WindDeviationGiven = CaseSettings.WindDeviation is not null,
        };
        commitment.Explain(System.Case, log.Note, log.Warn);
        var operation = Operation with { Events = Events, EventsFromFiles = EventsFromFiles, Defaults = Loaded.Defaults };
        var settings = operation.Settings(System, Loaded.Completed(Commitment), CaseSettings.Seed, log.Note);
        return settings with { Notes = log.Notes };
    }
}
