using static GridOps.Tests.Synthetic;

namespace GridOps.Tests;

/// <summary>Totals and typed tables. Every figure is worked by hand.</summary>
public class ScenarioResultTests : Scratch
{
    private static readonly RealTimeOptions IdealGrid = new() { Plant = GridSimulation.Ideal, Recommit = Recommitment.Off };

    private static readonly Case CheapAndDear = OneBus(
        [100, 100],
        Unit("cheap", 0, 100, 10),
        Unit("dear", 0, 60, 30) with
        {
            Status = 1,
        }
    );

    /// <summary>Isolated, so that nothing is borrowed after a trip.</summary>
    private Scenario Ideally(Case source) =>
        Scenario.Load(Folder(source), new() { InterconnectionMwPerHz = 0 }).WithRealTime(IdealGrid);

    [Fact]
    public async Task A_congested_triangle_has_its_LMPs_flows_and_accounts()
    {
        // AC carries 2/3 of a's output and 1/3 of b's, so its limit of 60 leaves each 60 MW. One more MW at C costs 2 * 30 - 10.
        var source = Triangle([120], Unit("a", 0, 200, 10), Unit("b", 0, 200, 30) with { Bus = "B" });
        source = source with { Lines = source.Lines.SetItem(2, source.Lines[2] with { LimitMw = 60 }) };
        var day = await Ideally(source).WithAudit().RunAsync();
        var end = new DateTimeOffset(2021, 6, 1, 1, 0, 0, TimeSpan.FromHours(-7));

        Assert.Equal(ScucStatus.Optimal, day.DayAheadStatus);
        Assert.Equal([2400, 2400, 120, 0], [day.DayAheadCost, day.RealTimeCost, day.LoadMwh, day.LoadShedMwh]);
        foreach (var market in new[] { MarketStage.DayAhead, MarketStage.RealTime })
        {
            var lmps = day.Tables.Lmps.Where(row => row.Market == market && row.Time == end);
            Assert.Equal([("A", 10), ("B", 30), ("C", 50.0)], lmps.Select(row => (row.Bus, row.Price)));
            var flows = day.Tables.Flows.Where(row => row.Market == market && row.Time == end);
            Assert.Equal(
                [("AB", 0, null), ("BC", 60, null), ("AC", 60, 60)],
                flows.Select(row => (row.Line, row.FlowMw, row.LimitMw))
            );
        }

        Assert.Equal(Enumerable.Repeat(60.0, 2 * 12), day.Tables.Dispatch.Select(row => row.OutputMw));
        Assert.All(day.Tables.Dispatch, row => Assert.True(row.On));
        var accounts = day.Tables.Accounts.ToDictionary(row => row.Account, row => row.Total);
        Assert.Equal([600, 1800, -6000, 3600], [accounts["a"], accounts["b"], accounts["bus:C"], accounts["congestion rent"]]);
        Assert.Equal(new DateOnly(2021, 6, 1), day.Tables.Accounts[0].Date);
        Assert.True(day.Audit is { Passed: true, Tested: > 0 });
    }

    [Fact]
    public async Task A_trip_sheds_what_the_other_unit_cannot_give_and_leaves_its_base_scenario_alone()
    {
        // All 100 MW are lost in the interval of the trip, and the twelve dispatches after it are 40 MW short.
        var quiet = Ideally(CheapAndDear);
        var tripped = quiet.Trip("cheap", at: "01:00");
        var days = await Task.WhenAll(quiet.RunAsync(), tripped.RunAsync());

        Assert.Equal(0, days[0].LoadShedMwh);
        Assert.Equal(100 / 12.0 + 40, days[1].LoadShedMwh, 1e-5);
        Assert.Equal(2 * 100 * 10, days[0].RealTimeCost);
        var trip = Assert.Single(days[1].Tables.Events, row => row.Kind == "trip");
        Assert.Equal(("cheap", 100, 1), (trip.Element, trip.Mw, trip.Time.Hour));
        Assert.Equal(40, days[1].Tables.System[^1].LoadShedMw);
        Assert.Null(days[1].Audit);
    }

