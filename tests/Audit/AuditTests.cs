using GridOps.Audit;

namespace GridOps.Tests;

/// <summary>Each test spoils a sound run in one way, and the check for that must notice.</summary>
public class AuditTests : Scratch
{
    private string Commitment() => Export(Rts24.System, Rts24.Schedule(), new() { Scope = RunScope.DayAheadOnly });

    private string SmallDay()
    {
        var system = new PowerSystem(Synthetic.Random(3, hours: 2));
        var run = Export(
            system,
            DayAhead.Commit(system).RequireSchedule(),
            new() { Disturbances = EventArgument.Trips(["G0@00:30", "G1@00:30", "G2@00:30"], system) }
        );
        AssertPasses(run);
        return run;
    }

    [Fact]
    public async Task A_missing_megawatt_fails_the_balance_and_the_command()
    {
        var run = Commitment();
        Edit(run, "schedule.csv", row => row is ["12", "G10", ..], 3, mw => mw - 1);
        AssertFails(run, Check.Balance, "hour 12");
        Assert.Equal(1, (await Gridops("audit", run)).Exit);
    }

    [Fact]
    public void Output_above_the_maximum_fails_the_limits()
    {
        var run = Commitment();
        Edit(run, "schedule.csv", row => row is ["12", "G10", ..], 3, _ => 401);
        AssertFails(run, Check.Limits, "hour 12, G10");
    }

    [Fact]
    public void Reserve_that_ten_minutes_cannot_reach_fails_the_ramps()
    {
        var run = Commitment();
        Edit(run, "schedule.csv", row => row is ["12", "G10", ..], 5, _ => 100);
        AssertFails(run, Check.Ramps, "hour 12, G10");
        Assert.Empty(Auditor.Check(run).Violations(Check.Limits));
    }

    [Fact]
    public void An_hour_off_fails_the_minimum_times()
    {
        var run = Commitment();
        Edit(run, "schedule.csv", row => row is ["12", "G10", ..], 2, _ => 0);
        AssertFails(run, Check.MinimumTimes, "G10: it starts after 1 h down");
    }

    [Fact]
    public void A_flow_above_the_limit_fails_the_flows()
    {
        var run = Commitment();
        Edit(run, "case/lines.csv", row => row[0] == "L23", 4, _ => 100);
        AssertFails(run, Check.Flows, "L23");
    }

    [Fact]
    public void Too_little_reserve_fails_security_and_its_cost_and_nothing_else()
    {
        var run = Commitment();
        Edit(run, "schedule.csv", row => row[0] == "20", 4, mw => 0.9 * mw);
        Assert.Equal(
            [Check.Security, Check.Costs],
            Enum.GetValues<Check>().Where(check => Auditor.Check(run).Violations(check).Count > 0)
        );
    }

    [Fact]
    public void Reserve_that_the_network_cannot_deliver_fails_security()
    {
        // L11 alone connects G5, which holds much of the reserve.
        var run = Commitment();
        var most = Rows(run, "flows.csv").Where(row => row.Text("line") == "L11").Max(row => Math.Abs(row.Number("flow_mw")));
        Edit(run, "case/lines.csv", row => row[0] == "L11", 4, _ => most);
        AssertFails(run, Check.Security, "G10");
        Assert.Empty(Auditor.Check(run).Violations(Check.Flows));
    }

    [Fact]
    public void Hidden_exposure_fails()
    {
        var run = SmallDay();
        Edit(run, "system.csv", _ => true, 4, _ => 0);
        AssertFails(run, Check.Totals, "contingency_shed_mw");
        Edit(run, "shortfalls.csv", row => row[2] == "contingency-shed", 4, _ => 0);
        AssertFails(run, Check.Security, "would shed");
    }

    [Fact]
    public void A_jump_in_the_dispatch_fails_the_ramps_and_output_after_a_trip_the_limits()
    {
        var run = SmallDay();
        Edit(run, "dispatch.csv", row => row[0].Contains("T00:15") && row[1] == "G0", 2, mw => mw + 110);
        AssertFails(run, Check.Ramps, "00:15, G0");
        Edit(run, "dispatch.csv", row => row[0].Contains("T01:00") && row[1] == "G1", 2, _ => 40);
        AssertFails(run, Check.Limits, "01:00, G1");
    }

