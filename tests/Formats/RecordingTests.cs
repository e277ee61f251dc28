namespace GridOps.Tests;

/// <summary>Expected values are read from the files by eye.</summary>
public class RecordingTests : Scratch
{
    private static async Task<(List<string[]> Rows, string Errors)> Profile(params string[] arguments)
    {
        var (exit, output, errors) = await Gridops(["profile", .. arguments]);
        Assert.True(exit == 0, errors);
        return ([.. output.TrimEnd().Split('\n').Skip(1).Select(line => line.Split(','))], errors);
    }

    /// <summary>A synthetic day whose load is 1,000 MW plus the minute.</summary>
    private string Day(int step, Func<DateTime, string> stamp, Func<int, bool> keep = null) =>
        Write(
            "load.csv",
            "time,mw\n"
                + string.Join(
                    '\n',
                    Enumerable
                        .Range(0, 1440 / step + 1)
                        .Select(i => i * step)
                        .Where(keep ?? (_ => true))
                        .Select(minute => $"{stamp(new DateTime(2021, 6, 20).AddMinutes(minute))},{1000 + minute}")
                )
        );

    [Theory]
    [InlineData("long/demand-20190416.csv", "demand", "2019-04-16T00:05:00-07:00", 21133)]
    [InlineData("long/fuelsource-20190416.csv", "nuclear", "2019-04-16T00:05:00-07:00", 2284)]
    [InlineData("edited/CAISO-demand-20230403.csv", "demand", "2023-04-03T00:05:00-07:00", 21404)]
    [InlineData("edited/CAISO-netdemand-20190101.csv", "net demand", "2019-01-01T00:05:00-08:00", 22106 - 2862)]
    [InlineData("wide/CAISO-netdemand-20240905.csv", "net demand", "2024-09-05T00:05:00-07:00", 27789)]
    [InlineData("wide/CAISO-renewables-20221130.csv", "wind", "2022-11-30T00:05:00-08:00", 283)]
    [InlineData("wide/CAISO-supply-20210519.csv", "imports", "2021-05-19T00:05:00-07:00", 7567)]
    [InlineData("other/gridstatus-20211231.csv", "load", "2021-12-31T00:05:00-08:00", 22612)]
    public async Task A_five_minute_value_stands_at_its_time(string file, string series, string time, double mw) =>
        Assert.Equal([time, $"{mw}"], (await Profile(Needs.Data($"caiso/{file}"), "--series", series)).Rows[1][..2]);

    [Theory]
    [InlineData("930-data-export-CAL-202204.csv", 18, 30771)]
    [InlineData("gridstatus-hourly-2022.csv", 18, 25416.42)]
    [InlineData("20250127_20250129_SLD_FCST_N_20250127_00_22_13_v1.csv", 13, 20644.05)]
    public async Task An_hourly_mean_is_the_energy_of_the_hour_that_it_ends(string file, int hour, double mw) =>
        Assert.Equal(mw, double.Parse((await Profile(Needs.Data($"caiso/other/{file}"), "--hourly")).Rows[hour][1]), 0.01);

    [Fact]
    public async Task Every_recorded_file_is_read_or_refused_with_its_cause()
    {
        foreach (var file in Directory.GetDirectories(Needs.Data("caiso")).SelectMany(Directory.GetFiles))
        {
            var (exit, _, errors) = await Gridops("profile", file);
            var generation = new[] { "fuelsource", "renewables", "supply", "REN_FCST" }.Any(Path.GetFileName(file).Contains);
            Assert.Equal(generation || new FileInfo(file).Length == 0 ? 2 : 0, exit);
            if (exit == 2)
                Assert.Contains(generation ? "Choose with --series" : "empty", errors);
            if (generation)
                Assert.True((await Profile(file, "--series", file.Contains("supply") ? "renewables" : "solar")).Rows.Count > 276);
        }
    }

    [Theory]
    [InlineData("20190310", 276, 23)]
    [InlineData("20191103", 300, 25)]
    public async Task A_clock_change_day_has_23_or_25_hours(string date, int intervals, int hours)
    {
        var run = await Audited(
            "run",
            "rts24-solar",
            "--load",
            Needs.Data($"caiso/long/demand-{date}.csv"),
            "--renewables",
            Needs.Data($"caiso/long/fuelsource-{date}.csv"),
            "--contingencies",
            "none",
            "--gap",
            "1%"
        );
        Assert.Equal((intervals, hours), (Figure(run, "real_time.intervals"), Figure(run, "day_ahead.hours")));
        Assert.Equal(intervals, Rows(run, "system.csv").Select(row => DateTimeOffset.Parse(row.Text("time"))).Distinct().Count());
    }

    [Theory]
    [InlineData(5, "yyyy-MM-dd HH:mm")]
    [InlineData(15, "M/d/yyyy h:mm tt")]
    [InlineData(15, "dd.MM.yyyy HH:mm:ss")]
    [InlineData(60, "yyyy-MM-dd'T'HH:mm:ss'-07:00'")]
    public async Task A_plain_table_reads_alike_at_any_step_and_spelling(int step, string format) =>
        Assert.Equal(
            ["2021-06-20T12:05:00-07:00", "1725"],
            (await Profile(Day(step, time => time.ToString(format)))).Rows[145][..2]
        );

    [Fact]
    public async Task Stamps_in_UTC_are_instants() =>
        Assert.Equal(
            ["2021-06-20T00:00:00-07:00", "1000"],
            (await Profile(Day(5, time => $"{time.AddHours(7):s}Z"))).Rows[0][..2]
        );

    [Fact]
    public async Task A_gap_of_two_hours_is_filled_and_counted_and_a_longer_one_is_named()
    {
        var (rows, errors) = await Profile(Day(5, time => $"{time:s}", minute => minute is < 600 or >= 720));
        Assert.Equal("1660", rows[132][1]);
        Assert.Contains("24 missing values", errors);

        var refused = await Gridops("profile", Day(5, time => $"{time:s}", minute => minute is < 600 or >= 725));
        Assert.Equal(2, refused.Exit);
        Assert.Contains("gap from 2021-06-20 10:00 to 2021-06-20 12:05", refused.Errors);
    }
}
