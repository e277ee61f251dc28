using static GridOps.Tests.Synthetic;

namespace GridOps.Tests;

/// <summary>BAL-002 and EOP-011 on cases worked by hand. Ramps have no limit unless one is given.</summary>
public class OperatingRuleTests : Scratch
{
    private static readonly Unit Idle = Unit("idle", 10, 200, 90, noLoad: 500) with { InitialHours = -9, StartDelayMinutes = 30 };

    /// <summary>150 MW of load: "big" gives its 100, "mid" 50 of 90, and "top" runs at 0 of 70.</summary>
    private static Case Three(params Unit[] more) =>
        OneBus([150, 150, 150, 150], [Running("big", 100, 10), Running("mid", 90, 20), Running("top", 70, 30), .. more]);

    private static Unit Running(string name, double most, double price) => Unit(name, 0, most, price) with { Status = 1 };

    private DrillRun Open(Case source, string events = "")
    {
        var yaml = $"case: case\nstart: '00:10'\nlength: 3h\nevents: [{events}]\nobjectives: [{{unserved_at_most: 1000}}]";
        using var store = Telemetry.RunStore.Create(In("run"), source, new(), new("drill", yaml, true, false));
        return Telemetry.DrillRecord.Restore(store);
    }

    private static DrillRun At(DrillRun run, double minute) => run.Play([], (int)(60 * minute));

    private static void Order(DrillRun run, double minute, string verb, string target = "", string amount = null) =>
        At(run, minute).Submit(new ConsoleCommand(verb, target) { Amount = amount });

    private static (double Reserve, double Need) Reserve(DrillRun run, double minute)
    {
        var reading = At(run, minute).Board.Read();
        return (Math.Round(reading.ReserveMw, 3), Math.Round(reading.LargestMw, 3));
    }

    private static int Due(DrillRun run, double minute) => At(run, minute).State.Last.Alert;

    [Fact]
    public void Reserve_leaves_out_the_lost_units_own_room_and_what_ACE_still_needs()
    {
        var run = Open(Three(), "{at: '00:12', derate: big, to_mw: 40}");
        Assert.Equal((40 + 70, 100), Reserve(run, 11));

        // "mid" is now the largest. Its own 40 MW go with it, and 60 of the 70 that are left are owed to the ACE.
        Assert.Equal((10, 50), Reserve(run, 13));
    }

    [Fact]
    public void Reserve_behind_an_open_line_or_on_a_held_unit_does_not_count()
    {
        var source = Three();
        source = source with
        {
            Buses = [new Bus("A", 1), new Bus("B")],
            Lines = [new Line("AB", "A", "B", 0.1)],
            Units = source.Units.SetItem(2, source.Units[2] with { Bus = "B" }),
        };
        var run = Open(source);
        Assert.Contains("splits the grid", At(run, 11).CautionOf(new ConsoleCommand("open", "AB")));
        Order(run, 11, "open", "AB");
        Assert.Equal((40, 100), Reserve(run, 12));
        Assert.Contains(run.Board.Alarms, alarm => alarm is { Event.Kind: GridEvent.Island, Priority: AlarmPriority.High });
        Order(run, 12, "setpoint", "mid", "50");
        Assert.Equal((0, 100), Reserve(run, 13));
    }

    [Theory]
    [InlineData("trip: big", true)]
    [InlineData("derate: big, to_mw: 20", true)]
    [InlineData("derate: big, to_mw: 21", false)]
    [InlineData("trip: mid", false)]
    [InlineData("load_step: 100", false)]
    public void The_clocks_run_for_a_loss_of_four_fifths_of_the_MSSC(string happening, bool isReportable)
    {
        var run = At(Open(Three(), $"{{at: '00:12', {happening}}}"), 20);
        Assert.Equal(isReportable ? 720 : null, run.Board.RecoveringSince);
        Assert.Equal(isReportable, Assert.Single(DisturbanceMeasures.Of(run.Facts)).IsTimed);
    }

