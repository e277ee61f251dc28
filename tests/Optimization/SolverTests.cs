using GridOps.Optimization;
using GridOps.Optimization.OrTools;

namespace GridOps.Tests;

public class SolverTests
{
    private sealed class GivingUp : IBackEnd
    {
        public SolveResult Solve(SolveOptions options) => new(SolveStatus.Failed);

        public void Dispose() { }
    }

    private static (Model Model, Linear Cheap, Linear Dear, Row Demand) TwoSuppliers()
    {
        var model = new Model();
        var (cheap, dear) = (model.Continuous(0, 60), model.Continuous(0, 100));
        model.AddCost(10 * cheap + 25 * dear);
        return (model, cheap, dear, model.RequirePriced((cheap + dear).EqualTo(100)));
    }

    [Fact]
    public void A_dual_is_the_cost_of_one_more_unit_also_after_rows_are_added()
    {
        var (model, cheap, dear, demand) = TwoSuppliers();
        using var solver = new Solver(model);
        var first = solver.Solve(new()).Solution;
        Assert.Equal((1600, 25), (first.Objective, first.Dual(demand)));

        model.Require(cheap <= dear);
        var second = solver.Solve(new()).Solution;
        Assert.Equal((1750, 17.5), (second.Objective, second.Dual(demand)));
    }

    [Fact]
    public void A_back_end_that_gives_up_is_replaced_by_the_next()
    {
        var (model, _, _, demand) = TwoSuppliers();
        var result = Solver.FirstAnswer([() => new GivingUp(), () => new OrToolsBackEnd(model)], new() { Relaxed = true });
        Assert.Equal((SolveStatus.Optimal, 1600, 25), (result.Status, result.Solution.Objective, result.Solution.Dual(demand)));
        Assert.Equal(SolveStatus.Failed, Solver.FirstAnswer([() => new GivingUp()], new()).Status);
    }

    [Theory]
    [InlineData(SolverKind.Highs)]
    [InlineData(SolverKind.Scip)]
    public void A_knapsack_is_solved_whole_and_an_impossible_one_says_so(SolverKind kind)
    {
        var model = new Model();
        var (a, b, c) = (model.Binary(), model.Binary(), model.Binary());
        model.AddCost(-60 * a - 100 * b - 120 * c);
        model.Require(10 * a + 20 * b + 30 * c <= 50);
        using var solver = new Solver(model, kind);
        var result = solver.Solve(new() { Gap = 0 });
        Assert.Equal(-220, result.Solution.Objective, 1e-6);
        Assert.Equal(0, result.Gap, 1e-6);
        Assert.Equal(-240, solver.Solve(new() { Relaxed = true }).Solution.Objective, 1e-6);

        model.Require(a + b + c >= 2.5);
        Assert.Equal(SolveStatus.Infeasible, solver.Solve(new()).Status);
    }
}
