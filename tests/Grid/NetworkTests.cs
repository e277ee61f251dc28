namespace GridOps.Tests;

public class NetworkTests
{
    private static readonly Case Triangle = Synthetic.Triangle([90], Synthetic.Unit("G", 0, 100, 1));

    private static double[] Flows(Case source, params double[] injections) =>
        [.. new PowerSystem(source).Network.Flows(injections).Select(mw => Math.Round(mw, 3) + 0.0)];

    private static Case WithLine(int index, Func<Line, Line> change) =>
        Triangle with
        {
            Lines = Triangle.Lines.SetItem(index, change(Triangle.Lines[index])),
        };

    [Fact]
    public void Two_thirds_of_a_transfer_take_the_direct_side_of_a_triangle() =>
        Assert.Equal([30, 30, 60], Flows(Triangle, 90, 0, -90));

    [Fact]
    public void Parallel_circuits_share_a_flow() =>
        Assert.Equal(
            [18, 18, 36, 36],
            Flows(Triangle with { Lines = Triangle.Lines.Add(new Line("AC2", "A", "C", 0.1)) }, 90, 0, -90)
        );

    [Fact]
    public void A_branch_without_reactance_takes_the_whole_flow() =>
        Assert.Equal([0, 0, 90], Flows(WithLine(2, line => line with { ReactancePu = 0 }), 90, 0, -90));

    [Fact]
    public void A_series_capacitor_draws_flow_to_its_path() =>
        Assert.Equal([60, 60, 30], Flows(WithLine(0, line => line with { ReactancePu = -0.05 }), 90, 0, -90));

    [Fact]
    public void A_tap_multiplies_the_reactance() =>
        Assert.Equal([45, 45, 45], Flows(WithLine(2, line => line with { Tap = 2 }), 90, 0, -90));

    // 0.03 rad around a loop of 0.3 pu is 0.1 pu.
    [Fact]
    public void A_phase_shifter_drives_a_loop_flow() =>
        Assert.Equal(
            [10, 10, -10],
            Flows(WithLine(2, line => line with { ShiftDegrees = double.RadiansToDegrees(0.03) }), 0, 0, 0)
        );

    [Fact]
    public void Outage_factors_agree_with_a_power_flow_without_the_line()
    {
        var (system, random) = (Rts24.System, new Random(1));
        var injections = system.Case.Buses.Select(_ => 100 * random.NextDouble()).ToArray();
        var intact = system.Network.Flows(injections);
        foreach (var lost in Enumerable.Range(0, intact.Length).Where(line => !system.Network.Topology.IsRadial(line)))
        {
            var direct = new DcNetwork(system, [lost]).Flows(injections);
            for (var line = 0; line < intact.Length; line++)
                Assert.Equal(direct[line], intact[line] + system.Network.OutageFactors(lost)[line] * intact[lost], 1e-8);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Screening_finds_the_worst_overload_that_power_flows_without_each_line_show(int seed)
    {
        var (system, random) = (Rts24.System, new Random(seed));
        var injections = system.Case.Buses.Select(_ => 300 * (random.NextDouble() - 0.5)).ToArray();
        var flows = system.Network.Flows(injections);
        var ratings = flows
            .Select(mw => random.Next(4) == 0 ? double.PositiveInfinity : Math.Abs(mw) + 150 * random.NextDouble())
            .ToArray();
        var outages = Enumerable.Range(0, flows.Length).Where(line => !system.Network.Topology.IsRadial(line)).ToList();
        var after = outages.ConvertAll(lost => new DcNetwork(system, [lost]).Flows(injections));
        var expected = ratings
            .Select((rating, line) => (line, Math.Round(after.Max(each => Math.Abs(each[line])) - rating, 6)))
            .Where(each => each.Item2 > 0)
            .ToList();
        Assert.NotEmpty(expected);
        Assert.Equal(
            expected,
            system
                .Network.Screening.Overloads(flows, ratings, outages, 1e-6)
                .Select(overload => (overload.Line, Math.Round(overload.Excess, 6)))
        );
    }

    [Fact]
    public void Tripping_the_only_line_to_bus_7_islands_it()
    {
        Assert.Equal(
            ["L11"],
            Rts24.System.Case.Lines.Where((_, line) => Rts24.System.Network.Topology.IsRadial(line)).Select(line => line.Name)
        );
        var topology = new DcNetwork(Rts24.System, [10]).Topology;
        Assert.Equal(
            ["7"],
            Rts24.System.Case.Buses.Where((_, bus) => topology.IslandOf[bus] != topology.MainIsland).Select(bus => bus.Name)
        );
        Assert.All(Rts24.System.Network.OutageFactors(10).ToArray(), factor => Assert.Equal(0, factor));
    }

    [Fact]
    public void Reactances_that_cancel_are_refused() =>
        Assert.Contains(
            "cancel",
            Assert.Throws<CaseException>(() => new PowerSystem(WithLine(2, line => line with { ReactancePu = -0.2 }))).Message
        );
}
