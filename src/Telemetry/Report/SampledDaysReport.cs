using GridOps.Formats;
using GridOps.Grid;
using GridOps.Market;
using static GridOps.Formats.Csv;

namespace GridOps.Telemetry;

/// <summary>One day, operated under the deterministic and under the robust schedule.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record ReplayedDay(string Name, bool IsSampled, RealTimeSummary Deterministic, RealTimeSummary Robust);

/// <summary>The two schedules side by side, over the forecast, the worst case and sampled days.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class SampledDaysReport
{
    public const string Table = "days.csv";

    private static readonly (string Label, string Column, Func<RealTimeSummary, double> Value)[] Measures =
    [
        ("Cost, $", "cost", day => day.TotalCost),
        ("Load shed, MWh", "load_shed_mwh", day => day.LoadShedMwh),
        ("Contingency shed, MWh", "contingency_shed_mwh", day => day.ContingencyShedMwh),
        ("Over-generation, MWh", "overgeneration_mwh", day => day.OvergenerationMwh),
    ];

    /// <summary>A label, and a value for each schedule. A row of one cell is a subheading.</summary>
    public static IEnumerable<string[]> Rows(IReadOnlyList<ReplayedDay> days) =>
        days.GroupBy(day => day.IsSampled ? $"Mean of {days.Count(each => each.IsSampled)} sampled days" : day.Name)
            .SelectMany(part =>
                Measures
                    .Select(measure =>
                        new[]
                        {
                            measure.Label,
                            Text(part.Average(day => measure.Value(day.Deterministic))),
                            Text(part.Average(day => measure.Value(day.Robust))),
                        }
                    )
                    .Prepend([part.Key])
            );

    public static void Write(
        string folder,
        Case source,
        CommitmentOptions options,
        IReadOnlyList<ReplayedDay> days,
        IReadOnlyCollection<string> notes
    )
    {
        using var table = new StreamWriter(Path.Combine(folder, Table));
        table.WriteRow(["day", "schedule", .. Measures.Select(measure => measure.Column)]);
        foreach (var day in days)
        {
            foreach (var (name, summary) in new[] { ("deterministic", day.Deterministic), ("robust", day.Robust) })
                table.WriteRow([day.Name, name, .. Measures.Select(measure => (object)Round(measure.Value(summary)))]);
        }

        var page = new Page(
            $"{source.Name}, {source.Horizon.Date:yyyy-MM-dd}: robust against deterministic",
            $"Load budget {options.LoadBudget}, wind budget {options.WindBudget}. Each day is dispatched every five minutes under each schedule, with no recommitment. Costs leave out lost load."
        )
            .Table("Summary", ["", "Deterministic", "Robust"], Rows(days), "figures")
            .Table(
                "Each day: deterministic / robust",
                ["Day", .. Measures.Select(measure => measure.Label)],
                days.Select(day =>
                    (string[])
                        [
                            day.Name,
                            .. Measures.Select(measure =>
                                $"{Text(measure.Value(day.Deterministic))} / {Text(measure.Value(day.Robust))}"
                            ),
                        ]
                ),
                "figures"
            )
            .List("Schedules", ["deterministic", "robust"], run => $"{run}/{RunFolder.Report}")
            .List(
                "Inputs",
                [
                    .. notes,
                    $"The sampled days are synthetic, drawn with seed {options.Seed}. Load and wind err either way, within the budgets.",
                ]
            );
        File.WriteAllText(Path.Combine(folder, RunFolder.Report), page.ToString());
    }

    private static string Text(double value) => value is > 0.005 and < 100 ? $"{value:N2}" : $"{Math.Round(value) + 0.0:N0}";
}
