using static GridOps.Tests.Synthetic;

namespace GridOps.Tests;

/// <summary>Islands, dark buses and their accounts. Every figure is worked by hand.</summary>
public class BlackoutTests : Scratch
{
    /// <summary>50 MW at each of two buses for three hours, and $10/MWh at A.</summary>
    private static readonly Case TwoBuses = OneBus([100, 100, 100], Unit("G", 0, 200, 10)) with
    {
        Buses = [new Bus("B", 0.5), new Bus("A", 0.5)],
        Lines = [new Line("AB", "A", "B", 0.1)],
    };

    private static readonly Case OnHvdc = TwoBuses with { Lines = [], Links = [new Link("AB", "A", "B", -100, 100)] };

    private static double Total(string run, string account) =>
        Rows(run, "accounts.csv").Single(row => row.Text("account") == account).Number("total");

    [Theory]
    [InlineData("perfect")]
    [InlineData("recorded")]
    public async Task An_island_on_HVDC_is_served_through_its_link(string forecast)
    {
        var run = await Audited("run", Folder(OnHvdc), "--forecast", forecast);
        Assert.Equal(0, Figure(run, "real_time.load_shed_mwh"));
        Assert.Equal(3000, Figure(run, "real_time.total_cost"), 1.0);
        Assert.All(Rows(run, "islands.csv").Where(row => row.Text("bus") == "B"), row =>
            Assert.Equal(60, row.Number("frequency_hz"))
        );
    }

    [Fact]
    public async Task An_island_on_HVDC_goes_dark_with_its_link_and_comes_back_with_it()
    {
        var run = await Audited("run", Folder(OnHvdc), "--trip", "AB@00:30+1h");
        var events = Rows(run, "events.csv").Where(row => row.Text("kind") is "dark" or "energised");
        Assert.Equal(["00:30 B", "01:30 B"], events.Select(row => $"{row.Text("time")[11..16]} {row.Text("element")}"));
        Assert.Equal(0, Rows(run, "system.csv")[^1].Number("load_shed_mw"));
    }

    [Theory]
    [InlineData("dynamic")]
    [InlineData("ideal")]
    public async Task A_dark_bus_pays_only_for_what_it_got_and_its_open_line_earns_nothing(string plant)
    {
        // While B is dark the price at A falls from $30 to $10, which must not show as rent either.
        var source = TwoBuses with { Units = [Unit("G", 0, 70, 10), Unit("P", 0, 70, 30)] };
        var run = await Audited("run", Folder(source), "--trip", "AB@01:00+1h", "--plant", plant);
        Assert.Equal(0, Total(run, "congestion rent"), 1e-6);
        var dark = Rows(run, "prices.csv")
            .Single(row => row.Text("market") == "real-time" && row.Text("time").Contains("T01:30") && row.Text("bus") == "B");
        Assert.Equal(5000, dark.Number("price"));

        var plain = await Audited("run", Folder(TwoBuses), "--trip", "AB@01:00+1h", "--plant", plant);
        Assert.Equal(-10 * (150 - Figure(plain, "real_time.load_shed_mwh")), Total(plain, "bus:B"), 1e-3);
    }

    [Theory]
    [InlineData("dynamic")]
    [InlineData("ideal")]
    public async Task A_blackout_is_the_first_thing_said(string plant)
    {
        var (_, output, _) = await Gridops(
            "run",
            Folder(TwoBuses),
            "--interconnection",
            "0",
            "--trip",
            "G@01:00+30m",
            "--plant",
            plant,
            "--out",
            In("run")
        );
        AssertPasses(In("run"));
        const string Said = "Blackout: The island of bus B went dark at 2021-06-01 01:00:00, and lost 100 MW of load.";
        Assert.StartsWith(Said, output);
        Assert.Contains(Said, File.ReadAllText(In("run/report.html")));
        Assert.DoesNotContain("60.000 Hz", output);
        Assert.DoesNotMatch(@"\d\.\d{3} Hz", File.ReadAllText(In("run/report.html")));
        Assert.DoesNotContain(Rows(In("run"), "accounts.csv"), row => row.Text("kind") == "interconnection");
    }

