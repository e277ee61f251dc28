using System.Text.RegularExpressions;

namespace GridOps.Tests;

/// <summary>Other tools' formats, against values that were published or found by other programs.</summary>
public class ImportTests : Scratch
{
    private const string RtsMatpower = "rts-gmlc/RTS_Data/FormattedData/MATPOWER/";

    // Synthetic: a cheap unit behind a 40 MW line, and a dear one at the load.
    private const string TwoBuses = """
        function mpc = two
        mpc.version = '2';
        mpc.baseMVA = 100;
        mpc.bus = [
          1 3 0 0 0 0 1 1 0 230 1 1.1 0.9;
          2 1 100 0 0 0 1 1 0 230 1 1.1 0.9; % the load
        ];
        mpc.gen = [1 0 0 0 0 1 100 1 200 0; 2 0 0 0 0 1 100 1 200 0];
        mpc.branch = [1 2 0 0.1 0 40 0 0 0 0 1 -360 360];
        mpc.gencost = [2 0 0 2 10 0; 2 0 0 2 30 0];

        """;

    [Theory]
    [InlineData("pglib-opf/pglib_opf_case5_pjm.m", 17_479.90)]
    [InlineData("pglib-opf/pglib_opf_case14_ieee.m", 2_051.53)]
    [InlineData("pglib-opf/pglib_opf_case24_ieee_rts.m", 61_001.24)]
    [InlineData("pglib-opf/pglib_opf_case30_ieee.m", 7_504.44)]
    [InlineData("pglib-opf/pglib_opf_case118_ieee.m", 93_132.68)]
    [InlineData("pglib-opf/pglib_opf_case300_ieee.m", 517_585.53)]
    [InlineData("pglib-opf/pglib_opf_case1354_pegase.m", 1_218_096.86)]
    [InlineData(RtsMatpower + "RTS_GMLC.m", 225_806.07)]
    public async Task The_optimal_power_flow_costs_what_an_independent_implementation_found(string file, double cost)
    {
        Assert.Equal(0, (await Gridops("dispatch", Needs.Data(file), "--out", In("out"))).Exit);
        Assert.Equal(cost, Figure(In("out"), "total_cost"), 1e-4 * cost);
    }

    [Fact]
    public async Task The_DC_flow_is_the_one_that_MATPOWER_printed()
    {
        var printed = Regex.Matches(
            File.ReadAllText(Needs.Data(RtsMatpower + "MATPOWER-out.txt")).Split("Branch Data")[1],
            @"^ +\d+ +\d+ +\d+ +(\S+)",
            RegexOptions.Multiline
        );
        Assert.Equal(0, (await Gridops("flow", Needs.Data(RtsMatpower + "RTS_GMLC.m"), "--out", In("out"))).Exit);
        var flows = Rows(In("out"), "flows.csv");
        Assert.All(Enumerable.Range(0, 120), line =>
            Assert.Equal(double.Parse(printed[line].Groups[1].Value), flows[line].Number("flow_mw"), 0.006)
        );
    }

    [Fact]
    public void A_feeder_in_kilowatts_is_converted_by_its_closing_statements() =>
        Assert.Equal(3.715, CaseLoader.Load(Needs.Data("matpower/case33bw.m")).PeakMw, 1e-9);