    [Theory]
    [InlineData(500, 1000, true)]
    [InlineData(499, 1000, false)]
    [InlineData(1200, 1000, false)]
    public void From_500_MW_up_to_the_MSSC_any_loss_is_reportable(double lost, double mssc, bool isReportable) =>
        Assert.Equal(isReportable, new ResourceLoss(0, lost, mssc, 0).IsReportable);

    [Fact]
    public void ACE_need_only_return_to_its_earlier_value_and_the_console_agrees_with_the_table()
    {
        var run = Open(Three(), "{at: '00:11', load_step: 20}, {at: '00:12', trip: big}");
        Order(run, 20, "shed", "", "100");
        Assert.Equal(-20, At(run, 21).Now.ControlError, 1e-6);
        Assert.Null(run.Board.RecoveringSince);
        Assert.Equal(8 + 4 / 60.0, DisturbanceMeasures.Of(At(run, 25).Facts)[1].RecoveryMinutes.Value, 1e-9);
    }

    [Theory]
    [InlineData(100, true)]
    [InlineData(110, false)]
    public void Reserve_is_due_105_minutes_after_the_loss_however_soon_ACE_recovered(int minutesOut, bool inTime)
    {
        var run = Open(Three(), $"{{at: '00:15', trip: big, for: {minutesOut}m}}");
        Order(run, 16, "agc", "on");
        var measures = Assert.Single(DisturbanceMeasures.Of(At(run, 180).Facts));
        Assert.InRange(measures.RecoveryMinutes.Value, 1, 3);

        // It is back at a five-minute point, and has its room at that one or the next.
        Assert.InRange(measures.RestoredAfterMinutes.Value, minutesOut, minutesOut + 5);
        Assert.Equal(inTime, measures.RestoredInTime);
        Assert.Equal(!inTime, run.Board.Alarms.Any(alarm => alarm.Event.Kind == Alarm.RestorationExpired));
    }

    [Fact]
    public void A_covered_trip_is_no_emergency_while_a_unit_is_left_and_level_1_once_it_is_called()
    {
        var run = Open(Three(Idle), "{at: '00:12', trip: big}");
        Order(run, 13, "agc", "on");
        Assert.Equal(0, Due(run, 20));
        Order(run, 21, "start", "idle");
        Assert.Equal(1, Due(run, 25));
    }

    [Fact]
    public void With_nothing_left_level_3_is_due_when_the_restoration_period_ends()
    {
        var run = Open(Three(), "{at: '00:15', trip: big}");
        Order(run, 16, "agc", "on");
        Assert.Equal([1, 1, 3], new[] { 20, 115, 120 }.Select(minute => Due(run, minute)));
    }

    [Theory]
    [InlineData(40, 2)]
    [InlineData(20, 3)]
    public void Level_2_is_due_where_demand_response_can_keep_the_reserve_and_3_where_it_cannot(double responseMw, int level)
    {
        // 40 MW more load leave 70 of the 100 MW.
        var source = Three() with { EmergencyResources = [new("response", "A", responseMw, 900) { NoticeMinutes = 10 }] };
        var run = Open(source, "{at: '00:12', load_step: 40}");
        Assert.Equal(level, Due(run, 15));
        Order(run, 16, "call", "response");
        Assert.Equal(-40 + responseMw, At(run, 30).Now.ControlError, 1e-6);
        Assert.Contains("called today", Assert.Throws<InputException>(() => Order(run, 31, "call", "response")).Message);
    }

    [Fact]
    public void A_new_interchange_schedule_ramps_for_ten_minutes_and_makes_up_ACE()
    {
        var source = Three() with { Interties = [new("tie", "A", 80, 0) { EnergyCost = 500 }] };
        var run = Open(source, "{at: '00:12', load_step: 60}");
        Order(run, 13, "schedule", "tie", "60");
        Assert.Equal([-60, -30, 0], new[] { 15, 20, 25 }.Select(minute => Math.Round(At(run, minute).Now.ControlError, 6)));
    }

