namespace GridOps.Tests;

public class RawTests : Scratch
{
    private const string Nine = "0,0,0,0,0,0,0,0,0,";

    /// <summary>One synthetic network, in the layout of each version.</summary>
    private static string Network(int version)
    {
        var later = version > 33;
        var ratings = later ? Nine : "";
        return $"""
            {(later ? "@!IC,SBASE,REV\n" : "")}0, 100.0, {version}, 0, 1, 50.00 / synthetic
            A title, with 'a quote

            {(later ? "GENERAL, THRSHZ=0.0001\n0 / END OF SYSTEM-WIDE DATA\n" : "")}1,'A/B, C',230,3
            2 'TWO' 115 1
            3,'THREE',13.8,1
            4,'DEAD',230,4
            0
            2,'1',1,,,80,20
            2,'2',0,,,500,0
            0
            2,'1',1,0,5
            0
            1,'1',80,0,50,-50,1.02,0,{(version == 35 ? "0," : "")}100,0,1,0,0,1,1,100,150,10
            0
            1,-2,'1',0.01,0.2,0.04,{(later ? "'NAME'," : "")}90,110,120,{ratings}0,0,0,0,1
            1,2,'2',0.01,0.2,0.04,{(later ? "'NAME'," : "")}90,110,120,{ratings}0,0,0,0,0
            1,4,'1',0.01,0.2
            0{(later ? "\n0" : "")}
            1,2,0,'1',2,3,1,0,0,2,'',1
            1500000,0.05,50
            241.5,0,10,70,0,0,{ratings}0
            126.5,0
            1,2,3,'1',1,1,1,0,0,2,'',1
            0,0.3,100,0,0.5,100,0,0.4,100
            1,0,0
            1,0,0
            1,0,0
            0
            0
            'POLE',2,1,100,200
            1
            2
            0
            {string.Concat(Enumerable.Repeat("0\n", 8))}2,{(version == 35 ? "'1'," : "")}0,0,1,1.05,0.95,0,{(
                version == 35 ? "0," : ""
            )}100,'',7
            0
            Q
            """;
    }

    [Theory]
    [InlineData(33)]
    [InlineData(34)]
    [InlineData(35)]
    public void Each_version_gives_the_network_worked_by_hand(int version)
    {
        var source = CaseLoader.Load(Write("net.txt", Network(version)));
        Assert.Equal(["1", "2", "3", "T1-2-3-1-star"], source.Buses.Select(bus => bus.Name));
        Assert.Equal(
            (80, 50, 12, 0.25),
            (source.PeakMw, source.Dynamics.FrequencyHz, source.Buses[1].ShuntMvar, source.Buses[1].ReactiveShare)
        );
        var unit = Assert.Single(source.Units);
        Assert.Equal((10, 150, 1.02), (unit.MinMw.Highest, unit.MaxMw.Highest, unit.VoltagePu));
        Assert.Equal(
            ("L1-2-1", 90, 110),
            (source.Lines[0].Name, source.Lines[0].LimitMw.Highest, source.Lines[0].EmergencyMw.Highest)
        );

        // 1.5 MW of load loss on 50 MVA is 0.03, so X is 0.04. They double on 100 MVA, and the second tap, 1.1, counts twice.
        var two = source.Lines[1];
        Assert.Equal([0.0726, 0.0968, 1.05 / 1.1, 10], [two.ResistancePu, two.ReactancePu, two.Tap, two.ShiftDegrees], (a, b) =>
            Math.Abs(a - b) < 1e-9
        );

        // 0.3, 0.5 and 0.4 between the windings are a star of 0.1, 0.2 and 0.3. And 100 A at 200 kV are 20 MW.
        Assert.Equal([0.1, 0.2, 0.3], source.Lines[2..].Select(line => line.ReactancePu));
        Assert.Equal(20, Assert.Single(source.Links).SetpointMw);
    }

