using GridOps.Optimization;
using static GridOps.Tests.Synthetic;

namespace GridOps.Tests;

/// <summary>The method of Li and Shahidehpour 2005, against the paper's examples and a general solver.</summary>
public class LagrangianTests : Scratch
{
    private const double Unlimited = double.PositiveInfinity;

    /// <summary>The paper's unit costs 10 P + 0.05 P² from 10 MW. Returns its output, its upward services, and regulation down.</summary>
    private static double[] Optimum(double most, double price, ServiceCurve down, params ServiceCurve[] upward)
    {
        var awards = new double[upward.Length + 1];
        MarginalCurves.On([new Stretch(0, most - 10, 11, 0.1)], price, most - 10, down, upward, awards, out var above);
        return [.. awards.Prepend(10 + above).Select(mw => Math.Round(mw, 9))];
    }

    [Fact]
    public void Example_1_raises_output_to_make_room_for_regulation_down()
    {
        Assert.Equal([15, 5], Optimum(20, 11.2, new(0.5 - 1, 0, 5, Unlimited)));
        Assert.Equal([12, 0], Optimum(20, 11.2, default));
    }

    [Fact]
    public void Example_2_lowers_output_to_make_room_for_regulation_up()
    {
        Assert.Equal([15, 5, 0], Optimum(20, 11.8, default, new ServiceCurve(0.5 - 1, 0, 5, Unlimited)));
        Assert.Equal([18, 0], Optimum(20, 11.8, default));
    }

    [Theory]
    [InlineData(3, 10)]
    [InlineData(10, 16)]
    public void Table_I_is_met(double operatingPrice, double operating)
    {
        // Eq. 27: each service earns its own multiplier and those below it.
        ServiceCurve Service(double offer, double multipliers, double most, double ramp) =>
            new(offer - multipliers - operatingPrice, 0.2, most, ramp);
        var found = Optimum(
            100,
            15,
            new(3.5 - 4, 0.2, 2, 2),
            Service(4, 3 + 2 + 1, 2, 8),
            Service(3, 2 + 1, 8, 8),
            Service(2, 1, 8, 8),
            Service(1, 0, 24, 24)
        );
        Assert.Equal([50, 2, 5.5, 0.5, operating, 2], found);
    }

    [Fact]
    public void The_marginal_curves_find_what_a_general_solver_does()
    {
        const int Chords = 400;
        var random = new Random(7);
        double Between(double least, double most) => least + (most - least) * random.NextDouble();
        for (var trial = 0; trial < 150; trial++)
        {
            var (span, ramp, curved) = (Between(5, 90), Between(0.1, 2), trial % 3 == 0 ? 0 : 1);
            ServiceCurve Service(double shared) => new(Between(-8, 2), curved * Between(0, 0.4), Between(0, 25), shared);
            var (energy, price, headroom) = (
                new Stretch(0, span, Between(10, 20), curved * Between(0, 0.2)),
                Between(8, 30),
                Between(0.3, 1) * span
            );
            var (down, upward) = (
                Service(10 * ramp),
                new[] { Service(10 * ramp), Service(10 * ramp), Service(10 * ramp), Service(30 * ramp) }
            );

            var (model, chordError) = (new Model(), 1e-6);
            Linear Product(double most, double marginal, double slope)
            {
                chordError += slope / 8 * Math.Pow(most / Chords, 2);
                var pieces = Enumerable.Range(0, Chords).Select(_ => model.Continuous(0, most / Chords)).ToList();
                foreach (var (i, piece) in pieces.Index())
                    model.AddCost((marginal + slope * (i + 0.5) * most / Chords) * piece);
                return Linear.Sum(pieces);
            }

            var (output, lowered) = (
                Product(span, energy.From - price, energy.Slope),
                Product(down.MaxMw, down.Marginal, down.Slope)
            );
            var held = upward.Select(service => Product(service.MaxMw, service.Marginal, service.Slope)).ToArray();
            model.Require(lowered <= output);
            model.Require(lowered <= 10 * ramp);
            model.Require(Linear.Sum(held[..3]) <= 10 * ramp);
            model.Require(Linear.Sum(held) <= 30 * ramp);
            model.Require(output + Linear.Sum(held) <= headroom);
            using var solver = new Solver(model);
            var expected = solver.Solve(new()).Solution.Objective;
            Assert.InRange(
                MarginalCurves.On([energy], price, headroom, down, upward, new double[5], out _),
                expected - chordError,
                expected + 1e-6
            );
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void The_optimum_lies_between_its_bound_and_its_secure_schedule(int seed)
    {
        var system = new PowerSystem(Random(seed, hours: 8));
        var optimum = DayAhead.Commit(system, new() { Formulation = Formulation.EN, Gap = 0 }).RequireSchedule();
        var relaxed = DayAhead.Commit(system, new() { Method = SolveMethod.Lagrangian }).RequireSchedule();
        Assert.InRange(optimum.TotalCost, relaxed.Bound - 0.01, relaxed.TotalCost + 0.01);
        Assert.True(relaxed.Bound > 0.5 * optimum.TotalCost);
        AssertPasses(Export(system, relaxed, new() { Scope = RunScope.DayAheadOnly }));
    }

    [Fact]
    public async Task It_comes_within_one_percent_of_the_best_cost_for_610_units()
    {
        var run = await Audited(
            "commit",
            Needs.Data("pglib-uc/ca/2014-09-01_reserves_3.json"),
            "--method",
            "lagrangian",
            "--gap",
            "1%"
        );
        Assert.InRange(Figure(run, "day_ahead.total_cost"), 48_404.47, 1.01 * 48_409.12);
        Assert.InRange(Figure(run, "day_ahead.bound"), 0.99 * 48_409.12, 48_409.12);
    }
}
