using static GridOps.Tests.Synthetic;

namespace GridOps.Tests;

/// <summary>Interfaces, fuel prices, reserve that follows the grid and flexible ramping, together in every kind of commitment.</summary>
public class RulesTogetherTests : Scratch
{
    private const double PathMw = 70;

    private static Case Mixed(int hours)
    {
        var ramp = new ReserveRequirement("ramp", 5)
        {
            IsFlexibleRamp = true,
            Minutes = 60,
            ShortfallCost = 247,
        };
        var total = new ReserveRequirement("total", 0)
        {
            LoadShare = 0.06,
            LargestLossShare = 0.3,
            IsTotal = true,
            ShortfallCost = 700,
        };
        var spinning = new ReserveRequirement("spinning", 0)
        {
            LoadShare = 0.03,
            CountsToward = "total",
            ShedBelowShare = 1,
        };
        Unit Burning(string name, string bus, double heatRate) =>
            Unit(name, 10, 120, 2) with
            {
                Bus = bus,
                Fuel = "gas",
                HeatRate = heatRate,
                NoLoadMmbtuPerHour = 20,
                StartupMmbtu = 30,
                StartupMw = 60,
                Reserves = ["ramp", "spinning"],
            };
        double[] load = [.. Enumerable.Range(0, hours).Select(hour => 150 + 40 * Math.Sin(hour))];
        return Triangle(
            load,
            Burning("G1", "A", 7),
            Burning("G2", "B", 9),
            Burning("G3", "C", 12) with
            {
                InitialHours = -5,
            }
        ) with
        {
            Interfaces = [new TransmissionInterface("path", PathMw, 0) { Lines = ["AB", "AC"] }],
            Fuels =
            [
                new FuelPrice("gas", Series.OfBlocks([.. load.Select(mw => Math.Round(mw / 40, 2))]))
                {
                    Co2TonnesPerMmbtu = 0.05,
                },
            ],
            CarbonPrice = 30,
            Reserves = [ramp, spinning, total],
        };
    }

    [Theory]
    [InlineData(4, "commit", "--load-budget", "1")]
    [InlineData(4, "commit", "--formulation", "pw", "--intra-hour-secure")]
    [InlineData(4, "commit", "--solver", "scip")]
    [InlineData(4, "run", "--trip", "G2@00:40+1h", "--derate", "path=50@02:10+30m", "--forecast", "recorded")]
    [InlineData(26, "run", "--days", "2", "--lookahead", "2", "--derate", "path=50@23:00+90m")]
    public async Task The_schedule_fills_the_interface_and_passes_the_audit(int hours, string command, params string[] flags)
    {
        var run = await Audited([command, Folder(Mixed(hours)), .. flags]);
        var scheduled = Rows(run, "flows.csv").Where(row => row.Text("market") == "day-ahead" && row.Text("line") == "path");
        Assert.Equal(PathMw, scheduled.Max(row => row.Number("flow_mw")), 1e-4);
    }

    [Fact]
    public async Task An_interface_is_streamed_like_a_line()
    {
        var written = new System.Collections.Concurrent.ConcurrentQueue<string>();
        using var influx = new StandIn(
            (request, _) =>
            {
                written.Enqueue(new StreamReader(request.InputStream).ReadToEnd());
                return request.Url.AbsolutePath.EndsWith("query", StringComparison.Ordinal)
                    ? (200, "{\"results\":[{}]}")
                    : (204, "");
            }
        );
        await Audited("run", Folder(Mixed(2)), "--influx", influx.Address);
        var points = written.SelectMany(body => body.Split('\n')).Where(point => point.Contains("line=path"));
        Assert.Contains(points, point => point.Contains("flow_mw=70") && point.Contains("loading_percent=100"));
    }

    [Fact]
    public async Task One_period_alone_keeps_the_interface()
    {
        var (exit, output, errors) = await Gridops("dispatch", Folder(Mixed(2)), "--out", In("dispatch"));
        Assert.True(exit == 0, errors);
        Assert.Matches(@"path +70\.0 of 70\.0 MW", output);
    }
}
