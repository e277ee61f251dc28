using GridOps.Audit;
using GridOps.Studies;
using GridOps.Telemetry;

namespace GridOps.Tests;

public class YearTests : Scratch
{
    private static readonly string[] Daily = ["--window", "24", "--gap", "0"];

    [Fact]
    public void The_load_year_holds_the_published_energy_and_the_weather_the_papers_means()
    {
        var year = CaseLoader.Load("rts79", new() { WholeYear = true });
        double Mean(Series series) => series.Means.Skip(1).Average();
        Assert.Equal((8736, 32, 3405), (year.Horizon.Periods, year.Units.Length, year.Units.Sum(unit => unit.MaxMw.Highest)));
        Assert.Equal(15_297.07, 8736 * Mean(year.Loads[Bus.SystemZone]) / 1000, 0.005);
        Assert.All(year.Renewables, plant =>
            Assert.Equal(plant.Weather == Renewable.Wind ? 0.48 : 0.21, Mean(plant.AvailableMw) / plant.CapacityMw, 0.002)
        );

        // The peak is on the Tuesday of week 51.
        Assert.Equal(
            2850,
            CaseLoader.Load("rts79", new() { Date = year.Horizon.Date.PlusDays(50 * 7 + 1) }).Loads[Bus.SystemZone].Highest,
            1e-9
        );
    }

    [Fact]
    public void Every_unit_but_the_nuclear_ones_is_out_for_the_papers_weeks_and_none_at_the_peak()
    {
        Assert.All(PlannedOutages.Add(CaseLoader.Load("rts79", new() { WholeYear = true })).Units, unit =>
        {
            Assert.Equal(
                168
                    * (
                        unit.Fuel == "nuclear" ? 0
                        : unit.MaxMw.Highest <= 50 ? 2
                        : 3
                    ),
                Enumerable.Range(1, 8736).Count(t => unit.Status.Mean(t) == 0)
            );
            Assert.Equal(Unit.Free, unit.Status.Mean(50 * 168 + 42));
        });
    }

    [Fact]
    public async Task Three_days_cost_what_a_hand_calculation_gives()
    {
        // Reserve is half of 200 MW each way, which holds the unit at 100 MW or more. Of a load of 150, the wind's 80 can then serve 50.
        // A store of 30 MW holds 30 of the downward reserve instead, so that all the wind is used. An hour of the unit costs 30 $/MWh with its CO2.
        var source = Days(3, _ => 150, Synthetic.Unit("Coal", 0, 200, 10) with { Co2TonnesPerMwh = 1 }) with
        {
            Renewables = [new Renewable("Wind", "A", 100, 80) { Fuel = "wind" }],
            Storage = [new Storage("Store", "A", 30, 30, 60) { InitialMwh = 30, MinMwh = 30 }],
        };
        var study = await Audited(["study", "year", Folder(source), .. Daily, "--reserve-cost", "0"]);
        double Hourly(string figure) => Math.Round(Figure(study, figure) / 72, 3);
        Assert.Equal(
            (150 * 30, 150, 50 * 1000),
            (Hourly("conventional.total_cost"), Hourly("conventional.co2_t"), Hourly("conventional.penalty_cost"))
        );

        // Upward reserve holds the unit at 100 or less, so with wind it is at just 100.
        Assert.Equal((100 * 30 + 30 * 0.7, 30), (Hourly("renewables.total_cost"), Hourly("renewables.wind_curtailed_mwh")));
        Assert.Equal(
            (70 * 30, 70, 0),
            (Hourly("storage.total_cost"), Hourly("storage.co2_t"), Hourly("storage.wind_curtailed_mwh"))
        );
        Assert.Equal(80, Figure(study, "storage.wind_utilisation_percent"), 1e-3);
    }

    [Fact]
    public void Wear_is_the_papers_replacement_cost_over_its_lifetime_energy() =>
        Assert.Equal(45.555, YearCases.WearCost(new()), 1e-9);

