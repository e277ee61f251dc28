using System.CommandLine;
using GridOps.Actors;
using GridOps.Formats;
using GridOps.Grid;
using GridOps.Operations;
using GridOps.Telemetry;
using GridOps.Web;

namespace GridOps.Cli;

/// <summary>Starting a drill, and playing one from its store.</summary>
internal sealed class DrillCommand
{
    private readonly Argument<string> _name = new("DRILL")
    {
        Description = $"A built-in drill ({string.Join(", ", DrillFile.BuiltInNames)}), or a YAML file",
        DefaultValueFactory = _ => "largest-unit",
    };
    private readonly Option<bool> _unattended = new("--unattended")
    {
        Description = "Play it at once, with no operator and no console",
    };
    private readonly Option<bool> _automatic = new("--automatic") { Description = "Let the automatic operator play" };
    private readonly Option<string> _replay = new("--replay")
    {
        Description = "Play it unattended with the commands of an earlier drill",
        HelpName = "RUN",
    };
    private readonly Option<string> _roster = new("--class")
    {
        Description = "Give each trainee of a roster a grid and a link of their own",
        HelpName = "ROSTER",
    };
    private readonly Option<string> _trainee = new("--trainee")
    {
        Description = "Who plays alone, for the record",
        HelpName = "NAME",
    };
    private readonly Option<string[]> _load = Flags.Files("--load", "Recorded load in place of the drill's");
    private readonly Option<string[]> _renewables = Flags.Files(
        "--renewables",
        "Recorded solar and wind in place of the drill's"
    );
    private readonly Option<NodaTime.LocalDate?> _date = Flags.Date("The day of the recordings");
    private readonly Option<double?> _speed = Flags.Number(
        "--speed",
        "X",
        "X times real time [default: the drill's]",
        DrillPace.SlowestSpeed,
        DrillPace.FastestSpeed
    );
    private readonly Option<bool> _keepReadings = Flags.KeepReadings();
    private readonly ConsoleFlags _console;
    private readonly OutputFlags _output;
    private readonly InfluxFlags _influx;
    private readonly Terminal _terminal;

    private DrillCommand(Command command, Terminal terminal)
    {
        _terminal = terminal;
        command.Add(_name);
        command.With(_roster, _trainee);
        _console = new ConsoleFlags(command, forRuns: false);
        _output = new OutputFlags(command);
        _influx = new InfluxFlags(command);
        command.With(_unattended, _automatic, _replay, _load, _renewables, _keepReadings, _date, _speed, TerminalLog.Flag());
    }

    public static Command Create(Terminal terminal)
    {
        var command = new Command("drill", "Start an operator drill and its console in the browser");
        command.SetAction(new DrillCommand(command, terminal).StartAsync);
        return command;
    }

    public static async Task<int> PlayAsync(
        ParseResult parsed,
        RunStore store,
        ConsoleOptions options,
        InfluxStream? stream,
        Terminal terminal,
        CancellationToken cancellation
    )
    {
        void Show(Debrief debrief)
        {
            terminal.Table(DebriefReport.Columns, DebriefReport.Rows(debrief));
            foreach (var change in ResultFolder.Changes(store.Folder))
                terminal.Warn(change);
            terminal.Result($"Debrief: {Path.Combine(store.Folder, DebriefReport.FileName)}");
            if (!store.IsUnattended)
                terminal.Result($"Record: {Path.Combine(store.Folder, TrainingRecord.PageName)}");
        }

        terminal.Progress(
            $"{store.Drill!.Name}: playing the day up to {store.System.Horizon.TimeAfter(store.Drill.Start):HH:mm}."
        );
        var log = TerminalLog.For(parsed, terminal);
        var run = DrillRecord.Restore(store, new ScheduleCache(CaisoDownload.UsersCache), log, cancellation);
        DrillRecord.Save(store, run);
        stream?.Start(store, live: !store.IsUnattended);
        if (store.IsUnattended)
        {
            Show(await DrillSession.PlayUnattendedAsync(store, run, cancellation));
        }
        else
        {
            await using var console = await DrillConsole.StartAsync(
                store,
                run,
                options,
                new DrillObserver { Debriefed = Show, WentBack = point => stream?.GoBack(store, point) }
            );
            foreach (var role in Enum.GetValues<Role>().Reverse())
                terminal.Result($"{(role + ":").PadRight(12)}{console.LinkFor(role)}");
            terminal.Progress(
                $"The clock starts when the operator or the instructor begins. Ctrl-C closes the console; `gridops resume {Terminal.Quoted(store.Folder)}` opens it again."
            );
            if (await Task.WhenAny(console.Failure, Task.Delay(Timeout.Infinite, cancellation)) == console.Failure)
                await console.Failure;
        }

        if (stream is not null)
            await stream.FinishAsync(store, TimeSpan.FromSeconds(5), CancellationToken.None);
        return ExitCode.Done;
    }

