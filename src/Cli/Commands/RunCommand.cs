using System.CommandLine;
using GridOps.Actors;
using GridOps.Market;
using GridOps.Operations;
using GridOps.Simulator;
using GridOps.Telemetry;
using GridOps.Web;

namespace GridOps.Cli;

/// <summary>The commands that fill a run folder.</summary>
internal static class RunCommand
{
    public static Command Run(Terminal terminal)
    {
        var command = new Command(
            "run",
            "Commit a day, dispatch it every five minutes while units and lines trip, and write the report"
        );
        var source = new CaseFlags(command, optional: true, overTime: true) { FollowsPrescient = true };
        var run = new RunFlags(command);
        command.SetAction(
            (parsed, cancellation) =>
            {
                var loaded = new LoadedCase(source.Load(parsed, terminal, operated: true));
                return run.RunAsync(
                    parsed,
                    loaded,
                    (source.Name(parsed), source.Seed(parsed), source.Inputs(parsed)),
                    terminal,
                    cancellation
                );
            }
        );
        return command;
    }

    public static Command Resume(Terminal terminal)
    {
        var folder = new Argument<string>("RUN") { Description = "A run folder" };
        var speed = Speed();
        var command = new Command("resume", "Go on with an interrupted run or study, to the same tables as an unbroken one")
        {
            folder,
            speed,
            TerminalLog.Flag(),
        };
        var influx = new InfluxFlags(command);
        var console = new ConsoleFlags(command, forRuns: true);
        var cluster = new ClusterFlags(command);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                if (StudyStore.IsIn(parsed.GetRequiredValue(folder)))
                {
                    using var study = StudyStore.Open(parsed.GetRequiredValue(folder));
                    return await StudyCommand.FinishAsync(
                        study,
                        cluster.Slots(parsed),
                        cluster.Listen(parsed),
                        terminal,
                        cancellation
                    );
                }

                var pace = parsed.GetValue(speed);
                if (ClassStore.IsIn(parsed.GetRequiredValue(folder)))
                    return await ClassCommand.PlayAsync(
                        parsed.GetRequiredValue(folder),
                        console.Read(parsed, pace),
                        terminal,
                        cancellation
                    );
                using var store = RunStore.Open(parsed.GetRequiredValue(folder), write: true);
                terminal.Progress($"{Math.Max(0, store.LastPoint)} of {store.LastPlannedPoint} intervals are recorded.");
                await using var stream = influx.Read(parsed, store.Folder, store.System.Case, terminal);
                if (store.Drill is not null)
                    return await DrillCommand.PlayAsync(
                        parsed,
                        store,
                        console.Read(parsed, pace),
                        stream,
                        terminal,
                        cancellation
                    );
                return await Execute(
                    store,
                    parsed,
                    pace,
                    stream,
                    console.ReadForRun(parsed, pace, store.Settings),
                    terminal,
                    cancellation
                );
            }
        );
        return command;
    }

    public static Command Commit(Terminal terminal)
    {
        var command = new Command("commit", "Solve the day-ahead SCUC alone");
        var source = new CaseFlags(command) { FollowsPrescient = true };
        var solve = new SolveFlags(command);
        var output = new OutputFlags(command);
        command.Add(TerminalLog.Flag());
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var system = source.Load(parsed, terminal);
                var settings = new RunSettings
                {
                    Scope = RunScope.DayAheadOnly,
                    Commitment = solve.Read(parsed, system, source.Seed(parsed), terminal),
                };
                var folder = output.Folder(parsed, source.Name(parsed), "commit", ResultNames.Commitment, source.Inputs(parsed));
                using var store = Create(new LoadedCase(system), settings, folder, output.Force(parsed), terminal);
                return await Execute(store, parsed, null, null, terminal, cancellation);
            }
        );
        return command;
    }

    public static Command Report(Terminal terminal)
    {
        var argument = new Argument<string>("RUN") { Description = "The folder of a run or a study" };
        var command = new Command("report", "Make the tables and report of a run or study again from its store") { argument };
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var folder = parsed.GetRequiredValue(argument);
                if (StudyStore.IsIn(folder))
                    return await StudyCommand.ReportAsync(folder, terminal, cancellation);
                if (ClassStore.IsIn(folder))
                    return ClassCommand.Report(folder, terminal);
                using var store = RunStore.Open(folder, write: true);
                Show(store, terminal);
                return ExitCode.Done;
            }
        );
        return command;
    }

    public static Option<double?> Speed() =>
        RangedFlags.Number("--speed", "X", "Pace the clock at X times real time [default: unpaced]", OptionRange.Speed);

    public static RunStore Create(LoadedCase loaded, RunSettings settings, string folder, bool force, Terminal terminal)
    {
        ResultFolder.Claim(folder, force, ResultNames.Of(settings, loaded.Record));
        return RunStore.CreateWithRecord(
            folder,
            loaded.System.Case,
            settings with
            {
                Notes = [.. terminal.Notes],
            },
            loaded.Record
        );
    }

    public static async Task<int> Execute(
        RunStore store,
        ParseResult parsed,
        double? speed,
        InfluxStream? stream,
        Terminal terminal,
        CancellationToken cancellation
    ) => await Execute(store, parsed, speed, stream, null, terminal, cancellation);

    public static async Task<int> Execute(
        RunStore store,
        ParseResult parsed,
        double? speed,
        InfluxStream? stream,
        ConsoleOptions? watched,
        Terminal terminal,
        CancellationToken cancellation
    )
    {
        await using var console = watched is null ? null : await RunConsole.StartAsync(store, speed!.Value, watched);
        if (console is not null)
        {
            terminal.Result($"Console:    {console.LinkFor(Role.Instructor)}");
            terminal.Result($"Viewer:     {console.LinkFor(Role.Viewer)}");
        }

        var goesOn = store.Settings.Scope != RunScope.DayAheadOnly;
        var options = new PipelineOptions
        {
            Speed = speed,
            Observer = new LiveProgress(terminal, store.System.Horizon, goesOn),
            Log = TerminalLog.For(parsed, terminal),
        };
        stream?.Start(store, live: speed is not null);
        try
        {
            var run = console?.Start(options, cancellation) ?? Pipeline.Start(store, options, cancellation);
            await run.Completion;
            return Show(store, terminal).DayAhead.Status == Words.Of(ScheduleStatus.Insecure) && !goesOn
                ? ExitCode.NoResult
                : ExitCode.Done;
        }
        catch (OperationCanceledException)
        {
            terminal.Progress(
                $"Interrupted. What was recorded is kept; go on with `gridops resume {Terminal.Quoted(store.Folder)}`."
            );
            return ExitCode.Interrupted;
        }
        finally
        {
            if (stream is not null)
                await stream.FinishAsync(store, TimeSpan.FromSeconds(5), cancellation);
        }
    }

    private static RunSummary Show(RunStore store, Terminal terminal)
    {
        var summary = RunFolder.Export(store);
        foreach (var change in ResultFolder.Changes(store.Folder))
            terminal.Warn(change);
        foreach (var headline in SummaryLines.Headlines(summary.RealTime))
            terminal.Result(headline);
        static IEnumerable<string[]> Rows(IEnumerable<(string Label, string Value)> figures) =>
            figures.Select(figure => new[] { figure.Label, figure.Value });
        terminal.Table(
            [$"Day ahead ({store.Days.First().Schedule!.Formulation}, {summary.DayAhead.Hours} h)", ""],
            [
                .. Rows(SummaryLines.DayAhead(summary)),
                .. summary.RealTime is { } day
                    ? Rows(SummaryLines.RealTime(day)).Prepend([$"Real time ({day.Intervals} intervals)"])
                    : [],
            ]
        );
        if (summary.Backcast is { Count: > 0 } errors)
            terminal.Table(BackcastLines.Columns, BackcastLines.Rows(errors));
        if (Path.Combine(store.Folder, WorstCaseFiles.Folder) is var worst && Directory.Exists(worst))
            terminal.Result($"Replay the worst case: gridops run {Terminal.Quoted(worst)}");
        terminal.Result($"Report: {Path.Combine(store.Folder, RunFolder.Report)}");
        return summary;
    }
}
