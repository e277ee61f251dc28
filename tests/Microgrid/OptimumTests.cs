using GridOps.Studies;
using GridOps.Telemetry;
using static GridOps.Tests.SmallSite;

namespace GridOps.Tests;

/// <summary>Optima that are worked out by hand. Each is asked of the decomposition and of the written-out program.</summary>
public class OptimumTests
{
    // Of one kW from the diesel, all year.
    private const double Fuel = 8760 * 0.25;

    private static Design Expect(double cost, Site site, bool secure = false, double weight = 0)
    {
        var options = new DesignOptions
        {
            Secure = secure,
            Gap = 1e-6,
            Co2Weight = weight,
        };
        Design[] both = [MicrogridDesign.Solve(site, options), MicrogridDesign.Solve(site, options with { WrittenOut = true })];
        Assert.All(both, design => Assert.Equal(cost, design.TotalCost, 1e-6 * cost));
        return both[0];
    }

    private static double SizeOf(Design design, string name) =>
        Math.Round(design.Installed.Where(built => built.Name == name).Sum(built => built.Size), 2);

    [Fact]
    public void Security_takes_one_unit_more_than_the_load_does()
    {
        var site = Of(Flat(150), 1, Diesel);
        var (plain, secure) = (Expect(20_000 + 150 * Fuel, site), Expect(30_000 + 150 * Fuel, site, secure: true));
        Assert.Equal(150 * 8760 * 0.0005, plain.Co2Tonnes, 1e-6);
        Assert.Equal((8760, 0), (plain.ExposedHours, secure.ExposedHours));
    }

    [Fact]
    public void An_investment_is_paid_as_an_annuity()
    {
        // Ten years at 10% cost 0.162745 of the price a year, by the tables.
        var site = Of(Flat(100), 1, Diesel with { FixedCost = 20_000 }) with { InterestRate = 0.1 };
        Expect(0.162745 * 120_000 + 100 * Fuel, site);
    }

    [Theory]
    [InlineData(0.02, 20_000 + 0.02 * 50 * 8760)]
    [InlineData(0.03, 30_000)]
    public void Curtailment_is_paid_for_where_a_spare_unit_costs_more(double price, double cost) =>
        Expect(cost + 150 * Fuel, Of(Flat(150), 1, Diesel).WithCurtailment(price), secure: true);

    [Theory]
    [InlineData(1, 125)]
    [InlineData(4, 250)]
    public void A_battery_covers_an_outage_by_its_rate_and_by_what_it_holds(double hours, double kwh)
    {
        // 50 kW at the terminals are 62.5 kW inside, at half the size an hour.
        var battery = Store(Carrier.Electric, 100) with { DischargePerHour = 0.5, DischargeEfficiency = 0.8 };
        var site = Of(Flat(150), 1, Diesel, battery) with { HoldSeconds = 3600 * hours };
        Assert.Equal(kwh, SizeOf(Expect(20_000 + 10 * kwh + 150 * Fuel, site, secure: true), "Electric-store-A"));
    }

    [Fact]
    public void Slow_engines_need_more_units_to_cover_each_other()
    {
        // Each adds 20 kW in two minutes. Of three, the highest has at least 50 kW against 40; four can run at 60, 30, 30 and 30.
        var site = Of(Flat(150), 1, Diesel with { MinLoad = 0.3, RampPerMinute = 0.1 });
        Assert.Equal(0, Expect(40_000 + 150 * Fuel, site, secure: true).ExposedHours);
    }

    [Fact]
    public void Very_slow_engines_are_not_capped_below_what_security_needs()
    {
        // Each adds 10 kW, and idles at 10. With n that idle, the last carries 150 - 10 n against 10 n of reserve, so n is 8.
        var site = Of(Flat(150), 1, Diesel with { MinLoad = 0.1, RampPerMinute = 0.05 });
        Expect(90_000 + 150 * Fuel, site, secure: true);
    }

    [Fact]
    public void A_night_below_the_large_units_minimum_needs_a_small_one()
    {
        var large = Diesel with { Name = "large", UnitKw = 400, SizeCost = 500, MinLoad = 0.3 };
        Expect(
            20_000 + 10_000 + (400 + 50) / 2.0 * Fuel,
            Of(
                (carrier, hour) =>
                    carrier > 0 ? 0
                    : hour < 12 ? 50
                    : 400,
                1,
                Diesel,
                large
            )
        );
    }

    [Fact]
    public void A_boiler_makes_up_what_recovered_heat_loses_in_the_pipe()
    {
        var boiler = Converter(ConverterKind.Boiler, 100, 0.8, "B") with { FuelCost = 0.08 };
        var site = Of(Flat(100, heating: 150), 2, Diesel with { HeatRecovery = 1 }, boiler) with
        {
            Pipes = [new("P", "B", "A", 500, 0.1)],
        };
        Assert.Equal(60, SizeOf(Expect(10_000 + 100 * Fuel + 600 + 60 * 876, site), "Boiler-B"));
    }

