namespace GridOps.Tests;

/// <summary>The 24-bus system of Nycander et al. 2021, against an independent implementation and the paper's findings.</summary>
public class ReferenceTests : Scratch
{
    [Theory]
    [InlineData(Formulation.EN, 1_076_387)]
    [InlineData(Formulation.ENs, 1_068_978)]
    [InlineData(Formulation.PW, 1_069_127)]
    public void The_commitment_costs_what_an_independent_implementation_found(Formulation formulation, double cost)
    {
        var schedule = Rts24.Schedule(formulation);
        Assert.Equal(cost, schedule.TotalCost, 2e-4 * cost);
        Assert.InRange(schedule.Bound, (1 - 3e-4) * cost, cost + 1);
        Assert.Equal(9600, schedule.ReservesMwh, 0.1);
        AssertPasses(Export(Rts24.System, schedule, new() { Scope = RunScope.DayAheadOnly }));
    }

    [Fact]
    public void On_piecewise_linear_load_PW_is_secure_at_every_point_and_EN_is_not()
    {
        var settings = new RunSettings
        {
            Scope = RunScope.WholeDay,
            Dispatch = new() { Reserves = ReserveMode.Fixed },
        };
        var (power, energy) = (
            Export(Rts24.System, Rts24.Schedule(), settings, "pw"),
            Export(Rts24.System, Rts24.Schedule(Formulation.EN), settings, "en")
        );
        Assert.Equal(
            (0, 0),
            (Figure(power, "real_time.contingency_shed_mwh"), Figure(power, "real_time.infeasible_reserve_mwh"))
        );
        Assert.InRange(Figure(energy, "real_time.contingency_shed_mwh"), 100, 400);
        Assert.InRange(Figure(energy, "real_time.infeasible_reserve_mwh"), 10, 70);
        AssertPasses(power);
        AssertPasses(energy);
    }

    [Fact]
    public async Task On_the_recorded_day_PW_has_a_tenth_of_the_exposure_and_less_redispatch()
    {
        var folder = await Audited("compare", "rts24", "--load", Needs.Data("caiso/long/demand-20190416.csv"));
        double Of(string cell, string figure) => Figure(Path.Combine(folder, cell), figure);
        Assert.Equal(1_069_186, Of("pw-fixed", "day_ahead.total_cost"), 214.0);
        foreach (var other in new[] { "en-fixed", "ens-fixed" })
        {
            Assert.True(10 * Of("pw-fixed", "real_time.contingency_shed_mwh") <= Of(other, "real_time.contingency_shed_mwh"));
            Assert.True(Of("pw-fixed", "real_time.redispatch_mwh") < Of(other, "real_time.redispatch_mwh"));
        }

        Assert.Equal(6, Directory.GetDirectories(folder).Length);
        Assert.All(Directory.GetDirectories(folder), cell => Assert.Equal(0, Figure(cell, "real_time.load_shed_mwh")));
    }

    [Fact]
    public void The_recorded_day_gives_the_profiles_of_table_2()
    {
        var fitted = CaseLoader.Load("rts24", new() { LoadFiles = [Needs.Data("caiso/long/demand-20190416.csv")] }).Loads[
            Bus.SystemZone
        ];
        var paper = Rts24.System.Case.Loads[Bus.SystemZone];

        // The paper divides by 27,023 MW, and the product by the highest recorded value.
        var rescale =
            File.ReadLines(Needs.Data("caiso/long/demand-20190416.csv")).Skip(1).Max(line => double.Parse(line.Split(',')[3]))
            / 27_023;
        for (var hour = 1; hour <= 24; hour++)
        {
            Assert.Equal(paper.Mean(hour), rescale * fitted.Mean(hour), 0.0005 * 2500);
            Assert.Equal(paper.End(hour), rescale * fitted.End(hour), 0.0055 * 2500);
        }

        Assert.Equal(fitted.Recorded.Skip(1).Sum() / 12, fitted.Ends.Sum() - (fitted.Ends[0] + fitted.Ends[24]) / 2, 1e-6);
    }
}