    [Fact]
    public async Task Minimum_times_and_levels_hold_across_windows_and_the_audit_sees_a_broken_edge()
    {
        // The peaker starts for hour 23, and must then stay up for ten hours of the next window's low load.
        var peaker = Synthetic.Unit("Peaker", 20, 100, 80) with { MinUpHours = 12, InitialHours = -50 };
        var source = Days(
            3,
            t => t == 23 ? 330 : 140,
            Synthetic.Unit("Base", 0, 150, 10),
            Synthetic.Unit("Mid", 0, 150, 20),
            peaker with
            {
                Status = Series.OfBlocks([.. Enumerable.Range(1, 72).Select(t => t < 23 ? 0 : Unit.Free)]),
            }
        );
        var study = await Audited(["study", "year", Folder(source), .. Daily, "--cases", "storage", "--storage-mwh", "10", "20"]);
        var second = Path.Combine(study, "windows", "storage-10", "2021-06-02");
        Assert.Equal(
            Enumerable.Range(0, 11),
            Rows(second, "schedule.csv")
                .Where(row => row.Text("unit") == "Peaker" && row.Number("on") == 1)
                .Select(row => (int)row.Number("hour"))
        );

        var window = CaseFolder.Read(Path.Combine(second, "case"));
        CaseFolder.Write(
            window with
            {
                Units = window.Units.SetItem(2, window.Units[2] with { InitialHours = 12 }),
                Storage = [window.Storage[0] with { InitialMwh = 2.5 }],
            },
            Path.Combine(second, "case")
        );
        var findings = Auditor.Check(Path.GetDirectoryName(second));
        Assert.Contains(findings.Violations(Check.MinimumTimes), text => text.Contains("initial_h"));
        Assert.Contains(findings.Violations(Check.Limits), text => text.Contains("initial_mwh"));
    }

    [Fact]
    public async Task An_interrupted_year_resumes_to_the_same_table_without_solving_anything_twice()
    {
        var source = Days(
            4,
            t => 150 + 60 * Math.Sin(t / 4.0),
            Synthetic.Unit("Base", 30, 150, 10),
            Synthetic.Unit("Mid", 20, 150, 20, noLoad: 200) with
            {
                MinUpHours = 5,
                MinDownHours = 5,
            }
        );
        var whole = await Audited(["study", "year", Folder(source), .. Daily, "--cases", "renewables"]);
        using (
            var store = YearStudy.Create(
                In("cut"),
                false,
                source,
                new()
                {
                    WindowHours = 24,
                    Gap = 0,
                    Cases = [YearCase.Renewables],
                }
            )
        )
        {
            using var stop = new CancellationTokenSource();
            Assert.ThrowsAny<OperationCanceledException>(() => YearStudy.Run(store, _ => stop.Cancel(), stop.Token));
        }

        var first = Path.Combine(In("cut"), "windows", "renewables", "2021-06-01", "schedule.csv");
        File.Delete(first);
        Assert.Equal(0, (await Gridops("resume", In("cut"))).Exit);
        Assert.False(File.Exists(first));
        Assert.Equal(
            File.ReadAllText(Path.Combine(whole, YearReport.Weeks)),
            File.ReadAllText(Path.Combine(In("cut"), YearReport.Weeks))
        );
    }

    [Fact]
    public async Task On_two_days_of_rts79_storage_lowers_curtailment_CO2_and_cost()
    {
        var study = await Audited(
            "study",
            "year",
            "rts79",
            "--date",
            "2018-04-07",
            "--days",
            "2",
            "--window",
            "24",
            "--cases",
            "renewables,storage"
        );
        double Saved(string figure) => Figure(study, $"renewables.{figure}") - Figure(study, $"storage.{figure}");
        Assert.All([Saved("wind_curtailed_mwh") + Saved("solar_curtailed_mwh"), Saved("co2_t"), Saved("total_cost")], saved =>
            Assert.True(saved > 0)
        );
    }

    [Theory]
    [InlineData("study year rts24", "for one day only")]
    [InlineData("study year rts24 --days 2", "--storage-mwh")]
    [InlineData("study year rts79 --window 30", "whole days")]
    [InlineData("study year rts79 --cases wind", "conventional, renewables, storage")]
    [InlineData("commit rts79 --date 2019-01-01", "2018-12-30")]
    public async Task What_cannot_be_studied_is_explained(string arguments, string remedy)
    {
        var (exit, _, errors) = await Gridops([.. arguments.Split(' '), "--out", In("out")]);
        Assert.Equal(2, exit);
        Assert.Contains(remedy, errors);
    }

    private static Case Days(int days, Func<int, double> load, params Unit[] units) =>
        Synthetic.OneBus([.. Enumerable.Range(1, 24 * days).Select(load)], units) is var source
            ? source with
            {
                Horizon = source.Horizon with { Days = days },
            }
            : null;
}
