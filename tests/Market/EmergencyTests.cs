using GridOps.Audit;
using static GridOps.Tests.Synthetic;

namespace GridOps.Tests;

/// <summary>Every figure is worked by hand.</summary>
public class EmergencyTests : Scratch
{
    private static readonly Unit Gas = Unit("G", 0, 150, 30) with { Status = 1 };
    private static readonly EmergencyResource Response = new("DR", "A", 30, 950) { NoticeMinutes = 30, DurationHours = 1 };
    private static readonly EmergencyResource Purchase = new("Help", "A", 50, 1000) { NoticeMinutes = 10 };

    private static Case Backed(int hours, params EmergencyResource[] resources) =>
        OneBus([.. Enumerable.Repeat(120.0, hours)], Gas) with
        {
            EmergencyResources = [.. resources],
        };

    private static List<string> Called(string run) =>
        [.. Rows(run, "events.csv").Where(row => row.Text("kind") == "call").Select(row => row.Text("element"))];

    [Fact]
    public async Task Nothing_is_called_on_a_day_without_shortage_however_cheap_it_is()
    {
        var run = await Audited("run", Folder(Backed(1, Response with { Price = 1 })));
        Assert.Empty(Called(run));
        Assert.Equal(120 * 30, Figure(run, "real_time.total_cost"), 1e-3);
    }

    [Fact]
    public async Task It_delivers_after_its_notice_for_its_duration_once_a_day_and_sets_the_price()
    {
        // The dispatch made at 00:30 is the first to know. 20 MW are short until 01:00, served for twelve intervals, and short again.
        var run = await Audited("run", Folder(Backed(3, Response)), "--derate", "G=100@00:30", "--plant", "ideal");
        double[] expected = [.. new double[11], .. Enumerable.Repeat(20.0, 12), .. new double[13]];
        Assert.Equal(expected, Values(run, "dispatch.csv", "DR", "output_mw"));
        Assert.Equal(["DR"], Called(run));
        Assert.Equal(950, Lmps(run, "real-time")[15]);
        Assert.Equal(20, Figure(run, "real_time.emergency_mwh"), 1e-3);

        Replace(Path.Combine(run, "case", "emergency.csv"), "950,1", "950,0.5");
        AssertFails(run, Check.Limits, "DR: output");
    }

    [Theory]
    [InlineData(100, new[] { "DR" })]
    [InlineData(70, new[] { "DR", "Help" })]
    public async Task The_cheapest_are_called_and_no_more_than_are_needed(double left, string[] called)
    {
        var source = Backed(1, Purchase, Response with { NoticeMinutes = 10 });
        var run = await Audited("run", Folder(source), "--derate", $"G={left}@00:10", "--plant", "ideal");
        Assert.Equal(called, Called(run));
        Assert.Equal(0, Rows(run, "system.csv")[^1].Number("load_shed_mw"));
    }

    [Fact]
    public async Task It_restores_contingency_reserve_although_the_scarcity_price_is_lower()
    {
        // The unit has 30 MW free of the 40 required. Ten more cost $950 less the unit's $30, against a scarcity price of $500.
        var reserve = new ReserveRequirement("spin", 40) { Minutes = 10, ShortfallCost = 500 };
        var source = Backed(1, Response) with { Units = [Gas with { Reserves = ["spin"] }], Reserves = [reserve] };
        var run = await Audited("run", Folder(source));
        Assert.Equal(10, Values(run, "dispatch.csv", "DR", "output_mw")[^1], 1e-3);
        Assert.Equal(0, Rows(run, "system.csv")[^1].Number("reserve_shortfall_mw"), 1e-3);
        Assert.Equal(530, Lmps(run, "real-time")[0]);
        Assert.Equal(950, Lmps(run, "real-time")[^1]);
    }

    [Fact]
    public async Task A_shortage_that_the_schedule_foresees_is_called_for_beyond_the_lookahead()
    {
        // The third hour is 20 MW short. Two hours' notice must be given at 00:05 to deliver from 02:05, its first interval.
        var unit = Gas with { MaxMw = Series.OfBlocks([150, 150, 100]) };
        var source = Backed(3, Response with { NoticeMinutes = 120 }) with { Units = [unit], DayAheadShedding = true };
        var run = await Audited("run", Folder(source), "--lookahead", "2", "--plant", "ideal");
        Assert.Equal(0, Figure(run, "real_time.load_shed_mwh"));
        Assert.Equal(20, Figure(run, "real_time.emergency_mwh"), 1e-3);
    }

    [Fact]
    public async Task A_resumed_run_remembers_the_call()
    {
        var system = new PowerSystem(Backed(3, Response));
        var settings = Ideal with { Disturbances = EventArgument.Trips(["G@00:30"], system) };
        var schedule = DayAhead.Commit(system).RequireSchedule();
        using (var store = Telemetry.RunStore.Create(In("run"), system.Case, settings))
        {
            store.Save(schedule);
            foreach (var facts in Simulation.Play(system, schedule, settings).Take(10))
                store.Save(facts);
        }

        Assert.Equal(0, (await Gridops("resume", In("run"))).Exit);
        Assert.Equal(["DR"], Called(In("run")));
        Assert.Equal(30, Figure(In("run"), "real_time.emergency_mwh"), 1e-3);
    }
}
