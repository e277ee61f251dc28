using GridOps.Formats;

namespace GridOps.Telemetry;

/// <summary>One run of an ensemble. <paramref name="Measures"/> follow <see cref="EnsembleReport.Measures"/>, and are empty where it failed.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record EnsembleRun(
    string Setting,
    string Date,
    int Seed,
    string Command,
    IReadOnlyList<double> Measures,
    string Failure
);

/// <summary>A mean, and the 95% confidence interval around it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Estimate(double Mean, double? Low, double? High)
{
    /// <summary>By Student's t, which two values or more allow.</summary>
    public static Estimate Of(IReadOnlyList<double> values)
    {
        var (mean, freedom) = (values.Average(), values.Count - 1.0);
        if (freedom == 0)
            return new(mean, null, null);

        // The first three quantiles are exact, and the Cornish-Fisher series is within 0.1% beyond them.
        var t = freedom switch
        {
            1 => 12.706,
            2 => 4.303,
            3 => 3.182,
            _ => 1.95996 + (2.37227 + (2.8225 + (2.55585 + 1.58953 / freedom) / freedom) / freedom) / freedom,
        };
        var half = t * Math.Sqrt(values.Sum(value => (value - mean) * (value - mean)) / freedom / values.Count);
        return new(mean, mean - half, mean + half);
    }
}

/// <summary>The report, the summary and the table of runs of an ensemble.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class EnsembleReport
{
    public const string Table = "runs.csv";

    private const int Worst = 10,
        Unserved = 1;

    /// <summary>On capacity alone a run has only the first two.</summary>
    public static ImmutableArray<(string Key, string Label, string Unit)> Measures { get; } =
    [
        ("loss_of_load_hours", "Loss of load", "h"),
        ("unserved_mwh", "Unserved energy", "MWh"),
        ("cost", "Cost", "$"),
        ("reserve_shortfall_mwh", "Reserve shortfall", "MWh"),
        ("contingency_shed_mwh", "Contingency shed", "MWh"),
    ];

    public static string[] Columns { get; } = ["For each run", "Mean", "95% interval", "Median", "Highest"];

    /// <summary>A row of one cell names a setting.</summary>
    public static IEnumerable<string[]> Rows(IReadOnlyList<EnsembleRun> runs) =>
        Settings(runs)
            .SelectMany(setting =>
                Values(setting)
                    .Select(measure =>
                    {
                        var (estimate, sorted) = (Estimate.Of(measure.Values), measure.Values.Order().ToList());
                        var interval = estimate is { Low: { } low, High: { } high }
                            ? $"{Text(sorted[0] >= 0 ? Math.Max(0, low) : low)} to {Text(high)}"
                            : "";
                        return new[]
                        {
                            $"{measure.Label}, {measure.Unit}",
                            Text(estimate.Mean),
                            interval,
                            Text((sorted[(sorted.Count - 1) / 2] + sorted[sorted.Count / 2]) / 2),
                            Text(sorted[^1]),
                        };
                    })
                    .Prepend([$"{setting.Key} ({setting.Count()} runs)"])
            );

    public static IEnumerable<string> Failures(IReadOnlyList<EnsembleRun> runs) =>
        runs.Where(run => run.Failure != "")
            .GroupBy(run => run.Failure)
            .Select(failed => $"{failed.Count()} runs failed and are left out, such as `{failed.First().Command}`: {failed.Key}");

    public static void Write(string folder, string title, IReadOnlyList<EnsembleRun> runs, IReadOnlyCollection<string> notes)
    {
        using (var table = new StreamWriter(Path.Combine(folder, Table)))
        {
            table.WriteRow(["setting", "date", "seed", .. Measures.Select(measure => measure.Key), "failure", "command"]);
            foreach (var run in runs)
                table.WriteRow(
                    [
                        run.Setting,
                        run.Date,
                        run.Seed,
                        .. Measures.Select((_, i) => i < run.Measures.Count ? Csv.Round(run.Measures[i]) : (object?)null),
                        run.Failure,
                        run.Command,
                    ]
                );
        }

        var charts = Settings(runs)
            .SelectMany(setting =>
                Values(setting).Select(measure => (Setting: setting.Key, measure.Label, measure.Unit, measure.Values))
            )
            .GroupBy(each => (each.Label, each.Unit))
            .Where(measure => measure.Any(each => each.Values.Exists(value => value != 0)))
            .Select(measure =>
                Chart.Duration(
                    measure.Key.Label,
                    "The share of the runs in which it is at least this high.",
                    measure.Key.Unit,
                    "#% of runs",
                    measure.Select(each => (each.Setting, each.Values.AsEnumerable()))
                )
            );
        var worst = runs.Where(run => run.Failure == "")
            .OrderByDescending(run => (run.Measures[Unserved], run.Measures[^1]))
            .Take(Worst)
            .ToList();
        var columns = Measures
            .Take(worst.FirstOrDefault()?.Measures.Count ?? 0)
            .Select(measure => $"{measure.Label}, {measure.Unit}")
            .Prepend("Replay with");
        var page = new Page(title, $"{runs.Count} runs, each with its own random outages.")
            .Alerts(Failures(runs).Take(Worst))
            .Table("Reliability and cost", Columns, Rows(runs), "figures")
            .Table(
                "The worst runs",
                columns,
                worst.Select(run => (string[])[run.Command, .. run.Measures.Select(Text)]),
                "figures"
            )
            .Charts(new ChartSet([], [], [.. charts]))
            .List("Inputs", notes);
        File.WriteAllText(Path.Combine(folder, RunFolder.Report), page.ToString());
        RunSummary.Write(
            folder,
            new
            {
                Runs = runs.Count,
                Failed = runs.Count(run => run.Failure != ""),
                Settings = Settings(runs)
                    .ToDictionary(
                        setting => setting.Key,
                        setting => Values(setting).ToDictionary(measure => measure.Key, measure => Estimate.Of(measure.Values))
                    ),
            }
        );
    }

    private static IEnumerable<IGrouping<string, EnsembleRun>> Settings(IReadOnlyList<EnsembleRun> runs) =>
        runs.Where(run => run.Failure == "").GroupBy(run => run.Setting);

    private static IEnumerable<(string Key, string Label, string Unit, List<double> Values)> Values(
        IEnumerable<EnsembleRun> runs
    ) =>
        Measures
            .Take(runs.First().Measures.Count)
            .Select((measure, i) => (measure.Key, measure.Label, measure.Unit, runs.Select(run => run.Measures[i]).ToList()));

    private static string Text(double value) =>
        Math.Abs(value) is > 0.0005 and < 100 ? $"{value:N3}" : $"{Math.Round(value) + 0.0:N0}";
}
