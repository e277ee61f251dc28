using GridOps.Optimization;

namespace GridOps.Tests;

public class RobustTests : Scratch
{
    [Theory]
    [InlineData("six-bus", 216, 0, 0, 73_246.24)]
    [InlineData("six-bus", 216, 1, 0, 77_548.68)]
    [InlineData("six-bus", 216, 2, 0, 82_116.13)]
    [InlineData("six-bus", 216, 3, 0, 84_289.01)]
    [InlineData("six-bus-wind", 216, 3, 0, 76_034.35)]
    [InlineData("six-bus-wind", 216, 3, 0.5, 76_621.79)]
    [InlineData("six-bus-wind", 216, 3, 1, 77_209.23)]
    [InlineData("six-bus-storage", 216, 3, 1, 77_209.23)]
    [InlineData("six-bus-wind", 256, 3, 1, 94_986.65)]
    [InlineData("six-bus-storage", 256, 3, 1, 93_862.67)]
    public void The_six_bus_costs_are_the_independent_optima(string name, double peak, double load, double wind, double cost)
    {
        var schedule = Commit(CaseLoader.Load(name, new() { PeakMw = peak }), new() { LoadBudget = load, WindBudget = wind });
        Assert.Equal(ScheduleStatus.Optimal, schedule.Status);
        Assert.Equal(cost, schedule.TotalCost, 1e-4 * cost);
    }