    [Fact]
    public void Reserve_goes_on_deploying_while_a_held_unit_ramps()
    {
        var source = Three();
        var run = Open(source with { Units = source.Units.SetItem(0, source.Units[0] with { RampDown = 120 }) });
        Order(run, 11, "setpoint", "big", "40");
        Order(run, 11, "deploy");
        Assert.Equal(0, At(run, 50).Now.ControlError, DynamicPlant.RecoveredMw);
        Assert.Equal(40, run.Now.Output[0], DynamicPlant.RecoveredMw);
    }

    [Fact]
    public void An_overload_has_its_relays_clock_which_a_what_if_sees_from_afar()
    {
        // 150 MW on a line rated 1.25 x 112 = 140 MW trips it after 300 s / ((150 / 140)² - 1) = 2,027.6 s.
        var source = Three() with
        {
            Buses = [new Bus("A"), new Bus("B", 1)],
            Lines = [new Line("AB", "A", "B", 0.1) { LimitMw = 200 }],
        };
        var run = At(Open(source, "{at: '00:12', derate: AB, to_mw: 112}"), 13);
        var overload = Assert.Single(run.Board.Overloads);
        Assert.Equal((112, 140, 720), (overload.NormalMw, overload.EmergencyMw, overload.Since));
        Assert.Equal(2027.6 - 60, overload.TripsIn.Value, DynamicPlant.StepSeconds + 0.1);

        var (without, with) = Outlook.PreviewAll(
            run.Forks(),
            [new("agc", "on"), new("shed") { Amount = "25" }, new("shed") { Amount = "15" }],
            default
        );
        Assert.Contains("AB would trip in 32 minutes", without.Events.Select(Telemetry.Words.Of));
        Assert.Equal(100 * 110 / 112.0, with.WorstLoading, 0.5);
        Assert.Contains(At(run, 43).Board.Alarms, alarm => alarm.Event.Kind == Alarm.OverloadExpired);
    }

    [Fact]
    public void ACE_reserve_and_a_clock_that_runs_out_raise_alarms_and_a_return_is_only_news()
    {
        var run = At(Open(Three(), "{at: '00:12', trip: big, for: 20m}"), 33);
        Assert.Equal(
            ["720 trip High", "720 reserve-short Medium", "780 ace Medium", "1624 recovery-expired High", "1920 return Notice"],
            run.Board.Alarms.Select(alarm => $"{alarm.Event.Seconds} {alarm.Event.Kind} {alarm.Priority}")
        );
    }

    [Theory]
    [InlineData("declare", "", "3", 40)]
    [InlineData("shed", "", "10", 25)]
    [InlineData("end", "", null, 100)]
    [InlineData("log", "All quiet.", null, 0)]
    public void Declaring_shedding_or_ending_without_cause_costs_points(string verb, string target, string? amount, double points)
    {
        var run = Open(Three(Idle), "{at: '02:00', load_step: 1}");
        Order(run, 11, verb, target, amount);
        Assert.Equal(100 - points, Scorecard.Of(At(run, 200)).Score);
    }

    [Fact]
    public void An_event_past_the_drills_end_is_refused() =>
        Assert.Contains(
            "ends at 03:10",
            Assert.Throws<InputException>(() => Open(Three()).Submit(new ConsoleCommand("trip", "big") { At = "03:30" })).Message
        );

    [Fact]
    public async Task In_a_run_a_covered_trip_raises_no_alert_and_a_load_step_starts_no_clock()
    {
        var run = await Audited(
            "run",
            Folder(Three(Idle)),
            "--recommit",
            "off",
            "--load-step",
            "5@00:30",
            "--trip",
            "big@01:00+1h"
        );
        Assert.Equal(0, Figure(run, "real_time.highest_alert"));
        Assert.Equal([false, true], Rows(run, "disturbances.csv").Select(row => row.Has("recovered_within_15")));
        Assert.Equal(110, Rows(run, "system.csv")[0].Number("contingency_reserve_mw"), 1e-6);
    }
}
