using static GridOps.Tests.Synthetic;

namespace GridOps.Tests;

/// <summary>The five services, prices and quotas.</summary>
public class ServiceTests : Scratch
{
    private static readonly string[] Upward = ["regulation-up", "spinning", "non-spinning", "operating"];

    /// <summary>A column of service_prices.csv for each time of one market, from the highest quality down.</summary>
    private static List<double[]> Cleared(string run, string column, string market = "day-ahead") =>
        [
            .. Rows(run, "service_prices.csv")
                .Where(row => row.Text("market") == market)
                .GroupBy(row => row.Text("time"))
                .Select(rows => Upward.Select(name => rows.Single(row => row.Text("reserve") == name).Number(column)).ToArray()),
        ];

    [Fact]
    public async Task Nothing_is_substituted_where_higher_quality_costs_more()
    {
        var hours = Cleared(await Audited("commit", "six-bus-services"), "surplus_mw");
        Assert.Equal(24, hours.Count);
        Assert.All(hours.SelectMany(hour => hour), surplus => Assert.Equal(0, surplus, 1e-4));
    }

    [Fact]
    public async Task Cheap_spinning_reserve_stands_in_for_lower_services_in_every_hour()
    {
        var run = await Audited("run", "six-bus-substitution");
        var hours = Cleared(run, "surplus_mw");
        Assert.All(new[] { 0, 12.27, -3.50, -8.76 }.Zip(hours[0]), pair => Assert.Equal(pair.First, pair.Second, 0.01));
        Assert.All(hours, hour => Assert.True(hour[1] > 1 && hour[3] < -1));
        Assert.All(Cleared(run, "price").Concat(Cleared(run, "price", "real-time")), prices =>
            Assert.Equal(prices.OrderDescending(), prices)
        );
    }

    [Fact]
    public async Task On_118_buses_surpluses_and_deficits_balance_in_every_hour()
    {
        var run = await Audited("commit", Needs.Data("iit-118"), "--method", "lagrangian");
        Assert.Equal(24, Cleared(run, "surplus_mw").Count(hour => Math.Abs(hour.Sum()) < 1e-3 && hour[0] > 0 && hour[3] < 0));
        Assert.All(Cleared(run, "price"), prices => Assert.Equal(prices.OrderDescending(), prices));
        Assert.Contains("no reserve ramps", File.ReadAllText(Path.Combine(run, "report.html")));
    }

    [Fact]
    public void A_service_is_priced_at_its_offer_plus_the_energy_that_it_displaces()
    {
        var source = OneBus([100], Unit("cheap", 0, 100, 10) with { Offers = [new("spin", 3)] }, Unit("dear", 0, 100, 30)) with
        {
            Reserves = [new("spin", 25)],
        };
        Assert.Equal(3 + 30 - 10, source.Commit().Periods[1].ServicePrice[0], 1e-6);
    }

    [Theory]
    [InlineData(85, 100)]
    [InlineData(95, 400)]
    public void A_shortage_is_priced_from_the_demand_curve(double load, double price)
    {
        var source = OneBus([load], Unit("only", 0, 100, 10) with { Reserves = ["spin"] }) with
        {
            Reserves = [new("spin", 20) { Curve = [new(10, 100), new(20, 400)] }],
        };
        Assert.All([source.Commit().Periods[1], source.Operate()[6].Point], point =>
            Assert.Equal((price, price + 10), (Math.Round(point.ServicePrice[0], 6), Math.Round(point.Price[0], 6)))
        );
    }

    [Fact]
    public async Task An_emission_limit_moves_energy_to_the_cleaner_unit()
    {
        // Four hours may emit 280 t: 160 MWh of coal and 240 of gas. A tonne more would save 2 MWh at $20.
        var source = OneBus(
            [100, 100, 100, 100],
            Unit("coal", 0, 100, 10) with
            {
                Co2TonnesPerMwh = 1,
            },
            Unit("gas", 0, 100, 30) with
            {
                Co2TonnesPerMwh = 0.5,
            }
        ) with
        {
            Quotas = [new("carbon", 6 * 280) { IsCo2 = true }],
        };
        Assert.Equal(40, source.Commit().QuotaPrices[0], 1e-6);
        Assert.Equal(160 * 10 + 240 * 30, Figure(await Audited("commit", Folder(source)), "day_ahead.total_cost"), 1e-3);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public void A_price_lies_between_the_cost_of_one_megawatt_less_and_one_more(int seed)
    {
        var source = Random(seed, hours: 1);
        source = source with
        {
            Units =
            [
                .. source.Units.Select(unit =>
                    unit with
                    {
                        Status = 1,
                        InitialHours = 9,
                        InitialMw = 40,
                        FastStart = true,
                        NonSpinMaxMw = 0,
                    }
                ),
            ],
        };
        var schedule = source.Commit(Formulation.EN);
        double CostWith(int bus, double mw) =>
            (source with { Buses = source.Buses.SetItem(bus, source.Buses[bus] with { FixedLoadMw = mw }) })
                .Commit(Formulation.EN)
                .TotalCost;
        Assert.All(schedule.Periods[1].Price.Index(), bus =>
            Assert.InRange(
                bus.Item,
                schedule.TotalCost - CostWith(bus.Index, -1) - 1e-5,
                CostWith(bus.Index, 1) - schedule.TotalCost + 1e-5
            )
        );
    }

    [Fact]
    public async Task A_line_that_binds_after_an_outage_has_a_shadow_price_and_splits_the_prices()
    {
        var source = Triangle([90], Unit("cheap", 0, 100, 10), Unit("dear", 0, 100, 30) with { Bus = "C" });
        source = source with
        {
            PreventiveLines = true,
            Lines = [source.Lines[0] with { LimitMw = 70 }, source.Lines[1], source.Lines[2] with { Contingency = true }],
        };
        var run = await Audited("commit", Folder(source));
        Assert.Equal(
            [("AB", "AC", 20.0)],
            Rows(run, "shadow_prices.csv").Select(row => (row.Text("line"), row.Text("outage"), row.Number("price")))
        );
        Assert.Equal(
            [(30.0, -20.0), (30, 0), (30, 0)],
            Rows(run, "prices.csv").Select(row => (row.Number("energy"), row.Number("congestion")))
        );
    }
}
