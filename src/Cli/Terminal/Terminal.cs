using System.Diagnostics;
using Spectre.Console;

namespace GridOps.Cli;

/// <summary>Results go to standard output; progress and warnings to standard error, with one live line on a terminal.</summary>
internal sealed class Terminal(TextWriter output, TextWriter errors, bool interactive) : IDisposable
{
    private readonly Lock _lock = new();
    private readonly Stopwatch _sinceStatus = Stopwatch.StartNew();
    private int _statusLength;

    public TextWriter Output => output;

    /// <summary>Everything that was noted or warned of, for the report.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>A word of a command that is shown to be pasted into a shell.</summary>
    public static string Quoted(string word)
    {
        if (word != "" && word.All(c => char.IsLetterOrDigit(c) || "/._-:@+".Contains(c)))
            return word;
        return OperatingSystem.IsWindows() ? $"\"{word}\"" : $"'{word.Replace("'", "'\\''")}'";
    }

    public void Result(string line) => Write(output, line);

    public void Progress(string line) => Write(errors, line);

    public void Note(string line)
    {
        Notes.Add(line);
        Progress(line);
    }

    public void Warn(string line)
    {
        if (!Notes.Contains($"Warning: {line}"))
            Note($"Warning: {line}");
    }

    public void Error(string line) => Progress($"Error: {line}");

    /// <summary>A line that the next replaces. A log gets one every few seconds.</summary>
    public void Status(Func<string> describe)
    {
        lock (_lock)
        {
            if (_sinceStatus.Elapsed.TotalSeconds < (interactive ? 0.1 : 5))
                return;
            _sinceStatus.Restart();
            var line = describe();
            errors.Write(interactive ? $"\r{line.PadRight(_statusLength)}" : line + errors.NewLine);
            _statusLength = interactive ? line.Length : 0;
        }
    }

    /// <summary>The first column is labels, and the rest figures. A row of one cell is a subheading.</summary>
    public void Table(IReadOnlyList<string> header, IEnumerable<IReadOnlyList<string>> rows)
    {
        var grid = new Spectre.Console.Grid().AddColumn(new GridColumn().NoWrap());
        foreach (var _ in header.Skip(1))
            grid.AddColumn(new GridColumn().RightAligned().NoWrap().PadLeft(2));
        foreach (var (index, row) in rows.Prepend(header).Index())
            grid.AddRow(
                [.. row.Select((cell, column) => new Text(column == 0 && index > 0 && row.Count > 1 ? "  " + cell : cell))]
            );
        using var text = new StringWriter();
        var console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Ansi = AnsiSupport.No,
                Out = new AnsiConsoleOutput(text),
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            }
        );
        console.Profile.Width = 400;
        console.Write(grid);
        foreach (var line in text.ToString().TrimEnd().Split('\n'))
            Result(line.TrimEnd());
    }

    public void Dispose() => Write(errors, null);

    private void Write(TextWriter writer, string? line)
    {
        lock (_lock)
        {
            if (_statusLength > 0)
                errors.Write($"\r{new string(' ', _statusLength)}\r");
            _statusLength = 0;

            // Names come from users' files, and must not steer the terminal.
            if (line is not null)
                writer.WriteLine(string.Concat(line.Select(c => char.IsControl(c) && c != '\n' ? ' ' : c)));
        }
    }
}
