using GridOps.Audit;
using static GridOps.Tests.Synthetic;

namespace GridOps.Tests;

/// <summary>Every figure is worked by hand.</summary>
public class HydroTests : Scratch
{
    private static readonly Unit Base = Unit("B", 0, 100, 20) with { Status = 1 };
    private static readonly Unit Peaker = Unit("P", 0, 200, 50) with { Status = 1 };
    private static readonly Hydro Plant = new("H", "A", 0, 80);

    private static Case Watered(double[] load, Hydro plant) => OneBus(load, Base, Peaker) with { Hydro = [plant] };

    private static double[] Day(int days = 1) => [.. Enumerable.Range(0, 24 * days).Select(hour => hour % 24 < 18 ? 90.0 : 160)];

    [Fact]
    public void A_budget_goes_to_the_peak_and_is_worth_the_energy_that_it_displaces()
    {
        // Three hours have 90 MWh. 60 replace the peaker, and the other 30 the base unit, whose $20 is then the price throughout.
        var schedule = Watered([90, 160, 90], Plant with { MaxDailyMwh = 720 }).Commit();
        Assert.Equal(250 * 20, schedule.TotalCost, 1e-6);
        Assert.Equal(20, schedule.Periods[2].Price[0], 1e-6);
    }

    [Theory]
    [InlineData("1")]
    [InlineData("12")]
    [InlineData("day")]
    public async Task Real_time_keeps_the_budget_for_the_evening(string lookahead)
    {
        // Water is free, yet none of the 240 MWh is used while the base unit has room.
        var run = await Audited("run", Folder(Watered(Day(), Plant with { MaxDailyMwh = 240 })), "--lookahead", lookahead);
        var output = Values(run, "dispatch.csv", "H", "output_mw");
        Assert.Equal(240, output.Sum() / 12, 1e-2);
        Assert.Equal(0, output[..(17 * 12)].Sum(), 1e-2);
    }

    [Fact]
    public async Task Each_day_has_its_own_budget()
    {
        var budgets = Series.OfBlocks([.. Enumerable.Range(0, 48).Select(hour => hour < 24 ? 240.0 : 120)]);
        var source = Watered(Day(2), Plant with { MaxDailyMwh = budgets });
        var run = await Audited("run", Folder(source with { Horizon = source.Horizon with { Days = 2 } }), "--lookahead", "3");
        var days = Values(run, "dispatch.csv", "H", "output_mw").Chunk(288).Select(day => Math.Round(day.Sum() / 12, 1));
        Assert.Equal([240, 120], days);
    }

    [Fact]
    public void The_short_day_of_spring_has_a_whole_days_budget()
    {
        var source = Watered([.. Enumerable.Repeat(160.0, 23)], Plant with { MaxDailyMwh = 240 });
        source = source with { Horizon = source.Horizon with { Date = new(2021, 3, 14) } };
        Assert.Equal(240, source.Commit().Outputs(2).Sum(), 1e-3);
    }

    [Fact]
    public async Task A_budget_is_exceeded_rather_than_load_shed_and_the_excess_is_said()
    {
        // One hour has 10 MWh. Once the peaker is lost, 60 MW are needed from 00:15, when reserve is due: in 10 intervals.
        var source = Watered([160], Plant with { MaxDailyMwh = 240, EnergyCost = 60 });
        var run = await Audited("run", Folder(source), "--trip", "P@00:05", "--plant", "ideal");
        Assert.Equal(0, Figure(run, "real_time.load_shed_mwh"));
        Assert.Equal(10 * 60 / 12.0 - 10, Figure(run, "real_time.daily_energy_missed_mwh.H"), 1e-2);
    }

