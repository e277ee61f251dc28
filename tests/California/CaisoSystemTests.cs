using NodaTime;

namespace GridOps.Tests;

/// <summary>The case that a replay is made from. Nameplate totals are EIA-860's, and path ratings WECC's.</summary>
public class CaisoSystemTests
{
    // The built-in tables round each row to whole MW.
    private const double RoundingMw = 5;

    private static readonly LocalDate Summer = new(2020, 8, 14);

    private readonly List<string> _warnings = [];

    private static double EnergyOf(Case source, string fuel, int first = 1, int last = 24) =>
        source
            .Renewables.Where(plant => plant.Fuel == fuel)
            .Sum(plant => Enumerable.Range(first, last - first + 1).Sum(plant.AvailableMw.Mean));

    private static ReplayInputs WithDay(ReplayInputs inputs, Func<DayTotals, DayTotals> change, int day = 0) =>
        inputs with
        {
            Days = inputs.Days.SetItem(day, change(inputs.Days[day])),
        };

    private Case Build(ReplayInputs inputs) => new PowerSystem(CaisoSystem.Build(inputs, _warnings.Add)).Case;

    [Theory]
    [InlineData(2020, 8, 14, 1)]
    [InlineData(2024, 3, 9, 3)]
    [InlineData(2023, 11, 5, 1)]
    public void The_case_is_an_ordinary_one_that_survives_its_folder(int year, int month, int day, int days)
    {
        var files = CaseFolder.ToFiles(Build(MadeUpDays.From(new LocalDate(year, month, day), days)));
        Assert.Equal(files, CaseFolder.ToFiles(CaseFolder.Read(files)));
    }

    [Theory]
    [InlineData(2020, 8, 32_372, 13_321, 564)]
    [InlineData(2022, 9, 31_941, 17_026, 4428)]
    public void The_fleet_is_that_of_the_replayed_month(int year, int month, double gasMw, double solarMw, double batteryMw)
    {
        var fleet = CaisoFleet.Of(new LocalDate(year, month, 15), _warnings.Add);
        Assert.Equal(gasMw, fleet.Gas.Sum(plant => plant.Mw), 0.001 * gasMw);
        Assert.Equal(solarMw, fleet.Zones.Sum(zone => zone.SolarMw), RoundingMw);
        Assert.Equal(batteryMw, fleet.Zones.Sum(zone => zone.BatteryMw), RoundingMw);
        Assert.Empty(_warnings);
    }

    [Fact]
    public void A_day_before_2019_is_refused()
    {
        var error = Assert.Throws<InputException>(() => Build(MadeUpDays.From(new LocalDate(2018, 12, 31))));
        Assert.Contains("2018-12-31: the built-in CAISO fleet begins in 2019-01", error.Message);
    }

    [Fact]
    public void Past_the_built_in_years_the_latest_fleet_and_prices_stand_in_with_a_warning()
    {
        var latest = Build(MadeUpDays.From(new LocalDate(2024, 12, 1)));
        var later = Build(MadeUpDays.From(new LocalDate(2030, 12, 2)));
        Assert.Equal(latest.Storage.Sum(store => store.MaxMwh.Highest), later.Storage.Sum(store => store.MaxMwh.Highest), 200.0);
        Assert.Contains(_warnings, warning => warning.Contains("fleet ends in 2024-12") && warning.Contains("2030-12"));
        Assert.Contains(_warnings, warning => warning.Contains("for 2030-12") && warning.Contains("paid in 2025-12"));
    }

    /// <summary>EIA's series N3045CA3 is in $/Mcf, of 1.037 MMBtu. It withheld February 2019, which takes January's.</summary>
    [Theory]
    [InlineData(2022, 9, 10.70)]
    [InlineData(2019, 2, 4.99)]
    public void Without_a_gas_price_the_months_is_taken_with_a_warning(int year, int month, double dollarsPerMcf)
    {
        var source = Build(MadeUpDays.From(new LocalDate(year, month, 6)));
        Assert.Equal(dollarsPerMcf / 1.037, source.Fuels.Single().Price.Highest, 0.005);
        Assert.Contains(_warnings, warning => warning.Contains("No gas price was given"));
    }

    [Fact]
    public void A_plant_pays_the_given_prices_for_its_fuel_and_its_CO2()
    {
        var source = Build(WithDay(MadeUpDays.From(Summer), day => day with { GasPrice = 4, CarbonPrice = 20 }));
        var delta = source.Units.Single(unit => unit.Name == "Delta");

        // 80% of 944 MW, at EPA's gross 6.96 MMBtu/MWh and 3% for the plant's own use.
        Assert.Equal(755, delta.MaxMw.Highest);
        Assert.Equal(755 * 6.96 * 1.03 * (4 + 0.0531 * 20), source.FuelCostOf(delta, 1).Rate(isOn: true, 755), 5.0);
        Assert.Empty(_warnings);
    }

    [Fact]
    public void The_paths_have_their_ratings_in_each_direction_and_Path_15_less_northward()
    {
        var paths = Build(MadeUpDays.From(Summer)).Interfaces.ToDictionary(path => path.Name);
        Assert.Equal(4000, paths["Path 26"].ForwardMw.Highest);
        Assert.Equal(3000, paths["Path 26"].ReverseMw.Highest);
        Assert.Equal(3265, paths["Path 15"].ForwardMw.Highest);
        Assert.InRange(paths["Path 15"].ReverseMw.Highest, 3265, 5400);
    }

