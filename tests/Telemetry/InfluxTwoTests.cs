using System.Diagnostics;
using System.Net;
using GridOps.Actors;
using GridOps.Telemetry;

namespace GridOps.Tests;

/// <summary>Against a stand-in that answers as the documentation of InfluxDB 2's write endpoint says.</summary>
public class InfluxTwoTests : Scratch
{
    private const string Token = "s3cret==";

    private readonly List<string> _stored = [];
    private readonly List<string> _warnings = [];

    /// <param name="refuse">Given the lines of a write, the status that refuses it, or null.</param>
    private async Task<Delivery> Publish(
        Func<string[], HttpListenerResponse, int?> refuse,
        string token = Token,
        string bucket = "ops room"
    )
    {
        using var server = new StandIn(
            (request, response) =>
            {
                static (int, string) Error(int status, string code, string message) =>
                    (status, $$"""{"code":"{{code}}","message":"{{message}}"}""");
                response.Headers["X-Influxdb-Version"] = "v2.9.1";
                response.ContentType = "application/json";
                if (request.Url.AbsolutePath == "/ping")
                    return (204, "");
                if (request.Headers["Authorization"] != $"Token {Token}")
                    return Error(401, "unauthorized", $"unauthorized access for {request.Headers["Authorization"]}");
                if (request.Url.AbsolutePath != "/api/v2/write")
                    return (200, """{"results":[{"statement_id":0}]}""");
                if (
                    (request.HttpMethod, request.QueryString["org"], request.QueryString["precision"])
                    != ("POST", "gridops", "us")
                )
                    return Error(400, "invalid", "bad request");
                if (request.QueryString["bucket"] != "ops room")
                    return Error(404, "not found", "bucket not found");

                var lines = new StreamReader(request.InputStream).ReadToEnd().Split('\n');
                if (refuse(lines, response) is { } status)
                    return Error(status, "refused", "not now");
                _stored.AddRange(lines);
                return (204, "");
            }
        );
        var run = await Audited("run", Folder(Synthetic.OneBus([50, 60], Synthetic.Unit("G", 0, 100, 10))));
        await using var publisher = new Publisher(
            run,
            new InfluxTarget(server.Address, "day") { Bucket = bucket, Token = token },
            _warnings.Add
        );
        var delivery = await publisher.FinishAsync(TimeSpan.FromSeconds(30));
        Assert.All(Directory.GetFiles(run).Select(File.ReadAllText).Concat(_warnings).Append($"{delivery}"), text =>
            Assert.DoesNotContain(token, text)
        );
        return delivery;
    }

    private void AssertWhole(Delivery delivery)
    {
        Assert.Equal(new Delivery(24, 0, null), delivery);
        Assert.Equal(24, _stored.Count(line => line.StartsWith("system,run=day load_mw=", StringComparison.Ordinal)));
        Assert.Equal(_stored.Count, _stored.Distinct().Count());
    }

    [Fact]
    public async Task Points_go_to_the_bucket_with_the_token() => AssertWhole(await Publish((_, _) => null));

    [Fact]
    public async Task A_batch_that_is_too_large_is_split() =>
        AssertWhole(await Publish((lines, _) => lines.Length > 20 ? 413 : null));

    [Theory]
    [InlineData(429)]
    [InlineData(503)]
    public async Task A_busy_server_is_left_alone_for_as_long_as_it_asks(int status)
    {
        var (refused, waited) = (new Stopwatch(), TimeSpan.Zero);
        AssertWhole(
            await Publish(
                (_, response) =>
                {
                    if (refused.IsRunning)
                    {
                        waited = refused.Elapsed;
                        return null;
                    }

                    response.Headers["Retry-After"] = "1";
                    refused.Start();
                    return status;
                }
            )
        );
        Assert.True(waited >= TimeSpan.FromSeconds(0.95));
    }

    [Theory]
    [InlineData("wrong-token", "ops room", "401", "INFLUX_TOKEN")]
    [InlineData(Token, "missing", "404", "Create the bucket 'missing'")]
    public async Task A_refusal_for_good_names_its_remedy(string token, string bucket, string status, string remedy)
    {
        var delivery = await Publish((_, _) => null, token, bucket);
        Assert.Equal(24, delivery.Unsent);
        Assert.Contains(status, delivery.Problem);
        Assert.Contains(remedy, delivery.Problem);
    }

    [Fact]
    public async Task A_password_in_the_address_is_refused_and_not_shown()
    {
        var (exit, _, errors) = await Gridops("run", "--influx", "http://admin:hunter2@127.0.0.1:1", "--out", In("out"));
        Assert.Equal((2, false), (exit, errors.Contains("hunter2")));
    }
}
