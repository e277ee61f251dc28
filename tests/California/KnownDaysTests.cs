namespace GridOps.Tests;

/// <summary>Replays of real days show what is known of them. August 2020 is as in CAISO's Final Root Cause Analysis (2021).</summary>
public class KnownDaysTests : Scratch
{
    private const string Spring = "2023-04-23";

    private static int HourOf(TableRow row) => DateTimeOffset.Parse(row.Text("time")).AddSeconds(-1).Hour;

    /// <summary>A fuel's mean simulated MW from one hour of the day to another.</summary>
    private static double Mean(string run, string fuel, int from, int to) =>
        Rows(run, "fuel_mix.csv")
            .Where(row => row.Text("fuel") == fuel && HourOf(row) >= from && HourOf(row) < to)
            .Average(row => row.Number("simulated_mw"));

    private static double DayAheadPrice(string run, int from, int to) =>
        Rows(run, "prices.csv")
            .Where(row => row.Text("market") == "day-ahead" && row.Text("bus") == "SP15")
            .Where(row => HourOf(row) >= from && HourOf(row) < to)
            .Average(row => row.Number("price"));

    private Task<string> OnRecordedImports(string date) =>
        Audited(
            "replay",
            date,
            "--data",
            Needs.Data("california/recorded/fuelmix_demand_5min_2020.csv.gz"),
            "--imports",
            "recorded"
        );

    [Theory]
    [InlineData("2020-08-14")]
    [InlineData("2020-08-15")]
    public async Task The_evenings_of_August_2020_run_short_of_reserve_and_call_demand_response(string date)
    {
        var run = await OnRecordedImports(date);
        var shortMwh = Rows(run, "shortfalls.csv")
            .Where(row => row.Text("market") == "real-time" && row.Text("element") == "contingency" && HourOf(row) is 18 or 19)
            .Sum(row => row.Number("mw") / 12);

        // More than the 210 MW at which CAISO's scarcity price is highest, for two hours.
        Assert.True(shortMwh > 2 * 210, $"{shortMwh} MWh");
        Assert.InRange(Mean(run, "demand_response", 18, 19), 500, 900);
        Assert.Equal(0, Mean(run, "demand_response", 0, 12));
    }

    [Fact]
    public async Task The_day_of_July_2020_with_the_most_gas_sheds_no_load()
    {
        var run = await OnRecordedImports("2020-07-12");
        Assert.Equal(0, Figure(run, "real_time.load_shed_mwh"));
    }

    [Fact]
    public async Task A_spring_day_curtails_and_charges_at_noon_and_Diablo_Canyons_trip_deploys_reserve()
    {
        var run = await Audited("replay", Spring, "--forecast", "perfect", "--trip", "Diablo Canyon@20:00");
        Assert.True(Figure(run, "real_time.curtailed_mwh") > 1000);
        Assert.True(DayAheadPrice(run, 11, 14) <= 0);
        Assert.True(Mean(run, "batteries", 11, 14) < -500);
        Assert.True(Mean(run, "batteries", 18, 20) > 500);

        // Within the ten minutes of contingency reserve, those that hold it have made up most of the plant's 2,277 MW.
        double Holders(string time) =>
            Rows(run, "fuel_mix.csv")
                .Where(row =>
                    row.Text("time").Contains(time) && row.Text("fuel") is "natural_gas" or "large_hydro" or "batteries"
                )
                .Sum(row => row.Number("simulated_mw"));
        Assert.InRange(Holders("T20:10") - Holders("T19:55"), 0.75 * 2277, 1.25 * 2277);
        Assert.Equal(0, Figure(run, "real_time.load_shed_mwh"));
    }

    [Fact]
    public async Task Twice_the_batteries_lower_the_evening_price()
    {
        async Task<double> EveningPrice(string factor)
        {
            var (exit, _, errors) = await Gridops("convert", Spring, "--batteries", factor, "--out", In(factor));
            Assert.True(exit == 0, errors);
            return DayAheadPrice(await Audited("commit", In(factor)), 18, 22);
        }

        Assert.True(await EveningPrice("2") < await EveningPrice("1") - 1);
    }
}
