using System.Text.Json;
using GridOps.Actors;
using GridOps.Telemetry;

namespace GridOps.Tests;

public class InfluxTests : Scratch
{
    private static readonly string[] Measurements =
    [
        "system",
        "plant",
        "unit",
        "line",
        "price",
        "shortfall",
        "event",
        "commitment",
        "disturbance",
        "service",
        "account",
        "fuel",
    ];

    private static Task<InfluxServer> Server() => new InfluxServer(Needs.Program("influxd")).StartAsync();

    private string[] Day(int hours = 24) =>
        [
            "run",
            Folder(WithReserve(Synthetic.Random(3, hours))),
            "--gap",
            "20%",
            "--recommit",
            "off",
            "--trip",
            "G0@01:02+1h",
            "--trip",
            "G1@01:10+30m",
            "--trip",
            "G2@01:10+30m",
            "--trip",
            "G3@01:10+30m",
        ];

    private static Case WithReserve(Case source) =>
        source with
        {
            Reserves = [new("spinning", 10)],
            Units = [.. source.Units.Select(unit => unit with { Reserves = ["spinning"] })],
        };

    private static async Task<string> Everything(InfluxServer server, string database) =>
        JsonSerializer.Serialize(
            await server.QueryAsync(
                $"SELECT * FROM {string.Join(", ", Measurements.Select(name => $"\"{name}\""))} GROUP BY *",
                database
            )
        );

    [Fact]
    public async Task Totals_read_back_equal_the_summary_and_keep_simulated_time()
    {
        using var server = await Server();
        var (exit, output, _) = await Gridops([.. Day(), "--influx", server.Address, "--out", In("day")]);
        Assert.Equal(0, exit);
        Assert.True(Figure(In("day"), "real_time.load_shed_mwh") > 1);
        foreach (var name in new[] { "load", "load_shed", "contingency_shed", "redispatch", "infeasible_reserve" })
            Assert.Equal(
                Figure(In("day"), $"real_time.{name}_mwh"),
                (await server.QueryAsync($"SELECT sum({name}_mw) / 12 FROM system WHERE run = 'day'"))[0][1].GetDouble(),
                1e-3
            );
        Assert.Equal(
            Figure(In("day"), "real_time.total_cost"),
            (await server.QueryAsync("SELECT sum(cost) FROM system"))[0][1].GetDouble(),
            1e-3
        );

        var midnight = new DateTimeOffset(2021, 6, 1, 0, 0, 0, TimeSpan.FromHours(-7)).ToUnixTimeMilliseconds();
        Assert.Equal(
            (midnight + 62 * 60_000) * 1000,
            (await server.QueryAsync("SELECT mw FROM event WHERE kind = 'trip' AND element = 'G0'"))[0][0].GetInt64()
        );
        Assert.Contains(
            $"/d/gridops-overview?var-run=day&from={midnight}&to={midnight + 86_400_001}&timezone=America%2FLos_Angeles",
            output
        );
    }

    [Fact]
    public async Task A_server_that_is_killed_and_started_again_ends_with_exactly_the_points_of_an_undisturbed_one()
    {
        using var server = await Server();
        Assert.Equal(0, (await Gridops([.. Day(), "--out", In("known")])).Exit);
        using var known = RunStore.Open(In("known"));
        var warned = new TaskCompletionSource<string>();

        // The test records the day itself, as a paced run does, so that the server dies at a known point of it.
        using (var store = RunStore.Create(In("day"), known.System.Case, known.Settings))
        {
            void Record(int from, int count)
            {
                foreach (var facts in known.IntervalsFrom(from).Take(count))
                    store.Save(facts, paced: true);
            }

            store.Save(known.Schedule);
            var target = new InfluxTarget(server.Address, "day");
            await using var publisher = new Publisher(In("day"), target, warning => warned.TrySetResult(warning));
            Record(0, 31);

            // A paced run shows up in the last 15 minutes, while it is still going.
            await Wait.Until(async () =>
                (await server.QueryAsync("SELECT load_mw FROM system WHERE time > now() - 15m AND time <= now()")).Count == 30
            );
            server.Kill();
            Record(31, 100);
            Assert.Contains("Nothing is lost", await warned.Task.WaitAsync(Wait.Patience));
            await server.StartAsync();
            Record(131, 158);
            Assert.Equal(new Delivery(288, 0, null), await publisher.FinishAsync(Wait.Patience));
        }

        Assert.Equal(0, (await Gridops("publish", In("day"), "--influx", server.Address, "--bucket", "undisturbed")).Exit);
        Assert.Equal(288, (await server.QueryAsync("SELECT load_mw FROM system")).Count);
        Assert.Equal(await Everything(server, "undisturbed"), await Everything(server, "gridops"));
    }

    [Fact]
    public async Task A_paced_run_is_stamped_with_the_wall_clock()
    {
        using var server = await Server();
        Assert.Equal(0, (await Gridops([.. Day(3), "--influx", server.Address, "--out", In("day"), "--speed", "1e6"])).Exit);
        Assert.Equal(
            36,
            (await server.QueryAsync("SELECT load_mw FROM system WHERE time > now() - 15m AND time <= now()")).Count
        );
    }

    [Fact]
    public async Task What_an_absent_server_missed_is_said_and_sent_later()
    {
        using var server = new InfluxServer(Needs.Program("influxd"));
        var (exit, _, errors) = await Gridops([.. Day(3), "--influx", server.Address, "--out", In("day")]);
        Assert.Equal(0, exit);
        Assert.Contains("36 intervals are not in InfluxDB", errors);
        Assert.Contains($"gridops publish {In("day")} --influx {server.Address}", errors);

        await server.StartAsync();
        Assert.Equal(0, (await Gridops("publish", In("day"), "--influx", server.Address)).Exit);
        Assert.Equal(36, (await server.QueryAsync("SELECT load_mw FROM system")).Count);
        Assert.Contains(
            "already has a run named 'day'",
            (await Gridops([.. Day(3), "--influx", server.Address, "--out", In("day"), "--force"])).Errors
        );
    }

    [Fact]
    public async Task Names_come_back_unchanged_or_are_refused_by_name()
    {
        string[] names = ["Mühle, Süd 1", "a=\"b\" 'c'", @"C:\plant\\one", "say \\\"hi"];
        using var server = await Server();
        string[] Arguments(params string[] units) =>
            [
                "run",
                Folder(Synthetic.OneBus([50], [.. units.Select(name => Synthetic.Unit(name, 0, 100, 10))])),
                "--influx",
                server.Address,
                "--out",
                In("out"),
                "--force",
            ];
        Assert.Equal(0, (await Gridops([.. Arguments(names), "--name", names[0], "--trip", $"{names[2]}@00:10"])).Exit);
        Assert.Equal(
            names.Order(StringComparer.Ordinal),
            (await server.QueryAsync("SHOW TAG VALUES FROM unit WITH KEY = unit"))
                .Select(row => row[1].GetString())
                .Order(StringComparer.Ordinal)
        );
        Assert.Equal(
            names[0],
            Assert.Single(await server.QueryAsync("SHOW TAG VALUES FROM system WITH KEY = run"))[1].GetString()
        );
        Assert.StartsWith(
            $"{names[2]} trips",
            (await server.QueryAsync("SELECT text FROM event WHERE kind = 'trip'"))[0][1].GetString()
        );

        foreach (var name in new[] { @"ends\", @"a\,b" })
        {
            var (exit, _, errors) = await Gridops(Arguments(name));
            Assert.Equal(2, exit);
            Assert.Contains($"'{name}' cannot be stored", errors);
        }
    }

    [Fact]
    public async Task Every_query_of_the_dashboards_and_alerts_finds_rows_and_a_misspelt_one_does_not()
    {
        using var server = await Server();
        const string Run = "storm (a/b)";
        Assert.Equal(0, (await Gridops([.. Day(3), "--influx", server.Address, "--name", Run, "--out", In("day")])).Exit);
        using var store = RunStore.Open(In("day"));
        var grafana = new GrafanaQueries(server, store.System.Horizon.TimeOf(0), store.System.Horizon.TimeOf(36));

        var boards = Directory.GetFiles(Path.Combine(Needs.Root, "dashboards"), "*.json");
        Assert.Equal(8, boards.Length);
        foreach (var board in boards.Where(board => Path.GetFileName(board) != "replay.json"))
            Assert.Empty(await grafana.EmptyInDashboard(File.ReadAllText(board)));
        var alerts = File.ReadAllText(Path.Combine(Needs.Root, "dashboards/provisioning/alerting/gridops.yaml"));
        Assert.Empty(await grafana.EmptyInAlerts(alerts));

        // Release 0.1 had the query beside the annotation's name.
        var old = System.Text.Json.Nodes.JsonNode.Parse(File.ReadAllText(Path.Combine(Needs.Root, "dashboards/events.json")));
        var annotation = old["annotations"]["list"][0].AsObject();
        annotation["query"] = annotation["target"]["query"].DeepClone();
        annotation["textColumn"] = "text";
        annotation.Remove("target");
        Assert.Equal([GrafanaQueries.NoAnnotation], await grafana.EmptyInDashboard(old.ToJsonString()));

        Assert.NotEmpty(await grafana.EmptyInAlerts(alerts.Replace("overload_mw", "overlaod_mw")));
        Assert.NotEmpty(
            await grafana.EmptyInDashboard(
                File.ReadAllText(Path.Combine(Needs.Root, "dashboards/events.json")).Replace("nadir_hz", "nadir")
            )
        );
    }
}