    [Fact]
    public async Task It_holds_reserve_without_using_water_and_deploys_it()
    {
        var plant = Plant with { MaxDailyMwh = 0, Reserves = ["spin"], ReserveUpCost = 3 };
        var source = Watered([90], plant) with { Reserves = [new ReserveRequirement("spin", 50) { Minutes = 10 }] };
        var run = await Audited("run", Folder(source));
        Assert.All(Values(run, "dispatch.csv", "H", "reserve_up_mw"), mw => Assert.Equal(50, mw));
        Assert.Equal(90 * 20 + 50 * 3, Figure(run, "real_time.total_cost"), 0.1);

        var tripped = await Audited("run", Folder(source with { Units = [Base] }, "alone"), "--derate", "B=60@00:30");
        Assert.Equal(30, Values(tripped, "dispatch.csv", "H", "output_mw")[^1], 1e-2);
    }

    [Fact]
    public void A_reservoir_fills_for_the_peak_and_keeps_its_end_level()
    {
        // 10 MWh and three hours of 20 MW, less 30 to be left, give 40 for the peak hour.
        var plant = Plant with { ReservoirMwh = 100, InitialMwh = 10, InflowMw = 20, EndMinMwh = 30 };
        var schedule = Watered([90, 90, 160], plant).Commit();
        Assert.Equal([0, 0, 40], schedule.Outputs(2));
        Assert.Equal([10, 30, 50, 30], schedule.Periods.Select(period => Math.Round(period.Level[0], 4)));
    }

    [Fact]
    public async Task A_reservoir_spills_only_what_it_can_neither_hold_nor_use()
    {
        // 104 MW flow in and 80 out, so it gains 2 MWh an interval from 88 until it is full.
        var run = await Audited(
            "run",
            Folder(Watered([160], Plant with { ReservoirMwh = 100, InitialMwh = 88, InflowMw = 104 }))
        );
        Assert.Equal([90, 92, 94, 96, 98, .. Enumerable.Repeat(100.0, 7)], Values(run, "dispatch.csv", "H", "level_mwh"));

        Edit(run, "dispatch.csv", row => row[1] == "H" && row[0].Contains("T00:10"), 8, mwh => mwh + 1);
        AssertFails(run, Check.Limits, "H: its level");
    }

    [Fact]
    public async Task A_reservoir_goes_on_filling_while_its_plant_is_out()
    {
        var plant = Plant with { ReservoirMwh = 100, InitialMwh = 0, InflowMw = 12, EnergyCost = 99 };
        var run = await Audited("run", Folder(Watered([90], plant)), "--trip", "H@00:20");
        Assert.Equal(12, Values(run, "dispatch.csv", "H", "level_mwh")[^1], 1e-2);
    }

    [Fact]
    public void A_reservoir_holds_no_more_reserve_than_its_water_sustains()
    {
        var plant = Plant with { ReservoirMwh = 100, InitialMwh = 30, EndMinMwh = 30, SustainHours = 2, Reserves = ["spin"] };
        var source = Watered([90], plant) with { Reserves = [new ReserveRequirement("spin", 50) { ShortfallCost = 100 }] };
        Assert.Equal(15, source.Commit().Periods[1].ReserveUp[2], 1e-6);
    }

    [Fact]
    public void A_minimum_that_the_water_cannot_sustain_is_named()
    {
        var plant = Plant with { MinMw = 40, ReservoirMwh = 100, InitialMwh = 10 };
        var outcome = DayAhead.Commit(new PowerSystem(Watered([90], plant)));
        Assert.Contains(
            "H has no possible schedule: its water",
            Assert.Throws<NoScheduleException>(outcome.RequireSchedule).Message
        );
    }

    [Fact]
    public void The_lagrangian_bound_stays_below_the_optimum()
    {
        // As above: 280 MWh at $20, and 20 of the peak at $50.
        var plant = Plant with { ReservoirMwh = 100, InitialMwh = 10, InflowMw = 20, EndMinMwh = 30 };
        var system = new PowerSystem(Watered([90, 90, 160], plant));
        var schedule = DayAhead.Commit(system, new() { Method = SolveMethod.Lagrangian }).RequireSchedule();
        Assert.Equal(6600, schedule.TotalCost, 1e-3);
        Assert.InRange(schedule.Bound, 0.95 * 6600, 6600.01);
    }
}