    [Theory]
    [InlineData(", 33,", ", 30,", "line 1: its version is 30")]
    [InlineData("1,4,'1'", "1,9,'1'", "line 18: there is no bus 9")]
    [InlineData("80,20", "8O,20", "line 9: PL, field 6, is '8O'")]
    public void A_fault_is_named_with_its_line(string old, string wrong, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => CaseLoader.Load(Write("net.raw", Network(33).Replace(old, wrong)))).Message
        );

    [Fact]
    public void A_file_that_is_cut_short_is_refused() =>
        Assert.Contains(
            "cut short",
            Assert.Throws<InputException>(() => CaseLoader.Load(Write("net.raw", Network(33)[..300]))).Message
        );

    [Theory]
    [InlineData(33)]
    [InlineData(35)]
    public Task A_damaged_file_gives_a_result_or_an_error_that_names_it(int version)
    {
        var path = Write("mutant", Network(version));
        return Mutants.OfFiles([path], path, 500, () => CaseLoader.Load(path));
    }

    [Theory]
    [InlineData("case5")]
    [InlineData("case14")]
    [InlineData("case30")]
    public void The_DC_flows_are_those_of_the_MATPOWER_twin(string name)
    {
        static Dictionary<string, double> Flows(string path)
        {
            var system = new PowerSystem(CaseLoader.Load(Needs.Data(path)));
            return system
                .Case.Lines.Zip(PowerFlow.Solve(system).Flow)
                .GroupBy(each => string.Join('-', new[] { each.First.From, each.First.To }.Order()))
                .ToDictionary(pair => pair.Key, pair => pair.Sum(each => Math.Abs(each.Second)));
        }

        var twin = Flows($"psse/{name}.m");
        var raw = Flows($"psse/{name}.raw");
        Assert.Equal(twin.Keys.Order(), raw.Keys.Order());
        Assert.All(twin, flow => Assert.Equal(flow.Value, raw[flow.Key], 0.01));
    }

    [Theory]
    [InlineData("case5")]
    [InlineData("case14")]
    [InlineData("case30")]
    // Its 100 MW of magnetising loss lies in an island with 18.7 MW of plant.
    [InlineData("frankenstein_70", true)]
    [InlineData("three_winding_test")]
    [InlineData("two-terminal-hvdc_test")]
    public async Task A_sample_converts_and_runs(string name, bool sheds = false)
    {
        var (exit, _, errors) = await Gridops("convert", Needs.Data($"psse/{name}.raw"), "--out", In("case"));
        Assert.True(exit == 0, errors);
        Assert.Contains("placeholder of $30/MWh", File.ReadAllText(In("case/case.yaml")));
        Assert.Equal(sheds, Figure(await Audited("run", In("case")), "real_time.load_shed_mwh") > 0);
    }

    // The losses are those of a separate Newton solver: see docs/validation.md.
    [Theory]
    [InlineData("psse/case14.raw", 13.39)]
    [InlineData("psse/case30.raw", 15.49)]
    [InlineData("matpower/case1888rte.m", 980.73)]
    [InlineData("matpower/case_ACTIVSg2000.m", 1631.66)]
    public async Task The_AC_losses_are_the_references(string file, double losses)
    {
        var (exit, _, errors) = await Gridops("flow", Needs.Data(file), "--ac", "--no-reactive-limits", "--out", In("flow"));
        Assert.True(exit == 0, errors);
        Assert.Equal(losses, Figure(In("flow"), "losses_mw"), losses / 1000);
    }

    [Theory]
    [InlineData("0.98 -152.9")]
    [InlineData("1 0")]
    [InlineData("NaN NaN")]
    [InlineData("0.6 40")]
    public async Task Across_a_large_phase_shift_the_AC_flow_finds_a_start(string voltage)
    {
        // 50 MW and 10 Mvar at 0.984 pu lose (0.5² + 0.1²) / 0.984² × 0.01 pu. The DC line ends at a bus that is out.
        var file = Write(
            "case.m",
            $"""
            mpc.baseMVA = 100;
            mpc.bus = [1 3 0 0 0 0 1 1 0 230 1 1.1 0.9; 2 1 50 10 0 0 1 {voltage} 230 1 1.1 0.9; 3 4 0 0 0 0 1 1 0 230 1 1.1 0.9];
            mpc.gen = [1 50 0 99 -99 1 NaN 1 100 0];
            mpc.branch = [1 2 0.01 0.1 0 0 0 0 1 150 1 -360 360];
            mpc.dcline = [1 3 1 0 0 0 0 1 1 0 50 -9 9 -9 9 0 0];
            """
        );
        var (exit, _, errors) = await Gridops("flow", file, "--ac", "--out", In("flow"));
        Assert.True(exit == 0, errors);
        Assert.Equal(0.2685, Figure(In("flow"), "losses_mw"), 0.001);
    }
}
