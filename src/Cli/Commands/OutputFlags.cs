using System.CommandLine;
using GridOps.Grid;
using GridOps.Telemetry;

namespace GridOps.Cli;

/// <summary>Where results go.</summary>
internal sealed class OutputFlags
{
    private readonly Option<string> _out = new("--out")
    {
        Description = "The folder for the results [default: a new one under runs/]",
        HelpName = "DIR",
    };
    private readonly Option<bool> _force = new("--force") { Description = "Replace the unchanged results in an existing folder" };

    public OutputFlags(Command command, bool required = false)
    {
        if (required)
            (_out.Required, _out.Description) = (true, "The folder to write");
        command.With(_out, _force);
    }

    public bool Force(ParseResult parsed) => parsed.GetValue(_force);

    /// <summary>An empty folder for a class.</summary>
    public string ClassFolder(ParseResult parsed, string drill)
    {
        if (parsed.GetValue(_out) is { } asked)
            ClassStore.RefuseIfUsed(asked);
        return Folder(parsed, drill, "class", [], []);
    }

    /// <summary>The folder that was asked for, if it may be used, or a new one named for the case.</summary>
    /// <param name="names">What the command writes: one of <see cref="ResultNames"/>.</param>
    /// <param name="inputs">The files and folders that it reads.</param>
    public string Folder(
        ParseResult parsed,
        string caseName,
        string suffix,
        IReadOnlyList<string> names,
        IEnumerable<string> inputs
    )
    {
        if (parsed.GetValue(_out) is { } asked)
        {
            if (string.IsNullOrWhiteSpace(asked))
                throw new InputException("--out is empty. Name a folder.");
            ResultFolder.Check(asked, Force(parsed), names, inputs);
            return asked;
        }

        var stem = Path.Combine(
            "runs",
            $"{Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(caseName))).Split('.')[0]}-{suffix}"
        );
        return Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(number => number == 1 ? stem : $"{stem}-{number}")
            .First(folder => !Path.Exists(folder));
    }
}
