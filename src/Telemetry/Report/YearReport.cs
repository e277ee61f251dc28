using GridOps.Formats;
using GridOps.Grid;

namespace GridOps.Telemetry;

/// <summary>The report, the summary and the table of weeks of a year study.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class YearReport
{
    public const string Weeks = "weeks.csv";

    private static readonly (string Title, string Unit, string Column, Func<YearPeriod, double> Value)[] Weekly =
    [
        ("Operating cost", "$", "cost", p => p.Cost),
        ("CO2", "t", "co2_t", p => p.Co2),
        ("Wind and sun used", "MWh", "renewables_mwh", p => p.Solar + p.Wind),
        ("Wind and sun curtailed", "MWh", "curtailed_mwh", p => p.SolarCurtailed + p.WindCurtailed),
        ("Load shed", "MWh", "load_shed_mwh", p => p.Shed),
    ];

    /// <summary>A label, and a value for each case.</summary>
    public static IEnumerable<string[]> Rows(IReadOnlyList<YearResult> results) =>
        results
            .SelectMany(result => result.Figures)
            .GroupBy(figure => figure.Label)
            .Select(row =>
                (string[])
                    [
                        row.Key,
                        .. row.Select(figure =>
                            row.Key.EndsWith('%') ? $"{figure.Value:0.00}" : $"{Math.Round(figure.Value) + 0.0:N0}"
                        ),
                    ]
            );

    public static void Write(
        string folder,
        Case source,
        string method,
        IReadOnlyList<YearResult> results,
        IReadOnlyList<string> notes
    )
    {
        var horizon = source.Horizon;
        List<double> ByWeek(YearResult result, Func<YearPeriod, double> value) =>
            [.. result.Periods.Chunk(horizon.PeriodsIn(168)).Select(week => horizon.PeriodHours * week.Sum(value))];
        using (var table = new StreamWriter(Path.Combine(folder, Weeks)))
        {
            table.WriteRow(["case", "week", .. Weekly.Select(measure => measure.Column)]);
            foreach (var result in results)
            {
                var columns = Weekly.Select(measure => ByWeek(result, measure.Value)).ToList();
                for (var week = 0; week < columns[0].Count; week++)
                    table.WriteRow([result.Name, week + 1, .. columns.Select(column => (object)Csv.Round(column[week]))]);
            }
        }

        List<double> weeks = [.. ByWeek(results[0], _ => 0).Select((_, week) => week + 1.0)];
        var weekly = Weekly.Select(measure => new Chart(
            $"{measure.Title} in each week",
            "The last week may be a part of one.",
            measure.Unit,
            "lines",
            weeks,
            [.. results.Select(result => Trace.Of(result.Name, "line", ByWeek(result, measure.Value), value => value))]
        )
        {
            Axis = "Week #",
        });
        Chart Duration(string title, Func<YearPeriod, double> mw) =>
            Chart.Duration(
                title,
                "The share of the time for which it is at least this high.",
                "MW",
                "#% of the time",
                results.Select(result => (result.Name, result.Periods.Select(mw)))
            );
        var page = new Page($"{source.Name}: {horizon.Days} days from {horizon.Date:yyyy-MM-dd}", method)
            .Table("The cases", ["", .. results.Select(result => result.Name)], Rows(results), "figures")
            .Charts(
                new ChartSet(
                    [],
                    [],
                    [
                        .. weekly.Where(_ => weeks.Count > 1),
                        Duration("Duration of the other units' output", p => p.Thermal),
                        Duration("Duration of curtailment", p => p.SolarCurtailed + p.WindCurtailed),
                    ]
                )
            )
            .List("Inputs", notes)
            .List("Assumed", source.Assumptions);
        File.WriteAllText(Path.Combine(folder, RunFolder.Report), page.ToString());
        RunSummary.Write(
            folder,
            results.ToDictionary(
                result => result.Name,
                result => result.Figures.ToDictionary(figure => figure.Key, figure => figure.Value)
            )
        );
    }
}
