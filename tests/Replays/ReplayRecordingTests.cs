using NodaTime;

namespace GridOps.Tests;

public class ReplayRecordingTests : MadeUpRecordings
{
    private const string EiaNames = "demand_mw,gas,nuclear,hydro,solar,wind,oil,other,day_ahead_forecast_mw,net_export_mw";

    [Fact]
    public void A_replay_is_given_the_shapes_of_some_fuels_and_only_the_energy_of_the_others()
    {
        FuelMix(k => $"0,{1000 + k},900,2200,{(k < 144 ? 7000 : 9000)},2000,-100,6000");
        Demand();
        var (inputs, record) = Read();
        Assert.Equal(new DayTotals(24 * 8000, 24 * 2000, 24 * 6000) { BatteriesMwh = -2400 }, inputs.Days.Single());
        Assert.Equal(["geothermal", "nuclear", "solar", "wind"], inputs.Fuels.Keys.Order());
        Assert.Equal(1100, inputs.Fuels["wind"].At(100, 12));
        Assert.Equal((20500, 21000), (inputs.Demand.Mean(5), inputs.Demand.DayAhead.Mean(5)));
        Assert.Null(inputs.ImportLimit);
        Assert.Equal((7000, 9000), (record.Fuels["natural_gas"][143], record.Fuels["natural_gas"][144]));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void Demand_that_is_not_recorded_is_the_sum_of_the_fuels()
    {
        FuelMix();
        Assert.Equal(20000, Read().Inputs.Demand.Mean(12));
        Assert.Contains(Notes, note => note.Contains("the sum of the fuels"));
    }

    [Fact]
    public void The_supply_and_renewables_files_of_the_download_button_make_one_record()
    {
        static string Wide(string title, params (string Name, int Mw)[] rows)
        {
            var times = Enumerable.Range(0, 288).Select(k => $"{k / 12}:{k % 12 * 5:00}");
            var lines = rows.Select(row => $"{row.Name},{string.Join(',', Enumerable.Repeat(row.Mw, 288))}");
            return string.Join('\n', lines.Prepend($"{title} 06/15/2021,{string.Join(',', times)}"));
        }

        Write(
            "data/supply.csv",
            Wide(
                "Supply",
                ("Renewables", 1900),
                ("Natural gas", 8000),
                ("Large hydro", 2000),
                ("Imports", 5900),
                ("Nuclear", 2200)
            )
        );
        Write("data/renewables.csv", Wide("Renewables", ("Solar", 0), ("Wind", 1000), ("Geothermal", 900)));
        var inputs = Read().Inputs;
        Assert.Equal(new DayTotals(24 * 8000, 24 * 2000, 24 * 5900), inputs.Days.Single());
        Assert.Equal(20000, inputs.Demand.Mean(1));
    }

    [Fact]
    public void Recorded_imports_are_a_limit_only_where_that_is_asked_for()
    {
        FuelMix(k => $"0,1000,900,2200,8000,2000,-100,{6000 + k}");
        Assert.Equal(6200, Read(new(Day) { Imports = ImportMode.Recorded }).Inputs.ImportLimit.At(200, 12));
    }

    [Fact]
    public void A_spike_of_gas_is_left_out_of_the_days_energy_unless_readings_are_kept()
    {
        FuelMix(k => $"0,1000,900,2200,{(k == 100 ? 8000 + 28800 : 8000)},2000,-100,6000");
        Assert.Equal(24 * 8000, Read().Inputs.Days[0].GasMwh);
        Assert.Contains("'Natural gas' has a spike to 36,800 at 2021-06-15 08:20", Warnings.Single());
        Assert.Equal(24 * 8100, Read(new(Day) { Case = new() { KeepReadings = true } }).Inputs.Days[0].GasMwh);
    }

    [Fact]
    public void A_batterys_swing_is_no_fault()
    {
        FuelMix(k => $"0,1000,900,2200,8000,2000,{(k == 100 ? 476 : -100)},6000");
        Assert.Equal(24 * -98, Read().Inputs.Days[0].BatteriesMwh);
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("0,1000,900,2200,,2000,-100,6000", 8500, 6000, "natural gas")]
    [InlineData("0,1000,900,2200,8000,2000,-100,", 8000, 6500, "imports")]
    public void Gas_or_imports_that_are_missing_are_what_the_rest_leave_of_demand(string row, int gas, int imports, string name)
    {
        FuelMix(_ => row);
        Demand();
        var (inputs, record) = Read();
        Assert.Equal((24 * gas, 24 * imports), (inputs.Days[0].GasMwh, inputs.Days[0].ImportsMwh));
        Assert.Contains(Warnings, warning => warning.Contains($"has no record of {name}"));
        Assert.DoesNotContain(name.Replace(' ', '_'), record.Fuels.Keys);
    }

    [Fact]
    public void A_day_that_is_not_covered_is_refused_with_what_it_lacks()
    {
        Demand();
        Assert.Contains("has no natural gas, imports, large hydro", Assert.Throws<InputException>(() => Read()).Message);
        FuelMix(k => k is > 100 and < 150 ? "0,,900,2200,8000,2000,-100,6000" : Fuels);
        Assert.Contains("'Wind' has a gap from 2021-06-15 08:25", Assert.Throws<InputException>(() => Read()).Message);
        Assert.Contains("no recording of 2021-06-16", Assert.Throws<InputException>(() => Read(new(Day.PlusDays(1)))).Message);
    }

    [Fact]
    public void A_folder_may_hold_other_days_other_tables_coarser_records_and_results()
    {
        FuelMix();
        FuelMix(_ => "broken", Day.PlusDays(1));
        Write("data/demand-20210617.csv", "");
        Write("data/a-coarse.csv", Hours(FuelNames, Day.PlusDays(-9), 20, _ => "0,1000,900,2200,5000,2000,-100,9000"));
        Write("data/prices.csv", Hours("price", Day, 1, _ => "35"));
        Write("data/zones.csv", Hours("NP15_solar,SP15_wind", Day, 1, _ => "1,2"));
        Write("data/plants.csv", "name,gas\nDelta,800\n");
        Write("data/run/summary.json", "{}");
        Write("data/run/system.csv", Hours("load_mw", Day, 1, _ => "19000"));
        var inputs = Read().Inputs;
        Assert.Equal((24 * 8000, 20000), (inputs.Days[0].GasMwh, inputs.Demand.Mean(1)));
        Assert.Contains("Fuels: fuelsource-20210615.csv, every 5 minutes.", Notes.Single());
        Assert.Empty(Warnings);
    }

    [Fact]
    public void A_fault_in_a_long_table_is_named_by_its_own_row()
    {
        var path = Write("long.csv", Hours(FuelNames, Day.PlusDays(-10), 20, hour => hour == 245 ? $"x1{Fuels}" : Fuels));
        Assert.Contains("row 247, column Solar", Assert.Throws<InputException>(() => Read(null, path)).Message);
    }

    [Fact]
    public void Days_from_several_files_are_joined_and_each_keeps_its_energy()
    {
        FuelMix();
        FuelMix(_ => "0,1500,900,2200,7500,2000,-100,6000", Day.PlusDays(1));
        var inputs = Read(new(Day) { Case = new() { Days = 2 } }).Inputs;
        Assert.Equal((2, 48), (inputs.Horizon.Days, inputs.Horizon.Periods));
        Assert.Equal([24 * 8000, 24 * 7500], inputs.Days.Select(day => day.GasMwh));
        Assert.Equal((1000, 1500), (inputs.Fuels["wind"].At(287, 12), inputs.Fuels["wind"].At(288, 12)));
    }

    [Theory]
    [InlineData(3, 14, 23)]
    [InlineData(11, 7, 25)]
    public void A_clock_change_day_has_the_energy_of_its_own_hours(int month, int day, int hours)
    {
        var date = new LocalDate(2021, month, day);
        FuelMix(k => hours == 23 && k / 12 == 2 ? ",,,,,,," : Fuels, date);
        var (inputs, record) = Read(new(date));
        Assert.Equal((hours, hours * 8000), (inputs.Horizon.Periods, inputs.Days[0].GasMwh));
        Assert.Equal(12 * hours + 1, record.Demand.Length);

        // The hour that CAISO leaves out in autumn is told of once, and not for each fuel.
        Assert.Equal(hours == 25 ? 1 : 0, Warnings.Count);
    }

    [Fact]
    public void Eias_fuels_are_put_in_caisos_terms()
    {
        Write("data/eia.csv", Hours(EiaNames, Day, 1, _ => "20000,8000,2200,2500,0,1000,50,-100,19000,-6000"));
        var (inputs, record) = Read();
        Assert.Equal(new DayTotals(24 * 8000, 24 * 2500, 24 * 6000) { BatteriesMwh = -2400 }, inputs.Days.Single());
        Assert.Equal(50, inputs.Fuels["other"].Mean(3), 6);
        Assert.Equal(6000, record.Fuels["imports"][30], 6);
        Assert.Null(inputs.Demand.DayAhead);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void Eias_demand_is_moved_back_only_where_it_runs_an_hour_behind_its_forecast(int late)
    {
        static int Load(int hour) => 19000 + 200 * Math.Abs((hour + 24) % 24 - 12);
        Write(
            "data/eia.csv",
            Hours(EiaNames, Day.PlusDays(-1), 3, h => $"{Load(h - late)},8000,2200,2500,0,1000,50,0,{Load(h) + 300},-6000")
        );

        // Period 7 is the hour from 06:00.
        Assert.Equal(19000 + 200 * 6, Read().Inputs.Demand.Mean(7), 1);
        Assert.Equal(late, Warnings.Count);
    }

    [Fact]
    public void Demand_of_another_system_is_warned_of()
    {
        FuelMix();
        Demand(_ => "30000,30000");
        Read();
        Assert.Contains("the fuels come to 20,000 MW on average, and demand to 30,000 MW", Warnings.Single());
    }

    [Fact]
    public async Task The_record_peak_of_September_2022_is_built_in()
    {
        using var server = new StandIn((_, _) => (404, ""));
        var reader = new ReplayReader(new(new LocalDate(2022, 9, 6)), Notes.Add, Warnings.Add);
        var (inputs, _) = await reader.ReadAsync(new CaisoDownload(new Uri(server.Address), In("cache")), default);

        // CAISO's peak of 52,061 MW came at 16:57, and EIA gives 51,104 MW as the highest hour.
        Assert.Equal(51104, inputs.Demand.Mean(17), 0);
        Assert.Equal(inputs.Demand.Means.Max(), inputs.Demand.Mean(17));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("california/recorded", "2019-11-03")]
    [InlineData("california/recorded", "2021-07-05")]
    [InlineData("california/recorded", "2023-03-12")]
    [InlineData("california/recorded", "2024-07-10")]
    [InlineData("caiso", "2020-08-14")]
    [InlineData("caiso", "2021-12-31")]
    [InlineData("caiso", "2022-09-06")]
    public void Public_recordings_give_a_load_that_California_can_have(string folder, string date)
    {
        var inputs = Read(new(Dates.Parse(date).Value), Needs.Data(folder)).Inputs;
        Assert.InRange(inputs.Demand.Lowest, 12_000, 52_061);
        Assert.InRange(inputs.Demand.Highest, 20_000, 52_061);
        Assert.InRange(inputs.Fuels["wind"].Highest, 0, 7000);
        Assert.DoesNotContain(Warnings, warning => warning.Contains("left out") || warning.Contains("the fuels come to"));
    }
}
