using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Telemetry;

/// <summary>One formulation's runs with fixed and with co-optimized reserves.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record ComparedFormulation(Formulation Formulation, RunSummary Fixed, RunSummary CoOptimized)
{
    public static string FolderOf(Formulation formulation, ReserveMode reserves) =>
        $"{Words.Of(formulation)}-{Words.Of(reserves)}";
}

/// <summary>Table 3 of Nycander et al. 2021, for any case.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class ComparisonReport
{
    /// <summary>A label and a value for each formulation. A row of one cell is a subheading.</summary>
    public static IEnumerable<string[]> Rows(IReadOnlyList<ComparedFormulation> columns)
    {
        IEnumerable<string[]> Part(
            string heading,
            Func<ComparedFormulation, IEnumerable<(string Label, string Value)>> figures,
            params string[] always
        ) =>
            columns
                .SelectMany((column, index) => figures(column).Select(figure => (figure.Label, figure.Value, index)))
                .GroupBy(cell => cell.Label)
                .Select(row =>
                    (string[])
                        [row.Key, .. columns.Select((_, index) => row.FirstOrDefault(cell => cell.index == index).Value ?? "")]
                )
                .Where(row => always.Contains(row[0]) || row.Skip(1).Any(value => value != "0 MWh"))
                .Prepend([heading]);
        return
        [
            .. Part("Day-ahead commitment", column => SummaryLines.DayAhead(column.Fixed)),
            .. Part(
                "Dispatch, fixed reserves",
                column => SummaryLines.RealTime(column.Fixed.RealTime!, all: true),
                "Load shed",
                "Contingency shed",
                "Infeasible reserves"
            ),
            .. Part(
                "Dispatch, co-optimized reserves",
                column => SummaryLines.RealTime(column.CoOptimized.RealTime!, all: true),
                "Load shed",
                "Contingency shed"
            ),
        ];
    }

    /// <summary>Writes report.html and summary.json beside the cells' run folders.</summary>
    public static void Write(string folder, IReadOnlyList<ComparedFormulation> columns, IReadOnlyCollection<string> notes) =>
        ResultFolder.Fill(folder, staging => Write(folder, staging, columns, notes));

    private static void Write(
        string runs,
        string folder,
        IReadOnlyList<ComparedFormulation> columns,
        IReadOnlyCollection<string> notes
    )
    {
        var (exposure, redispatch, cells, horizon) = (
            new List<Trace>(),
            new List<Trace>(),
            new OrderedDictionary<string, RunSummary>(),
            (Horizon?)null
        );
        foreach (var (column, colour) in columns.Zip([Trace.Amber, Trace.Green, Trace.Blue]))
        {
            foreach (
                var (reserves, summary) in new[]
                {
                    (ReserveMode.Fixed, column.Fixed),
                    (ReserveMode.CoOptimized, column.CoOptimized),
                }
            )
            {
                var cell = ComparedFormulation.FolderOf(column.Formulation, reserves);
                using var store = RunStore.Open(Path.Combine(runs, cell));
                var (intervals, group) = (store.Intervals.Skip(1).ToList(), $"{Words.Of(reserves)} reserves");
                exposure.Add(
                    Trace.Of(
                        $"{column.Formulation}",
                        "line",
                        intervals,
                        facts => facts.Point.Total(ShortfallKind.ContingencyShed),
                        colour,
                        group
                    )
                );
                redispatch.Add(Trace.Of($"{column.Formulation}", "line", intervals, facts => facts.RedispatchMw, colour, group));
                (cells[cell], horizon) = (summary, store.System.Horizon);
            }
        }

        var minutes = Enumerable.Range(1, horizon!.Intervals).Select(point => 1.0 * point * Horizon.PointMinutes).ToList();
        var page = new Page(
            $"{columns[0].Fixed.Case}, {columns[0].Fixed.Date}: formulations compared",
            "Each schedule is dispatched every five minutes over the whole day, against the same outages."
        )
            .Table("Evaluation", ["", .. columns.Select(column => $"{column.Formulation}")], Rows(columns), "figures")
            .Charts(
                ChartSet.Of(
                    horizon,
                    [],
                    [
                        new Chart(
                            "Contingency shed",
                            "Load that outages would shed if they came, summed over outages.",
                            "MW",
                            "lines",
                            minutes,
                            exposure
                        ),
                        new Chart(
                            "Redispatch",
                            "The distance between dispatch and schedule, summed over units.",
                            "MW",
                            "lines",
                            minutes,
                            redispatch
                        ),
                    ]
                )
            )
            .List("Runs", cells.Keys, cell => $"{cell}/{RunFolder.Report}")
            .List("Inputs", notes);
        File.WriteAllText(Path.Combine(folder, RunFolder.Report), page.ToString());
        RunSummary.Write(folder, cells);
    }
}
