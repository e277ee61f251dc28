using System.Text;
using System.Text.Json;
using GridOps.Formats;
using GridOps.Grid;

namespace GridOps.Telemetry;

/// <summary>
/// Finds GridOps's own files in a folder that has no list of them, as release 0.1 left it. A run's tables are set against its
/// database. Any other file counts as changed if it is younger than those that were written with it.
/// </summary>
internal static class UnlistedResults
{
    private static readonly TimeSpan WrittenTogether = TimeSpan.FromSeconds(2);

    // Summaries and pages come after the tables, and may take long to work out.
    private static readonly TimeSpan WrittenLast = TimeSpan.FromMinutes(2);

    public static WrittenFiles In(string folder)
    {
        var written = new WrittenFiles(folder);
        var isRun = IsDatabase(Path.Combine(folder, RunStore.FileName));
        var isStudy = IsDatabase(Path.Combine(folder, StudyStore.FileName));
        foreach (var name in isRun ? ResultNames.RunDatabase : [])
            written.AddDatabase(name);
        foreach (var name in isStudy ? ResultNames.StudyDatabase : [])
            written.AddDatabase(name);

        using var summary = ReadSummary(folder);
        var files = NamesIn(folder, summary, isRun, isStudy)
            .Where(name => !written.Lists(name) && !ResultNames.HoldsRunOfItsOwn(name))
            .SelectMany(name => FilesAt(folder, name))
            .ToList();
        var verdicts = isRun && files.Count > 0 ? CompareWithDatabase(folder, summary, files) : [];
        foreach (var together in files.GroupBy(Path.GetDirectoryName))
        {
            var times = together.ToDictionary(path => path, path => File.GetLastWriteTimeUtc(Path.Combine(folder, path)));
            var median = times.Values.Order().ElementAt((times.Count - 1) / 2);
            foreach (var (path, time) in times)
            {
                var leeway =
                    Path.GetExtension(path) is ".json" or ".html" || path == DebriefReport.Actions
                        ? WrittenLast
                        : WrittenTogether;
                if (verdicts.GetValueOrDefault(path, time - median <= leeway))
                    written.Add(path);
                else
                    written.AddChanged(path);
            }
        }

        return written;
    }

    /// <summary>What the command that filled the folder writes.</summary>
    private static IEnumerable<string> NamesIn(string folder, JsonDocument? summary, bool isRun, bool isStudy)
    {
        string[] keys = summary is null ? [] : [.. summary.RootElement.EnumerateObject().Select(entry => entry.Name)];
        bool HasRun(string name) => IsDatabase(Path.Combine(folder, name, RunStore.FileName));
        if (isRun && keys.Contains("drill"))
            return ResultNames.Drill;
        if (isRun && keys.Contains("day_ahead"))
            return keys.Contains("real_time") ? ResultNames.Run : ResultNames.Commitment;
        if (isStudy && Directory.Exists(Path.Combine(folder, RunFolder.Windows)))
            return ResultNames.Year;
        if (isStudy && summary is not null)
            return keys.Contains("runs") ? ResultNames.Ensemble : ResultNames.Year;
        if (HasRun(ResultNames.Robust))
            return ResultNames.Sample;
        if (ResultNames.ComparedRuns.All(HasRun))
            return ResultNames.Comparison;
        return keys switch
        {
            ["site", "design"] => ResultNames.Design,
            ["site", "sweep"] => ResultNames.DesignSweep,
            ["total_cost" or "losses_mw"] => ResultNames.OnePeriod,
            _ => ConvertedCase(folder),
        };
    }

    private static IEnumerable<string> FilesAt(string folder, string name) =>
        File.Exists(Path.Combine(folder, name))
            ? [name]
            : WrittenFiles.FilesBelow(folder, name).Where(path => ResultNames.AnyFile.Contains(Path.GetFileName(path)));

