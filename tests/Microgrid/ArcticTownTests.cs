using System.Numerics;
using GridOps.Studies;

namespace GridOps.Tests;

/// <summary>The paper's three cases at 72 steps, checked from the files that they write. The benchmark `design` has all 864.</summary>
public class ArcticTownTests(ArcticTownTests.Designs designs) : Scratch, IClassFixture<ArcticTownTests.Designs>
{
    private static readonly Site Town = SiteFolder.Load("arctic-town").Site;

    public sealed class Designs : Scratch, IAsyncLifetime
    {
        public string Insecure => In("plain");

        public string Secure => In("sweep/weights/0");

        public string Clean => In("sweep/weights/0.5");

        public string[] All => [Insecure, Secure, Clean];

        public async ValueTask InitializeAsync()
        {
            string[] design = ["design", "arctic-town", "--steps", "72", "--out"];
            Assert.Equal(0, (await Gridops([.. design, In("plain"), "--contingencies", "none"])).Exit);
            Assert.Equal(0, (await Gridops([.. design, In("sweep"), "--co2-weight", "0", "0.5"])).Exit);
        }

        public ValueTask DisposeAsync()
        {
            Dispose();
            return default;
        }
    }

    private static IEnumerable<List<TableRow>> Steps(string folder) =>
        Rows(folder, "operation.csv").GroupBy(row => (row.Text("day_type"), row.Number("hour"))).Select(step => step.ToList());

    /// <summary>The most load that some outage leaves uncovered, from the tables and the site's data alone.</summary>
    private static double WorstShortfall(string folder)
    {
        var sizes = Rows(folder, "design.csv")
            .ToDictionary(row => $"{row.Text("technology")}-{row.Text("node")}", row => row.OptionalNumber("size_kwh"));
        return Steps(folder)
            .Max(step =>
            {
                // What each source could give within two minutes. Engines can reach their size, and an array can do no more.
                double Most(TableRow row) =>
                    row.Text("kind") switch
                    {
                        "engine" => row.Text("element").StartsWith("diesel-5000", StringComparison.Ordinal) ? 5000 : 1000,
                        "electric-storage" when sizes[row.Text("element")] is { } kwh => 0.95
                            * Math.Min(0.3 * kwh, row.Number("level_kwh") - 0.2 * kwh),
                        "photovoltaic" => row.Number("electric_kw"),
                        _ => 0,
                    };
                return -step.Where(row => row.Text("kind") == "load").Sum(row => row.Number("electric_kw"))
                    - step.Sum(Most)
                    + step.Max(Most);
            });
    }

    [Fact]
    public void Security_costs_more_and_builds_more_and_the_weight_buys_less_co2()
    {
        double[] Of(string figure) => [.. designs.All.Select(folder => Figure(folder, $"design.{figure}"))];
        static double Sources(string folder) =>
            Rows(folder, "design.csv").Sum(row => row.OptionalNumber("units") ?? (row.Has("size_kwh") ? 1 : 0));
        Assert.True(Of("total_cost") is [var plain, var secure, var clean] && plain < secure && secure < clean);
        Assert.True(Of("co2_t")[2] < 0.9 * Of("co2_t")[1]);
        Assert.True(Sources(designs.Secure) > Sources(designs.Insecure));
        Assert.All(Of("gap"), gap => Assert.InRange(gap, 0, 0.02));
        Assert.All(Of("voltage_error_percent"), error => Assert.InRange(error, 1e-3, 0.6));
    }

    [Fact]
    public void Every_trip_at_every_step_finds_its_reserve()
    {
        Assert.True(WorstShortfall(designs.Secure) < 0.01);
        Assert.True(WorstShortfall(designs.Clean) < 0.01);
        Assert.Equal(Town.PeakKw(Carrier.Electric), WorstShortfall(designs.Insecure), 0.01);
        Assert.Equal(8760, Figure(designs.Insecure, "design.exposed_hours"), 1e-6);
    }

    [Fact]
    public void Electricity_balances_over_the_feeder_and_heat_and_cold_at_each_node()
    {
        foreach (var step in designs.All.SelectMany(Steps))
        {
            Assert.Equal(0, step.Sum(row => row.Number("electric_kw")), 0.01);
            foreach (var node in step.GroupBy(row => row.Text("node")))
                Assert.Equal(
                    0,
                    Math.Abs(node.Sum(row => row.Number("heating_kw"))) + Math.Abs(node.Sum(row => row.Number("cooling_kw"))),
                    0.01
                );
        }
    }

    [Theory]
    [InlineData("03:05")]
    [InlineData("17:30")]
    public async Task The_secure_design_rides_through_its_largest_engine_and_the_insecure_one_does_not(string time)
    {
        async Task<double> Shed(string design)
        {
            var source = Path.Combine(design, "case");
            var largest = CaseLoader.Load(source).Units.MaxBy(unit => unit.MaxMw.Highest).Name;
            return Figure(await Audited("run", source, "--trip", $"{largest}@{time}+60m"), "real_time.load_shed_mwh");
        }

        Assert.Equal(0, await Shed(designs.Secure));
        Assert.Equal(0, await Shed(designs.Clean));
        Assert.True(await Shed(designs.Insecure) > 1);
    }

    [Fact]
    public async Task The_33_bus_feeder_loses_202_7_kW_and_its_linear_voltages_are_within_0_6_percent()
    {
        var path = Needs.Data("matpower/case33bw.m");
        Assert.Equal(0, (await Gridops("flow", path, "--ac", "--out", In("flow"))).Exit);
        Assert.Equal(0.2027, Figure(In("flow"), "losses_mw"), 5e-5);

        // The same feeder as a site, with an engine where its substation is. Baran and Wu's lowest voltage is 0.9131.
        var source = CaseLoader.Load(path);
        var (ohms, demand) = (12.66 * 12.66 / source.BaseMva, new PowerSystem(source).DemandAt(0));
        var site = SmallSite.Of(SmallSite.Flat(0), 1, SmallSite.Diesel with { UnitKw = 5000, Nodes = [source.Buses[0].Name] });
        site = site with
        {
            VoltageKv = 12.66,
            MinVoltagePu = 0.9,
            Nodes =
            [
                .. source.Buses.Select(bus => new SiteNode(bus.Name)
                {
                    PowerFactor = Math.Cos(new Complex(bus.LoadShare, bus.ReactiveShare).Phase),
                }),
            ],
            Lines =
            [
                .. source.Lines.Select(line => new SiteLine(
                    line.Name,
                    line.From,
                    line.To,
                    ohms * line.ResistancePu,
                    ohms * line.ReactancePu
                )),
            ],
            Days =
            [
                site.Days[0] with
                {
                    LoadKw = SiteDay.Loads(33, (carrier, node, _) => carrier == Carrier.Electric ? 1000 * demand[node] : 0),
                },
            ],
        };
        var design = MicrogridDesign.Solve(site, new() { Secure = false });
        Assert.Equal(202.7, design.Hours[0].LossesKw, 0.05);
        Assert.Equal(0.9131, design.Hours[0].AcVoltagePu.Min(), 5e-5);
        Assert.InRange(design.VoltageErrorPercent.Value, 0.01, 0.6);
    }
}
