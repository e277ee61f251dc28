using System.CommandLine;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace GridOps.Cli;

/// <summary>The log of --verbose. It goes to standard error through the terminal, which keeps it clear of the live line.</summary>
internal sealed class TerminalLog(Terminal terminal) : ILogger
{
    private const string Name = "--verbose";

    public static Option<bool> Flag() => new(Name) { Description = "Log each stage, solve and restart to standard error" };

    /// <summary>The log of a command that has the <see cref="Flag"/>.</summary>
    public static ILogger For(ParseResult parsed, Terminal terminal) =>
        parsed.GetValue<bool>(Name) ? new TerminalLog(terminal) : NullLogger.Instance;

    public bool IsEnabled(LogLevel logLevel) => logLevel != LogLevel.None;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void Log<TState>(
        LogLevel logLevel,
        EventId eventId,
        TState state,
        Exception? exception,
        Func<TState, Exception?, string> formatter
    )
    {
        var cause = exception is null ? "" : $": {exception.GetType().Name}: {exception.Message}";
        terminal.Progress($"[{logLevel.ToString().ToLowerInvariant()}] {formatter(state, exception)}{cause}");
    }
}
