using GridOps.Optimization;
using static GridOps.Tests.Synthetic;

namespace GridOps.Tests;

/// <summary>The parts of the search for a large commitment, and the dispatch of quadratic costs.</summary>
public class SearchTests : Scratch
{
    /// <summary>Made up, with starts so expensive and minimums so high that the relaxation is far from any schedule.</summary>
    private static PowerSystem Lumpy()
    {
        var random = new Random(5);
        Unit Make(int i) =>
            Unit($"G{i}", 60 + random.Next(20), 100 + random.Next(20), 20 + random.Next(10), 300 + random.Next(300)) with
            {
                MinUpHours = 3,
                StartupCosts = [new(0, 1000 + random.Next(2000))],
                InitialHours = -5,
            };
        double[] load = [.. Enumerable.Range(0, 24).Select(hour => Math.Round(380 + 160 * Math.Sin(hour / 2.0)))];
        var source = OneBus(load, [.. Enumerable.Range(0, 21).Select(Make), Unit("P", 0, 600, 90)]);
        return new PowerSystem(source);
    }

    [Fact]
    public void Cuts_idle_units_and_windows_agree_with_plain_branch_and_bound_and_repeat()
    {
        var system = Lumpy();
        Schedule Commit(CommitmentOptions options) => DayAhead.Commit(system, options).RequireSchedule();
        var plain = Commit(new() { Gap = 0.05, Method = SolveMethod.Extensive });
        var searched = Commit(new() { Gap = 0.01 });
        Assert.Equal(ScheduleStatus.Optimal, searched.Status);
        Assert.InRange(searched.Bound, 0.99 * searched.TotalCost - 0.01, plain.TotalCost);
        Assert.InRange(plain.Bound, 0, searched.TotalCost);

        var again = Commit(new() { Gap = 0.01 });
        Assert.Equal((searched.TotalCost, searched.Bound), (again.TotalCost, again.Bound));
    }

    [Fact]
    public void A_rounding_cut_asks_for_a_whole_unit_or_as_much_from_others()
    {
        // 100 u + s >= 30 holds at u = 0.3, s = 0. Every integer solution keeps 30 u + s >= 30, which that breaks by 21.
        var model = new Model();
        var on = model.Binary();
        var others = model.Continuous(0, 1000);
        var relaxation = new Solution(0, [0.3, 0], null);
        var cut = new RoundingCuts(model, relaxation).Find(100 * on + others - 30).Margin;
        Assert.Equal(-21, relaxation[cut], 1e-9);
        Assert.Equal(0, new Solution(0, [1, 0], null)[cut], 1e-9);
        Assert.Equal(0, new Solution(0, [0, 30], null)[cut], 1e-9);
    }

    [Fact]
    public void A_block_that_is_left_out_could_save_its_margin_at_the_prices()
    {
        // 10 MW at $50. What is left out could give 4 of them at $20, and so save $120.
        var model = new Model();
        model.Enter(1, 0, 0);
        var running = model.Continuous(0, 100);
        model.Enter(1, 0, 1);
        var idle = model.Continuous(0, 100);
        model.RequirePriced(idle <= 4);
        model.RequirePriced((running + idle).EqualTo(10));
        model.AddCost(50 * running + 20 * idle);

        using var block = SleepingBlock.Of(model, label => label.Element == 1 ? 1 : null).Single();
        var mirror = new ModelMirror(model, block.Columns.ToHashSet());
        using var solver = new Solver(mirror.Follow()) { Mirror = mirror };
        var without = solver.Solve(new() { Relaxed = true }).Solution;
        Assert.Equal(500, without.Objective, 1e-9);
        Assert.Equal(120, block.Saving(model.ReducedCosts(without), new()), 1e-9);
    }

    [Fact]
    public void A_part_holds_the_other_steps_and_costs_what_the_whole_does()
    {
        // Three steps must give 10 at $3, $1 and $2. With the first held at 4, the second gives its 5 and the third the last 1.
        var model = new Model();
        Linear Step(int step, double price)
        {
            model.Enter(step, 0);
            var output = model.Continuous(0, 5);
            model.AddCost(price * output);
            return output;
        }

        Linear[] outputs = [Step(1, 3), Step(2, 1), Step(3, 2)];
        model.Require(Linear.Sum(outputs).EqualTo(10));
        var from = new Solution(3 * 4 + 1 + 2 * 5, [4, 1, 5], null);

        var part = ModelPart.Around(model, from, step => step >= 2, []);
        using var solver = new Solver(part.Model);
        var found = solver.Solve(new()).Solution;
        Assert.Equal(19, found.Objective, 1e-9);
        Assert.Equal([4, 5, 1], part.Widen(found, from)[outputs]);
    }

    [Fact]
    public async Task Without_a_gap_a_hard_day_ends_and_says_what_it_proved()
    {
        var (exit, _, errors) = await Gridops("commit", Needs.Data("rts-gmlc"), "--date", "2020-01-12", "--out", In("run"));
        Assert.Equal(0, exit);
        Assert.Matches(@"proven within \d\.\d+% of the optimum. To prove a closer gap, give --gap", errors);
        AssertPasses(In("run"));
    }

    [Fact]
    public void Quadratic_costs_meet_at_one_marginal_cost()
    {
        // 10 + 0.2 a = 14 + 0.1 b with a + b = 110 gives 50 and 60 MW at $20. The third is dearer even at its minimum.
        Unit Curved(string name, double least, double linear, double quadratic) =>
            new(name, "A", least, 200, new PolynomialCost(0, linear, quadratic));
        var source = OneBus([120], Curved("G1", 0, 10, 0.1), Curved("G2", 20, 14, 0.05), Curved("G3", 10, 19, 0.1));
        var dispatch = EconomicDispatch.Solve(new PowerSystem(source));
        Assert.Equal(20, dispatch.Point.Price[0], 1e-3);
        Assert.Equal([50, 60, 10], dispatch.Point.Output.Select(mw => Math.Round(mw, 2)));
        Assert.Equal(750 + 1020 + 200, dispatch.TotalCost, 1e-3);
    }

    /// <summary>The references are a separate program's, with 40 to 400 chords a unit.</summary>
    [Theory]
    [InlineData("matpower/case145.m", 10_555_494)]
    [InlineData("matpower/case_ACTIVSg2000.m", 1_201_321)]
    [InlineData("california/network/CaliforniaTestSystem.m.gz", 754_147)]
    public async Task Large_networks_with_quadratic_costs_are_dispatched_at_their_reference_cost(string file, double cost)
    {
        Assert.Equal(0, (await Gridops("dispatch", Needs.Data(file), "--out", In("run"))).Exit);
        Assert.Equal(cost, Figure(In("run"), "total_cost"), 2e-5 * cost);
    }
}