    [Fact]
    public void Cost_never_falls_as_a_budget_grows()
    {
        var source = CaseLoader.Load("six-bus-wind", new() { PeakMw = 256 });
        (double Load, double Wind)[] budgets =
        [
            (0, 0),
            (0, 0.4),
            (0.5, 0.4),
            (1, 0.4),
            (1, 1),
            (1.7, 1),
            (2.5, 1),
            (3, 1),
            (9, 9),
        ];
        var costs = budgets
            .Select(budget =>
                Commit(
                    source,
                    new()
                    {
                        LoadBudget = budget.Load,
                        WindBudget = budget.Wind,
                        Gap = 1e-6,
                    }
                ).TotalCost
            )
            .ToList();
        Assert.All(costs.Zip(costs.Skip(1)), pair => Assert.True(pair.Second >= pair.First * (1 - 1e-6)));
        Assert.True(costs[^1] > 1.1 * costs[0]);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 1)]
    [InlineData(3, 0.5)]
    [InlineData(4, 1.5)]
    [InlineData(5, 1)]
    [InlineData(6, 2)]
    public void With_ramps_the_exact_method_equals_enumeration_of_commitments_and_vertices(int seed, double budget)
    {
        var (source, fraction) = (Ramped(seed), budget % 1);
        double[] parts = [.. new[] { 0, fraction, 1 }.Distinct()];
        var corners = (from b in parts from c in parts where b + c <= budget select new[] { b, c }).ToList();
        var days = (from first in corners from second in corners from third in corners select new[] { first, second, third })
            .Reverse()
            .ToList();
        var best = double.PositiveInfinity;
        for (var choice = 0; choice < 8; choice++)
        {
            var (committed, worst) = (source.Committed((unit, t) => unit != 2 || (choice >> (t - 1) & 1) == 1), 0.0);
            foreach (var day in days.TakeWhile(_ => worst < best))
            {
                Series Load(string zone, int i) =>
                    Series.OfBlocks([.. day.Select((corner, t) => source.Loads[zone].Mean(t + 1) * (1 + 0.3 * corner[i]))]);
                var outcome = DayAhead.Commit(
                    new PowerSystem(committed.WithLoad("b", Load("b", 0)).WithLoad("c", Load("c", 1))),
                    new() { Gap = 0 }
                );
                worst = Math.Max(worst, outcome is Solved solved ? solved.Schedule.TotalCost : double.PositiveInfinity);
            }

            best = Math.Min(best, worst);
        }

        var schedule = Commit(source, new() { LoadBudget = budget, Gap = 0 });
        Assert.Equal(ScheduleStatus.Optimal, schedule.Status);
        Assert.Equal(best, schedule.TotalCost, 1e-2);
    }

    [Fact]
    public void The_worst_vertex_may_leave_a_budget_unspent_and_a_linear_rule_bounds_it()
    {
        // The cost is 10 for each unit that the second exceeds the first, and 1 for each of both: 11 at (0, 1), and 2 at (1, 1).
        var model = new Model();
        var (first, second) = (model.Continuous(0, 1), model.Continuous(0, 1));
        model.Enter(2, 0);
        var excess = model.Continuous();
        model.Require(excess >= second - first);
        model.AddCost(10 * excess + first + second);
        Budget[] budgets = [new(1, [new(first, 1)], 1), new(2, [new(second, 1)], 1)];
        var (values, bound) = WorstVertex.Find(model, budgets, 100, new() { Gap = 0 }, SolverKind.Highs);
        Assert.Equal(
            [
                [0.0],
                [1.0],
            ],
            values
        );
        Assert.Equal(11, bound, 1e-6);

        // The best rule sets the excess to the second alone, which costs 12 at (1, 1).
        Assert.Equal(12, new AffinePolicy(model, budgets, byTotal: false).Bound(() => new()), 1e-6);
    }

    [Fact]
    public async Task The_worst_case_replays_at_the_robust_cost()
    {
        var robust = await Audited("commit", "six-bus-wind", "--load-budget", "3", "--wind-budget", "0.5");
        Assert.Equal(24 * 4, Rows(robust, "worst_case.csv").Count);
        var replay = await Audited("run", Path.Combine(robust, "worst-case"));
        Assert.Equal(76_621.79, Figure(replay, "day_ahead.total_cost"), 8.0);
        Assert.Equal(0, (await Gridops("report", robust)).Exit);
        Assert.Equal(76_621.79, Figure(robust, "day_ahead.total_cost"), 8.0);
    }

    [Theory]
    [InlineData("en")]
    [InlineData("pw")]
    public async Task It_is_secure_against_outages_too(string formulation)
    {
        var source = Synthetic.Random(2);
        var run = await Audited("commit", Folder(source), "--load-budget", "2", "--formulation", formulation, "--gap", "1%");
        Assert.True(
            Figure(run, "day_ahead.total_cost") > source.Commit(Enum.Parse<Formulation>(formulation, ignoreCase: true)).TotalCost
        );
        Assert.InRange(Figure(run, "day_ahead.gap"), 0, 0.01);
    }

    [Fact]
    public void The_heuristic_repeats_with_its_seed_and_never_beats_the_optimum()
    {
        var source = CaseLoader.Load("six-bus-wind", new() { PeakMw = 256 });
        double Cost() =>
            Commit(
                source,
                new()
                {
                    LoadBudget = 3,
                    WindBudget = 1,
                    Method = SolveMethod.HbmoBfa,
                    Seed = 7,
                }
            ).TotalCost;
        Assert.Equal(Cost(), Cost());
        Assert.InRange(Cost(), 94_986.65 - 0.01, 1.05 * 94_986.65);
    }

    [Fact]
    public async Task In_the_worst_case_the_deterministic_schedule_sheds_what_its_one_unit_lacks()
    {
        // 95 MW may become 114. The cheap unit has 100, so 14 MW are lost in each of the hours' flat parts.
        var source = Synthetic.OneBus(
            [95, 95, 95],
            Synthetic.Unit("Cheap", 0, 100, 10),
            Synthetic.Unit("Dear", 0, 50, 30, noLoad: 100) with
            {
                InitialHours = -9,
            }
        ) with
        {
            LoadDeviation = 0.2,
        };
        var folder = await Audited("sample", Folder(source), "--load-budget", "1", "--samples", "3");
        var days = Rows(folder, "days.csv")
            .ToLookup(row => (row.Text("day"), row.Text("schedule")), row => row.Number("load_shed_mwh"));
        Assert.InRange(days[("The worst case", "deterministic")].Single(), 2 * 14, 3 * 14);
        Assert.All(days.Where(day => day.Key.Item2 == "robust"), day => Assert.Equal(0, day.Single()));
        Assert.Equal(2 * 5, days.Count);
    }

    [Theory]
    [InlineData("commit six-bus --margin 5", 2, "--intra-hour-secure")]
    [InlineData("commit rts24 --intra-hour-secure --formulation en", 2, "make it pw")]
    [InlineData("commit six-bus --load-budget 1 --method lagrangian", 2, "takes no budgets")]
    [InlineData("commit six-bus --load-budget 3 --peak 330 --load-deviation 90%", 1, "Lower the budgets")]
    [InlineData("commit six-bus --load-deviation 10%", 0, "no effect without --load-budget")]
    [InlineData("commit six-bus-wind --load-budget 1 --wind-deviation 10%", 0, "no effect without --wind-budget")]
    [InlineData("sample six-bus", 2, "--load-budget")]
    public async Task What_cannot_be_done_is_explained(string arguments, int status, string remedy)
    {
        var (exit, _, errors) = await Gridops([.. arguments.Split(' '), "--out", In("out")]);
        Assert.Equal(status, exit);
        Assert.Contains(remedy, errors);
    }

    private static Schedule Commit(Case source, CommitmentOptions options) =>
        Assert.IsType<Solved>(DayAhead.Commit(new PowerSystem(source), options)).Schedule;

    /// <summary>A cheap unit that ramps slowly behind a weak line, a dear one, and a third that may be started.</summary>
    private static Case Ramped(int seed)
    {
        var random = new Random(seed);
        double Between(double least, double most) => Math.Round(least + (most - least) * random.NextDouble(), 1);
        Unit[] units =
        [
            Synthetic.Unit("Slow", 10, 200, 10) with
            {
                RampUp = Between(5, 15),
                RampDown = Between(5, 15),
                Status = 1,
            },
            Synthetic.Unit("Dear", 0, 150, Between(60, 300)) with
            {
                Bus = "C",
                Status = 1,
            },
            Synthetic.Unit("Third", 5, 40, Between(15, 40), noLoad: Between(200, 900)) with
            {
                Bus = "B",
                InitialHours = -9,
                RampUp = 20,
                RampDown = 20,
                StartupCosts = [new(0, 100)],
            },
        ];
        var source = Synthetic.Triangle([0, 0, 0], units);
        Series Load() => Series.OfBlocks([Between(35, 65), Between(35, 65), Between(35, 65)]);
        return (
            source with
            {
                Buses = [new Bus("A"), new Bus("B", 1) { LoadZone = "b" }, new Bus("C", 1) { LoadZone = "c" }],
                Lines = [.. source.Lines.Select(line => line with { LimitMw = line.Name == "AC" ? Between(50, 65) : 200 })],
                LoadDeviation = 0.3,
            }
        )
            .WithLoad("b", Load())
            .WithLoad("c", Load());
    }
}
