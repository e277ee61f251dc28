using System.Text.RegularExpressions;
using GridOps.Actors;
using GridOps.Cli;
using GridOps.Telemetry;

namespace GridOps.Tests;

public class VerboseTests : SmallDrill
{
    private static string[] StagesAt(string time, string log) =>
        [.. Regex.Matches(log, $@"^\[\w+\] \S+ {time} (\w+):", RegexOptions.Multiline).Select(line => line.Groups[1].Value)];

    [Fact]
    public async Task A_run_logs_its_stages_in_order_and_only_when_asked()
    {
        string[] run = ["run", Folder(ActorTest.TwoUnits), "--recommit", "60", "--trip", "cheap@01:05"];
        var verbose = await Gridops([.. run, "--out", In("verbose"), "--verbose"]);
        Assert.Equal(["SCUC", "SCED", "Injector", "Grid", "Recorder"], StagesAt("01:05:00", verbose.Errors));
        Assert.Contains("Injector: Trip cheap (scripted)", verbose.Errors);
        Assert.DoesNotContain("SCED:", verbose.Output);
        Assert.DoesNotContain("SCED:", (await Gridops([.. run, "--out", In("quiet")])).Errors);
    }

    [Fact]
    public async Task A_drill_logs_the_same_stages_once_an_interval()
    {
        var drill = await Gridops("drill", DrillPath(), "--unattended", "--out", In("run"), "--verbose");
        Assert.Equal(["SCED", "Injector", "Grid", "Recorder"], StagesAt("00:30:00", drill.Errors));
        Assert.Contains("00:12:00 Injector: Trip lost", drill.Errors);
    }

    [Fact]
    public async Task A_commitment_and_a_resume_log_their_solves()
    {
        var commit = await Gridops("commit", Folder(ActorTest.TwoUnits), "--out", In("commit"), "--verbose");
        Assert.Contains("SCUC: day-ahead, solved in", commit.Errors);

        RunStore.Create(In("run"), ActorTest.TwoUnits, new RunSettings()).Dispose();
        Assert.Contains("03:00:00 SCED: solved in", (await Gridops("resume", In("run"), "--verbose")).Errors);
    }

    [Fact]
    public async Task Each_restart_is_logged_with_its_cause()
    {
        using var errors = new StringWriter();
        using var terminal = new Terminal(TextWriter.Null, errors, interactive: false);
        using var store = RunStore.Create(In("run"), ActorTest.TwoUnits, new RunSettings());
        var options = new PipelineOptions { Log = new TerminalLog(terminal), Observer = new Broken() };
        var run = Pipeline.Start(store, options, TestContext.Current.CancellationToken);
        await Assert.ThrowsAsync<InvalidOperationException>(() => run.Completion);
        Assert.Equal(3, Regex.Count(errors.ToString(), @"Restart \d of at most 3.*It broke"));
    }

    private sealed class Broken : RunObserver
    {
        public override void Recorded(IntervalFacts facts) => throw new InvalidOperationException("It broke.");
    }
}
