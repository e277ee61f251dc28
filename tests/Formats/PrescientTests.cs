namespace GridOps.Tests;

public class PrescientTests : Scratch
{
    /// <summary>The figures are Prescient's own: see docs/validation.md.</summary>
    [Fact]
    public async Task Its_example_gives_its_demand_and_its_cost()
    {
        var run = await Audited("run", Needs.Data("prescient-5bus"), "--date", "2020-07-10", "--horizon", "24");
        Assert.Equal(48_729.94, Figure(run, "day_ahead.total_cost"), 48.7);
        var ahead = CaseLoader.Load(Path.Combine(run, "days", "2020-07-10", "case"));
        Assert.Equal(3010.373, ahead.Loads.Values.Sum(load => Enumerable.Range(1, 24).Sum(load.Mean)), 0.001);
        var alone = await Audited("commit", Needs.Data("prescient-5bus"), "--date", "2020-07-10", "--horizon", "24");
        Assert.Equal(48_729.94, Figure(alone, "day_ahead.total_cost"), 48.7);
    }

    [Theory]
    [InlineData("slow,quick\n-3,9,\n0,40", 5)]
    [InlineData("quick,slow\n9,-7", 1)]
    [InlineData("slow,quick\n12,-1\n40,0\n0,0", 0)]
    public async Task The_initial_status_holds_a_unit_off_for_the_rest_of_its_minimum_time(string status, int hoursOff)
    {
        Write("five/bus.csv", "Bus ID,MW Load,Area\n1,1,A\n");
        Write("five/branch.csv", "UID,From Bus,To Bus,X,Cont Rating\n");
        Write(
            "five/gen.csv",
            """
            GEN UID,Bus ID,Unit Type,Fuel,PMax MW,PMin MW,Min Down Time Hr,Min Up Time Hr,Ramp Rate MW/Min,Start Time Hot Hr,Start Heat Hot MBTU,Fuel Price $/MMBTU,Output_pct_0,Output_pct_1,HR_avg_0,HR_incr_1
            slow,1,STEAM,C,80,8,8,1,9,,,2,0.1,1,10000,10000
            quick,1,CT,G,80,8,1,1,9,1,0,7,0.1,1,10000,10000
            """
        );
        Write("five/reserves.csv", "Reserve Product,Requirement (MW)\n");
        Write(
            "five/timeseries_pointers.csv",
            "Simulation,Category,Object,Parameter,Data File\nDAY_AHEAD,Area,A,MW Load,load.csv\n"
        );
        Write(
            "five/load.csv",
            string.Join('\n', Enumerable.Range(1, 24).Select(hour => $"2021,3,5,{hour},40").Prepend("Year,Month,Day,Period,A"))
        );
        Write("five/initial_status.csv", status);
        var run = await Audited("commit", In("five"), "--horizon", "24");
        Assert.Equal(40 * (70 * hoursOff + 20 * (24 - hoursOff)), Figure(run, "day_ahead.total_cost"), 0.01);
    }

    [Fact]
    public Task A_damaged_folder_gives_a_result_or_an_error_that_names_it()
    {
        var folder = Samples.Copy(Needs.Data("prescient-5bus"), In("mutant"));
        foreach (var series in Directory.GetFiles(folder, "REAL_TIME*"))
            File.WriteAllLines(series, [.. File.ReadLines(series).Take(1 + 2 * 288)]);
        string[] tables = ["gen", "initial_status", "branch", "bus", "timeseries_pointers"];
        return Mutants.OfFiles([.. tables.Select(name => Path.Combine(folder, $"{name}.csv"))], folder, 100, () =>
            CaseLoader.Load(folder)
        );
    }
}
