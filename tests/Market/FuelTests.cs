using GridOps.Audit;
using static GridOps.Tests.Synthetic;

namespace GridOps.Tests;

/// <summary>Fuel and carbon prices.</summary>
public class FuelTests : Scratch
{
    /// <summary>At $3/MMBtu and $20/t, an MMBtu costs $4: $30/MWh with its O&amp;M, $200/h and $400 a start.</summary>
    private static readonly Unit Gas = Unit("gas", 0, 200, 2) with
    {
        Fuel = "gas",
        HeatRate = 7,
        NoLoadMmbtuPerHour = 50,
        StartupMmbtu = 100,
    };

    /// <summary>At $20/t, $40/MWh.</summary>
    private static readonly Unit Coal = Unit("coal", 0, 200, 20) with { Co2TonnesPerMwh = 1, Status = 1 };

    private static Case Priced(double[] load, Series gasPrice, params Unit[] units) =>
        OneBus(load, units) with
        {
            Fuels = [new FuelPrice("gas", gasPrice) { Co2TonnesPerMmbtu = 0.05 }],
            CarbonPrice = 20,
        };

    [Fact]
    public void The_price_of_energy_follows_the_price_of_gas()
    {
        var source = Priced([100, 100], Series.OfBlocks([3, 5]), Gas);
        var points = source.Operate();
        double[] expected = [2 + 7 * 4, 2 + 7 * 6];
        Assert.Equal(expected, source.Commit().Periods.Skip(1).Select(period => Math.Round(period.Price[0], 6)));
        Assert.Equal(expected, new[] { points[6], points[18] }.Select(facts => Math.Round(facts.Point.Price[0], 6)));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(20, 100)]
    public void A_carbon_price_moves_energy_from_coal_to_gas(double carbonPrice, double gasMw) =>
        Assert.Equal([gasMw], (Priced([100], 3, Gas, Coal) with { CarbonPrice = carbonPrice }).Commit().Outputs(0));

    [Theory]
    [InlineData(59, "generation", 59 * 40)]
    [InlineData(61, "generation", 61 * 30 + 600)]
    [InlineData(59, "lagrangian", 59 * 40)]
    [InlineData(100, "lagrangian", 100 * 30 + 600)]
    public async Task A_unit_starts_only_where_that_pays_for_its_no_load_and_start_up_fuel(
        double load,
        string method,
        double cost
    )
    {
        var source = Priced([load], 3, Gas with { InitialHours = -5, MaxMw = 100 }, Coal);
        var run = await Audited("commit", Folder(source), "--method", method, "--gap", "0");
        Assert.Equal(cost, Figure(run, "day_ahead.total_cost"), 1e-3);
        Assert.InRange(Figure(run, "day_ahead.bound"), 0.85 * cost, cost + 1e-3);
    }

    [Fact]
    public async Task Fuel_and_emissions_count_no_load_and_starts()
    {
        var source = Priced([100, 100], 3, Gas with { InitialHours = -5 }, Coal);
        var run = await Audited("run", Folder(source), "--plant", "ideal");
        const double Mmbtu = 2 * (50 + 7 * 100) + 100;
        Assert.Equal(Mmbtu, Figure(run, "real_time.fuel_mmbtu"), 1e-3);
        Assert.Equal(0.05 * Mmbtu, Figure(run, "real_time.co2_tonnes"), 1e-3);
        Assert.Equal(4 * Mmbtu + 2 * 200, Figure(run, "real_time.total_cost"), 1e-3);
        Assert.Equal(4 * Mmbtu + 2 * 200, Rows(run, "accounts.csv")[0].Number("cost"), 1e-3);

        Replace(Path.Combine(run, "case", "fuels.csv"), "gas,3", "gas,3.1");
        Assert.NotEmpty(Auditor.Check(run).Violations(Check.Costs));
    }

    [Fact]
    public async Task Fuel_is_added_to_a_cost_curve_under_every_formulation()
    {
        // At 150 MW the curve costs $500/h, and the fuel $4,400/h.
        var curved = Gas with { Cost = new PiecewiseCost([new(0, 100), new(100, 300), new(200, 700)]) };
        var folder = Folder(Priced([150, 150], 3, curved));
        foreach (var formulation in new[] { "en", "ens", "pw" })
            Assert.Equal(
                2 * 4900,
                Figure(await Audited("run", folder, "--formulation", formulation), "day_ahead.total_cost"),
                1e-3
            );
    }

    [Fact]
    public async Task A_fuel_quota_counts_no_load_fuel()
    {
        // 400 MMBtu an hour leave 350 for output, which is 50 MW.
        var quota = new Quota("pipeline", 24 * 400) { Units = ["gas"] };
        var source = Priced([100, 100], 3, Gas with { Status = 1 }, Coal) with { Quotas = [quota] };
        var run = await Audited("run", Folder(source));
        Assert.Equal(2 * 400, Figure(run, "real_time.fuel_mmbtu"), 1e-2);
        Assert.Equal(2 * (200 + 50 * 30 + 50 * 40), Figure(run, "day_ahead.total_cost"), 1e-3);
    }

    [Fact]
    public async Task Converting_keeps_prices_apart_from_heat_rates()
    {
        var folder = Folder(Priced([100, 100], Series.OfBlocks([3, 5]), Gas));
        Assert.Equal(0, (await Gridops("convert", folder, "--out", In("copy"))).Exit);
        var copy = CaseFolder.Read(In("copy"));
        Assert.StartsWith("format: 2", File.ReadAllText(In("copy/case.yaml")));
        Assert.Equal(new PolynomialCost(0, 2), copy.Units[0].Cost);
        Assert.Equal(new Consumption(7, 50, 100), copy.Units[0].FuelUse());
        Assert.Equal([3, 3, 5], copy.Fuels[0].Price.Means);
    }

    [Fact]
    public void A_fuel_that_no_unit_burns_is_refused_at_its_row()
    {
        var folder = Folder(Priced([100], 3, Gas));
        Replace(Path.Combine(folder, "fuels.csv"), "gas,", "natural gas,");
        var error = Assert.Throws<InputException>(() => CaseFolder.Read(folder));
        Assert.Contains("fuels.csv, row 2 (natural gas): no unit burns it", error.Message);
    }
}
