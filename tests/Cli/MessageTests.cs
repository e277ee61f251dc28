using static GridOps.Tests.Synthetic;

namespace GridOps.Tests;

/// <summary>A status says what ended the search, and advice names the real cause.</summary>
public class MessageTests : Scratch
{
    [Fact]
    public async Task A_search_that_no_limit_ended_reaches_its_gap()
    {
        var load = Needs.Data("caiso/long/demand-20190310.csv");
        var (_, output, errors) = await Gridops(
            "commit",
            "rts24",
            "--formulation",
            "en",
            "--gap",
            "0.5%",
            "--load",
            load,
            "--out",
            In("run")
        );
        Assert.DoesNotContain("time limit", errors);
        Assert.Contains("optimal", output);

        // The optimum of the model with everything written out.
        Assert.InRange(Figure(In("run"), "day_ahead.total_cost"), 971_021, 1.005 * 971_022);
    }

    [Theory]
    [InlineData("scip")]
    [InlineData("highs")]
    public async Task Ctrl_C_stops_either_solver(string solver)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It sends a POSIX signal.");

        // The written-out model takes minutes. A test runner may have been started with interrupts ignored.
        string[] arguments = ["run", "rts24", "--solver", solver, "--method", "extensive", "--gap", "0", "--out", In("run")];
        using var command = new Command(arguments, $"exec {Needs.Program("env")} --default-signal=INT \"$@\"");
        await Wait.Until(() => command.HasExited || command.ProcessorTime > TimeSpan.FromSeconds(4));
        command.Signal("INT");
        var (exit, _, errors) = await command.EndAsync();
        Assert.Equal(130, exit);
        Assert.DoesNotContain("time limit", errors);
    }

    [Fact]
    public void A_limit_that_falls_faster_than_the_ramp_is_named_as_the_cause()
    {
        var fading = Unit("C", 20, 100, 10) with
        {
            MaxMw = Series.OfBlocks([100, 100, 40, 40]),
            RampUp = 10,
            RampDown = 10,
            InitialMw = 100,
        };
        var outcome = DayAhead.Commit(new PowerSystem(OneBus([100, 100, 100, 100], fading, Unit("P", 0, 100, 100))));
        Assert.Contains(
            "its max_mw falls from 100 to 40 MW at hour 3, faster than its ramp of 10 MW/h",
            Assert.IsType<Unscheduled>(outcome).Reason
        );
    }

    [Theory]
    [InlineData("commit", 80, "raise --peak", "lower --peak")]
    [InlineData("dispatch", 80, "raise --peak", "lower --peak")]
    [InlineData("commit", 0, "lower --peak", "raise --peak")]
    public async Task Advice_goes_the_way_that_helps(string command, double minimum, string helps, string harms)
    {
        var source = OneBus([minimum > 0 ? 50 : 150], Unit("G", minimum, 100, 10) with { Status = 1 });
        var (exit, _, errors) = await Gridops(command, Folder(source), "--out", In("run"));
        Assert.Equal(1, exit);
        Assert.Contains(helps, errors);
        Assert.DoesNotContain(harms, errors, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public async Task A_machine_without_reactive_range_holds_its_voltage_where_limits_are_lifted()
    {
        // Both ends are at 1 pu, so the line carries about 0.5 pu of current, and loses 0.01 × 0.5² pu.
        var machine = Unit("G", 0, 100, 10) with
        {
            SetpointMw = 50,
            VoltagePu = 1,
        };
        var source = OneBus([100], machine, machine with { Name = "H", Bus = "B", MinMvar = 0, MaxMvar = 0 }) with
        {
            Buses = [new Bus("A") { Slack = true }, new Bus("B", 1) { ReactiveShare = 0.5 }],
            Lines = [new Line("AB", "A", "B", 0.1) { ResistancePu = 0.01 }],
        };
        var (_, output, _) = await Gridops("flow", Folder(source), "--ac", "--no-reactive-limits", "--out", In("flow"));
        Assert.Contains("1.000 to 1.000 pu", output);
        Assert.Equal(0.25, Figure(In("flow"), "losses_mw"), 0.01);
    }
}
