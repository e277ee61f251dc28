using System.CommandLine;
using GridOps.Formats;
using GridOps.Grid;
using GridOps.Telemetry;

namespace GridOps.Cli;

/// <summary>The commands that only move data.</summary>
internal static class FileCommands
{
    public static Command Convert(Terminal terminal)
    {
        var command = new Command(
            "convert",
            "Write any readable case, or with a date a replayed California day, as a case folder"
        );
        var source = new CaseFlags(command, overTime: true);
        var replay = new ReplayFlags(command, source, compares: false);
        var output = new OutputFlags(command, required: true);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                var name = source.Name(parsed);
                var date = Path.Exists(name) && replay.FirstGiven(parsed) is null ? null : Dates.Parse(name);
                if (date is null && replay.FirstGiven(parsed) is { } option)
                    throw new InputException(
                        $"{option} goes with a replayed day. Give its date in place of {name}, such as 2022-09-06."
                    );
                var system = date is { } day
                    ? (await replay.LoadAsync(parsed, day, terminal, cancellation)).System
                    : source.Load(parsed, terminal);
                var inputs = date is null ? source.Inputs(parsed) : replay.Inputs(parsed, date.Value);
                var folder = output.Folder(parsed, name, "case", CaseFolder.FileNames, inputs);
                ResultFolder.WriteCase(system.Case, folder);
                terminal.Result($"Case: {folder}");
            }
        );
        return command;
    }

    public static Command Fetch(Terminal terminal)
    {
        var date = new Argument<string>("DATE") { Description = "The day, such as 2020-08-14" };
        var source = new DownloadFlags("--out");
        var force = new Option<bool>("--force") { Description = "Download again what is in the cache" };
        var command = new Command("fetch", "Download a CAISO day to the cache, and print its files") { date };
        command
            .With([.. source.All, force])
            .SetAction(
                async (parsed, cancellation) =>
                {
                    var day = Flags.DateIn(parsed.GetRequiredValue(date));
                    var download = source.Read(parsed);
                    foreach (var path in await download.FetchAsync(day, terminal.Warn, parsed.GetValue(force), cancellation))
                        terminal.Result(path);
                }
            );
        return command;
    }
}