    [Fact]
    public void Waste_heat_cools_before_electricity_does()
    {
        // 100 kW of cold: a for absorption and e for electric, with a = 0.7 (80 + e / 4), so e = 44 / 1.175.
        const double Electric = 44 / 1.175;
        var site = Of(
            Flat(80, cooling: 100),
            1,
            Diesel with
            {
                HeatRecovery = 1,
            },
            Converter(ConverterKind.AbsorptionChiller, 200, 0.7),
            Converter(ConverterKind.ElectricChiller, 100, 4)
        );
        Expect(10_000 + (80 + Electric / 4) * Fuel + 20 * (100 - Electric) + 10 * Electric, site);
    }

    [Fact]
    public void A_heat_store_carries_the_sun_through_the_night()
    {
        // The night's 120 kWh take 150 from the collector, which so gives 22.5 kW for twelve hours at half its size.
        var tank = Store(Carrier.Heating, 20) with { ChargeEfficiency = 0.8 };
        var site = Of(Flat(100, heating: 10), 1, Diesel, Converter(ConverterKind.SolarThermal, 500), tank);
        Expect(10_000 + 100 * Fuel + 50 * 45 + 2 * 120, site);
    }

    [Fact]
    public void A_cold_store_levels_the_chiller()
    {
        var site = Of(
            (carrier, hour) =>
                carrier == Carrier.Electric ? 50
                : carrier == Carrier.Cooling && hour < 6 ? 80
                : 0,
            1,
            Diesel,
            Converter(ConverterKind.ElectricChiller, 1000, 4),
            Store(Carrier.Cooling, 10)
        );
        Expect(10_000 + (50 + 20 / 4.0) * Fuel + 100 * 20 + 6 * 60, site);
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.25, 0)]
    [InlineData(0.5, 200)]
    [InlineData(1, 200)]
    public void Photovoltaics_are_built_once_the_weight_prices_their_co2(double weight, double kw)
    {
        // A kW costs $252.50 more than its fuel and saves 1.095 t, so it takes $231 a tonne. Equal weights make it 229,000 / 438 = $523.
        var design = Expect(
            229_000 + 252.5 * kw,
            Of(Flat(100), 1, Diesel, Converter(ConverterKind.Photovoltaic, 8000)),
            weight: weight
        );
        Assert.Equal(438 - 1.095 * kw, design.Co2Tonnes, 1e-3);
    }

    [Fact]
    public void The_loss_of_an_array_keeps_an_engine_running_in_the_sun()
    {
        var site = Of(Flat(100), 1, Diesel with { MinLoad = 0.2 }, Converter(ConverterKind.Photovoltaic, 2000));
        Expect(10_000 + 200 * 200 + 50 * Fuel, site);

        // Two units must run, each to cover the other, which leaves 60 kW to the array.
        Expect(20_000 + 200 * 120 + 70 * Fuel, site, secure: true);
    }

    [Theory]
    [InlineData(80, 0.01, 1, 80)]
    [InlineData(1000, 0.5, 1, 97.5)]
    [InlineData(100, 0.01, 0.70710678, 70.710678)]
    [InlineData(100, 0.01, 0.92387953, 85.355339)]
    public void The_feeder_limits_what_the_cheap_engine_can_send(double kva, double ohm, double powerFactor, double sent)
    {
        // At 1 kV, 0.95² = 1 - 2 x 0.5 x 0.0975. The octagon has corners at 0° and 45°, and lies at cos 22.5° between them.
        var (far, near) = (
            Diesel with
            {
                UnitKw = 200,
                SizeCost = 500,
            },
            Diesel with
            {
                Name = "near",
                Nodes = ["B"],
                FuelCost = 0.2,
            }
        );
        var site = Of(Flat(150), 2, far, near) with
        {
            VoltageKv = 1,
            Nodes = [new("A"), new("B") { PowerFactor = powerFactor }],
            Lines = [new("AB", "A", "B", ohm, 0.01) { LimitKva = kva }],
        };
        Expect(20_000 + sent * Fuel + 2 * (150 - sent) * Fuel, site);
    }

    [Theory]
    [InlineData(150, 0, 0, false, "50 kW of electric load at node B cannot be served in hour 8 of the Jan week day")]
    [InlineData(10, 30, 0, false, "30 kW of heating load at node B cannot be served in hour 8")]
    [InlineData(10, 0, 20, false, "20 kW of cooling load at node B cannot be served in hour 8")]
    [InlineData(90, 0, 0, true, "90 kW of electric load at node B cannot be served after an outage in hour 8")]
    public void An_infeasible_site_names_the_carrier_the_node_and_the_hour(
        double electric,
        double heat,
        double cold,
        bool secure,
        string text
    )
    {
        var site = Of(
            (carrier, hour) => hour == 7 ? Flat(electric, heat, cold)(carrier, hour) : 0,
            2,
            Diesel with
            {
                MaxSize = 1,
            }
        );
        foreach (var whole in new[] { false, true })
        {
            var error = Assert.Throws<NoScheduleException>(() =>
                MicrogridDesign.Solve(site, new() { Secure = secure, WrittenOut = whole })
            );
            Assert.Contains(text, error.Message);
        }
    }
}
