using System.Net;
using System.Text.RegularExpressions;
using static GridOps.Tests.Synthetic;

namespace GridOps.Tests;

/// <summary>What a report says first, against its tables; and what <c>diff</c> says of two runs.</summary>
public class FindingTests : Scratch
{
    private static string Findings(string run)
    {
        var page = File.ReadAllText(Path.Combine(run, "report.html"));
        return WebUtility.HtmlDecode(
            Regex.Match(page, "id=\"findings\">(.*?)</section>", RegexOptions.Singleline).Groups[1].Value
        );
    }

    private static string Clock(TableRow row) => row.Text("time")[11..16];

    private static List<TableRow> RealTime(string run, string table) =>
        [.. Rows(run, table).Where(row => row.Text("market") == "real-time")];

    private static void AssertPricesAndMoneyAgreeWithTheTables(string run)
    {
        var said = Findings(run);
        var highest = RealTime(run, "prices.csv").MaxBy(row => Math.Round(row.Number("price"), 4));
        Assert.Contains($"The highest LMP was ${highest.Number("price"):N2}/MWh, at {Clock(highest)} ", said);
        var peak = Rows(run, "system.csv").MaxBy(row => row.Number("load_mw"));
        Assert.Contains($"Load peaked at {peak.Number("load_mw"):#,0.#} MW at {Clock(peak)}", said);
        static double Profit(TableRow row) => row.Number("total") - row.Number("cost");
        var best = Rows(run, "accounts.csv").Where(row => row.Text("kind") == "unit").MaxBy(Profit);
        Assert.Contains($"{best.Text("account")} gained most, ${Profit(best):N0}.", said);
    }

    private string TwoUnits() =>
        Folder(OneBus([80, 80], Unit("cheap", 0, 100, 10), Unit("dear", 0, 100, 30) with { Status = 1 }));

    [Fact]
    public async Task The_readmes_trip_is_told_with_its_hours_at_the_cap_and_who_paid()
    {
        var run = await Audited("run", "rts24", "--trip", "G6@18:05");
        var said = Findings(run);
        AssertPricesAndMoneyAgreeWithTheTables(run);
        var trip = Rows(run, "disturbances.csv").Single();
        Assert.Contains(
            $"18:05: G6 trips, {trip.Number("mw"):0.#} MW. ACE was back after {trip.Number("recovery_min"):0.#} minutes",
            said
        );
        Assert.Contains($"whole again after {trip.Number("restored_after_min"):0.#} minutes, past the 105", said);
        var capped = RealTime(run, "prices.csv").Where(row => row.Number("price") >= 4999.995).DistinctBy(Clock).ToList();
        Assert.Contains(
            $"cap of $5,000.00/MWh for {capped.Count / 12.0:0.0} hours from {Clock(capped[0])} to {Clock(capped[^1])}",
            said
        );
        Assert.Contains("because reserve was short", said);
        var worst = RealTime(run, "shortfalls.csv")
            .Where(row => row.Text("kind") == "contingency-shed")
            .GroupBy(row => (Clock(row), row.Text("element")));
        Assert.Contains($"would have shed {worst.Max(parts => parts.Sum(row => row.Number("mw"))):0.#} MW", said);
        var lost = Rows(run, "accounts.csv").Single(row => row.Text("account") == "G6");
        Assert.Contains($"G6 lost most, ${lost.Number("cost") - lost.Number("total"):N0}.", said);

        // No alert is due before the trip, nor in its second.
        Assert.All(Rows(run, "system.csv").Take(18 * 12 + 1), row => Assert.Equal(0, row.Number("alert_level")));
    }

    [Fact]
    public async Task A_congested_day_names_the_bus_the_line_and_the_offer()
    {
        // 60 MW come over the line at $10, and the other 20 cost $30, so the limit is worth $20.
        var source = OneBus([80, 80], Unit("cheap", 0, 100, 10), Unit("dear", 0, 100, 30) with { Bus = "B" }) with
        {
            Buses = [new Bus("A"), new Bus("B", 1)],
            Lines = [new Line("AB", "A", "B", 0.1) { LimitMw = 60 }],
        };
        var said = Findings(await Audited("run", Folder(source)));
        Assert.Contains(
            "$30.00/MWh, at 00:05 at bus B (the lowest was then $10.00/MWh), because AB was at its limit, with a shadow price of $20.00/MWh, and dear was marginal",
            said
        );
        Assert.Contains("Congestion cost most on AB, which bound for 2.0 hours", said);
        Assert.Contains("Load paid $4,800.", said);
    }

    [Fact]
    public async Task A_replay_is_told_as_its_tables_have_it()
    {
        var run = await Audited("replay", "2022-09-06");
        AssertPricesAndMoneyAgreeWithTheTables(run);
        Assert.Contains($"It reached EEA {Figure(run, "real_time.highest_alert")} at", Findings(run));
    }

    [Fact]
    public async Task Diff_says_what_a_trip_cost_and_when_the_runs_part()
    {
        var calm = await Audited("run", TwoUnits(), "--plant", "ideal");
        var trip = await Audited("run", In("case"), "--plant", "ideal", "--trip", "cheap@01:00");
        var (exit, output, _) = await Gridops("diff", calm, trip, "--out", In("diff"));
        Assert.Equal(0, exit);
        var cost = Figure(trip, "real_time.total_cost") - Figure(calm, "real_time.total_cost");
        Assert.Equal(cost, Figure(In("diff"), "cost_difference"), 1e-5);

        // An hour of 80 MW at $20 more, and five minutes at $10 in which nothing had yet taken its place.
        Assert.Equal(80 * 20 - 80 * 10 / 12.0, cost, 0.01);
        Assert.Contains("They first part at 01:00: in the second, cheap trips, 80 MW.", output);
        Assert.Contains("The second cost $1,533 more", Findings(In("diff")));
    }

    [Fact]
    public async Task A_run_of_the_last_release_does_not_differ_from_itself()
    {
        var run = Samples.Copy(Samples.Of("run"), In("old"));
        var (exit, output, errors) = await Gridops("diff", run, run, "--out", In("diff"));
        Assert.True(exit == 0, errors);
        Assert.StartsWith("Nothing differs", output);
        Assert.Equal(2, (await Gridops("diff", run, run, "--out", run, "--force")).Exit);
    }
}
