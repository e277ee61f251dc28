using GridOps.Audit;
using static GridOps.Tests.Synthetic;

namespace GridOps.Tests;

/// <summary>Flexible ramping up and down.</summary>
public class FlexibleRampTests : Scratch
{
    private static readonly ReserveRequirement Up = new("up", 4)
    {
        IsFlexibleRamp = true,
        Minutes = 5,
        ShortfallCost = 247,
    };
    private static readonly ReserveRequirement Down = Up with { Name = "down", Upward = false, Mw = 15 };

    /// <summary>The load rises by 60 MW an hour and the sun sets by as much, so the net load rises by 10 MW in five minutes.</summary>
    private static Case Sunset(params Unit[] units) =>
        OneBus([300, 360, 420, 480], units) with
        {
            Renewables = [new Renewable("sun", "A", 200, Series.OfBlocks([200, 140, 80, 20])) { Fuel = "solar" }],
            Reserves = [Up, Down],
        };

    private static Unit Ramping(string name, double most, double price, double perMinute) =>
        Unit(name, 0, most, price) with
        {
            RampUp = 60 * perMinute,
            RampDown = 60 * perMinute,
            Reserves = ["up", "down"],
            Status = 1,
        };

    private static double[] Rounded(IEnumerable<double> values) => [.. values.Select(value => Math.Round(value, 4))];

    /// <summary>The second hour, and its middle in real time. The net load of both is 220 MW.</summary>
    private static OperatingPoint[] SecondHour(Case source) => [source.Commit().Periods[2], source.Operate()[18].Point];

    [Fact]
    public void The_requirement_is_the_change_in_net_load_plus_its_uncertainty() =>
        Assert.All(SecondHour(Sunset(Ramping("only", 600, 10, 10))), point =>
        {
            Assert.Equal([10 + 4, -10 + 15], Rounded(point.Required));
            Assert.Equal([14, 5], Rounded(point.Awards.Select(award => award.Mw)));
            Assert.Equal(0, point.ReserveUp.Sum());
        });

    [Fact]
    public void A_cheap_unit_is_held_back_for_the_ramp_that_a_slow_one_cannot_give() =>
        Assert.All(
            SecondHour(
                Sunset(Ramping("cheap", 150, 10, 10), Ramping("slow", 600, 30, 2.5)) with
                {
                    Reserves = [Up with { Mw = 10 }, Down],
                }
            ),
            point =>
            {
                // The slow unit gives 12.5 of the 20 MW.
                Assert.Equal(150 - 7.5, point.Output[0], 1e-6);
                Assert.Equal(30 - 10, point.ServicePrice[0], 1e-6);
            }
        );

    [Fact]
    public async Task A_shortage_is_priced_at_the_cap_and_raises_no_alert()
    {
        var source = Sunset(Ramping("only", 600, 10, 2.5));
        Assert.All(SecondHour(source), point =>
        {
            Assert.Equal(247, point.ServicePrice[0], 1e-6);
            Assert.Equal(14 - 12.5, point.Total(ShortfallKind.RampShortfall), 1e-6);
        });

        // A second unit covers the loss of the first, and offers no ramp.
        var run = await Audited(
            "run",
            Folder(source with { Units = [.. source.Units, Unit("spare", 0, 700, 900) with { Reserves = [], Status = 1 }] })
        );
        Assert.Contains("ramp-shortfall", File.ReadAllText(Path.Combine(run, "shortfalls.csv")));
        Assert.Equal(0, Figure(run, "real_time.highest_alert"));
        Assert.Equal(0, Figure(run, "real_time.reserve_shortfall_mwh"));
    }

    [Fact]
    public async Task The_cap_holds_where_energy_is_so_dear_that_no_ramp_is_bought()
    {
        var source = Sunset(Ramping("full", 50, 10, 10), Unit("dear", 0, 600, 900));
        Assert.All(SecondHour(source), point =>
        {
            Assert.Equal(14, point.Total(ShortfallKind.RampShortfall), 1e-6);
            Assert.Equal(247, point.ServicePrice[0], 1e-6);
        });
        var run = await Audited("run", Folder(source));
        Replace(Path.Combine(run, "service_prices.csv"), "up,247,", "up,890,");
        Assert.NotEmpty(Auditor.Check(run).Violations(Check.Prices));
    }

    [Theory]
    [InlineData("--formulation", "pw")]
    [InlineData("--forecast", "recorded")]
    [InlineData("--trip", "sun@01:30+1h")]
    [InlineData("--lookahead", "day")]
    public async Task The_audit_finds_the_same_requirement(string flag, string value)
    {
        var run = await Audited("run", Folder(Sunset(Ramping("only", 600, 10, 10))), flag, value);
        Replace(Path.Combine(run, "case", "reserves.csv"), "up,4,", "up,6,");
        Assert.Contains(Auditor.Check(run).Violations(Check.Reserves), violation => violation.Contains("up: reserve held"));
    }

    [Fact]
    public void A_ramp_without_its_minutes_is_refused()
    {
        var source = Sunset(Ramping("only", 600, 10, 10)) with { Reserves = [Up with { Minutes = null }, Down] };
        Assert.Contains("needs its minutes", Assert.Throws<CaseException>(() => new PowerSystem(source)).Message);
    }
}
