using System.Net.Sockets;
using System.Text;
using GridOps.Telemetry;

namespace GridOps.Tests;

public class ConsoleTests : SmallDrill
{
    private static readonly string[] InstructorsActions =
    [
        "run",
        "pause",
        "step",
        "speed",
        "back",
        "snapshot",
        "end",
        "automatic",
        "trip",
        "return",
        "derate",
        "fail-start",
        "load-step",
        "lose",
    ];

    [Fact]
    public async Task Roles_are_enforced_on_every_route()
    {
        await using var drill = await LiveDrill.StartAsync(DrillPath(), In("run"));
        Assert.Equal("127.0.0.1", drill.Console.Address.Host);
        foreach (var route in new[] { "api/drill", "api/state", "debrief", "debrief?token=guess" })
            Assert.Equal(401, (await drill.SendAsync(null, route)).Status);
        foreach (var route in new[] { "api/actions", "api/instructor", "api/what-if" })
        {
            Assert.Equal(401, (await drill.SendAsync(null, route, new { action = "deploy" })).Status);
            Assert.Equal(403, (await drill.SendAsync(Role.Viewer, route, new { action = "deploy" })).Status);
        }

        foreach (var action in InstructorsActions)
        {
            foreach (var route in new[] { "api/instructor", "api/actions" })
                Assert.Equal(403, (await drill.SendAsync(Role.Operator, route, new { action, target = "lost" })).Status);
        }

        await drill.OrderAsync("pause");
        Assert.Equal(409, (await drill.SendAsync(Role.Operator, "api/actions", new { action = "begin" })).Status);
    }

    [Fact]
    public async Task What_is_hidden_reaches_only_the_instructor_and_no_preview_foresees_it()
    {
        await using var drill = await LiveDrill.StartAsync(DrillPath(), In("run"));
        await drill.SendAsync(
            Role.Instructor,
            "api/instructor",
            new
            {
                action = "load-step",
                amount = 37,
                at = "00:17",
            }
        );
        Assert.Contains("00:17:00 load-step", (await drill.SendAsync(Role.Instructor, "api/state")).Body);
        foreach (var route in new[] { "api/state", "api/drill" })
        {
            var body = (await drill.SendAsync(Role.Operator, route)).Body;
            Assert.All(new[] { "00:12", "00:17", "load-step", "trip" }, secret => Assert.DoesNotContain(secret, body));
        }

        var preview = System.Text.Json.JsonElement.Parse(
            (await drill.SendAsync(Role.Operator, "api/what-if", new { action = "trip", target = "steady" })).Body
        );
        Assert.Equal(
            [0, -20],
            new[] { "without", "with" }.Select(side =>
                Math.Round(preview.GetProperty(side).GetProperty("controlErrorMw").GetDouble(), 6)
            )
        );
        Assert.Equal("on", (await drill.UntilAsync("00:10:00")).GetProperty("units")[3].GetProperty("status").GetString());
    }

    [Fact]
    public async Task Other_sites_large_requests_and_floods_are_refused()
    {
        await using var drill = await LiveDrill.StartAsync(DrillPath(), In("run"));
        Assert.Equal(
            403,
            (
                await drill.SendAsync(Role.Instructor, "api/state", null, request => request.Headers.Host = "rebound.example")
            ).Status
        );
        Assert.Equal(
            403,
            (
                await drill.SendAsync(Role.Instructor, "api/state", null, request =>
                    request.Headers.Add("Origin", "http://other.example")
                )
            ).Status
        );
        Assert.Equal(413, (await drill.SendAsync(Role.Operator, "api/actions", new { action = new string('x', 5000) })).Status);
        Assert.Equal(400, (await drill.SendAsync(Role.Operator, "api/actions", new[] { 1 })).Status);

        var flood = await Task.WhenAll(
            Enumerable.Range(0, 300).Select(_ => drill.SendAsync(Role.Operator, "api/actions", new { action = "deploy" }))
        );
        Assert.Contains(flood, answer => answer.Status == 429);
        await drill.OrderAsync("pause");
    }

