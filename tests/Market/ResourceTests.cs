using static GridOps.Tests.Synthetic;

namespace GridOps.Tests;

/// <summary>Storage, renewables, flexible load, links, reserve zones and prices, each against a hand calculation.</summary>
public class ResourceTests : Scratch
{
    private static readonly Storage Battery = new("battery", "A", 50, 50, 100)
    {
        ChargeEfficiency = 0.8,
        DischargeEfficiency = 0.5,
    };

    private Schedule Checked(Case source)
    {
        var schedule = source.Commit();
        AssertPasses(Export(new PowerSystem(source), schedule, new()));
        return schedule;
    }

    [Fact]
    public void Storage_moves_energy_at_its_efficiency_and_keeps_its_end_target()
    {
        // 50 MWh in stores 40; a tenth leaks, 6 stay, and 30 come out as 15.
        var source = OneBus([50, 200], Unit("cheap", 0, 100, 10), Unit("dear", 0, 200, 90)) with
        {
            Storage = [Battery with { LossPerHour = 0.1, EndMinMwh = 6 }],
        };
        Assert.Equal([-50, 15], Checked(source).Outputs(2));
    }

    [Fact]
    public void Storage_never_charges_and_discharges_at_once_under_negative_prices()
    {
        var source = OneBus([50, 50], Unit("gas", 0, 100, 10)) with
        {
            Renewables = [new Renewable("wind", "A", 200, 200) { EnergyCost = -40 }],
            Storage = [Battery with { InitialMwh = 100, EndMinMwh = 100 }],
        };

        // Emptying 40 MWh gives 20, and makes room to take 50.
        Assert.Equal([20, -50], Checked(source).Outputs(2));
    }

    [Fact]
    public void Storage_holds_only_the_reserve_that_its_level_sustains()
    {
        var source = OneBus([50], Unit("gas", 0, 100, 10) with { Reserves = ["spin"], ReserveUpCost = 5 }) with
        {
            Storage = [Battery with { InitialMwh = 30, EndMinMwh = 30, ChargeMw = 0, Reserves = ["spin"] }],
            Reserves = [new ReserveRequirement("spin", 40)],
        };
        Assert.Equal([25, 15], Checked(source).Periods[1].ReserveUp.Select(mw => Math.Round(mw, 6)));
    }

    [Fact]
    public void A_short_look_ahead_does_not_empty_storage_that_the_schedule_needs_later()
    {
        var source = OneBus([60, 60, 60, 60, 110, 110], Unit("gas", 0, 100, 10), Unit("oil", 0, 100, 200)) with
        {
            Storage = [new Storage("battery", "A", 0, 50, 100) { InitialMwh = 20 }],
        };
        var system = new PowerSystem(source);
        var day = Simulation.Play(system, source.Commit(), new() { Dispatch = new() { Lookahead = 1 } }).ToList();
        Assert.Equal(20, day[48].Point.Level[0], 1e-6);
        Assert.Equal(0, day[72].Point.Level[0], 1e-6);
    }

    [Fact]
    public void Wind_is_curtailed_to_keep_a_unit_at_its_minimum()
    {
        var source = OneBus([100, 100], Unit("nuclear", 60, 100, 5) with { Status = 1 }) with
        {
            Renewables = [new Renewable("wind", "A", 80, Series.OfBlocks([30, 80]))],
        };
        Assert.Equal([30, 40], Checked(source).Outputs(1));
    }

    [Fact]
    public void Flexible_load_is_served_only_below_its_bid()
    {
        var source = OneBus([90, 50], Unit("cheap", 0, 100, 10), Unit("dear", 0, 100, 90)) with
        {
            FlexibleLoads = [new FlexibleLoad("pump", "A", 30, 40)],
        };
        var schedule = Checked(source);
        Assert.Equal([-10, -30], schedule.Outputs(2));
        Assert.Equal(180 * 10 - 40 * 40, schedule.TotalCost, 1e-6);
    }

    [Fact]
    public void A_zone_holds_its_own_reserve()
    {
        var source = OneBus([100], Unit("inside", 0, 100, 10) with { Reserves = ["zone"] }, Unit("outside", 0, 100, 30)) with
        {
            Reserves = [new ReserveRequirement("zone", 25)],
        };
        Assert.Equal([75], Checked(source).Outputs(0));
    }

    [Fact]
    public void An_HVDC_link_carries_power_around_a_full_line()
    {
        var source = Triangle([150], Unit("cheap", 0, 200, 10), Unit("dear", 0, 200, 30) with { Bus = "C" });
        source = source with
        {
            Lines = source.Lines.SetItem(2, source.Lines[2] with { LimitMw = 60 }),
            Links = [new Link("DC", "A", "C", -40, 40)],
        };
        var hour = Checked(source).Periods[1];
        Assert.Equal([130, 60, 40], new[] { hour.Output[0], hour.Flow[2], hour.LinkFlow[0] }.Select(mw => Math.Round(mw, 6)));
    }

    [Fact]
    public void Price_equals_the_cost_of_one_more_megawatt()
    {
        // With AC full, one more MW at C takes 2 more from B and 1 less from A.
        var source = Triangle([120], Unit("a", 0, 200, 10), Unit("b", 0, 200, 30) with { Bus = "B" });
        source = source with { Lines = source.Lines.SetItem(2, source.Lines[2] with { LimitMw = 60 }) };
        Assert.Equal([10, 30, 50], source.Commit().Periods[1].Price.Select(price => Math.Round(price, 6)));
        Assert.Equal([10, 30, 50], source.Operate()[6].Point.Price.Select(price => Math.Round(price, 6)));
    }

    [Fact]
    public void One_periods_dispatch_starts_idle_units_in_merit_order_where_load_would_be_shed()
    {
        var (dear, cheap) = (
            Unit("dear", 10, 100, 50) with
            {
                InitialHours = -5,
            },
            Unit("cheap", 10, 100, 20) with
            {
                InitialHours = -5,
            }
        );
        var (point, cost) = EconomicDispatch.Solve(new PowerSystem(OneBus([130], Unit("on", 0, 100, 30), dear, cheap)));
        Assert.Equal([30, 0, 100], point.Output.Select(mw => Math.Round(mw, 6)));
        Assert.Equal(30 * 30 + 100 * 20, cost, 1e-6);
    }
}