    [Fact]
    public void Curtailed_energy_is_put_back_while_the_sun_is_up()
    {
        var inputs = WithDay(MadeUpDays.From(Summer), day => day with { CurtailedSolarMwh = 9000, CurtailedWindMwh = 600 });
        var source = Build(inputs);
        Assert.Equal(MadeUpDays.SolarMwh + 9000, EnergyOf(source, CaisoFuels.Solar), RoundingMw);
        Assert.Equal(24 * 2000 + 600, EnergyOf(source, CaisoFuels.Wind), RoundingMw);
        Assert.Equal(0, EnergyOf(source, CaisoFuels.Solar, first: 1, last: 6));
        Assert.Equal(6 * 2000, EnergyOf(source, CaisoFuels.Wind, first: 1, last: 6), 1.0);
    }

    [Fact]
    public void Where_curtailment_is_not_known_an_estimate_is_put_back_with_a_warning()
    {
        var source = Build(WithDay(MadeUpDays.From(new LocalDate(2023, 4, 2)), day => day with { CurtailedSolarMwh = null }));
        Assert.InRange(EnergyOf(source, CaisoFuels.Solar) / MadeUpDays.SolarMwh, 1.001, 1.2);
        Assert.Contains(_warnings, warning => warning.Contains("rough estimate"));
    }

    [Fact]
    public void What_the_fuels_gave_beyond_the_demand_is_served_as_load()
    {
        var source = Build(WithDay(MadeUpDays.From(Summer), day => day with { GasMwh = day.GasMwh + 24 * 500 }));
        Assert.Equal(MadeUpDays.DemandMw + 500, source.Loads.Values.Single().Means.Skip(1).Average(), 1e-6);
    }

    [Fact]
    public void Demand_that_no_recorded_fuel_served_is_not_left_to_gas()
    {
        var source = Build(WithDay(MadeUpDays.From(Summer), day => day with { GasMwh = day.GasMwh - 24 * 500 }));
        Assert.Equal(MadeUpDays.DemandMw, source.PeakMw);
        Assert.Equal(24 * 500, EnergyOf(source, CaisoFuels.Other));
    }

    [Fact]
    public void Batteries_that_are_recorded_among_other_generation_do_not_shape_it()
    {
        var inputs = WithDay(MadeUpDays.From(Summer), day => day with { BatteriesMwh = null, GasMwh = day.GasMwh - 24 * 100 });
        double[] evening = [.. Enumerable.Range(0, 289).Select(point => point is > 216 and <= 228 ? 2400.0 : 0)];
        var source = Build(inputs with { Fuels = inputs.Fuels.Add(CaisoFuels.Other, Series.OfRecording(evening, 12)) });
        var other = source.Renewables.Single(plant => plant.Fuel == CaisoFuels.Other).AvailableMw;
        Assert.Equal((100, 100), (other.Lowest, other.Highest));
    }

    [Fact]
    public void Each_day_has_its_own_totals_and_prices_through_a_change_of_the_clocks()
    {
        // The second day has 23 hours, so its periods are 25 to 47.
        var inputs = WithDay(MadeUpDays.From(new LocalDate(2024, 3, 9), days: 3), day => day with { GasPrice = 9 }, day: 1);
        var source = Build(inputs);
        int[] periods = [24, 25, 47, 48];
        Assert.Equal([72_000, 69_000, 69_000, 72_000], periods.Select(t => source.Hydro.Sum(plant => plant.MaxDailyMwh.Mean(t))));
        Assert.Equal([false, true, true, false], periods.Select(t => source.Fuels.Single().Price.Mean(t) == 9));
    }

    [Fact]
    public void In_a_run_of_several_days_the_next_night_is_allowed_more_than_the_days_mean_imports()
    {
        var ties = Build(MadeUpDays.From(Summer, days: 2)).Interties;
        double MeanMw(int first, int hours) =>
            Enumerable.Range(first, hours).Average(t => ties.Sum(tie => tie.MinDailyMwh.Mean(t) + tie.MaxDailyMwh.Mean(t)))
            / 2
            / 24;
        Assert.Equal(5000, MeanMw(first: 25, hours: 24), 0.1);
        Assert.True(MeanMw(first: 25, hours: 6) > 5500);
    }

    [Fact]
    public void What_ifs_scale_what_was_there()
    {
        var inputs = MadeUpDays.From(Summer);
        var source = Build(inputs with { BatteryFactor = 0, SolarFactor = 2, WindFactor = 0.5, LoadFactor = 1.1 });
        Assert.Empty(source.Storage);
        Assert.Equal(2 * MadeUpDays.SolarMwh, EnergyOf(source, CaisoFuels.Solar), RoundingMw);
        Assert.Equal(24 * 1000, EnergyOf(source, CaisoFuels.Wind), RoundingMw);
        Assert.Equal(27_500, source.PeakMw, 1e-6);
    }

    [Theory]
    [InlineData(6000)]
    [InlineData(-9000)]
    public void Under_an_import_limit_the_neighbours_have_nothing_more_to_sell(double limitMw)
    {
        var source = Build(MadeUpDays.From(Summer) with { ImportLimit = limitMw });
        Assert.Equal(limitMw, source.Interties.Sum(tie => tie.ImportMw.Highest), 1e-6);
        Assert.DoesNotContain(source.EmergencyResources, resource => resource.Fuel == CaisoFuels.EmergencyPurchase);
    }
}
