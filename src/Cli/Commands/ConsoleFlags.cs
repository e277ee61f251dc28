using System.CommandLine;
using GridOps.Web;

namespace GridOps.Cli;

/// <summary>Where a console listens.</summary>
internal sealed class ConsoleFlags
{
    private readonly Option<string> _host = new("--host")
    {
        Description = "Where the console listens; 0.0.0.0 opens it to the network [default: 127.0.0.1]",
        HelpName = "ADDRESS",
    };
    private readonly Option<int?> _port = Flags.Whole("--port", "Its port [default: any free one]", 0, 65535);
    private readonly Option<bool> _opens = new("--console")
    {
        Description = "With --speed: watch the run in a browser, and trip things there",
    };

    /// <param name="forRuns">Whether the command runs days, which have a console only when asked.</param>
    public ConsoleFlags(Command command, bool forRuns)
    {
        if (forRuns)
            command.Add(_opens);
        command.With(_host, _port);
    }

    public ConsoleOptions Read(ParseResult parsed, double? speed)
    {
        var usual = new ConsoleOptions { Speed = speed };
        return usual with { Host = parsed.GetValue(_host) ?? usual.Host, Port = parsed.GetValue(_port) ?? usual.Port };
    }

    /// <summary>Null without --console.</summary>
    /// <exception cref="Grid.InputException">The run could take no events.</exception>
    public ConsoleOptions? ReadForRun(ParseResult parsed, double? speed, Operations.RunSettings settings)
    {
        if (!parsed.GetValue(_opens))
            return null;
        if (speed is null)
            throw new Grid.InputException("--console needs a paced run. Add --speed, such as --speed 60.");
        if (settings.Scope != Operations.RunScope.Rolling)
            throw new Grid.InputException(
                "--console needs a run that is dispatched interval by interval. Leave out --lookahead day."
            );
        return Read(parsed, speed);
    }
}