    [Theory]
    [InlineData("dynamic", 6)]
    [InlineData("ideal", 5)]
    public async Task Load_that_steps_below_zero_is_over_generation(string plant, int intervals)
    {
        // 10 MW for half an hour. The ideal plant leaves the instant of each step to the interconnection.
        var run = await Audited(
            "run",
            Folder(OneBus([50, 50], Unit("G", 0, 100, 10))),
            "--load-step",
            "-60@00:30+30m",
            "--plant",
            plant
        );
        Assert.Equal(intervals * 10 / 12.0, Figure(run, "real_time.overgeneration_mwh"), 1e-6);
    }

    [Fact]
    public async Task A_surplus_that_the_interconnection_cannot_take_leaves_the_grid_dark_until_its_black_start()
    {
        // 90,000 MW over 10,000 MW/Hz is 9 Hz too fast with every unit tripped. The 50 MW that return after 5 minutes wait out the hour.
        var source = OneBus([50, 50, 50], Unit("G", 0, 100, 10));

        var run = await Audited("run", Folder(source), "--load-step", "-90050@00:30+5m");

        var energised = Rows(run, "events.csv").Last(row => row.Text("kind") == GridEvent.Energised);
        Assert.Contains("01:30:00", energised.Text("time"));
    }

    [Fact]
    public async Task A_day_on_which_no_load_is_served_is_settled_as_the_audit_settles_it()
    {
        // Shares of a third leave rounding in what the dark buses are served.
        var source = Triangle([.. Enumerable.Range(0, 26).Select(hour => 50.1 + hour / 7.0)], Unit("G", 0, 100, 10)) with
        {
            Buses = [new Bus("A", 1 / 3.0), new Bus("B", 1 / 3.0), new Bus("C", 1 / 3.0)],
            Dynamics = new() { InterconnectionMwPerHz = 0 },
        };
        var run = await Audited("run", Folder(source with { Horizon = source.Horizon with { Days = 2 } }), "--trip", "G@23:00");
        var secondDay = Rows(run, "accounts.csv").Where(row => row.Text("date") == "2021-06-02");
        Assert.All(secondDay, account => Assert.Equal(0, account.Number("total"), 1e-3));
    }

    [Theory]
    [InlineData("1")]
    [InlineData("2")]
    public async Task No_load_is_shed_for_an_outage_that_an_exporting_island_cannot_cover(string lookahead)
    {
        // All 50 MW cross the link, and nothing could replace them.
        var source = OneBus([50], Unit("G", 0, 100, 10) with { Contingency = true }) with
        {
            Buses = [new Bus("A"), new Bus("B", 1)],
            Links = [new Link("AB", "A", "B", -100, 100)],
        };
        var run = await Audited("run", Folder(source), "--lookahead", lookahead);
        Assert.Equal(0, Figure(run, "real_time.load_shed_mwh"));
    }

    [Fact]
    public async Task A_grid_without_fixed_load_still_has_its_interconnection()
    {
        // 80 MW over 10,000 MW/Hz, less the 33 MW/Hz of the other unit's governor.
        var source = OneBus(
            [0, 0],
            Unit("G", 0, 100, 10) with
            {
                Status = 1,
            },
            Unit("P", 0, 100, 50) with
            {
                Status = 1,
                RampUp = 60,
            }
        ) with
        {
            FlexibleLoads = [new FlexibleLoad("F", "A", 80, 1000)],
        };
        var run = await Audited("run", Folder(source), "--trip", "G@00:30");
        Assert.Equal(60 - 80 / (10_000 + 100 / 3.0), Figure(run, "real_time.lowest_frequency_hz"), 1e-5);
    }

    [Fact]
    public async Task An_outage_that_a_link_keeps_from_being_secured_is_reported_and_passes_the_audit()
    {
        var run = await Audited("run", Samples.Of("case"), "--trip", "AB@03:00");
        Assert.Contains(Rows(run, "shortfalls.csv"), row =>
            row.Text("kind") == "contingency-overload" && row.Text("element") == "AC"
        );
    }
}