    private async Task<int> StartAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var name = parsed.GetRequiredValue(_name);
        var trainees = Trainees(parsed);
        var file = DrillFile.Open(name);
        var settings = SettingsOf(parsed, file);
        var system = new PowerSystem(CaseLoader.Load(file.Case, settings, _terminal.Warn));
        file.Read(system);

        var commands = Recorded(parsed.GetValue(_replay));
        string[] inputs =
        [
            .. new[] { name }.Where(File.Exists),
            .. new[] { parsed.GetValue(_replay) }.OfType<string>(),
            .. CaseLoader.PathOf(file.Case).Where(Path.Exists),
            .. settings.LoadFiles,
            .. settings.RenewablesFiles,
        ];
        var isUnattended = parsed.GetValue(_unattended) || commands is not null;
        var script = new StoredDrill(
            Path.GetFileName(file.Source.Name),
            file.Source.Text,
            isUnattended,
            parsed.GetValue(_automatic)
        );

        // A drill needs a sound schedule soon, not the last cent.
        var run = new RunSettings
        {
            Commitment = new() { Gap = 0.01 },
            Notes = [.. _terminal.Notes],
        };
        var options = _console.Read(parsed, parsed.GetValue(_speed));
        if (trainees is { } names)
        {
            var room = _output.ClassFolder(parsed, name);
            _terminal.Progress($"Playing the day up to the drill's start, for {names.Length} trainees.");
            using (var first = RunStore.Create(ClassStore.FolderOf(room, 1), system.Case, run, script))
            {
                DrillRecord.Restore(first, new ScheduleCache(CaisoDownload.UsersCache), cancellation);
                Classroom.Create(room, names, first);
            }

            return await ClassCommand.PlayAsync(room, options, _terminal, cancellation);
        }

        var folder = _output.Folder(parsed, name, "drill", ResultNames.Drill, inputs);
        await using var stream = _influx.Read(parsed, folder, system.Case, _terminal);
        ResultFolder.Claim(folder, _output.Force(parsed), ResultNames.Drill);
        using var store = RunStore.Create(folder, system.Case, run, script);
        if (commands is not null)
            store.Save(commands);
        if (parsed.GetValue(_trainee) is { } trainee)
            store.Trainee = trainee;
        return await PlayAsync(parsed, store, options, stream, _terminal, cancellation);
    }

    /// <summary>Null without --class.</summary>
    private ImmutableArray<string>? Trainees(ParseResult parsed)
    {
        if (parsed.GetValue(_roster) is not { } roster)
            return null;
        Option[] forOne = [_unattended, _automatic, _replay, _trainee, _influx.Address];
        if (forOne.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is { } given)
            throw new InputException($"{given.Name} is for a drill that one plays alone. Leave it out, or --class.");
        return Roster.Read(SourceFile.Read(roster));
    }

    private CaseSettings SettingsOf(ParseResult parsed, DrillFile file)
    {
        var settings = file.Settings with { KeepReadings = parsed.GetValue(_keepReadings), Days = 1 };
        if (parsed.GetValue(_load) is [_, ..] loads)
            settings = settings with { LoadFiles = loads, Date = null };
        if (parsed.GetValue(_renewables) is [_, ..] weather)
            settings = settings with { RenewablesFiles = weather };
        return settings with { Date = parsed.GetValue(_date) ?? settings.Date };
    }

    private static IReadOnlyList<ConsoleCommand>? Recorded(string? folder)
    {
        if (folder is null)
            return null;
        using var earlier = RunStore.Open(folder);
        return earlier.Drill is null
            ? throw new InputException($"{folder}: this run is no drill. Name the folder of one.")
            : earlier.Commands;
    }
}
