using GridOps.Audit;
using static GridOps.Tests.Synthetic;

namespace GridOps.Tests;

/// <summary>Every figure is worked by hand.</summary>
public class IntertieTests : Scratch
{
    /// <summary>It buys up to 50 MW at $15, and sells 40 MW at $20 and 60 more at $40.</summary>
    private static readonly Intertie Tie = new("T", "A", 100, 50) { Blocks = [new(0, 15), new(40, 20), new(100, 40)] };

    private static Case Tied(double[] load, Intertie tie, params Unit[] units) => OneBus(load, units) with { Interties = [tie] };

    private static Unit Gas(double price, double most = 200) => Unit("G", 0, most, price) with { Status = 1 };

    [Theory]
    [InlineData(10, -50, 150 * 10 - 50 * 15)]
    [InlineData(17, 0, 100 * 17)]
    [InlineData(30, 40, 40 * 20 + 60 * 30)]
    [InlineData(50, 100, 40 * 20 + 60 * 40)]
    public void It_trades_as_far_as_its_curve_is_better_than_the_unit(double price, double flow, double cost)
    {
        var schedule = Tied([100], Tie, Gas(price)).Commit();
        Assert.Equal([flow], schedule.Outputs(1));
        Assert.Equal(cost, schedule.TotalCost, 1e-6);
    }

    [Fact]
    public void Imports_pay_for_their_carbon_and_exports_earn_nothing_for_it()
    {
        // 0.5 t at $24 lifts the first imports to $32, above the unit's $30. Exports still earn $15, below it.
        var source = Tied([100], Tie with { Co2TonnesPerMwh = 0.5 }, Gas(30));
        Assert.Equal([0], (source with { CarbonPrice = 24 }).Commit().Outputs(1));
        Assert.Equal(40 * 28 + 60 * 30, (source with { CarbonPrice = 16 }).Commit().TotalCost, 1e-6);
    }

    [Fact]
    public void Its_daily_energy_goes_to_the_hours_in_which_it_saves_most()
    {
        // Two hours have 60 of the day's 720 MWh. The second hour saves $10 on each of 40, and the first, at $5 more, $5 on the other 20.
        var tie = Tie with { EnergyCost = Series.OfBlocks([5, 0]), MaxDailyMwh = 720 };
        Assert.Equal([20, 40], Tied([100, 100], tie, Gas(30)).Commit().Outputs(1));
    }

    [Theory]
    [InlineData(3, 40, 3 * 30)]
    [InlineData(20, 70, 0)]
    public void A_daily_energy_with_a_deviation_cost_is_left_where_that_is_cheaper(double cost, double flow, double penalty)
    {
        // 70 MWh are due. Each beyond 40 costs $10 more than the unit's.
        var tie = Tie with { MinDailyMwh = 70 * 24, DailyDeviationCost = cost };
        var schedule = Tied([100], tie, Gas(30)).Commit();
        Assert.Equal([flow], schedule.Outputs(1));
        Assert.Equal(penalty, schedule.PenaltyCost, 1e-6);
    }

    [Fact]
    public void Quarter_hours_share_one_schedule_for_their_hour()
    {
        // Alone, the quarters would take 40, 40, 0 and 0. Over the hour imports cost 20 + 15 / 2, still below the unit's $30.
        var source = Tied([100, 100, 100, 100], Tie with { ExportMw = 0, EnergyCost = Series.OfBlocks([0, 0, 15, 15]) }, Gas(30));
        source = source with { Horizon = source.Horizon with { PeriodMinutes = 15 } };
        Assert.Equal([40, 40, 40, 40], source.Commit().Outputs(1));
    }

    [Fact]
    public async Task Real_time_holds_each_hour_and_ramps_across_it_in_twenty_minutes()
    {
        var tie = Tie with { ExportMw = 0, EnergyCost = Series.OfBlocks([100, 0]) };
        var run = await Audited("run", Folder(Tied([100, 100], tie, Gas(30))));
        double[] expected = [.. new double[10], 10, 20, 30, .. Enumerable.Repeat(40.0, 11)];
        Assert.Equal(expected, Values(run, "dispatch.csv", "T", "output_mw"));
        Assert.Equal(500 / 12.0, Figure(run, "real_time.net_imports_mwh"), 1e-3);

        Edit(run, "dispatch.csv", row => row[1] == "T" && row[0].Contains("T01:30"), 9, _ => 45);
        AssertFails(run, Check.Limits, "its departure from its schedule");
    }

