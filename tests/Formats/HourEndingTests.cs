namespace GridOps.Tests;

/// <summary>The n-th hour of each day holds 20,000 + 100 n MW.</summary>
public class HourEndingTests : Scratch
{
    private static readonly int[] Ordinary = [.. Enumerable.Range(1, 24)];

    private static double Mw(int rank) => 20000 + 100 * rank;

    private static string Rows(string header, IEnumerable<int> hours, Func<int, double, string> row) =>
        string.Join('\n', hours.Select((hour, index) => row(hour, Mw(index + 1))).Prepend(header));

    private static string Text(string form) =>
        form switch
        {
            "HE01" => Rows("Date,Hour,MW", Ordinary, (hour, mw) => $"2019-04-16,HE{hour:00},{mw}"),
            "midnight stamps" => Rows("Date,HR,Load", Ordinary, (hour, mw) => $"2019-04-16 00:00:00,{hour},{mw}"),
            "GW" => Rows("Date,HE,Load (GW)", Ordinary, (hour, mw) => $"2019-04-16,{hour},{mw / 1000}"),
            "kW" => Rows("Date,HE,load_kw", Ordinary, (hour, mw) => $"2019-04-16,{hour},{mw * 1000}"),
            "across" =>
                $"Date,{string.Join(',', Ordinary.Select(hour => $"HE{hour}"))},HE25,Total\n2019-04-16,{string.Join(',', Ordinary.Select(Mw))},,510000",
            "across, numbered" =>
                $"Day,Date,{string.Join(',', Ordinary)}\nTuesday,4/16/2019,{string.Join(',', Ordinary.Select(Mw))}",

            // Midnight in California is 07:00 UTC.
            "EIA" => Rows("period,respondent,type,value", Ordinary, (hour, mw) =>
                $"{new DateTime(2019, 4, 16).AddHours(7 + hour):yyyy-MM-ddTHH},CISO,D,{mw}\n{new DateTime(2019, 4, 16).AddHours(7 + hour):yyyy-MM-ddTHH},CISO,DF,1"
            ),
            "25 last" => Rows("Date,Hour Ending,Load", [.. Ordinary, 25], (hour, mw) => $"2019-11-03,{hour},{mw}"),
            "25 in place" => Rows("Date,Hour Ending,Load", [1, 2, 25, .. Ordinary[2..]], (hour, mw) => $"2019-11-03,{hour},{mw}"),
            "2 twice" => Rows("Date,Hour Ending,Load", [1, 2, 2, .. Ordinary[2..]], (hour, mw) => $"2019-11-03,{hour},{mw}"),
            "no 3" => Rows("Date,Hour Ending,Load", [1, 2, .. Ordinary[3..]], (hour, mw) => $"2019-03-10,{hour},{mw}"),
            _ => Rows("Date,Hour Ending,Load", Ordinary[..23], (hour, mw) => $"2019-03-10,{hour},{mw}"),
        };

    private static List<RecordedSeries> Read(string text) =>
        RecordingTable.Read(new SourceFile("day.csv", text), Recording.Pacific, null, null, () => Horizon.Undated, _ => { });

    [Theory]
    [InlineData("HE01", 4, 16, 24)]
    [InlineData("midnight stamps", 4, 16, 24)]
    [InlineData("GW", 4, 16, 24)]
    [InlineData("kW", 4, 16, 24)]
    [InlineData("across", 4, 16, 24)]
    [InlineData("across, numbered", 4, 16, 24)]
    [InlineData("EIA", 4, 16, 24)]
    [InlineData("25 last", 11, 3, 25)]
    [InlineData("25 in place", 11, 3, 25)]
    [InlineData("2 twice", 11, 3, 25)]
    [InlineData("no 3", 3, 10, 23)]
    [InlineData("23 in a row", 3, 10, 23)]
    public void Each_hour_lands_in_its_place(string form, int month, int day, int hours)
    {
        var series = Assert.Single(Recording.Demand(Read(Text(form))));
        var midnight = Recording.Pacific.AtStartOfDay(new(2019, month, day)).ToInstant();
        Assert.True(series.Averaged);
        Assert.Equal(
            Enumerable.Range(0, hours).Select(hour => ((double)hour, Mw(hour + 1))),
            series.Samples.Select(sample => ((sample.Key - midnight).TotalHours, Math.Round(sample.Value, 6)))
        );
    }

    [Fact]
    public void Hour_25_of_an_ordinary_day_is_refused() =>
        Assert.Contains(
            "row 26: hour 25 needs a day of 25 hours",
            Assert.Throws<InputException>(() => Read(Text("25 last").Replace("11-03", "11-04"))).Message
        );

    [Theory]
    [InlineData("across")]
    [InlineData("EIA")]
    [InlineData("25 in place")]
    public Task A_damaged_table_gives_a_result_or_an_error_that_names_it(string form)
    {
        var path = Write("mutant", Text(form));
        return Mutants.OfFiles([path], path, 200, () =>
            Recording.Read([SourceFile.Read(path)], Recording.Pacific, null, Horizon.Undated, _ => { }).Load(null, null)
        );
    }

    [Theory]
    [InlineData("Note,Demand 04/16/2019,TIMES", "checked,Demand,VALUES")]
    [InlineData("Demand 04/16/2019,Unit,TIMES,Total", "Demand,MW,VALUES,510000")]
    [InlineData("TIMES,Demand 04/16/2019", "VALUES,Demand")]
    public void A_wide_file_may_have_columns_added_or_moved(string header, string row)
    {
        var times = string.Join(',', Ordinary.Select(hour => $"{hour - 1:00}:00"));
        var series = Assert.Single(
            Read($"{header.Replace("TIMES", times)}\n{row.Replace("VALUES", string.Join(',', Ordinary.Select(Mw)))}")
        );
        Assert.Equal(
            ("Demand", new NodaTime.LocalDate(2019, 4, 16)),
            (series.Name, series.Samples.Keys[0].InZone(Recording.Pacific).Date)
        );
        Assert.Equal(Ordinary.Select(Mw), series.Samples.Values);
    }

    [Fact]
    public void CAISOs_net_demand_forecast_is_the_forecast_of_net_demand()
    {
        var rows = Enumerable.Range(0, 25).Select(hour => $"{hour:00}:00,500,200,180");
        var file = Write(
            "netdemand-20190416.csv",
            string.Join('\n', rows.Prepend("Time,Current demand,Net demand,Net demand forecast"))
        );
        var settings = new CaseSettings
        {
            LoadFiles = [file],
            Series = "net demand",
            Forecast = ForecastKind.Recorded,
            PeakMw = 100,
        };
        var load = CaseLoader.Load(Folder(Synthetic.OneBus([50], Synthetic.Unit("G", 0, 100, 10))), settings).Loads[
            Bus.SystemZone
        ];
        Assert.Equal(90, load.DayAhead.Mean(1), 1e-6);
    }
}
