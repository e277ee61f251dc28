using GridOps.Telemetry;

namespace GridOps.Tests;

public class DrillTests : SmallDrill
{
    private DrillRun Open(string events = "{at: '00:12', trip: lost}")
    {
        var file = DrillFile.Open(DrillPath(events));
        using var store = RunStore.Create(
            In("run"),
            CaseLoader.Load(file.Case),
            new(),
            new StoredDrill("drill", file.Source.Text, true, false)
        );
        return DrillRecord.Restore(store);
    }

    private static string Order(DrillRun run, int minute, string verb, string target = "", string amount = null) =>
        run.Play([], 60 * minute).Submit(new ConsoleCommand(verb, target) { Amount = amount });

    private static OperatingPoint At(DrillRun run, int minute) => run.Play([], 60 * minute).Now;

    private void AssertAuditPasses(DrillRun run)
    {
        using var store = RunStore.Open(In("run"));
        DrillRecord.Save(store, run.Play([], int.MaxValue));
        RunFolder.Export(store);
        AssertPasses(In("run"));
    }

    [Fact]
    public void A_drill_takes_ten_thousand_commands_and_no_more()
    {
        var run = Open();
        for (var count = 0; count < 10_000; count++)
            run.Submit(new ConsoleCommand("shed", "B") { Amount = $"0.000{10_000 + count}" });
        Assert.Contains("limit", Assert.Throws<InputException>(() => run.Submit(new ConsoleCommand("deploy", ""))).Message);
    }

    [Fact]
    public void Nothing_answers_a_trip_until_reserve_is_deployed()
    {
        var run = Open();
        Assert.Equal(-60, At(run, 22).ControlError, 1e-6);
        Order(run, 22, "deploy");

        // An order takes one step to arrive, so four minutes are 59 steps of 0.4 MW.
        Assert.Equal([-36.4, 0], new[] { 26, 33 }.Select(minute => Math.Round(At(run, minute).ControlError, 3)));
        AssertAuditPasses(run);
    }

    [Fact]
    public void Setpoints_starts_and_curtailment_move_the_balance_as_ordered()
    {
        var run = Open();
        Order(run, 13, "setpoint", "spare", "70");
        Assert.Equal(-60 + 29 * 0.4, At(run, 15).ControlError, 1e-6);
        Assert.Contains("00:25", Order(run, 16, "start", "idle"));
        Order(run, 21, "curtail", "wind", "5");
        Assert.Equal([0, 70, 5, 20, 5], At(run, 30).Output.Zip(run.Now.Governor, (mw, governor) => Math.Round(mw - governor, 6)));

        Order(run, 31, "release", "wind");
        Order(run, 31, "release", "spare");
        Assert.Contains("02:00", Order(run, 56, "stop", "spare"));
        Assert.Equal(20, run.Now.Output[4], 1e-6);
        AssertAuditPasses(run);
    }

    [Fact]
    public void Load_is_shed_at_once_and_restored_at_its_rate()
    {
        var run = Open();
        Order(run, 13, "shed", "B", "60");
        Assert.Equal((60, 0), (Math.Round(At(run, 14).Shed[1], 6), Math.Round(run.Now.ControlError, 6)));
        Order(run, 22, "restore");
        Assert.Equal([60, 35, 10, 0], new[] { 25, 30, 35, 40 }.Select(minute => Math.Round(At(run, minute).Shed[1], 6)));
        AssertAuditPasses(run);
    }

    [Fact]
    public void A_line_that_has_been_cleared_waits_to_be_closed_and_its_load_to_be_restored()
    {
        var run = Open("{at: '00:12', trip: AB, for: 5m}");
        Assert.Contains("faulted", Assert.Throws<InputException>(() => Order(run, 14, "close", "AB")).Message);
        Assert.Contains("no voltage", Assert.Throws<InputException>(() => Order(run, 20, "restore", "B")).Message);
        Order(run, 21, "close", "AB");
        Assert.Equal(100, At(run, 31).Shed[1], 1e-6);
        Order(run, 31, "restore", "B");
        Order(run, 32, "open", "AC");
        Assert.Equal(0, At(run, 55).Shed[1], 1e-6);
        AssertAuditPasses(run);
    }

    [Fact]
    public void An_event_waits_for_its_condition()
    {
        var run = Open("{at: '00:12', trip: lost}, {when: output spare > 50, after: 1m, lose: wind}");
        Order(run, 20, "setpoint", "spare", "70");

        // At 0.4 MW a step it passes 50 MW after 104 s, and is seen at the next step.
        Assert.Equal(
            1200 + 108 + 60,
            run.Play([], 1800).Facts.SelectMany(facts => facts.Events).Single(happened => happened.Kind == "weather").Seconds,
            4.0
        );
    }

    [Theory]
    [InlineData("deploy", "", null, "no control error")]
    [InlineData("start", "spare", null, "already running")]
    [InlineData("start", "idel", null, "The nearest are idle")]
    [InlineData("stop", "steady", null, "must stay up for 24 h")]
    [InlineData("setpoint", "spare", "500", "from 10 to 150 MW")]
    [InlineData("setpoint", "idle", "10", "not running")]
    [InlineData("close", "AB", null, "already closed")]
    [InlineData("shed", "B", "101", "up to 100 MW")]
    [InlineData("restore", "", null, "waiting to be restored")]
    [InlineData("declare", "", "4", "0 to 3")]
    [InlineData("dance", "", null, "Choose from deploy")]
    public void An_action_that_is_not_possible_says_why(string verb, string target, string? amount, string reason) =>
        Assert.Contains(reason, Assert.Throws<InputException>(() => Order(Open(), 11, verb, target, amount)).Message);

    [Theory]
    [InlineData("00:12", "00:05", "outside the drill")]
    [InlineData("at: '00:12'", "when: loading AD > 5", "The nearest are AB")]
    [InlineData("recover_within", "recover_in", "'recover_in' is not a setting")]
    [InlineData("length: 1h", "length: 9h", "outlast its day")]
    public async Task A_bad_drill_file_names_its_line_and_the_cause(string old, string replacement, string message)
    {
        Replace(DrillPath(), old, replacement);
        var (exit, _, errors) = await Gridops("drill", In("drill.yaml"), "--unattended", "--out", In("out"));
        Assert.Equal(2, exit);
        Assert.Contains("drill.yaml, line", errors);
        Assert.Contains(message, errors);
    }
}