    /// <summary>The tables of a case, if all have the very form in which <c>convert</c> writes them.</summary>
    private static IEnumerable<string> ConvertedCase(string folder)
    {
        if (!File.Exists(Path.Combine(folder, CaseFolder.Settings)))
            return [];
        try
        {
            var files = CaseFolder.ToFiles(CaseFolder.Read(folder));
            bool IsAsWritten(KeyValuePair<string, string> file)
            {
                var path = Path.Combine(folder, file.Key);
                if (!File.Exists(path))
                    return false;

                // A load is stored as a share of its peak, so its last digits may not survive being read.
                var text = File.ReadAllText(path);
                return file.Key == CaseFolder.Load ? text.Split('\n')[0] == file.Value.Split('\n')[0] : text == file.Value;
            }

            return files.All(IsAsWritten) ? files.Keys : [];
        }
        catch (InputException)
        {
            return [];
        }
    }

    /// <summary>For each file that the database can vouch for, whether it is unchanged.</summary>
    private static Dictionary<string, bool> CompareWithDatabase(string folder, JsonDocument? summary, List<string> files)
    {
        var again = Directory.CreateTempSubdirectory("gridops");
        try
        {
            using var store = RunStore.Open(folder);
            CaseFolder.Write(store.CaseFiles, Path.Combine(again.FullName, ResultNames.CaseCopy));

            // Tables that were made at another stage of the run differ without having been changed.
            if (store.Schedule is { } schedule && IntervalsOf(summary) == Math.Max(0, store.LastPoint))
                RunFolder.WriteTables(store, schedule, again.FullName);
            var verdicts = new Dictionary<string, bool>();
            foreach (var path in files.Where(path => Path.GetExtension(path) != ".json"))
            {
                var fresh = Path.Combine(again.FullName, path);
                if (File.Exists(fresh))
                    verdicts[path] = HoldsTheSame(Path.Combine(folder, path), fresh);
                else if (path.StartsWith($"{ResultNames.CaseCopy}/", StringComparison.Ordinal))
                    verdicts[path] = false;
            }

            return verdicts;
        }
        catch (InputException)
        {
            return [];
        }
        finally
        {
            again.Delete(recursive: true);
        }
    }

    private static int IntervalsOf(JsonDocument? summary) =>
        summary is not null
        && summary.RootElement.TryGetProperty("real_time", out var stage)
        && stage.ValueKind == JsonValueKind.Object
        && stage.TryGetProperty("intervals", out var intervals)
        && int.TryParse(intervals.GetRawText(), out var count)
            ? count
            : 0;

    /// <summary>A later release may have added columns on the right.</summary>
    private static bool HoldsTheSame(string stored, string fresh)
    {
        using var storedLines = File.OpenText(stored);
        using var freshLines = File.OpenText(fresh);
        while (freshLines.ReadLine() is { } line)
        {
            if (storedLines.ReadLine() is not { } own || !$"{line},".StartsWith($"{own},", StringComparison.Ordinal))
                return false;
        }

        return storedLines.EndOfStream;
    }

    private static JsonDocument? ReadSummary(string folder)
    {
        const int LargestSummary = 16 << 20;
        var file = new FileInfo(Path.Combine(folder, RunSummary.FileName));
        if (!file.Exists || file.Length > LargestSummary)
            return null;
        try
        {
            var summary = JsonDocument.Parse(File.ReadAllText(file.FullName));
            return summary.RootElement.ValueKind == JsonValueKind.Object ? summary : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>Whether it has GridOps's tables, perhaps only in its journal, or was stopped before it had any.</summary>
    private static bool IsDatabase(string path)
    {
        const int OnePage = 4096;
        static string Start(string file)
        {
            if (!File.Exists(file))
                return "";
            using var stream = new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            var bytes = new byte[16 * OnePage];
            return Encoding.Latin1.GetString(bytes, 0, stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false));
        }

        if (!File.Exists(path))
            return false;
        var start = Start(path);
        var isBlank = start == "" || (start.Length == OnePage && start.StartsWith("SQLite format", StringComparison.Ordinal));
        return isBlank || (start + Start($"{path}-wal")).Contains("CREATE TABLE inputs (id INTEGER PRIMARY KEY, payload BLOB");
    }
}
