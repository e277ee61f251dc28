using System.Text.Json.Nodes;
using GridOps.Audit;
using NodaTime;

namespace GridOps.Benchmarks;

/// <summary>Replays the recorded days, and sets their errors beside those of "same as yesterday".</summary>
/// <param name="jobs">How many days are replayed at once.</param>
/// <param name="keep">A folder for the runs, which are otherwise deleted.</param>
internal sealed class Backcasts(CaliforniaDays days, int jobs, string? keep)
{
    private static readonly string[] Headings = ["Gas", "Imports", "Large hydro", "Batteries", "Day-ahead price"];

    public void Print()
    {
        Console.WriteLine("Mean absolute error of hourly values, in MW and $/MWh: the replay's / yesterday's.\n");
        Header("Day", "Shed, MWh", "Time", "Audit");
        var scored = days.Recorded()
            .AsParallel()
            .AsOrdered()
            .WithDegreeOfParallelism(jobs)
            .Select(day => Score(day.Date, day.Yesterday))
            .ToList();
        var done = scored.OfType<DayScore>().ToList();
        if (done.Count == 0)
            throw new FileNotFoundException("No day was replayed. Choose recorded months with --in; see docs/replay.md.");

        Console.WriteLine();
        Header("Days");
        foreach (var month in done.GroupBy(day => $"{day.Date:yyyy-MM}"))
            Row([$"{month.Key} ({month.Count()})", .. Yardstick.Names.Select(name => Ratio(month, name))]);
        Row([$"All ({done.Count})", .. Yardstick.Names.Select(name => Ratio(done, name))]);
        Row([
            "Bias",
            .. Yardstick.Names.Select(name =>
                Shown(With(done, name).Select(day => (double?)day.Errors[name].Bias).Average(), name)
            ),
        ]);
        Row(["Worst day", .. Yardstick.Names.Select(name => Worst(done, name))]);
        Console.WriteLine(
            $"\n{scored.Count - done.Count} replays failed, {done.Count(day => !day.Passed)} failed the audit, "
                + $"and {done.Count(day => day.ShedMwh > 0)} shed load."
        );
    }

    private static void Header(string first, params string[] last)
    {
        string[] columns = [first, .. Headings, .. last];
        Row(columns);
        Row(columns.Select(_ => "---"));
    }

    private static void Row(IEnumerable<string> cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    private static string Shown(double? value, string name) => name == Yardstick.Price ? $"{value:0.0}" : $"{value:N0}";

    private static List<DayScore> With(IEnumerable<DayScore> days, string name) =>
        [.. days.Where(day => day.Errors.ContainsKey(name))];

    private static string Ratio(IEnumerable<DayScore> days, string name)
    {
        if (With(days, name) is not { Count: > 0 } known)
            return "";
        var replay = known.Average(day => day.Errors[name].Mae);
        var yesterday = known.Average(day => day.Errors[name].Yesterday);
        return $"{Shown(replay, name)} / {Shown(yesterday, name)} = {replay / yesterday:0.00}";
    }

    private static string Worst(List<DayScore> days, string name) =>
        With(days, name).MaxBy(day => day.Errors[name].Mae) is { } worst
            ? $"{Shown(worst.Errors[name].Mae, name)} on {worst.Date:yyyy-MM-dd}"
            : "";

    /// <summary>Null where the replay failed.</summary>
    private DayScore? Score(LocalDate date, Dictionary<string, double> yesterday)
    {
        var parent = keep ?? Directory.CreateTempSubdirectory("gridops").FullName;
        var folder = Path.Combine(parent, $"{date:yyyy-MM-dd}");
        try
        {
            var run = Measured.Process([.. days.Arguments(date), "--out", folder, "--force"]);
            var summary = JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "summary.json")))!;
            var errors = yesterday.ToDictionary(
                entry => entry.Key,
                entry => new Error(
                    (double)summary["backcast"]![entry.Key]!["mae"]!,
                    (double)summary["backcast"]![entry.Key]!["bias"]!,
                    entry.Value
                )
            );
            var score = new DayScore(date, errors, (double)summary["real_time"]!["load_shed_mwh"]!, Auditor.Check(folder).Passed);
            var cells = Yardstick.Names.Select(name => Ratio([score], name).Split(" = ")[0]);
            Row([
                $"{date:yyyy-MM-dd}",
                .. cells,
                $"{score.ShedMwh:N0}",
                $"{run.Seconds:0} s",
                score.Passed ? "passed" : "FAILED",
            ]);
            return score;
        }
        catch (InvalidOperationException failure)
        {
            Console.Error.WriteLine(failure.Message);
            return null;
        }
        finally
        {
            if (keep is null)
                Directory.Delete(parent, recursive: true);
        }
    }

    private sealed record Error(double Mae, double Bias, double Yesterday);

    private sealed record DayScore(LocalDate Date, Dictionary<string, Error> Errors, double ShedMwh, bool Passed);
}