    [Fact]
    public async Task A_bus_that_loses_its_only_line_is_a_blackout()
    {
        var source = OneBus([100, 100], Unit("G", 0, 200, 10)) with
        {
            Buses = [new Bus("A", 0.5), new Bus("B", 0.5)],
            Lines = [new Line("AB", "A", "B", 0.1)],
        };
        var day = await Scenario.Load(Folder(source)).Trip("AB", at: "01:00").RunAsync();
        Assert.Equal(1, day.Blackouts);
        Assert.Equal("The island of bus B went dark at 2021-06-01 01:00:00, and lost 50 MW of load.", day.FirstBlackout);
    }

    [Fact]
    public async Task A_quota_that_is_exceeded_is_named()
    {
        // Two hours have 40 of the day's 480. Water is the dearer, and serves 80 MW for the 23 intervals after the trip.
        var water = Unit("H", 0, 100, 60) with
        {
            HeatRate = 1,
            Status = 1,
        };
        var source = OneBus([80, 80], water, Unit("P", 0, 100, 50)) with { Quotas = [new Quota("water", 480) { Units = ["H"] }] };
        var day = await Ideally(source).Trip("P", at: "00:05").RunAsync();
        Assert.Equal(23 * 80 / 12.0 - 40, day.QuotaExcess["water"], 1e-3);
    }

    [Fact]
    public async Task An_insecure_day_is_run_and_its_listener_hears_every_warning()
    {
        var heard = new List<string>();
        var scenario = Scenario.Load(Folder(CheapAndDear), new() { Contingencies = ContingencyList.All, LoadDeviation = 0.1 });
        var day = await scenario.WithRealTime(IdealGrid).OnWarning(heard.Add).RunAsync();

        Assert.Equal(ScucStatus.Insecure, day.DayAheadStatus);
        Assert.Contains("--load-deviation has no effect without --load-budget.", day.Warnings);
        Assert.Contains(day.Warnings, warning => warning.StartsWith("Hour 2 cannot be secured", StringComparison.Ordinal));
        Assert.Equal(day.Warnings, heard);
    }

    [Fact]
    public async Task A_spike_in_a_recording_is_filled_with_a_warning_unless_it_is_kept()
    {
        var readings = Enumerable.Range(0, 288).Select(point => point == 6 ? 80_000 : 20_000 + point);
        var lines = readings.Select((mw, point) => $"{point / 12:00}:{point % 12 * 5:00},{mw}\n");
        var options = new CaseOptions { LoadFiles = [Write("20210601.csv", "Time,Current demand\n" + string.Concat(lines))] };
        var heard = new List<string>();
        var filled = await Scenario.Load(Folder(CheapAndDear), options).WithRealTime(IdealGrid).OnWarning(heard.Add).RunAsync();
        var kept = await Scenario.Load(In("case"), options with { KeepReadings = true }).WithRealTime(IdealGrid).RunAsync();

        // The highest reading is scaled to 100 MW, so beside the spike the others are a quarter of that.
        Assert.Contains(heard, warning => warning.Contains("a spike to 80,000"));
        Assert.Equal(100, filled.Tables.System[0].LoadMw, 2.0);
        Assert.Equal(25, kept.Tables.System[0].LoadMw, 0.01);
    }

    [Fact]
    public async Task Names_that_a_spreadsheet_would_run_or_split_come_back_as_they_were()
    {
        var day = await Ideally(OneBus([50], Unit("=a,\"b\"", 0, 100, 10))).RunAsync();
        Assert.Equal("=a,\"b\"", day.Tables.Dispatch[0].Unit);
    }

    [Fact]
    public async Task The_worst_case_of_each_of_several_days_is_dated()
    {
        var source = OneBus([.. Enumerable.Repeat(100.0, 24)], Unit("G", 0, 200, 10));
        var days = await Scenario
            .Load(Folder(source), new() { Days = 2, LoadDeviation = 0.1 })
            .WithDayAhead(new() { LoadBudget = 1 })
            .WithRealTime(IdealGrid)
            .RunAsync();
        var noons = days.Tables.WorstCase.Where(row => row.Hour == 12);
        Assert.Equal([(1, 10), (2, 10.0)], noons.Select(row => (row.Date.Day, row.Mw)));
        Assert.Equal(48 * 100, days.LoadMwh);
    }
}
