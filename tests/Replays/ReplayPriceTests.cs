namespace GridOps.Tests;

/// <summary>The files of gas, carbon, curtailment and LMPs.</summary>
public class ReplayPriceTests : MadeUpRecordings
{
    public ReplayPriceTests() => FuelMix();

    private double? Gas(string text) => Read(new(Day) { GasPrice = new(null, Write("gas.csv", text)) }).Inputs.Days[0].GasPrice;

    private IReadOnlyList<RecordedPrice> Prices(string name, string text) =>
        Read(new(Day) { PriceFiles = [Write(name, text)] }).Record.Prices;

    [Theory]
    [InlineData("month,usd_per_mcf\n2021-05,9\n2021-06,4.148\n", 4)]
    [InlineData("Month;Dollars per Thousand Cubic Feet\nMay-2021;9,1\nJun-2021;4,148\n", 4)]
    [InlineData("period,series,value,units\n2021-06,N3045CA3,4.148E+00,$/MCF\n", 4)]
    [InlineData("month,usd_per_mmbtu\n5/1/2021,9\n6/1/2021,4\n7/1/2021,8\n", 4)]
    [InlineData("date,usd_per_mmbtu\n2021-06-13,3\n2021-06-20,10\n", 3 + 2)]
    [InlineData("date,usd_per_mmbtu\n2021-06-10,3\n", 3)]
    [InlineData(
        "date,pge_citygate_usd_per_mmbtu,socal_citygate_usd_per_mmbtu\n2021-06-14,1,2\n2021-06-15,5,\n2021-06-16,1,4\n",
        4 + 0.87
    )]
    [InlineData("month,usd_per_mmbtu\n2021-05,3\n2021-06,\n2021-07,6.1\n", 3 + 3.1 * 15 / 31)]
    public void Gas_is_in_dollars_for_each_delivered_MMBtu_of_the_day(string file, double expected) =>
        Assert.Equal(expected, Gas(file).Value, 9);

    [Fact]
    public void A_day_far_from_any_quote_takes_the_built_in_price_with_a_warning()
    {
        Assert.Null(Gas("date,usd_per_mmbtu\n2021-01-06,3\n2021-12-01,5\n"));
        Assert.Contains("has no price for 2021-06-15", Warnings.Single());
    }

    [Theory]
    [InlineData("date,north,south\n2021-06-15,3,4\n", "no column is clearly the price")]
    [InlineData("date,price\n2021-06-15,3\n2021-06-15,4\n", "row 3, column date: 2021-06-15 has a row already")]
    [InlineData("date,price\n2021-06-15,3\nsoon,4\n", "row 3, column date: 'soon' is not a date")]
    public void A_file_of_gas_prices_that_could_be_misread_is_refused(string file, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Gas(file)).Message);

    [Fact]
    public void Carbon_and_curtailment_are_those_of_the_day()
    {
        var (inputs, record) = Read(
            new(Day)
            {
                CarbonPrice = new(null, Write("carbon.csv", "year,usd_per_tonne\n2020,17\n2021,22\n")),
                CurtailmentFile = Write(
                    "curtailed.csv",
                    "date,solar_mwh,wind_gwh,local_mwh\n2021-06-14,1,1,\n2021-06-15,5000,0.25,9\n"
                ),
            }
        );
        Assert.Equal(
            (22, 5000, 250),
            (inputs.Days[0].CarbonPrice, inputs.Days[0].CurtailedSolarMwh, inputs.Days[0].CurtailedWindMwh)
        );
        Assert.Equal(5250, record.CurtailedMwh);
    }

    [Fact]
    public void A_utilitys_area_stands_for_its_zone_and_a_price_for_the_hour_that_it_begins()
    {
        var prices = Prices(
            "areas.csv",
            Hours("SDGE,PGAE,SCE,VEA", Day, 1, hour => $"99,{hour},{100 + hour},99").Replace("hour_start", "time")
        );
        Assert.Equal(
            [(true, "NP15", "PGAE"), (true, "SP15", "SCE")],
            prices.Select(price => (price.IsDayAhead, price.Zone, price.Source))
        );
        Assert.Equal((0, 23, 105), (prices[0].Hourly[0], prices[0].Hourly[23], prices[1].Hourly[5]));
    }

    [Fact]
    public void Hubs_of_both_markets_are_told_apart_and_a_blank_is_no_price()
    {
        var prices = Prices("hubs.csv", Hours("da_np15,da_energy,rt_sp15", Day, 1, hour => hour == 0 ? "30,31," : "30,31,40"));
        Assert.Equal([(true, "NP15"), (false, "SP15")], prices.Select(price => (price.IsDayAhead, price.Zone)));
        Assert.Equal([double.NaN, 40], prices[1].Hourly[..2]);
    }

    [Theory]
    [InlineData("average-20210615.csv", null)]
    [InlineData("sdge-20210615.csv", "SP15")]
    public void Five_minute_prices_are_of_real_time_and_are_averaged_by_the_hour(string name, string? zone)
    {
        var price = Prices(name, FiveMinutes("price", k => $"{k}")).Single();
        Assert.Equal((false, zone, 5.5, 17.5), (price.IsDayAhead, price.Zone, price.Hourly[0], price.Hourly[1]));
    }

    [Fact]
    public void An_OASIS_report_gives_each_nodes_LMP_without_its_components()
    {
        static string Rows(int hour)
        {
            var start = new DateTime(2021, 6, 15, 7, 0, 0).AddHours(hour);
            string Row(string node, string type, int price) => $"{start:s}-00:00,{node},DAM,{type},{price}\n";
            return Row("TH_NP15_GEN-APND", "MCC", 1)
                + Row("TH_NP15_GEN-APND", "LMP", 30 + hour)
                + Row("TH_SP15_GEN-APND", "LMP", 20);
        }

        var header = "INTERVALSTARTTIME_GMT,NODE,MARKET_RUN_ID,LMP_TYPE,MW\n";
        var prices = Prices("oasis.csv", header + string.Concat(Enumerable.Range(0, 24).Reverse().Select(Rows)));
        Assert.Equal(
            [(true, "NP15", 32.0), (true, "SP15", 20.0)],
            prices.Select(price => (price.IsDayAhead, price.Zone, price.Hourly[2]))
        );
    }

    [Fact]
    public void Prices_of_other_days_are_warned_of()
    {
        Assert.Empty(Prices("old.csv", Hours("PGAE", Day.PlusDays(-30), 2, _ => "30")));
        Assert.Contains("has no prices for 2021-06-15", Warnings.Single());
    }
}
