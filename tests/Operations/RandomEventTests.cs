namespace GridOps.Tests;

/// <summary>Seeded storms on synthetic systems, with outage rates hundreds of times the real ones.</summary>
public class RandomEventTests : Scratch
{
    // Set GRIDOPS_SEEDS for a longer search.
    public static TheoryData<int> Seeds =>
        [.. Enumerable.Range(1, int.Parse(Environment.GetEnvironmentVariable("GRIDOPS_SEEDS") ?? "12"))];

    private static Case Stormy(int seed, int hours)
    {
        var (source, random) = (Synthetic.Random(seed, hours), new Random(seed));
        return source with
        {
            Units =
            [
                .. source.Units.Select(unit =>
                    unit with
                    {
                        Reliability = new(10, 1),
                        StartupHours = unit.FastStart && seed % 3 == 0 ? 0 : unit.StartupHours,
                    }
                ),
            ],
            Lines = [.. source.Lines.Select(line => line with { Reliability = new(5, 1) })],
            Renewables =
            [
                new Renewable(
                    "wind",
                    "2",
                    60,
                    Series.OfBlocks([.. Enumerable.Range(0, hours).Select(_ => 60 * random.NextDouble())])
                )
                {
                    Fuel = "wind",
                },
            ],
            Storage =
            [
                new Storage("battery", "4", 20, 20, 40)
                {
                    InitialMwh = 20,
                    ChargeEfficiency = 0.9,
                    DischargeEfficiency = 0.9,
                },
            ],
            Links = [new Link("dc", "0", "3", -15, 15)],
            Dynamics = new() { InterconnectionMwPerHz = seed % 2 * 2000 },
        };
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Every_island_balances_and_every_unit_keeps_its_limits_at_every_step(int seed)
    {
        var system = new PowerSystem(Stormy(seed, 6));
        var settings = new RunSettings { Recommit = RecommitMode.Off, Disturbances = [.. RandomOutages.Draw(system, seed)] };
        var state = new RunState(system, DayAhead.Commit(system, new() { Gap = 0.05 }).RequireSchedule());
        state = Simulation.Play(state, settings).First();
        Assert.NotEmpty(settings.Disturbances);
        while (!state.IsFinished)
        {
            var dispatch = Simulation.Dispatch(state, settings, null).Dispatch;
            var (plant, before) = (new DynamicPlant(state, dispatch, settings), state.Last.Point);
            Assert.False(dispatch.Held);
            while (!plant.HasArrived)
            {
                plant.Step(
                    settings.Disturbances.Where(due => due.Seconds > plant.Seconds && due.Seconds <= plant.Seconds + 4).ToList()
                );
                AssertSound(plant.Plan, before, before = plant.Now);
            }

            state = Simulation.Advance(state, dispatch, plant, settings);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public async Task A_stormy_run_over_midnight_passes_the_audit(int seed)
    {
        var source = Stormy(seed, 27);
        source = source with
        {
            Horizon = source.Horizon with { Days = 2 },
            Units = [.. source.Units.Select(unit => unit with { Reliability = new(40, 3), Contingency = unit.Name == "G0" })],
            Lines = [.. source.Lines.Select(line => line with { Reliability = new(30, 2), Contingency = false })],
        };
        await Audited(
            "run",
            Folder(source),
            "--random-outages",
            "--seed",
            $"{seed}",
            "--gap",
            "3%",
            "--lookahead",
            "4",
            "--forecast",
            seed % 4 < 2 ? "recorded" : "perfect",
            "--plant",
            seed % 5 == 0 ? "ideal" : "dynamic",
            "--formulation",
            new[] { "pw", "en", "ens", "pw" }[seed / 2 % 4],
            "--reserves",
            seed % 7 < 2 ? "fixed" : "co-optimized",
            "--derate",
            "G1=60@22:31+2h",
            "--derate",
            "battery=5@10:02+1h",
            "--derate",
            "L2=40@12:00+1h",
            "--lose",
            "wind=70%@23:13+90m",
            "--load-step",
            "25@23:50+20m",
            "--fail-start",
            "G5@00:00",
            "--trip",
            "bus:2@15:07+20m"
        );
    }

    [Fact]
    public void Outages_come_at_their_rates()
    {
        // A unit with 90 hours to failure and 10 to repair fails 87.6 times a year, and is out a tenth of the time.
        var source = Synthetic.OneBus(
            [1],
            [.. Enumerable.Range(0, 100).Select(i => Synthetic.Unit($"G{i}", 0, 1, 1) with { Reliability = new(90, 10) })]
        );
        var draws = RandomOutages
            .Draw(new PowerSystem(source with { Horizon = source.Horizon with { Periods = 8760, Days = 365 } }), 7)
            .ToList();
        Assert.InRange(draws.Count(draw => draw.Kind == DisturbanceKind.Trip), 8760 - 300, 8760 + 300);
        var hoursOut = draws.Sum(draw => (8760 - draw.Seconds / 3600.0) * (draw.Kind == DisturbanceKind.Trip ? 1 : -1));
        Assert.InRange(hoursOut / 876_000, 0.095, 0.105);
    }

    private static void AssertSound(OperatingPlan plan, OperatingPoint before, OperatingPoint now)
    {
        var (system, islandOf) = (plan.System, plan.Network.Topology.IslandOf);
        foreach (var (number, island) in now.Islands.Index())
        {
            double Inside(int bus) => islandOf[bus] == islandOf[island.Bus] ? 1 : 0;
            var supply =
                now.Output.Select((mw, i) => mw * Inside(system.ResourceBus[i])).Sum()
                + island.DampingMw
                + (number == 0 ? now.Inflow : 0)
                + now.LinkFlow.Zip(system.LinkEnds, (mw, ends) => mw * (Inside(ends.To) - Inside(ends.From))).Sum();
            Assert.Equal(
                now.Demand.Select((mw, bus) => (mw - now.Shed[bus] + now.Surplus[bus]) * Inside(bus)).Sum(),
                supply,
                1e-6
            );
            Assert.True(island.FrequencyHz is 0 or (>= 57 and <= 61.5));
        }

        foreach (var (i, unit) in system.Case.Units.Index())
        {
            var (from, to) = (plan.Paths[i][now.Step - 1], plan.Paths[i][now.Step]);
            Assert.InRange(
                now.Output[i],
                Math.Min(from.Floor, to.Floor) - 1e-6,
                plan.OutOfService.Contains(unit.Name) ? 0 : unit.MaxMw.Highest + 1e-6
            );
            var moved = now.Output[i] - now.Governor[i] - before.Output[i] + before.Governor.ElementAtOrDefault(i);
            if (from.Floor == to.Floor && to.Headroom > 0)
                Assert.InRange(moved, -unit.RampDown / 900 - 1e-6, unit.RampUp / 900 + 1e-6);
        }

        Assert.InRange(now.Level[0], -1e-6, 40 + 1e-6);
    }
}
