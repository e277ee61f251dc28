using GridOps.Audit;
using static GridOps.Tests.Synthetic;

namespace GridOps.Tests;

/// <summary>Limits on a sum of flows.</summary>
public class InterfaceTests : Scratch
{
    // Everything that leaves A, with one of its lines drawn the other way.
    private static readonly TransmissionInterface OutOfA = new("out-of-A", 60, 10) { Lines = ["AB"], ReversedLines = ["CA"] };

    /// <summary>100 MW of load at C, a unit at $10 at A, and one at $40 at B.</summary>
    private static Case Exporting(TransmissionInterface path)
    {
        var source = Triangle([100, 100], Unit("cheap", 0, 200, 10), Unit("dear", 0, 200, 40) with { Bus = "B" });
        return source with { Lines = source.Lines.SetItem(2, new Line("CA", "C", "A", 0.1)), Interfaces = [path] };
    }

    private static double[] Rounded(IEnumerable<double> values) => [.. values.Select(value => Math.Round(value, 4))];

    [Theory]
    [InlineData(Formulation.EN)]
    [InlineData(Formulation.ENs)]
    [InlineData(Formulation.PW)]
    public void Its_shadow_price_is_the_difference_of_the_prices_on_its_two_sides(Formulation formulation)
    {
        var source = Exporting(OutOfA);
        foreach (var point in new[] { source.Commit(formulation).Periods[1], source.Operate()[6].Point })
        {
            Assert.Equal([60, 40], Rounded(point.Output));
            Assert.Equal([10, 40, 40], Rounded(point.Price));
            var shadow = Assert.Single(point.ShadowPrices);
            Assert.Equal(("out-of-A", 30), (shadow.Line, Math.Round(shadow.Price, 4)));
        }
    }

    [Fact]
    public void The_reverse_limit_holds_a_flow_the_other_way()
    {
        var intoA = new TransmissionInterface("into-A", 60, 10) { Lines = ["CA"], ReversedLines = ["AB"] };
        Assert.Equal([10, 90], Rounded(Exporting(intoA).Commit().Periods[1].Output));
    }

    [Fact]
    public void Its_limit_may_vary_in_time() =>
        Assert.Equal([60, 25], Exporting(OutOfA with { ForwardMw = Series.OfBlocks([60, 25]) }).Commit().Outputs(0));

    [Fact]
    public async Task A_link_counts_with_the_lines()
    {
        var source = Exporting(OutOfA with { Lines = ["AB", "DC"] }) with { Links = [new Link("DC", "A", "C", 20, 50)] };
        var run = await Audited("run", Folder(source));
        Assert.Equal(2 * (60 * 10 + 40 * 40), Figure(run, "real_time.total_cost"), 1e-3);
    }

    [Fact]
    public void A_soft_limit_is_exceeded_where_that_is_cheaper()
    {
        var schedule = Exporting(OutOfA with { OverloadCost = 12 }).Commit();
        Assert.Equal(40, schedule.Periods[1].Total(ShortfallKind.Overload), 1e-6);
        Assert.Equal(2 * (100 * 10 + 40 * 12), schedule.TotalCost, 1e-6);
    }

    [Theory]
    [InlineData("--method", "extensive")]
    [InlineData("--method", "lagrangian")]
    public async Task Every_method_keeps_it_and_bounds_its_cost(string flag, string value)
    {
        var run = await Audited("commit", Folder(Exporting(OutOfA)), flag, value);
        Assert.Equal(4400, Figure(run, "day_ahead.total_cost"), 1e-3);

        // Without the interface the day costs $2,000.
        Assert.InRange(Figure(run, "day_ahead.bound"), 4000, 4400.001);
    }

    [Fact]
    public async Task The_congestion_rent_is_its_flow_times_its_shadow_price()
    {
        var run = await Audited("run", Folder(Exporting(OutOfA)));
        var rent = Rows(run, "accounts.csv").Single(row => row.Text("account") == "congestion rent");
        Assert.Equal(2 * 60 * 30, rent.Number("total"), 1e-3);
        Assert.Contains("out-of-A", File.ReadAllText(Path.Combine(run, "report.html")));
    }

    [Fact]
    public async Task A_derate_overloads_it_until_the_next_dispatch()
    {
        var run = await Audited("run", Folder(Exporting(OutOfA)), "--derate", "out-of-A=35@00:30+1h");
        var flows = Rows(run, "flows.csv")
            .Where(row => row.Text("market") == "real-time" && row.Text("line") == "out-of-A")
            .ToList();
        Assert.Equal((60, 35), (flows[5].Number("flow_mw"), flows[5].Number("limit_mw")));
        Assert.Equal((35, 35), (flows[11].Number("flow_mw"), flows[11].Number("limit_mw")));
        Assert.Equal((60, 60), (flows[23].Number("flow_mw"), flows[23].Number("limit_mw")));
        Assert.Equal(25, Rows(run, "shortfalls.csv").First(row => row.Text("kind") == "overload").Number("mw"), 1e-6);
    }

    [Fact]
    public async Task It_cannot_be_tripped()
    {
        var (exit, _, errors) = await Gridops("run", Folder(Exporting(OutOfA)), "--trip", "out-of-A@00:30", "--out", In("run"));
        Assert.NotEqual(0, exit);
        Assert.Contains("Derate it", errors);
    }

    [Theory]
    [InlineData("case/interfaces.csv", "out-of-A,60", "out-of-A,50", Check.Flows)]
    [InlineData("case/interfaces.csv", "out-of-A,60", "out-of-A,70", Check.Prices)]
    [InlineData("shadow_prices.csv", "out-of-A,,30", "out-of-A,,20", Check.Prices)]
    [InlineData("flows.csv", "out-of-A,60,", "out-of-A,55,", Check.Totals)]
    public async Task The_audit_fails_a_spoiled_run(string file, string old, string replacement, Check check)
    {
        var run = await Audited("run", Folder(Exporting(OutOfA)));
        Replace(Path.Combine(run, file), old, replacement);
        Assert.Contains(Auditor.Check(run).Violations(check), violation =>
            violation.Contains("out-of-A") || violation.Contains("binding")
        );
    }

    [Fact]
    public void A_line_that_the_case_lacks_is_refused_at_its_row()
    {
        var folder = Folder(Exporting(OutOfA));
        Assert.StartsWith("format: 2", File.ReadAllText(Path.Combine(folder, "case.yaml")));
        Replace(Path.Combine(folder, "interfaces.csv"), ",CA", ",AC");
        var error = Assert.Throws<InputException>(() => CaseFolder.Read(folder));
        Assert.Contains("interfaces.csv, row 2 (out-of-A): 'AC' is no line or link", error.Message);
    }
}
