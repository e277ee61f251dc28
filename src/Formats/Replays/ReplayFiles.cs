using GridOps.Grid;
using NodaTime;

namespace GridOps.Formats;

/// <summary>Finds the recordings of some days among files and folders. A folder may hold anything else too.</summary>
internal sealed class ReplayFiles(IReadOnlyList<LocalDate> days, Action<string> warn)
{
    // A day of five-minute rows, with a title and a clock change.
    private const int MostLinesOfADay = 400;

    private static readonly string[] TableExtensions = [.. Workbook.Extensions, ".csv", ".tsv", ".txt", ".gz", ".zip"];

    // What GridOps wrote has simulated load and fuels, which must not pass for a record.
    private static readonly string[] MarksOfResults = ["run.db", "summary.json", CaseFolder.Settings];

    private readonly List<ReplayFile> _found = [];

    /// <summary>Where they were looked for.</summary>
    public List<string> Paths { get; } = [];

    /// <summary>Those that were named come first.</summary>
    public IReadOnlyList<ReplayFile> Found => _found;

    /// <exception cref="InputException">A path does not exist, or a file that is named is no recording.</exception>
    public void Add(IReadOnlyList<string> paths)
    {
        Paths.AddRange(paths);
        foreach (var path in paths.Where(path => !Directory.Exists(path)))
            AddNamed(SourceFile.Read(path));
        foreach (var path in paths.Where(Directory.Exists).SelectMany(TablesUnder))
            AddIfUseful(path);
    }

    public void AddNamed(SourceFile file)
    {
        var lines = DatedLines.Around(file, days[0], days[^1]);
        if (lines.IsAllFar)
            return;
        var read = ReplayFile.Read(lines.Near, days[0], isNamed: true, warn);
        if (read.ByRole.Count == 0)
        {
            var names = Imports.Listed([.. read.All.Select(series => TableRow.Excerpt(series.Name))]);
            throw file.Error($"none of its series is the system's demand or one of its fuels: {names}. Leave it out of --data.");
        }

        _found.Add(read);
    }

    private static IEnumerable<string> TablesUnder(string folder)
    {
        var visible = new EnumerationOptions { AttributesToSkip = FileAttributes.Hidden | FileAttributes.System };
        var tables = Directory
            .EnumerateFiles(folder, "*", visible)
            .Where(path => TableExtensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase));
        var inner = Directory
            .EnumerateDirectories(folder, "*", visible)
            .Where(path => new DirectoryInfo(path).LinkTarget is null)
            .Where(path => !MarksOfResults.Any(mark => File.Exists(Path.Combine(path, mark))));
        return tables.Order(StringComparer.Ordinal).Concat(inner.Order(StringComparer.Ordinal).SelectMany(TablesUnder));
    }

    private void AddIfUseful(string path)
    {
        var dateInName = Stamp.Find(Path.GetFileName(path));
        var isNamedForTheDays = dateInName is { } date && days.Contains(date);
        var mayHoldTheDays = isNamedForTheDays;
        try
        {
            var file = SourceFile.Read(path);
            var lines = DatedLines.Around(file, days[0], days[^1]);
            var isOfAnotherDay = dateInName is not null && !lines.HasDates && file.Text.Count('\n') <= MostLinesOfADay;
            if (lines.IsAllFar || (isOfAnotherDay && !isNamedForTheDays))
                return;
            var roles = RolesNamedIn(lines.Near);
            if (!isNamedForTheDays && roles.Count == 0)
                return;
            mayHoldTheDays |=
                roles.Contains(SeriesRoles.Demand)
                || roles.IsSupersetOf([CaisoFuels.NaturalGas, CaisoFuels.Solar, CaisoFuels.Wind]);
            _found.Add(ReplayFile.Read(lines.Near, days[0], isNamed: false, warn));
        }
        catch (InputException error) when (mayHoldTheDays)
        {
            warn($"{error.Message} The file is left out.");
        }
        catch (InputException)
        {
            // It is some other table, or the failed download of another day.
        }
    }

    /// <summary>A look at the first rows, which spares reading a table of plants or prices as a recording.</summary>
    private static HashSet<string> RolesNamedIn(SourceFile file)
    {
        const int Looked = 40_000;
        var cells = file.Text[..Math.Min(Looked, file.Text.Length)].Split([',', ';', '\t', '|', '\n', '\r']);
        return [.. cells.Where(cell => cell.Any(char.IsLetter)).Distinct().Select(SeriesRoles.Of).OfType<string>()];
    }
}
