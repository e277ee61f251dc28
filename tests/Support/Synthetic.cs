using NodaTime;

namespace GridOps.Tests;

/// <summary>Small made-up systems, whose answers can be worked out by hand.</summary>
internal static class Synthetic
{
    public static RunSettings Ideal { get; } = new() { Plant = PlantKind.Ideal, Recommit = RecommitMode.Off };

    /// <summary>A unit at bus A that is on, with no ramp limit and a constant marginal cost.</summary>
    public static Unit Unit(string name, double least, double most, double price, double noLoad = 0) =>
        new(name, "A", least, most, new PolynomialCost(noLoad, price));

    /// <summary>One bus, and a load for each hour.</summary>
    public static Case OneBus(double[] load, params Unit[] units) =>
        new Case("synthetic", new Horizon(new LocalDate(2021, 6, 1), Recording.Pacific, load.Length))
        {
            Buses = [new Bus("A", 1)],
            Units = [.. units],
            PeakMw = load.Max(),
            EnergyBlocks = true,
        }.WithLoad(Bus.SystemZone, Series.OfBlocks(load));

    /// <summary>Buses A, B and C joined by equal lines, with the load at C.</summary>
    public static Case Triangle(double[] load, params Unit[] units) =>
        OneBus(load, units) with
        {
            Buses = [new Bus("A"), new Bus("B"), new Bus("C", 1)],
            Lines = [new Line("AB", "A", "B", 0.1), new Line("BC", "B", "C", 0.1), new Line("AC", "A", "C", 0.1)],
        };

    /// <summary>A ring with a chord, tight enough for outages to bind.</summary>
    public static Case Random(int seed, int hours = 5)
    {
        var random = new Random(seed);
        double Between(double least, double most) => Math.Round(least + (most - least) * random.NextDouble(), 2);
        Unit Make(int i) =>
            new($"G{i}", $"{i % 5}", Between(10, 30), Between(90, 140), new PolynomialCost(Between(50, 400), Between(10, 40)))
            {
                FastStart = i >= 3,
                StartupHours = i >= 3 ? 1 : random.Next(1, 3),
                ShutdownHours = 1,
                MinUpHours = random.Next(1, 4),
                MinDownHours = random.Next(1, 4),
                RampUp = Between(300, 600),
                RampDown = Between(300, 600),
                NonSpinMaxMw = i == 5 ? 60 : 0,
                NonSpinCost = Between(1, 5),
                ReserveUpCost = Between(2, 10),
                ReserveDownCost = Between(2, 10),
                StartupCosts = [new(0, Between(50, 500))],
                InitialHours = i == 5 ? -5 : random.Next(1, 5),
                Contingency = true,
            };
        return OneBus(
            [.. Enumerable.Range(0, hours).Select(_ => Between(190, 260))],
            [.. Enumerable.Range(0, 6).Select(Make)]
        ) with
        {
            Buses = [.. new[] { 0.1, 0.3, 0.1, 0.2, 0.3 }.Select((share, bus) => new Bus($"{bus}", share))],
            Lines =
            [
                .. new[] { (0, 1), (1, 2), (2, 3), (3, 4), (4, 0), (1, 3) }.Select(
                    (ends, i) =>
                        new Line($"L{i}", $"{ends.Item1}", $"{ends.Item2}", Between(0.05, 0.2))
                        {
                            LimitMw = Between(55, 95),
                            Contingency = true,
                        }
                ),
            ],
            EnergyBlocks = false,
        };
    }

    public static Schedule Commit(this Case source, Formulation? formulation = null) =>
        Assert.IsType<Solved>(DayAhead.Commit(new PowerSystem(source), new() { Formulation = formulation, Gap = 0 })).Schedule;

    /// <summary>The points of a rolling day with an ideal plant, from point 0.</summary>
    public static List<IntervalFacts> Operate(this Case source, params string[] trips)
    {
        var system = new PowerSystem(source);
        return
        [
            .. Simulation.Play(
                system,
                DayAhead.Commit(system).RequireSchedule(),
                Ideal with
                {
                    Disturbances = EventArgument.Trips(trips, system),
                }
            ),
        ];
    }

    public static double[] Outputs(this Schedule schedule, int resource) =>
        [.. schedule.Periods.Skip(1).Select(period => Math.Round(period.Output[resource], 4))];
}
