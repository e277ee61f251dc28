using System.CommandLine;
using System.CommandLine.Invocation;
using System.CommandLine.Parsing;
using GridOps.Formats;
using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Cli;

internal static class ExitCode
{
    public const int Done = 0,
        NoResult = 1,
        BadInput = 2,
        Interrupted = 130;
}

/// <summary>The command line: parses it, runs a command, and turns what goes wrong into a message and an exit status.</summary>
internal static class Application
{
    public static RootCommand Root(Terminal terminal)
    {
        var root = new RootCommand(
            "Replays a day of power-system operation: day-ahead unit commitment (SCUC), five-minute dispatch (SCED), and trips."
        )
        {
            ReplayCommand.Create(terminal),
            RunCommand.Run(terminal),
            RunCommand.Commit(terminal),
            DrillCommand.Create(terminal),
            CompareCommand.Create(terminal),
            DiffCommand.Create(terminal),
            SampleCommand.Create(terminal),
            StudyCommand.Create(terminal),
            ClusterFlags.Worker(terminal),
            DesignCommand.Create(terminal),
            ProfileCommand.Create(terminal),
            AuditCommand.Create(terminal),
            RunCommand.Resume(terminal),
            InfluxFlags.Publish(terminal),
            RunCommand.Report(terminal),
            SnapshotCommands.Dispatch(terminal),
            SnapshotCommands.Flow(terminal),
            FileCommands.Convert(terminal),
            FileCommands.Fetch(terminal),
        };
        Examples.AddTo(root);
        return root;
    }

    public static async Task<int> RunAsync(string[] args, TextWriter output, TextWriter errors, bool interactive = false)
    {
        using var terminal = new Terminal(output, errors, interactive);
        var root = Root(terminal);
        var parsed = root.Parse(args is [] ? ["--help"] : args, Flags.Literal);
        try
        {
            if (Wildcards.Expand(args, parsed) is var expanded && !expanded.SequenceEqual(args))
                parsed = root.Parse(expanded, Flags.Literal);
            if (Mistake(parsed) is { } mistake)
                throw new InputException($"{mistake} See `gridops {Examples.PathOf(parsed.CommandResult.Command)}--help`.");

            return await parsed.InvokeAsync(
                new InvocationConfiguration
                {
                    Output = output,
                    Error = errors,
                    EnableDefaultExceptionHandler = false,
                    ProcessTerminationTimeout = TimeSpan.FromSeconds(10),
                }
            );
        }
        catch (Exception error)
        {
            var (status, message) = error switch
            {
                _ when NativeLibraries.Explain(error) is { } remedy => (ExitCode.NoResult, remedy),
                InputException => (ExitCode.BadInput, error.Message),
                NoScheduleException or DispatchException or DownloadException => (ExitCode.NoResult, error.Message),
                OperationCanceledException => (ExitCode.Interrupted, "Interrupted. What was recorded is kept."),
                OutOfMemoryException => (
                    ExitCode.NoResult,
                    "The memory ran out. Give a smaller case, fewer days or shorter files."
                ),
                IOException or UnauthorizedAccessException => (
                    ExitCode.BadInput,
                    $"{error.Message.TrimEnd('.')}. Check the path, its permissions and the free disk space."
                ),
                _ => (
                    ExitCode.NoResult,
                    Environment.GetEnvironmentVariable("GRIDOPS_TRACE") is null
                        ? $"GridOps has a fault: {error.Message} Set GRIDOPS_TRACE=1 to see where, and please report it."
                        : error.ToString()
                ),
            };
            terminal.Error(message);
            return status;
        }
    }

    private static string? Mistake(ParseResult parsed)
    {
        // The parser takes a mistyped option for the command's argument, and would then blame the word after it.
        var unknown = parsed
            .CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens)
            .FirstOrDefault(token => token.Value.StartsWith("--", StringComparison.Ordinal) && !Path.Exists(token.Value));
        if (unknown is not null && parsed.Action is not Examples)
            return $"There is no option '{unknown.Value}'.";
        return parsed.Action is ParseErrorAction ? Flags.Errors(parsed) : null;
    }
}
