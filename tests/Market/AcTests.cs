using System.Text.RegularExpressions;
using static GridOps.Tests.Synthetic;

namespace GridOps.Tests;

/// <summary>The AC power flow, and the commitment's check with it.</summary>
public class AcTests : Scratch
{
    private const string Matpower = "rts-gmlc/RTS_Data/FormattedData/MATPOWER/";

    /// <summary>Load with 0.5 Mvar for each MW, behind a reactance of 0.2 pu. A dear unit stands idle beside it.</summary>
    private static Case Feeder(params double[] load) =>
        OneBus(
            load,
            Unit("far", 0, 900, 10) with
            {
                Status = 1,
            },
            Unit("near", 10, 50, 40) with
            {
                Bus = "B",
                InitialHours = -5,
                MinMvar = -80,
                MaxMvar = 80,
            }
        ) with
        {
            Buses = [new Bus("A"), new Bus("B", 1) { ReactiveShare = 0.5 }],
            Lines = [new Line("AB", "A", "B", 0.2)],
        };

    /// <summary>The cells of each bus in one of the four results that MATPOWER printed.</summary>
    private static List<string[]> Printed(int result) =>
        [
            .. Regex
                .Matches(
                    File.ReadAllText(Needs.Data(Matpower + "MATPOWER-out.txt")).Split("Bus Data")[result].Split("Branch Data")[0],
                    @"^ +\d{3} .*",
                    RegexOptions.Multiline
                )
                .Select(row =>
                    row.Value.Replace("*", "").Split(' ', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                ),
        ];

    [Fact]
    public async Task Voltages_and_losses_are_those_that_MATPOWER_printed()
    {
        Assert.Equal(
            0,
            (await Gridops("flow", Needs.Data(Matpower + "RTS_GMLC.m"), "--ac", "--no-reactive-limits", "--out", In("out"))).Exit
        );
        Assert.Equal(153.97, Figure(In("out"), "losses_mw"), 0.005);
        Assert.Equal(
            Printed(2).Select(bus => (bus[0], bus[1], bus[2])),
            Rows(In("out"), "voltages.csv")
                .Select(row => (row.Text("bus"), $"{row.Number("voltage_pu"):0.000}", $"{row.Number("angle_deg"):0.000}"))
        );
    }

    [Fact]
    public async Task Prices_are_those_that_MATPOWER_printed()
    {
        Assert.Equal(0, (await Gridops("dispatch", Needs.Data(Matpower + "RTS_GMLC.m"), "--out", In("out"))).Exit);
        Assert.Equal(
            Printed(3).Select(bus => bus[7]),
            Rows(In("out"), "prices.csv").Select(row => $"{row.Number("price"):0.000}")
        );
    }

    [Fact]
    public void A_machine_at_its_reactive_limit_lets_the_voltage_fall()
    {
        // With the machine at 10 Mvar the line delivers P = 1 and Q = 0.4, and V⁴ + (2 Q x − 1) V² + x² (P² + Q²) = 0.
        var source = Feeder(100);
        var system = new PowerSystem(
            source with
            {
                Units = [source.Units[0], source.Units[1] with { MinMw = 0, MaxMw = 0, Status = 1, MaxMvar = 10 }],
            }
        );
        var point = system.Case.Commit().Periods[1];
        Assert.Equal(
            Math.Sqrt((0.84 + Math.Sqrt(0.84 * 0.84 - 4 * 0.04 * 1.16)) / 2),
            AcSecurity.Flow(system, point).Voltage(1).Magnitude,
            1e-8
        );
        Assert.Equal(1, AcSecurity.Flow(system, point, reactiveLimits: false).Voltage(1).Magnitude, 1e-8);
    }

    [Fact]
    public async Task A_low_voltage_is_removed_by_committing_the_unit_beside_the_load()
    {
        var source = Feeder(20, 100);
        var plain = source.Commit();
        Assert.Equal([0, 0], plain.Outputs(1));
        Assert.Equal(
            ShortfallKind.Voltage,
            AcSecurity
                .Violations(new PowerSystem(source), AcSecurity.Flow(new PowerSystem(source), plain.Periods[2]), 2)
                .Single()
                .Kind
        );

        var run = await Audited("commit", Folder(source), "--ac");
        Assert.Equal(
            [0, 0, 1],
            Rows(run, "schedule.csv").Where(row => row.Text("unit") == "near").Select(row => row.Number("on"))
        );
        Assert.All(Rows(run, "voltages.csv"), row => Assert.InRange(row.Number("voltage_pu"), 0.95, 1.05));
    }

    [Fact]
    public async Task The_same_unit_is_committed_where_the_case_has_other_resources_too()
    {
        var source = Feeder(20, 100) with { Renewables = [new Renewable("wind", "A", 10, 10)] };

        var run = await Audited("commit", Folder(source), "--ac");

        var near = Rows(run, "schedule.csv").Where(row => row.Text("unit") == "near");
        Assert.Equal([0, 0, 1], near.Select(row => row.Number("on")));
    }

    [Fact]
    public async Task A_power_flow_that_does_not_converge_is_reported_with_its_hour()
    {
        var (exit, _, errors) = await Gridops("commit", Folder(Feeder(20, 800)), "--ac", "--out", In("out"));
        Assert.Equal(0, exit);
        Assert.Contains("Hour 2 fails the AC check: the power flow does not converge", errors);
    }
}
