using System.CommandLine.Parsing;
using System.Diagnostics;
using System.Text.Json;
using GridOps.Telemetry;
using YamlDotNet.RepresentationModel;
using static GridOps.Tests.Synthetic;
using static Microsoft.Playwright.Assertions;

namespace GridOps.Tests;

/// <summary>The live console, the Compose demonstration and the replay's dashboard, against a real InfluxDB.</summary>
public class LiveWatchTests : Scratch
{
    private static YamlNode Yaml(string path)
    {
        var stream = new YamlStream();
        stream.Load(new StringReader(File.ReadAllText(Path.Combine(Needs.Root, path))));
        return stream.Documents[0].RootNode;
    }

    [Fact]
    public async Task A_unit_that_is_tripped_in_the_browser_reaches_InfluxDB_at_once_and_a_resume_repeats_it()
    {
        await using var browser = await Browser.LaunchAsync();
        using var server = await new InfluxServer(Needs.Program("influxd")).StartAsync();
        var source = Folder(OneBus([80, 80], Unit("cheap", 0, 100, 10), Unit("dear", 0, 100, 30) with { Status = 1 }));
        const string Trips = "SELECT text FROM event WHERE kind = 'trip' AND element = 'cheap'";

        // At this pace no interval ends while the test runs.
        using (
            var slow = new Command([
                "run",
                source,
                "--speed",
                "0.1",
                "--console",
                "--influx",
                server.Address,
                "--out",
                In("live"),
            ])
        )
        {
            var page = await browser.OpenAsync((await slow.LinksAsync(2))[0]);
            await page.Locator("#table tr", new() { HasText = "cheap" }).ClickAsync();
            await Browser.Press(page, "Inject");
            await Expect(page.Locator("#answer")).ToContainTextAsync("It strikes at 00:00:04");
            await Wait.Until(async () => (await server.QueryAsync(Trips)).Count == 1);
            Assert.Empty(await server.QueryAsync("SELECT load_mw FROM system"));
            Assert.Empty(browser.Problems);
            await page.CloseAsync();
        }

        using var resumed = new Command(["resume", In("live"), "--speed", "300", "--console", "--influx", server.Address]);
        var again = await browser.OpenAsync((await resumed.LinksAsync(2))[1]);
        await Expect(again.Locator("#alarms")).ToContainTextAsync("cheap trips");
        await Wait.Until(async () =>
            (await server.QueryAsync("SELECT redispatch_mw FROM unit WHERE unit = 'dear' AND redispatch_mw > 79")).Count > 0
        );
        Assert.Equal("cheap trips, 80 MW", Assert.Single(await server.QueryAsync(Trips))[1].GetString());
        Assert.NotEmpty(await server.QueryAsync("SELECT recovery_min FROM disturbance"));
    }

    [Fact]
    public async Task The_demonstration_fills_the_replays_dashboard_and_fires_each_alert()
    {
        using var server = await new InfluxServer(Needs.Program("influxd")).StartAsync();
        var demo = Yaml("docker-compose.yml")["services"]["demo"];
        Assert.Equal("unless-stopped", $"{demo["restart"]}");
        var line = $"{demo["command"]}"
            .Replace("--speed 60 ", "")
            .Replace("--out demo ", "")
            .Replace("http://influxdb:8086", server.Address);
        var run = await Audited([.. CommandLineParser.SplitCommandLine(line)]);

        using var store = RunStore.Open(run);
        var grafana = new GrafanaQueries(server, store.System.Horizon.TimeOf(0), store.System.Horizon.TimeOf(288));
        Assert.Empty(await grafana.EmptyInDashboard(File.ReadAllText(Path.Combine(Needs.Root, "dashboards/replay.json"))));

        // Grafana looks every 10 s, which at this pace is every second interval.
        var threeMinutesIn = store.System.Horizon.TimeOf(36).ToUnixTimeMilliseconds();
        foreach (var rule in (YamlSequenceNode)Yaml("dashboards/provisioning/alerting/gridops.yaml")["groups"][0]["rules"])
        {
            var field = $"{rule["data"][0]["model"]["query"]}".Split('"')[1];
            var threshold = rule["data"][2]["model"]["conditions"][0]["evaluator"]["params"][0];
            var above = await server.QueryAsync(
                $"SELECT {field} FROM system WHERE {field} > {threshold} AND time <= {threeMinutesIn}ms"
            );
            Assert.True(above.Count > 2, field);
        }
    }

    [Fact]
    public void Fuels_have_the_same_colours_in_dashboards_as_in_reports()
    {
        var board = JsonElement.Parse(File.ReadAllText(Path.Combine(Needs.Root, "dashboards/replay.json")));
        var overrides = board.GetProperty("panels")[0].GetProperty("fieldConfig").GetProperty("overrides").EnumerateArray();
        Assert.Equal(
            FuelBands.All.Select(band => $"{band.Name} {band.Colour}"),
            overrides.Select(each =>
                $"{each.GetProperty("matcher").GetProperty("options")} {each.GetProperty("properties")[0].GetProperty("value").GetProperty("fixedColor")}"
            )
        );
    }

    [Theory]
    [InlineData("replace-this-token", 1)]
    [InlineData("short", 1)]
    [InlineData("a-secret-of-my-own", 0)]
    public void Compose_refuses_a_placeholder_for_a_secret(string token, int exit)
    {
        var start = new ProcessStartInfo(Needs.Shell(), [Path.Combine(Needs.Root, "dashboards/check-secrets.sh")])
        {
            RedirectStandardError = true,
        };
        start.Environment["INFLUX_TOKEN"] = token;
        start.Environment["INFLUX_PASSWORD"] = "long enough";
        start.Environment["GRAFANA_PASSWORD"] = "long enough";
        using var check = Process.Start(start);
        check.WaitForExit();
        Assert.Equal(exit, check.ExitCode);
    }
}
