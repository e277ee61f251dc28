using GridOps.Optimization;
using GridOps.Studies;
using static GridOps.Tests.SmallSite;

namespace GridOps.Tests;

/// <summary>The paper's classes of units, against a program with every engine written out.</summary>
public class UnitClassTests
{
    private const double Curtailment = 0.5;

    public static TheoryData<int> Seeds => [1, 2, 3, 4, 5, 6];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Where_ramps_do_not_bind_the_classes_lose_nothing(int seed)
    {
        // A unit at 30% has 70% to add. Just short of that the classes are used, and from there on units are pooled.
        foreach (var rise in new[] { 0.7 - 1e-8, 1 })
        {
            var site = Random(seed, rise);
            var expected = EveryEngine(site);
            Assert.Equal(expected, MicrogridDesign.Solve(site, new() { Gap = 1e-6 }).TotalCost, 3e-6 * expected);
        }
    }

    [Fact]
    public void Where_ramps_bind_the_classes_are_never_cheaper()
    {
        var excess = Enumerable
            .Range(1, 6)
            .Select(seed => Random(seed, 0.15 + 0.05 * seed))
            .Select(site =>
            {
                var design = MicrogridDesign.Solve(site, new() { Gap = 1e-6 });
                Assert.Equal(0, design.ExposedHours);
                return design.TotalCost / EveryEngine(site) - 1;
            })
            .ToList();
        Assert.All(excess, share => Assert.True(share > -3e-6, $"{share}"));
        Assert.Contains(excess, share => share > 1e-4);
    }

    /// <summary>Three levels of load, each for eight hours.</summary>
    private static Site Random(int seed, double rise)
    {
        var random = new Random(seed);
        double[] load = [random.Next(90, 150), random.Next(150, 300), random.Next(300, 400)];
        var small = Diesel with { MinLoad = 0.3, RampPerMinute = rise / 2, MaxSize = 4, FixedCost = random.Next(20_000) };
        var large = small with
        {
            Name = "large",
            UnitKw = random.Next(150, 250),
            SizeCost = random.Next(500, 1500),
            Efficiency = 0.42,
            MaxSize = 3,
        };
        return Of((carrier, hour) => carrier == Carrier.Electric ? load[hour / 8] : 0, 1, small, large)
            .WithCurtailment(Curtailment);
    }

    private static double EveryEngine(Site site)
    {
        var (model, units) = (new Model(), new List<(Engine Engine, Linear Bought)>());
        foreach (var engine in site.Technologies.Cast<Engine>())
        {
            var any = model.Binary();
            model.AddCost(engine.FixedCost / 10 * any);
            for (var unit = 0; unit < engine.MaxSize; unit++)
            {
                units.Add((engine, model.Binary()));
                model.Require(units[^1].Bought <= (unit == 0 ? any : units[^2].Bought));
                model.AddCost(engine.UnitKw * engine.SizeCost / 10 * units[^1].Bought);
            }
        }

        foreach (var load in new[] { 0, 8, 16 }.Select(hour => site.Days[0].TotalKw(Carrier.Electric, hour)))
        {
            var (curtailed, running) = (model.Continuous(0, load), new List<(Linear Kw, Linear Spare)>());
            model.AddCost(2920 * Curtailment * curtailed);
            foreach (var (engine, bought) in units)
            {
                var (on, kw, spare) = (
                    model.Binary(),
                    model.Continuous(),
                    model.Continuous(0, 2 * engine.RampPerMinute * engine.UnitKw)
                );
                model.Require(on <= bought);
                model.Require(kw >= 0.3 * engine.UnitKw * on);
                model.Require(kw + spare <= engine.UnitKw * on);
                model.AddCost(2920 * engine.FuelCost / engine.Efficiency * kw);
                running.Add((kw, spare));
            }

            model.Require(Linear.Sum(running.Select(unit => unit.Kw)).EqualTo(load));
            foreach (var (lost, (kw, _)) in running.Index())
                model.Require(
                    curtailed + Linear.Sum(running.Where((_, other) => other != lost).Select(unit => unit.Spare)) >= kw
                );
        }

        using var solver = new Solver(model);
        return solver.Solve(new() { Gap = 0 }).Solution.Objective;
    }
}
