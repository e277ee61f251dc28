using static GridOps.Tests.Synthetic;

namespace GridOps.Tests;

/// <summary>Real time keeps to what the day ahead decided. Every figure is worked by hand.</summary>
public class ScheduleKeepingTests : Scratch
{
    private static readonly Unit Hydro = Unit("H", 0, 100, 1) with { HeatRate = 1, Status = 1 };
    private static readonly Unit Peaker = Unit("P", 0, 100, 50) with { Status = 1 };

    private static Case Watered(int hours, params Unit[] units) =>
        OneBus([.. Enumerable.Repeat(80.0, hours)], units) with
        {
            Quotas = [new Quota("water", 480) { Units = ["H"] }],
        };

    private static double[] Column(string run, string unit, string column) =>
        [.. Rows(run, "dispatch.csv").Where(row => row.Text("unit") == unit).Select(row => row.Number(column))];

    [Theory]
    [InlineData(true, "1")]
    [InlineData(false, "1")]
    [InlineData(true, "12")]
    [InlineData(false, "day")]
    public async Task A_quota_is_used_up_and_not_exceeded_in_either_order_of_rows(bool hydroFirst, string lookahead)
    {
        // 480 MWh at $1, and the other 1,440 at $50.
        var run = await Audited(
            "run",
            Folder(hydroFirst ? Watered(24, Hydro, Peaker) : Watered(24, Peaker, Hydro)),
            "--lookahead",
            lookahead
        );
        Assert.Equal(480, Column(run, "H", "output_mw").Sum() / 12, 1e-3);
        Assert.Equal(72_480, Figure(run, "real_time.total_cost"), 0.1);
    }

    [Fact]
    public async Task Each_of_several_days_has_its_own_quota()
    {
        var source = Watered(48, Hydro, Peaker);
        var run = await Audited("run", Folder(source with { Horizon = source.Horizon with { Days = 2 } }), "--lookahead", "3");
        Assert.All(Column(run, "H", "output_mw").Chunk(288), day => Assert.Equal(480, day.Sum() / 12, 1e-3));
    }

    [Fact]
    public async Task A_quota_is_exceeded_rather_than_load_shed_and_the_excess_is_said()
    {
        // Six hours have a quota of 120. H serves 80 MW from the dispatch after the trip, for 71 intervals, and at most 80 MW before it.
        var source = Watered(6, Hydro with { Cost = new PolynomialCost(0, 60) }, Peaker);
        var (_, output, _) = await Gridops("run", Folder(source), "--trip", "P@00:05", "--plant", "ideal", "--out", In("run"));
        AssertPasses(In("run"));
        Assert.Equal(0, Figure(In("run"), "real_time.load_shed_mwh"));
        Assert.Equal(71 * 80 / 12.0 - 120, Figure(In("run"), "real_time.quota_excess.water"), 1e-3);
        Assert.StartsWith("The quota water was exceeded by 353.333", output);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void A_short_look_ahead_keeps_a_quiet_day_as_secure_as_its_schedule(int lookahead)
    {
        var day = Simulation
            .Play(Rts24.System, Rts24.Schedule(), Ideal with { Dispatch = new() { Lookahead = lookahead } })
            .Skip(1)
            .ToList();
        Assert.Equal(0, day.Sum(facts => facts.Point.Total(ShortfallKind.ContingencyShed)), 1e-3);

        // The dearest unit that runs costs less than $30/MWh, and the paper's schedule $1,069,127.
        Assert.InRange(day.Max(facts => facts.Point.Price.Max()), 0, 30);
        Assert.Equal(1_069_127, day.Sum(facts => facts.Costs.Commitment + facts.Costs.Dispatch + facts.Costs.Reserve), 1000.0);
    }

    [Theory]
    [InlineData("1")]
    [InlineData("12")]
    public async Task A_step_that_the_other_units_cannot_follow_is_spread_out(string lookahead)
    {
        // B must stop after an hour, and A, at 5 MW an interval, takes 40 minutes to replace its 40 MW.
        var slow = Unit("A", 0, 100, 10) with
        {
            RampUp = 60,
            RampDown = 60,
        };
        var stepping = Unit("B", 40, 40, 20) with { Status = Series.OfBlocks([1, 0, 0, 1]) };
        var run = await Audited(
            "run",
            Folder(OneBus([90, 90, 90, 90], slow, stepping)),
            "--lookahead",
            lookahead,
            "--plant",
            "ideal"
        );
        Assert.Equal((0, 0), (Figure(run, "real_time.load_shed_mwh"), Figure(run, "real_time.overgeneration_mwh")));
        Assert.Equal([40, 35, 30, 25, 20, 15, 10, 5, 0], Column(run, "B", "output_mw")[11..20]);
    }

    [Theory]
    [InlineData("six-bus-services")]
    [InlineData("six-bus-substitution --ac")]
    public async Task The_papers_quiet_days_shed_nothing(string arguments) =>
        Assert.Equal(0, Figure(await Audited(["run", .. arguments.Split(' ')]), "real_time.load_shed_mwh"));

    [Theory]
    [InlineData(-5, 0)]
    [InlineData(5, 20)]
    [InlineData(5, 100)]
    public async Task An_isolated_system_starts_balanced_whatever_its_initial_outputs(double hours, double mw)
    {
        var source = OneBus(
            [60, 60],
            Unit("G", 10, 100, 10) with
            {
                InitialHours = hours,
                InitialMw = mw,
                RampUp = 600,
                RampDown = 600,
            }
        );
        var run = await Audited("run", Folder(source), "--interconnection", "0", "--forecast", "recorded");
        Assert.Equal(0, Figure(run, "real_time.blackouts"));
        Assert.DoesNotContain(Rows(run, "events.csv"), row => row.Text("kind") == "relay-shed");
        Assert.Equal(
            hours > 0 ? [60 - mw] : [],
            Rows(run, "events.csv").Where(row => row.Text("kind") == "rebalance").Select(row => row.Number("mw"))
        );
    }

    [Theory]
    [InlineData("00:30", 75)]
    [InlineData("00:32", 100 - 50 * 32 / 60.0)]
    public async Task A_battery_that_trips_keeps_its_energy(string time, double level)
    {
        var source = OneBus([150, 150], Unit("G", 0, 100, 10), Peaker) with
        {
            Storage = [new Storage("S", "A", 50, 50, 100) { InitialMwh = 100 }],
        };
        var run = await Audited("run", Folder(source), "--trip", $"S@{time}+1h");
        Assert.All(Column(run, "S", "level_mwh")[6..18], mwh => Assert.Equal(level, mwh, 1e-5));
    }

    [Fact]
    public async Task A_battery_that_leaks_is_kept_at_its_minimum()
    {
        var battery = new Storage("S", "A", 50, 50, 100)
        {
            InitialMwh = 20,
            MinMwh = 20,
            LossPerHour = 0.02,
        };
        var run = await Audited("run", Folder(OneBus([80, 80, 80], Unit("G", 0, 100, 10)) with { Storage = [battery] }));
        Assert.All(Column(run, "S", "level_mwh"), mwh => Assert.Equal(20, mwh, 1e-5));
    }
}
