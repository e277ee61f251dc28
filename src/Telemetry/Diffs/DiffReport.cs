using GridOps.Market;

namespace GridOps.Telemetry;

/// <summary>A <see cref="RunDiff"/> in sentences and tables, for the terminal and as a page.</summary>
internal sealed class DiffReport(RunDiff diff)
{
    public const string FuelsTitle = "Output by fuel";
    public const string AccountsTitle = "Accounts: a unit's profit, and what others receive";

    private const string FiguresTitle = "Totals";
    private const string OutputTitle = "Change of output by fuel";
    private const string PricesTitle = "Load-weighted LMP";
    private const string ShedTitle = "Load shed";
    private const int MostPoints = 7 * 288;
    private const int MostMarkers = 200;

    public static string[] Columns { get; } = ["", "First", "Second", "Difference"];

    public static string[] Row(Difference figure)
    {
        string Text(double value) =>
            figure.Unit switch
            {
                "$" => SummaryLines.Dollars(value),
                "$/MWh" => RunFindings.Price(value),
                _ => $"{Math.Round(value, Math.Abs(value) < 100 ? 2 : 0) + 0.0:#,0.##} {figure.Unit}".TrimEnd(),
            };
        var change = (figure.Change > 0 ? "+" : "") + Text(figure.Change);
        return [figure.Name, Text(figure.First), Text(figure.Second), figure.Differs ? change : ""];
    }

    public List<Finding> Findings() =>
        diff.IsSame ? [new Finding("Nothing differs between the two runs.", null), .. Caveats()] : [.. Changes(), .. Caveats()];

    public void Write(string folder)
    {
        RunSummary.Write(folder, diff.Summary);
        var page = new Page("Two runs compared", $"First: {diff.First.Store.Folder}. Second: {diff.Second.Store.Folder}.")
            .Findings(Findings())
            .Table(FiguresTitle, Columns, diff.Figures.Select(Row), "figures")
            .Table(FuelsTitle, Columns, diff.Fuels.Select(Row), "figures")
            .Charts(Charts());
        if (diff.Accounts.Count > 0)
            page.Table(AccountsTitle, Columns, diff.Accounts.Select(Row), "figures timeline");
        File.WriteAllText(Path.Combine(folder, RunFolder.Report), page.ToString());
    }

    private static string MoreOrLess(double change) => change > 0 ? "more" : "less";

    private IEnumerable<Finding> Changes()
    {
        var cost = diff.Second.Cost - diff.First.Cost;
        var stage = diff.IsRealTime ? "to operate, without penalties" : "as scheduled";
        var share = diff.First.Cost > 0 ? $" ({100 * cost / diff.First.Cost:+0.00;-0.00}%)" : "";
        yield return new Finding(
            Math.Abs(cost) < 0.5
                ? $"They cost the same {stage}."
                : $"The second cost {SummaryLines.Dollars(Math.Abs(cost))} {MoreOrLess(cost)}{share} {stage}.",
            FiguresTitle
        );
        var shed = diff.Second.Tallies.Shed.Sum - diff.First.Tallies.Shed.Sum;
        if (Math.Abs(shed) > Tally.NoticeableMw)
            yield return new Finding(
                $"It shed {Math.Abs(shed):#,0.##} MWh {MoreOrLess(shed)} load, which that cost leaves out.",
                ShedTitle,
                shed > 0
            );
        if (diff.Parting is var (at, what))
            yield return new Finding($"They first part at {at.Clock(diff.Horizon)}: {what}.", OutputTitle);
        var (before, after) = (diff.First.Tallies.MeanPrice, diff.Second.Tallies.MeanPrice);
        if (Math.Abs(after - before) > RunTallies.Cent)
            yield return new Finding(
                $"The mean LMP went from {RunFindings.Price(before)} to {RunFindings.Price(after)}.",
                PricesTitle
            );
        var moved = diff
            .Accounts.Where(account => Math.Abs(account.Change) >= 1)
            .OrderByDescending(account => account.Change)
            .ToList();
        var ends = moved.Take(1).Concat(moved.TakeLast(1)).Distinct();
        var said = ends.Select(each =>
            $"{each.Name} is {SummaryLines.Dollars(Math.Abs(each.Change))} {(each.Change > 0 ? "better" : "worse")} off"
        );
        if (moved.Count > 0)
            yield return new Finding($"In the second, {string.Join(", and ", said)}.", AccountsTitle);
    }

    private IEnumerable<Finding> Caveats()
    {
        var first = diff.First.Store;
        var second = diff.Second.Store;
        if (!diff.IsRealTime && (first.LastPoint > 0 || second.LastPoint > 0))
            yield return new Finding("Only one of them has real time, so their day-ahead schedules are compared.", null, true);
        if (first.System.Horizon.Date != second.System.Horizon.Date)
            yield return new Finding("They are of different days, and are set side by side from their starts.", null, true);
        if (diff.IsRealTime && first.LastPoint != second.LastPoint)
            yield return new Finding(
                $"They have {first.LastPoint} and {second.LastPoint} intervals, so their totals cover different times.",
                null,
                true
            );
    }

    private ChartSet Charts()
    {
        var every = 1 + Math.Max(0, diff.First.Store.LastPoint - 1) / MostPoints;
        var pairs = diff.First.Points.Zip(diff.Second.Points).Where((_, index) => index % every == 0).ToList();
        List<double> minutes = [.. pairs.Select(pair => (double)pair.First.Minutes)];
        Chart Both(string title, string note, string unit, Func<OperatingPoint, double> value) =>
            new(
                title,
                note,
                unit,
                "lines",
                minutes,
                [
                    Trace.Of("First", "dash", pairs, pair => value(pair.First.Point), Trace.Ink),
                    Trace.Of("Second", "line", pairs, pair => value(pair.Second.Point), Trace.Blue),
                ]
            );

        var first = FuelBands.In(diff.First.Store.System).ToDictionary(band => band.Key, band => band.ToList());
        var second = FuelBands.In(diff.Second.Store.System).ToDictionary(band => band.Key, band => band.ToList());
        static double Mw(List<int>? resources, RunPoint at) => resources?.Sum(index => at.Point.Output[index]) ?? 0;
        var changes = first
            .Keys.Union(second.Keys)
            .Select(band =>
                Trace.Of(
                    band.Name,
                    "area",
                    pairs,
                    pair => Mw(second.GetValueOrDefault(band), pair.Second) - Mw(first.GetValueOrDefault(band), pair.First),
                    band.Colour
                )
            );
        Chart[] charts =
        [
            new(OutputTitle, "The second less the first.", "MW", "lines", minutes, [.. changes]),
            Both(PricesTitle, "", "$/MWh", SystemFigures.MeanPrice),
            Both(ShedTitle, "", "MW", point => point.Shed.Sum()),
            Both("Worst single contingency", "What the worst outage would shed if it came.", "MW", point =>
                SystemFigures.WorstContingency(point).Mw
            ),
        ];
        static IEnumerable<Marker> Markers(ComparedRun run) =>
            run
                .Events.Where(happened => happened.IsDisturbance)
                .Select(happened => new Marker(happened.Seconds / 60.0, Words.Of(happened with { Mw = 0, Cause = "" })));
        var markers = Markers(diff.First).Union(Markers(diff.Second)).OrderBy(marker => marker.X).Take(MostMarkers);
        return ChartSet.Of(diff.Horizon, markers, charts.Where(chart => chart.Traces.Count > 0));
    }
}
