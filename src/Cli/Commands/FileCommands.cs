using System.CommandLine;
using GridOps.Formats;
using GridOps.Grid;
using GridOps.Telemetry;

namespace GridOps.Cli;

/// <summary>The commands that only move data.</summary>
internal static class FileCommands
{
    /// <summary>Where downloaded days and the schedules of drills are kept.</summary>
    public static string CacheFolder =>
        Environment.GetEnvironmentVariable("GRIDOPS_CACHE") is { Length: > 0 } folder ? folder : CaisoDownload.DefaultCache;

    public static Command Convert(Terminal terminal)
    {
        var command = new Command("convert", "Write any readable case as a case folder");
        var (source, output) = (new CaseFlags(command, overTime: true), new OutputFlags(command, required: true));
        command.SetAction(parsed =>
        {
            var system = source.Load(parsed, terminal);
            var folder = output.Folder(parsed, source.Name(parsed), "case", CaseFolder.FileNames, source.Inputs(parsed));
            ResultFolder.WriteCase(system.Case, folder);
            terminal.Result($"Case: {folder}");
        });
        return command;
    }

    public static Command Fetch(Terminal terminal)
    {
        var date = new Argument<string>("DATE") { Description = "The day, such as 2020-08-14" };
        var address = new Option<string>("--base-url")
        {
            Description = $"Where the history is served [default: GRIDOPS_CAISO_URL, or {CaisoDownload.DefaultAddress}]",
            HelpName = "URL",
        };
        var cache = new Option<string>("--cache", "--out")
        {
            Description = "Where days are kept [default: GRIDOPS_CACHE, or the user's application data]",
            HelpName = "DIR",
        };
        var force = new Option<bool>("--force") { Description = "Download again what is in the cache" };
        var command = new Command("fetch", "Download a CAISO day to the cache, and print its files") { date };
        command
            .With(address, cache, force)
            .SetAction(
                async (parsed, cancellation) =>
                {
                    var day =
                        Dates.Parse(parsed.GetRequiredValue(date))
                        ?? throw new InputException(
                            $"'{parsed.GetRequiredValue(date)}' is not a date, or could be two. Write it as 2020-08-14."
                        );
                    string? Setting(Option<string> option, string variable) =>
                        (parsed.GetValue(option) ?? Environment.GetEnvironmentVariable(variable)) is { Length: > 0 } value
                            ? value
                            : null;
                    var from =
                        Setting(address, "GRIDOPS_CAISO_URL") is not { } text ? CaisoDownload.DefaultAddress
                        : Uri.TryCreate(text, UriKind.Absolute, out var uri) && uri.Scheme is "http" or "https" ? uri
                        : throw new InputException("The base address is not a web address. Start it with https://.");
                    var download = new CaisoDownload(from, parsed.GetValue(cache) ?? CacheFolder);
                    foreach (var path in await download.FetchAsync(day, terminal.Warn, parsed.GetValue(force), cancellation))
                        terminal.Result(path);
                }
            );
        return command;
    }
}
