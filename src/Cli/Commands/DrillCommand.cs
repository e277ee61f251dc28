using System.CommandLine;
using GridOps.Actors;
using GridOps.Formats;
using GridOps.Grid;
using GridOps.Operations;
using GridOps.Telemetry;
using GridOps.Web;

namespace GridOps.Cli;

/// <summary>Where a drill's console listens, and playing a drill from its store.</summary>
internal sealed class DrillCommand
{
    private readonly Option<string> _host = new("--host")
    {
        Description = "Where a drill's console listens; 0.0.0.0 opens it to the network [default: 127.0.0.1]",
        HelpName = "ADDRESS",
    };
    private readonly Option<int?> _port = Flags.Whole("--port", "Its port [default: any free one]", 0, 65535);

    public DrillCommand(Command command) => command.With(_host, _port);

    public static Command Create(Terminal terminal)
    {
        var name = new Argument<string>("DRILL")
        {
            Description = $"A built-in drill ({string.Join(", ", DrillFile.BuiltInNames)}), or a YAML file",
            DefaultValueFactory = _ => "largest-unit",
        };
        var command = new Command("drill", "Start an operator drill and its console in the browser") { name };
        var unattended = new Option<bool>("--unattended") { Description = "Play it at once, with no operator and no console" };
        var automatic = new Option<bool>("--automatic") { Description = "Let the automatic operator play" };
        var replay = new Option<string>("--replay")
        {
            Description = "Play it unattended with the commands of an earlier drill",
            HelpName = "RUN",
        };
        var load = Flags.Files("--load", "Recorded load in place of the drill's");
        var renewables = Flags.Files("--renewables", "Recorded solar and wind in place of the drill's");
        var date = Flags.Date("The day of the recordings");
        var speed = Flags.Number(
            "--speed",
            "X",
            "X times real time [default: the drill's]",
            DrillPace.SlowestSpeed,
            DrillPace.FastestSpeed
        );
        var keepReadings = Flags.KeepReadings();
        var console = new DrillCommand(command);
        var output = new OutputFlags(command);
        var influx = new InfluxFlags(command);
        command
            .With(unattended, automatic, replay, load, renewables, keepReadings, date, speed, TerminalLog.Flag())
            .SetAction(
                async (parsed, cancellation) =>
                {
                    var file = DrillFile.Open(parsed.GetRequiredValue(name));
                    var settings = file.Settings with { KeepReadings = parsed.GetValue(keepReadings) };
                    if (parsed.GetValue(load) is [_, ..] loads)
                        settings = settings with { LoadFiles = loads, Date = null };
                    if (parsed.GetValue(renewables) is [_, ..] weather)
                        settings = settings with { RenewablesFiles = weather };
                    var system = new PowerSystem(
                        CaseLoader.Load(
                            file.Case,
                            settings with
                            {
                                Date = parsed.GetValue(date) ?? settings.Date,
                                Days = 1,
                            },
                            terminal.Warn
                        )
                    );
                    file.Read(system);

                    var commands = Recorded(parsed.GetValue(replay));
                    string[] inputs =
                    [
                        .. new[] { parsed.GetRequiredValue(name) }.Where(File.Exists),
                        .. new[] { parsed.GetValue(replay) }.OfType<string>(),
                        .. CaseLoader.PathOf(file.Case),
                        .. settings.LoadFiles,
                        .. settings.RenewablesFiles,
                    ];
                    var folder = output.Folder(parsed, parsed.GetRequiredValue(name), "drill", ResultNames.Drill, inputs);
                    await using var stream = influx.Read(parsed, folder, system.Case, terminal);
                    ResultFolder.Claim(folder, output.Force(parsed), ResultNames.Drill);
                    var script = new StoredDrill(
                        Path.GetFileName(file.Source.Name),
                        file.Source.Text,
                        parsed.GetValue(unattended) || commands is not null,
                        parsed.GetValue(automatic)
                    );

                    // A drill needs a sound schedule soon, not the last cent.
                    using var store = RunStore.Create(
                        folder,
                        system.Case,
                        new RunSettings
                        {
                            Commitment = new() { Gap = 0.01 },
                            Notes = [.. terminal.Notes],
                        },
                        script
                    );
                    if (commands is not null)
                        store.Save(commands);
                    return await console.PlayAsync(parsed, store, parsed.GetValue(speed), stream, terminal, cancellation);
                }
            );
        return command;
    }

    public async Task<int> PlayAsync(
        ParseResult parsed,
        RunStore store,
        double? speed,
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
            var options = new ConsoleOptions
            {
                Host = parsed.GetValue(_host) ?? "127.0.0.1",
                Port = parsed.GetValue(_port) ?? 0,
                Speed = speed,
            };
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
