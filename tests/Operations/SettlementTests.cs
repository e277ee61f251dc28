using GridOps.Audit;
using static GridOps.Tests.Synthetic;

namespace GridOps.Tests;

public class SettlementTests : Scratch
{
    private static Dictionary<string, Account> Settle(Case source, params string[] trips) =>
        Settlement
            .Of(new PowerSystem(source), source.Commit(), source.Operate(trips))
            .Single()
            .Accounts.ToDictionary(account => account.Name);

    [Fact]
    public void Load_pays_the_units_and_the_congestion_rent()
    {
        // Prices are 10, 30 and 50, and each unit gives 60 MW.
        var source = Triangle([120], Unit("a", 0, 200, 10), Unit("b", 0, 200, 30) with { Bus = "B" });
        var accounts = Settle(source with { Lines = source.Lines.SetItem(2, source.Lines[2] with { LimitMw = 60 }) });
        Assert.Equal(
            [600, 1800, -6000, 3600],
            new[] { "a", "b", "bus:C", "congestion rent" }.Select(name => Math.Round(accounts[name].Total, 4))
        );
    }

    [Fact]
    public void A_unit_that_is_held_at_its_minimum_is_made_whole()
    {
        var accounts = Settle(OneBus([100], Unit("cheap", 0, 100, 10), Unit("held", 20, 50, 40, noLoad: 70) with { Status = 1 }));
        Assert.Equal(70 + 20 * (40 - 10), accounts["held"].MakeWhole, 1e-4);
        Assert.Equal(-100 * 10 - 670, accounts["bus:A"].Total, 1e-4);
    }

    [Fact]
    public void A_unit_that_trips_buys_its_schedule_back_and_is_not_made_whole()
    {
        var accounts = Settle(
            OneBus([50, 50], Unit("cheap", 0, 100, 10), Unit("dear", 0, 100, 30) with { Status = 1 }),
            "cheap@01:00"
        );
        Assert.Equal(
            (1000, 0, false),
            (Math.Round(accounts["cheap"].DayAhead, 4), accounts["cheap"].MakeWhole, accounts["cheap"].Followed)
        );

        // The trip's own point still has the old price, and the twelve after it the dear unit's.
        Assert.Equal(-50 * (10 / 12.0 + 30), accounts["cheap"].RealTime, 1e-4);
    }

    [Fact]
    public void A_day_with_a_trip_balances_to_the_cent_and_spoiled_accounts_fail_the_audit()
    {
        var run = Export(Rts24.System, Rts24.Schedule(), Rts24.Tripping("G6@18:05"));
        var accounts = Rows(run, "accounts.csv");
        Assert.Equal(0, accounts.Sum(row => row.Number("total")), 0.005);
        var units = accounts.Where(row => row.Text("kind") == "unit" && row.Text("account") != "G6").ToList();
        Assert.Equal(13, units.Count(row => row.Number("total") >= row.Number("cost") - 0.005));
        AssertPasses(run);

        var table = Path.Combine(run, "accounts.csv");
        File.WriteAllLines(table, File.ReadAllLines(table).Where(line => !line.Contains(",G10,")));
        Assert.False(Auditor.Check(run).Passed);
    }
}
