using NodaTime;

namespace GridOps.Tests;

/// <summary>Synthetic days whose sound readings lie on a straight line, so that what is filled is known exactly.</summary>
public class ScreeningTests : Scratch
{
    private readonly List<string> _warnings = [];

    private static double Sound(int point) => 20_000 + 10 * point;

    private static string Day(Func<int, double> value, string series = "Current demand", int points = 288) =>
        $"Time,{series}\n"
        + string.Concat(Enumerable.Range(0, points).Select(point => $"{point / 12:00}:{point % 12 * 5:00},{value(point)}\n"));

    private Recording Read(params string[] texts) =>
        Recording.Read(
            [.. texts.Select((text, i) => new SourceFile($"{i}-20210601.csv", text))],
            Recording.Pacific,
            null,
            Horizon.Undated,
            _warnings.Add
        );

    [Theory]
    [InlineData(1, 72_922, "a spike to 72,922 at 2021-06-01 10:00")]
    [InlineData(5, 24_000, "a spike to 24,000 from 2021-06-01 10:00 to 10:20")]
    [InlineData(2, 15_000, "a spike to 15,000 from")]
    [InlineData(18, 60_000, "a spike to 60,000 from 2021-06-01 10:00 to 11:25")]
    [InlineData(12, 0, "a drop-out to 0 from 2021-06-01 10:00 to 10:55")]
    [InlineData(3, -9999, "an impossible -9,999 from")]
    public void Bad_readings_are_named_and_filled(int count, double reading, string named)
    {
        var day = Read(Day(point => point >= 120 && point < 120 + count ? reading : Sound(point))).Load(null, null);
        Assert.Contains(named, Assert.Single(_warnings));
        Assert.All(day.Points[..288].Index(), point => Assert.Equal(Sound(point.Index), point.Item, 1e-6));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(287)]
    public void A_spike_at_either_end_takes_its_neighbours_value(int at)
    {
        var day = Read(Day(point => point == at ? 70_000 : Sound(point))).Load(null, null);
        Assert.Equal(Sound(at), day.Points[at], 10.0);
    }

    [Fact]
    public void A_frozen_reading_that_then_catches_up_is_filled()
    {
        static double Steep(int point) => 20_000 + 50 * point;
        var day = Read(Day(point => Steep(point is > 100 and <= 140 ? 100 : point))).Load(null, null);
        Assert.Contains("frozen at 25,000 from 2021-06-01 08:25 to 11:40", Assert.Single(_warnings));
        Assert.Equal(Steep(120), day.Points[120], 1e-6);
    }

    [Theory]
    [InlineData("Current demand", 12, 0.85)]
    [InlineData("Current demand", 6, 0.9)]
    [InlineData("Current demand", 168, 0.6)]
    [InlineData("Current demand", 2, 0.975)]
    [InlineData("Wind", 12, 0)]
    [InlineData("Wind", 168, 0)]
    public void Load_shedding_and_a_plants_trip_are_left_alone(string series, int count, double share)
    {
        double Real(int point) => Sound(point) * (point >= 120 && point < 120 + count ? share : 1);
        var day = Read(Day(Real, series)).Load(series, null);
        Assert.Empty(_warnings);
        Assert.Equal(Real(121), day.Points[121], 1e-6);
    }

    [Fact]
    public async Task The_scale_is_set_after_screening_unless_the_readings_are_to_be_kept()
    {
        var file = Write("demand-20240703.csv", Day(point => point == 120 ? 60_000 : 20_000));
        var (_, screened, errors) = await Gridops("profile", file, "--peak", "300", "--hourly");
        Assert.Contains("\n5,300,300\n", screened);
        Assert.Contains("10:00", errors);
        Assert.Contains("T05:00:00-07:00,100\n", (await Gridops("profile", file, "--peak", "300", "--keep-readings")).Output);
    }

    [Fact]
    public void A_day_that_is_padded_with_zeros_is_refused_as_unfinished()
    {
        var demand = Read(Day(point => point < 169 ? Sound(point) : 0));
        Assert.Contains(
            "padded with zeros from 2021-06-01 14:05, so the day is unfinished",
            Assert.Throws<InputException>(() => demand.Load(null, null)).Message
        );
        Assert.Equal(0, demand.KeepingReadings().Load(null, null).Points[200]);

        var mix = Read(
            "Time,Wind,Nuclear\n"
                + string.Concat(
                    Enumerable
                        .Range(0, 288)
                        .Select(point => $"{point / 12:00}:{point % 12 * 5:00},{(point < 169 ? "900,2200" : "0,0")}\n")
                )
        );
        Assert.Contains("unfinished", Assert.Throws<InputException>(() => mix.Find(["wind"], [], null)).Message);
    }

    [Fact]
    public void Two_files_for_one_day_must_agree()
    {
        Assert.Equal(Sound(5), Read(Day(Sound), Day(Sound)).Load(null, null).Points[5]);
        var error = Assert.Throws<InputException>(() =>
            Read(Day(Sound), Day(point => Sound(point) + (point > 12 ? 500 : 0))).Load(null, null)
        );
        Assert.Contains(
            "0-20210601.csv and 1-20210601.csv contradict each other: 'Current demand' at 2021-06-01 01:05 is 20,130 in one and 20,630",
            error.Message
        );
    }

    [Theory]
    [InlineData(265, 288)]
    [InlineData(288, 270)]
    public async Task A_download_that_ends_before_midnight_is_not_kept(int rows, int readings)
    {
        using var server = new StandIn((_, _) => (200, Day(point => point < readings ? Sound(point) : 0, points: rows)));
        var (exit, _, errors) = await Gridops("fetch", "2021-06-20", "--base-url", server.Address, "--cache", In("cache"));
        Assert.Equal(1, exit);
        Assert.Contains("unfinished", errors);
        Assert.False(File.Exists(In("cache/demand-20210620.csv")));
    }

    [Fact]
    public async Task A_download_replaces_an_unfinished_day_but_loses_no_file()
    {
        var unfinished = Day(Sound, points: 265);
        var cached = Write("cache/demand-20210620.csv", unfinished);
        using var server = new StandIn((_, _) => (200, Day(Sound)));
        var download = new CaisoDownload(new Uri(server.Address), In("cache"));
        await download.FetchAsync(new LocalDate(2021, 6, 20), _warnings.Add);
        Assert.Equal((Day(Sound), unfinished), (File.ReadAllText(cached), File.ReadAllText($"{cached}.1.old")));

        Replace(cached, "20010", "20011");
        await Assert.ThrowsAsync<InputException>(() =>
            download.FetchAsync(new LocalDate(2021, 6, 20), _warnings.Add, refresh: true)
        );
        Assert.Contains("20011", File.ReadAllText(cached));
    }
}
