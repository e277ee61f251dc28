using System.Text.RegularExpressions;
using GridOps.Actors;
using GridOps.Telemetry;
using static GridOps.Tests.Synthetic;

namespace GridOps.Tests;

/// <summary>
/// Against a stand-in that answers as the documentation of InfluxDB 3's compatibility endpoints says: every request needs a token,
/// a table keeps the tags of its first point, and no field has a tag's name.
/// </summary>
public class InfluxThreeTests : Scratch
{
    [Fact]
    public async Task A_run_arrives_whole_with_the_same_tags_on_every_point_of_a_table()
    {
        var tables = new Dictionary<string, string>();
        var stored = new List<string>();
        using var server = new StandIn(
            (request, response) =>
            {
                if (request.Headers["Authorization"] is not ("Token apiv3_secret" or "Bearer apiv3_secret"))
                    return (401, """{"error":"the request was not authenticated"}""");
                response.Headers["x-influxdb-version"] = "3.10.0";
                if (request.Url.AbsolutePath != "/api/v2/write")
                    return (200, """{"results":[{"statement_id":0}]}""");
                foreach (var line in new StreamReader(request.InputStream).ReadToEnd().Split('\n'))
                {
                    var parts = Regex.Split(line, @"(?<!\\) ");
                    var tags = Regex.Matches(parts[0], @",(\w+)=").Select(tag => tag.Groups[1].Value).Order().ToList();
                    var table = parts[0].Split(',')[0];
                    tables.TryAdd(table, string.Join(',', tags));
                    if (tables[table] != string.Join(',', tags) || tags.Exists(tag => $",{parts[1]}".Contains($",{tag}=")))
                        return (400, $$"""{"error":"parsing failed for {{table}}"}""");
                    stored.Add(line);
                }

                return (204, "");
            }
        );
        var source = OneBus([50, 60], Unit("G 1", 0, 100, 10), Unit("G 2", 0, 100, 20) with { Fuel = "gas" });
        var run = await Audited("run", Folder(source), "--load-step", "5@00:30", "--load-step", "6@00:30");
        await using var publisher = new Publisher(
            run,
            new InfluxTarget(server.Address, "day") { Token = "apiv3_secret" },
            Assert.Fail
        );

        Assert.Equal(new Delivery(24, 0, null), await publisher.FinishAsync(Wait.Patience));
        Assert.Equal(2, stored.Count(line => line.Contains("kind=load-step")));
        Assert.Equal("fuel,run,unit", tables["unit"]);
    }
}