    [Fact]
    public void A_reserve_requirement_that_is_not_met_fails()
    {
        var source = Synthetic.OneBus([50], Synthetic.Unit("G", 0, 100, 10) with { Reserves = ["spin"] }) with
        {
            Reserves = [new ReserveRequirement("spin", 20)],
        };
        var run = Export(new PowerSystem(source), source.Commit(), new());
        Edit(run, "awards.csv", _ => true, 4, _ => 19);
        AssertFails(run, Check.Reserves, "spin");
    }

    /// <summary>A congested day with a quota and a battery, in which C is dark from 01:00 to 02:00.</summary>
    private string BusyDay()
    {
        var cheap = Synthetic.Unit("cheap", 0, 200, 10) with { HeatRate = 1, Status = 1 };
        var source = Synthetic.OneBus(
            [100, 100, 100],
            cheap,
            Synthetic.Unit("dear", 0, 200, 30) with
            {
                Bus = "B",
                Status = 1,
            }
        ) with
        {
            Buses = [new Bus("A"), new Bus("B", 0.8), new Bus("C", 0.2)],
            Lines = [new Line("AB", "A", "B", 0.1) { LimitMw = 50 }, new Line("BC", "B", "C", 0.1)],
            Storage = [new Storage("S", "B", 10, 10, 40) { InitialMwh = 40, MinMwh = 10 }],
            Quotas = [new Quota("fuel", 2400) { Units = ["cheap"] }],
        };
        var system = new PowerSystem(source);
        var run = Export(
            system,
            source.Commit(),
            new() { Disturbances = EventArgument.Trips(["BC@01:00+1h", "S@01:10+30m"], system) }
        );
        AssertPasses(run);
        return run;
    }

    [Theory]
    [InlineData("dispatch.csv", "T01:20 S", "level_mwh", 0.5, Check.Limits, "01:20, S: its level")]
    [InlineData("dispatch.csv", "T01:05 S", "level_mwh", 0.05, Check.Limits, "01:05, S: its level")]
    [InlineData("storage_energy.csv", "T01:20 S", "charged_mwh", 0.5, Check.Limits, "01:20, S: its metered energy")]
    [InlineData("case/storage.csv", "S B", "min_mwh", 25, Check.Limits, "with power to spare")]
    [InlineData("case/quotas.csv", "fuel", "per_day", -1300, Check.Limits, "fuel: its excess in shortfalls.csv")]
    [InlineData("system.csv", "T00:30", "cost", 1, Check.Costs, "00:30, system.csv: cost")]
    [InlineData("accounts.csv", "dear unit", "cost", 5, Check.Costs, "dear: its cost")]
    [InlineData("prices.csv", "real-time T00:30 A", "price", 1, Check.Prices, "given the binding lines")]
    [InlineData("prices.csv", "real-time T01:30 C", "price", -5000, Check.Prices, "bus C: its price while it is dark")]
    [InlineData("shadow_prices.csv", "day-ahead T02:00", "price", 5, Check.Prices, "given the binding lines")]
    [InlineData("case/lines.csv", "AB", "limit_mw", 10, Check.Prices, "its flow, which has a shadow price")]
    [InlineData("accounts.csv", "network", "real_time", 500, Check.Prices, "congestion rent: real_time")]
    [InlineData("accounts.csv", "bus:C", "real_time", -600, Check.Prices, "bus:C: real_time")]
    [InlineData("shortfalls.csv", "T01:30 load-shed C", "mw", -5, Check.Balance, "bus C: the load served while it is dark")]
    public void A_spoiled_figure_fails_its_check(
        string table,
        string cells,
        string column,
        double change,
        Check check,
        string naming
    )
    {
        var run = BusyDay();
        var header = File.ReadLines(Path.Combine(run, table)).First().Split(',');
        Edit(
            run,
            table,
            row => cells.Split(' ').All(cell => row.Any(own => cell[0] == 'T' ? own.Contains(cell) : own == cell)),
            Array.IndexOf(header, column),
            value => value + change
        );
        AssertFails(run, check, naming);
    }

    [Theory]
    [InlineData("commitment_cost")]
    [InlineData("dispatch_cost")]
    [InlineData("reserve_cost")]
    [InlineData("total_cost")]
    public void A_cost_in_the_summary_that_the_outputs_do_not_give_fails(string key)
    {
        var run = BusyDay();
        Replace(Path.Combine(run, "summary.json"), $"\"{key}\": ", $"\"{key}\": 1");
        Assert.Equal(
            2,
            Auditor.Check(run).Violations(Check.Costs).Count(violation => violation.Contains($"summary.json: {key}"))
        );
    }
}
