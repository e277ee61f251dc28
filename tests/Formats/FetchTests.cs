using NodaTime;

namespace GridOps.Tests;

public class FetchTests : Scratch
{
    private static readonly string SyntheticDay =
        "Time,Current demand,Solar,Net demand\n"
        + string.Concat(Enumerable.Range(0, 288).Select(point => $"{point / 12:00}:{point % 12 * 5:00},20000,100,19900\n"));

    private Task<IReadOnlyList<string>> Fetch(StandIn server) =>
        new CaisoDownload(new Uri(server.Address), In("cache")) { FirstWait = TimeSpan.FromMilliseconds(1) }.FetchAsync(
            new LocalDate(2021, 6, 20),
            _ => { }
        );

    [Fact]
    public async Task A_day_is_downloaded_once_and_can_be_read_from_the_cache()
    {
        var asked = new List<string>();
        using var server = new StandIn(
            (request, _) =>
            {
                asked.Add(request.RawUrl);
                return (200, SyntheticDay);
            }
        );
        string[] arguments = ["fetch", "2021-06-20", "--base-url", server.Address, "--cache", In("cache")];
        var (first, second) = (await Gridops(arguments), await Gridops(arguments));
        Assert.Equal((0, first.Output), (first.Exit, second.Output));
        Assert.Equal(["/20210620/demand.csv", "/20210620/fuelsource.csv", "/20210620/netdemand.csv"], asked);
        Assert.Contains("2021-06-20T12:00:00-07:00,20000", (await Gridops("profile", first.Output.Split('\n')[0].Trim())).Output);
    }

    [Fact]
    public async Task A_busy_server_is_asked_again()
    {
        var asked = 0;
        using var server = new StandIn(
            (_, _) =>
                ++asked switch
                {
                    1 => (503, ""),
                    2 => (429, ""),
                    _ => (200, SyntheticDay),
                }
        );
        Assert.Equal(SyntheticDay, File.ReadAllText((await Fetch(server))[0]));
    }

    [Fact]
    public async Task An_answer_past_the_limit_is_refused()
    {
        using var server = new StandIn((_, _) => (200, SyntheticDay + new string('\n', 4 << 20)));
        Assert.Contains("4 MB", (await Assert.ThrowsAsync<DownloadException>(() => Fetch(server))).Message);
    }

    [Theory]
    [InlineData(200, "", "empty", 1)]
    [InlineData(200, "<html><body>Not found</body></html>", "web page", 1)]
    [InlineData(404, "", "Check the date", 1)]
    [InlineData(500, "", "after 4 tries", 4)]
    public async Task A_bad_answer_is_named_and_not_kept(int status, string body, string cause, int tries)
    {
        var asked = 0;
        using var server = new StandIn(
            (_, _) =>
            {
                asked++;
                return (status, body);
            }
        );
        Assert.Contains(cause, (await Assert.ThrowsAsync<DownloadException>(() => Fetch(server))).Message);
        Assert.Equal((tries, false), (asked, Directory.Exists(In("cache"))));
    }
}