    [Fact]
    public async Task A_browser_that_never_reads_holds_nobody_up()
    {
        await using var drill = await LiveDrill.StartAsync(DrillPath(), In("run"));
        using var stalled = new TcpClient { ReceiveBufferSize = 1024 };
        await stalled.ConnectAsync(drill.Console.Address.Host, drill.Console.Address.Port);
        var request =
            $"GET /api/state HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {drill.Console.TokenOf(Role.Operator)}\r\n\r\n";
        await drill.OrderAsync("step", amount: "1800");
        await drill.UntilAsync("00:40:00");
        await stalled.GetStream().WriteAsync(Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat(request, 400))));

        await drill.OrderAsync("speed", amount: "3600");
        await drill.OrderAsync("run");
        await drill.UntilAsync(state => state.GetProperty("status").GetProperty("hasDebrief").GetBoolean());
        Assert.Equal(25, Figure(In("run"), "drill.score"));
    }

    [Fact]
    public async Task A_drill_that_was_rewound_closed_and_resumed_replays_to_the_same_tables()
    {
        await using (var drill = await LiveDrill.StartAsync(DrillPath(), In("run")))
        {
            await drill.OrderAsync("step", amount: "200");
            await drill.UntilAsync("00:13:20");
            await drill.OrderAsync("snapshot");
            await drill.OrderAsync("shed", "B", "50");
            await drill.OrderAsync("step", amount: "900");
            await drill.UntilAsync("00:28:20");
            await drill.OrderAsync("back");
            await drill.UntilAsync("00:13:20");
            await drill.OrderAsync("deploy");
            await drill.OrderAsync("step", amount: "500");
            await drill.UntilAsync("00:21:40");
            await drill.OrderAsync("automatic", "on");
        }

        await using (var resumed = await LiveDrill.StartAsync(RunStore.Open(In("run"), write: true)))
        {
            await resumed.UntilAsync("00:21:40");
            await resumed.OrderAsync("step", amount: "3600");
            await resumed.UntilAsync(state => state.GetProperty("status").GetProperty("hasDebrief").GetBoolean());
        }

        var replay = await Audited("drill", In("drill.yaml"), "--replay", In("run"));
        Assert.Equal(100, Figure(In("run"), "drill.score"));
        Assert.All(Directory.GetFiles(replay, "*.csv"), table =>
            Assert.Equal(File.ReadAllText(table), File.ReadAllText(In($"run/{Path.GetFileName(table)}")))
        );
    }

    [Fact]
    public async Task A_trainee_who_began_alone_can_pause_until_an_instructor_takes_the_clock()
    {
        await using var drill = await LiveDrill.StartAsync(DrillPath(), In("run"));
        async Task<int> Act(string action) => (await drill.SendAsync(Role.Operator, "api/actions", new { action })).Status;
        Assert.Equal((200, 200, 200), (await Act("begin"), await Act("pause"), await Act("run")));
        await drill.OrderAsync("pause");
        Assert.Equal(403, await Act("run"));
    }

    [Fact]
    public async Task Only_the_instructor_is_told_the_level_that_is_due_and_only_those_who_ask_are_asked()
    {
        await using var drill = await LiveDrill.StartAsync(DrillPath("{at: '00:12', load_step: 500}"), In("run"));
        await drill.StepToAsync(900);
        async Task<int> Due(Role role) => (await drill.UntilAsync(_ => true, role)).GetProperty("alertDue").GetInt32();
        Assert.Equal((3, 0, 0), (await Due(Role.Instructor), await Due(Role.Operator), await Due(Role.Viewer)));

        var (status, body) = await drill.SendAsync(
            Role.Operator,
            "api/actions",
            new
            {
                action = "open",
                target = "AB",
                ask = true,
            }
        );
        Assert.Equal(428, status);
        Assert.Contains("cuts off bus B", body);
        Assert.Equal(
            200,
            (
                await drill.SendAsync(
                    Role.Operator,
                    "api/actions",
                    new
                    {
                        action = "open",
                        target = "AC",
                        ask = true,
                    }
                )
            ).Status
        );
        Assert.Equal(200, (await drill.SendAsync(Role.Operator, "api/actions", new { action = "open", target = "AB" })).Status);
    }

    [Fact]
    public async Task The_record_keeps_every_attempt_with_its_rewinds_refusals_and_notes()
    {
        string first;
        await using (var drill = await LiveDrill.StartAsync(DrillPath(), In("run")))
        {
            await drill.OrderAsync("open", "AB");
            Assert.Equal(
                409,
                (await drill.SendAsync(Role.Operator, "api/actions", new { action = "declare", amount = 7 })).Status
            );
            await drill.StepToAsync(660);
            await drill.OrderAsync("back");
            await drill.UntilAsync("00:10:00");
            await drill.OrderAsync("end");
            await drill.UntilAsync(state => state.GetProperty("status").GetProperty("hasDebrief").GetBoolean());
            await drill.OrderAsync("note", "=Too hasty");
            first = File.ReadAllText(In("run/attempts/1/debrief.html"));

            await drill.OrderAsync("back");
            await drill.UntilAsync("00:10:00");
            await drill.StepToAsync(780);
            await drill.OrderAsync("deploy");
            await drill.FinishAsync();
        }

        Assert.Equal(0, (await Gridops("report", In("run"))).Exit);
        Assert.Equal(first, File.ReadAllText(In("run/attempts/1/debrief.html")));
        var rows = Rows(In("run"), "record.csv");
        Assert.Equal(
            [(1, 1, 5), (0, 0, 100)],
            rows.Select(row => (row.Number("rewinds"), row.Number("refused_orders"), row.Number("score")))
        );
        Assert.Contains(",'=Too hasty,", File.ReadAllText(In("run/record.csv")));
        Assert.All(new[] { "The island of bus B goes dark", "an alert level from 0 to 3" }, text =>
            Assert.Contains(text, File.ReadAllText(In("run/record.html")))
        );
        Assert.Contains("have moved spare +60 MW", File.ReadAllText(In("run/debrief.html")));
    }
}