    [Theory]
    [InlineData("mpc.branch(1, 6) = 90;", "line 11")]
    [InlineData("mpc = scale_load(2, mpc);", "scale_load")]
    public void A_statement_that_changes_the_data_is_refused_by_name(string statement, string message)
    {
        Assert.Equal(
            40 * 10 + 60 * 30,
            EconomicDispatch.Solve(new PowerSystem(CaseLoader.Load(Write("two.m", TwoBuses)))).TotalCost,
            1e-6
        );
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => CaseLoader.Load(Write("two.m", TwoBuses + statement))).Message
        );
    }

    [Theory]
    [InlineData("case14", 367_224)]
    [InlineData("case30", 587_042)]
    [InlineData("case118", 5_765_775)]
    public async Task A_UnitCommitment_jl_day_costs_its_independent_optimum(string name, double cost)
    {
        var run = await Audited("commit", Needs.Data($"unitcommitment-jl/days/{name}-2017-02-01.json.gz"), "--gap", "0.1%");
        Assert.Equal(cost, Figure(run, "day_ahead.total_cost"), 1e-3 * cost);
    }

    [Theory]
    [InlineData("case14")]
    [InlineData("case14-fixed-status")]
    [InlineData("case14-flex")]
    [InlineData("case14-profiled")]
    [InlineData("case14-storage")]
    [InlineData("case14-sub-hourly")]
    [InlineData("ucjl-0.2")]
    [InlineData("ucjl-0.3")]
    public async Task A_fixture_passes_the_audit_and_costs_the_same_once_converted(string name)
    {
        var file = Needs.Data($"unitcommitment-jl/fixtures/{name}.json.gz");
        Assert.Equal(0, (await Gridops("convert", file, "--out", In("case"))).Exit);
        var direct = DayAhead.Commit(new PowerSystem(CaseLoader.Load(file)), new() { Gap = 0 }).RequireSchedule().TotalCost;
        Assert.Equal(
            direct,
            Figure(await Audited("run", In("case"), "--gap", "0"), "day_ahead.total_cost"),
            1e-6 * Math.Abs(direct)
        );
    }

    [Theory]
    [InlineData(1, new double[] { 50, 50 })]
    [InlineData(2, new double[] { 50, 60 })]
    [InlineData(3, new double[] { 50, 70, 100 })]
    [InlineData(4, new double[] { 50, 70, 90 })]
    public void Prices_are_those_of_its_own_tests(int number, double[] prices) =>
        Assert.Equal(
            prices,
            CaseLoader
                .Load(Needs.Data($"unitcommitment-jl/fixtures/lmp_simple_test_{number}.json.gz"))
                .Commit()
                .Periods[1]
                .Price.Select(price => Math.Round(price, 4))
        );

    [Fact]
    public void A_flexiramp_reserve_is_held_both_ways()
    {
        var source = CaseLoader.Load(Needs.Data("unitcommitment-jl/fixtures/case14-flex.json.gz"));
        var schedule = source.Commit();
        var periods = schedule.Periods;

        // By hand: g3 has room for it in the merit order's dispatch, which costs $39,090.70, with $4,000 for starts and $20,000 of bids.
        Assert.Equal(23_090.70, schedule.TotalCost, 0.02);
        double[] amounts = [20.31042, 23.65273, 27.41784, 25.34057];
        Assert.Equal([("r1-up", true), ("r1-down", false)], source.Reserves.Select(ramp => (ramp.Name, ramp.Upward)));
        foreach (var (period, amount) in periods.Skip(1).Zip(amounts))
        {
            var byDirection = period.Awards.GroupBy(award => award.Requirement).Select(awards => awards.Sum(award => award.Mw));
            Assert.Equal([amount, amount], byDirection.Select(mw => Math.Round(mw, 5)));
            Assert.All(period.Awards, award => Assert.Matches("g[23]", source.Units[award.Resource].Name));
        }
    }

    [Fact]
    public async Task A_PGLib_day_lands_between_the_published_bound_and_the_best_cost_plus_the_gap()
    {
        var run = await Audited("commit", Needs.Data("pglib-uc/rts_gmlc/2020-07-06.json"), "--gap", "1%");
        Assert.InRange(Figure(run, "day_ahead.total_cost"), 3_728_825.77, 3_729_194.92 * 1.01);
        Assert.InRange(Figure(run, "day_ahead.bound"), 0, 3_729_194.92);
    }

    [Fact]
    public async Task An_RTS_GMLC_day_has_the_demand_that_Prescient_found_and_passes_the_audit()
    {
        var run = await Audited("run", Needs.Data("rts-gmlc"), "--date", "2020-07-10", "--horizon", "24", "--gap", "2%");
        Assert.Equal(120_094, Figure(run, "real_time.load_mwh"), 120.0);
    }
}
