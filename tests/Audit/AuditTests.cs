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

    private static void Edit(string run, string table, Func<string[], bool> where, int column, Func<double, double> change)
    {
        var rows = File.ReadAllLines(Path.Combine(run, table)).Select(line => line.Split(',')).ToList();
        var chosen = rows.Skip(1).Where(where).ToList();
        Assert.NotEmpty(chosen);
        foreach (var row in chosen)
            row[column] = $"{change(double.Parse(row[column]))}";
        File.WriteAllLines(Path.Combine(run, table), rows.Select(row => string.Join(',', row)));
    }

    private static void AssertFails(string run, Check check, string naming) =>
        Assert.Contains(Auditor.Check(run).Violations(check), violation => violation.Contains(naming));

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
    public void Too_little_reserve_fails_security_and_nothing_else()
    {
        var run = Commitment();
        Edit(run, "schedule.csv", row => row[0] == "20", 4, mw => 0.9 * mw);
        Assert.Equal([Check.Security], Enum.GetValues<Check>().Where(check => Auditor.Check(run).Violations(check).Count > 0));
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
}