    [Fact]
    public async Task After_a_trip_imports_rise_only_in_the_first_hour_beyond_their_notice()
    {
        // At 00:30 the hour from 01:00 is within 45 minutes. The $60 unit serves until 02:00, and then the $40 block.
        var source = Tied([100, 100, 100], Tie with { RampMinutes = 0 }, Gas(30), Unit("P", 0, 200, 60) with { Status = 1 });
        var run = await Audited("run", Folder(source), "--trip", "G@00:30");
        double[] expected = [.. Enumerable.Repeat(40.0, 24), .. Enumerable.Repeat(100.0, 12)];
        Assert.Equal(expected, Values(run, "dispatch.csv", "T", "output_mw"));
        Assert.Equal(60, Rows(run, "events.csv").Single(row => row.Text("kind") == "reschedule").Number("mw"), 1e-6);
    }

    [Fact]
    public async Task Its_trip_shows_in_the_ace_by_what_was_scheduled()
    {
        var run = await Audited("run", Folder(Tied([100], Tie, Gas(30))), "--trip", "T@00:30");
        var ace = Rows(run, "frequency.csv").Select(row => row.Number("area_control_error_mw")).ToList();
        Assert.Equal(-40, ace.Min(), 1e-6);
        Assert.Equal(0, ace[^1], 1e-3);
        Assert.Equal(100, Values(run, "dispatch.csv", "G", "output_mw")[^1]);
    }

    [Fact]
    public async Task A_derate_cuts_its_schedule_and_the_cut_is_reported()
    {
        var run = await Audited("run", Folder(Tied([100], Tie, Gas(30))), "--derate", "T=25@00:30");
        Assert.Equal(25, Values(run, "dispatch.csv", "T", "output_mw")[^1]);
        Assert.Equal(15, Rows(run, "shortfalls.csv").Last(row => row.Text("kind") == "interchange-cut").Number("mw"), 1e-6);
    }

    [Fact]
    public async Task Exports_are_cut_before_load_is_shed()
    {
        // 50 MW are sold. With the unit held to 120 MW and a load of 100, 20 can be delivered.
        var run = await Audited("run", Folder(Tied([100], Tie, Gas(10))), "--derate", "G=120@00:10");
        Assert.Equal(-20, Values(run, "dispatch.csv", "T", "output_mw")[^1], 1e-3);
        Assert.Equal(0, Figure(run, "real_time.load_shed_mwh"));
    }

    [Fact]
    public async Task The_audit_fails_a_wrong_curve_and_a_hidden_excess_of_daily_energy()
    {
        var run = await Audited("run", Folder(Tied([100, 100], Tie with { MaxDailyMwh = 720 }, Gas(30))));
        Edit(run, "case/offer_curves.csv", row => row[1] == "40", 2, _ => 21);
        AssertFails(run, Check.Costs, "dispatch_cost");
        Replace(Path.Combine(run, "case", "interties.csv"), "720", "600");
        AssertFails(run, Check.Limits, "the daily energy that it missed");
    }

    [Fact]
    public void A_curve_that_falls_is_refused_with_its_row()
    {
        var folder = Folder(Tied([100], Tie, Gas(30)));
        Replace(Path.Combine(folder, "offer_curves.csv"), "T,100,40", "T,100,10");
        var error = Assert.Throws<InputException>(() => CaseFolder.Read(folder));
        Assert.Contains("interties.csv, row 2", error.Message);
        Assert.Contains("a block's price 20 is above", error.Message);
    }

    [Fact]
    public void Only_a_case_that_the_last_release_would_misread_is_written_in_the_later_format()
    {
        Assert.StartsWith("format: 1", CaseFolder.ToFiles(OneBus([100], Gas(30)))["case.yaml"]);
        Assert.StartsWith("format: 2", CaseFolder.ToFiles(Tied([100], Tie, Gas(30)))["case.yaml"]);
    }
}
