using CsCheck;
using NodaTime;

namespace GridOps.Tests;

/// <summary>Small synthetic cases that mix every kind of element. Costs are drawn in cents, so that few of them tie.</summary>
internal static class RandomCases
{
    private const int MostBuses = 4;
    private const int MostPeriods = 4;

    public static Gen<bool> OneIn(int times) => Gen.Int[1, times].Select(drawn => drawn == times);

    public static Gen<double> Between(double least, double most) =>
        Gen.Int[(int)(100 * least), (int)(100 * most)].Select(cents => cents / 100.0);

    /// <summary>The usual value, or now and then another.</summary>
    public static Gen<T> Mostly<T>(T usual, Gen<T> other, int times = 3) =>
        Gen.Frequency((times - 1, Gen.Const(usual)), (1, other));

    private static Gen<string> AnyBus(int buses) => Gen.Int[0, buses - 1].Select(bus => $"B{bus}");

    /// <summary>Straight lines between the periods' ends, which PW schedules exactly.</summary>
    private static Gen<Series> Profile(double least, double most) =>
        Between(least, most)
            .Array[MostPeriods + 1]
            .Select(ends => Series.Of(ends.Zip(ends.Prepend(ends[0]), (now, before) => (now + before) / 2), ends));

    private static Gen<Unit> Units(int buses, bool givenStart) =>
        from bus in AnyBus(buses)
        from size in Gen.Select(Mostly(0.0, Between(5, 40), 2), Between(60, 140))
        from cost in Gen.Select(
            Between(0, 200),
            Between(8, 70),
            Mostly(0.0, Between(0.01, 0.05)),
            Mostly(0.0, Between(10, 400), 2),
            OneIn(4)
        )
        from ramp in Mostly(double.PositiveInfinity, Between(40, 400), 2)
        from start in Gen.Select(OneIn(5), OneIn(4), OneIn(4), Mostly(0.0, Between(1, 2)), Mostly(0.0, Between(1, 2)))
        from initial in Gen.Select(OneIn(3), Between(0, 1), OneIn(5), OneIn(8))
        from reserve in Gen.Select(Between(0.5, 6), Between(0.5, 6), OneIn(5), OneIn(3), OneIn(6))
        from heatRate in Between(6, 12)
        let isOn = !initial.Item1
        let isSlow = start.Item1
        select new Unit("", bus, size.Item1, size.Item2, new PolynomialCost(cost.Item1, cost.Item2, cost.Item3))
        {
            Cost = cost.Item5
                ? new PiecewiseCost([
                    new(size.Item1, cost.Item1 + cost.Item2 * size.Item1),
                    new(50, cost.Item1 + cost.Item2 * 50),
                    new(size.Item2, cost.Item1 + cost.Item2 * 50 + (cost.Item2 + 7.13) * (size.Item2 - 50)),
                ])
                : new PolynomialCost(cost.Item1, cost.Item2, cost.Item3),
            RampUp = ramp,
            RampDown = ramp,
            FastStart = !isSlow,
            StartupHours = isSlow || start.Item2 ? 1 : 0,
            ShutdownHours = start.Item3 ? 1 : 0,
            MinUpHours = start.Item4,
            MinDownHours = start.Item5,
            StartupCosts = [new(0, cost.Item4), new(3, 2 * cost.Item4)],
            ShutdownCost = cost.Item4 / 10,
            InitialHours = isOn ? 5 : -5,
            InitialMw =
                !givenStart || initial.Item3 ? null
                : isOn ? Math.Round(double.Lerp(size.Item1, size.Item2, initial.Item2), 2)
                : 0,
            Status = isOn && initial.Item4 ? 1 : Unit.Free,
            ReserveUpCost = reserve.Item1,
            ReserveDownCost = reserve.Item2,
            NonSpinMaxMw = reserve.Item3 && !isSlow ? 45 : 0,
            NonSpinCost = reserve.Item1 / 2,
            Contingency = reserve.Item4,
            ReserveRamp = reserve.Item5 ? 3 : null,
            HeatRate = heatRate,
            Co2TonnesPerMwh = heatRate / 20,
            Reliability = new(6, 1),
        };

    private static Gen<Storage> Batteries(int buses) =>
        from bus in AnyBus(buses)
        from size in Gen.Select(Between(10, 40), Between(20, 80), Between(0.25, 1), Mostly(0.0, Gen.Const(0.25)))
        from losses in Gen.Select(
            Mostly(1.0, Between(0.8, 0.99), 2),
            Mostly(1.0, Between(0.8, 0.99), 2),
            Mostly(0.0, Between(0.01, 0.05))
        )
        from terms in Gen.Select(Between(0.1, 3), OneIn(3), OneIn(3))
        select new Storage("", bus, size.Item1, size.Item1, size.Item2)
        {
            InitialMwh = size.Item3 * size.Item2,
            MinMwh = size.Item4 * size.Item2,
            EndMinMwh = terms.Item2 ? size.Item2 / 4 : 0,
            ChargeEfficiency = losses.Item1,
            DischargeEfficiency = losses.Item2,
            LossPerHour = losses.Item3,
            DischargeCost = terms.Item1,
            ReserveUpCost = terms.Item1 + 1,
            ReserveDownCost = terms.Item1 + 2,
            RunsAtStart = terms.Item3,
        };

    private static Gen<Renewable> Renewables(int buses) =>
        from bus in AnyBus(buses)
        from available in Profile(0, 50)
        from terms in Gen.Select(Gen.OneOf("wind", "solar", "hydro"), Mostly(0.0, Between(-10, 5)), OneIn(6))
        select new Renewable("", bus, 50, available)
        {
            Fuel = terms.Item1,
            EnergyCost = terms.Item2,
            MinMw = terms.Item3 ? available : 0,
        };

    private static Gen<FlexibleLoad> FlexibleLoads(int buses) =>
        Gen.Select(AnyBus(buses), Profile(5, 30), Between(20, 300), (bus, demand, bid) => new FlexibleLoad("", bus, demand, bid));

    /// <summary>Three blocks whose prices rise, or none.</summary>
    private static Gen<ImmutableArray<OfferBlock>> Curves(double least) =>
        Mostly<ImmutableArray<OfferBlock>>(
            [],
            Gen.Select(Between(1, 20), Between(1, 20), (step, next) =>
                (ImmutableArray<OfferBlock>)[new(least + 10, 0), new(least + 25, step), new(50, step + next)]
            ),
            2
        );

    private static Gen<Intertie> Interties(int buses) =>
        from bus in AnyBus(buses)
        from limits in Gen.Select(Between(20, 60), Mostly(0.0, Between(5, 30), 2), Between(5, 60))
        from blocks in Curves(-20)
        from daily in Gen.Select(
            OneIn(3),
            OneIn(4),
            Between(0, 400),
            Mostly<double?>(null, Between(1, 40).Select(cost => (double?)cost))
        )
        from timing in Gen.Select(Gen.OneOf(0.0, 45), Gen.OneOf(0.0, 20, 60))
        select new Intertie("", bus, limits.Item1, limits.Item2)
        {
            EnergyCost = limits.Item3,
            Blocks = blocks,
            MaxDailyMwh = daily.Item1 ? (Series)daily.Item3 : null,
            MinDailyMwh = daily.Item2 ? (Series)daily.Item3 : null,
            DailyDeviationCost = daily.Item4,
            NoticeMinutes = timing.Item1,
            RampMinutes = timing.Item2,
        };

    private static Gen<Hydro> HydroPlants(int buses) =>
        from bus in AnyBus(buses)
        from size in Gen.Select(Mostly(0.0, Between(1, 8)), Between(20, 50), Between(0, 10), Between(0.5, 6))
        from blocks in Curves(0)
        from budget in Gen.Select(OneIn(2), OneIn(4), Between(200, 450))
        from reservoir in Gen.Select(OneIn(2), Between(20, 80), Between(0, 1), Between(8, 40), OneIn(3))
        let isStored = reservoir.Item1
        select new Hydro("", bus, size.Item1, size.Item2)
        {
            EnergyCost = size.Item3,
            ReserveUpCost = size.Item4,
            ReserveDownCost = size.Item4 + 1,
            Blocks = blocks,
            MaxDailyMwh = budget.Item1 ? (Series)budget.Item3 : null,
            MinDailyMwh = budget.Item1 && budget.Item2 ? (Series)budget.Item3 : null,
            ReservoirMwh = isStored ? reservoir.Item2 : null,
            InitialMwh = isStored ? reservoir.Item2 * reservoir.Item3 : 0,
            InflowMw = isStored ? reservoir.Item4 : 0,
            EndMinMwh = isStored && reservoir.Item5 ? reservoir.Item2 * reservoir.Item3 / 2 : 0,
        };

    private static Gen<EmergencyResource> EmergencyResources(int buses) =>
        Gen.Select(
            AnyBus(buses),
            Between(5, 40),
            Between(200, 1000),
            Gen.OneOf(0.0, 10, 40),
            Between(0.2, 2),
            (bus, mw, price, notice, hours) =>
                new EmergencyResource("", bus, mw, price) { NoticeMinutes = notice, DurationHours = hours }
        );

    /// <summary>Each bus hangs on an earlier one by a line, a link or nothing. Further lines close loops.</summary>
    private static Gen<(Line[] Lines, Link[] Links)> Networks(int buses) =>
        from branches in Gen.Select(
            Gen.Int[0, 9],
            Gen.Int[0, 11],
            Between(0.05, 0.3),
            Mostly(double.PositiveInfinity, Between(30, 120), 2),
            OneIn(3),
            OneIn(12)
        ).Array[buses - 1, buses == 1 ? 0 : buses + 1]
        let placed = branches
            .Select((branch, i) => (branch, To: 1 + i % (buses - 1), Name: $"L{i}"))
            .Select(each => (each.branch, each.Name, From: $"B{each.branch.Item2 % each.To}", To: $"B{each.To}"))
            .ToList()
        select (
            placed
                .Where(each => each.branch.Item1 < 7)
                .Select(each => new Line(each.Name, each.From, each.To, each.branch.Item3)
                {
                    LimitMw = each.branch.Item4,
                    Contingency = each.branch.Item5,
                    ShiftDegrees = each.branch.Item6 ? 1 : 0,
                    Reliability = new(8, 1),
                })
                .ToArray(),
            placed
                .Where(each => each.branch.Item1 is 7 or 8)
                .Select(each => new Link(
                    each.Name,
                    each.From,
                    each.To,
                    -Math.Min(150, each.branch.Item4),
                    Math.Min(150, each.branch.Item4)
                ))
                .ToArray()
        );

    private static Gen<ReserveRequirement> Services { get; } =
        from mw in Between(3, 20)
        from terms in Gen.Select(
            OneIn(3),
            Gen.OneOf<double?>(null, 5, 10, 30),
            Mostly<double?>(null, Between(50, 500).Select(cost => (double?)cost), 2),
            OneIn(6)
        )
        select new ReserveRequirement("", mw)
        {
            Upward = !terms.Item1,
            Minutes = terms.Item2,
            ShortfallCost = terms.Item3,
            DayAheadOnly = terms.Item4,
        };

    public static Gen<Case> Any => Elements.SelectMany(RandomRules.AddedTo);

    private static Gen<Case> Elements { get; } =
        from buses in Gen.Int[1, MostBuses]
        from shape in Gen.Select(Gen.Int[2, MostPeriods], Gen.OneOf(60, 60, 30, 15), OneIn(3), OneIn(4), OneIn(3), OneIn(8))
        from shares in Mostly(0.0, Between(0.2, 1), 2).Array[buses]
        from network in Networks(buses)
        from units in Units(buses, shape.Item3).Array[2, 4]
        from others in Gen.Select(
            Batteries(buses).Array[0, 1],
            Renewables(buses).Array[0, 2],
            FlexibleLoads(buses).Array[0, 1],
            Services.Array[0, 2]
        )
        from load in Profile(60, 150)
        from quota in Mostly<(double Share, bool IsCo2)?>(
            null,
            Gen.Select(Between(0.1, 0.6), Gen.Bool, (share, isCo2) => ((double, bool)?)(share, isCo2))
        )
        from offered in Gen.Select(
            Mostly([], Interties(buses).Array[1, 2], 2),
            Mostly([], HydroPlants(buses).Array[1, 2], 2),
            Mostly([], EmergencyResources(buses).Array[1, 2])
        )
        let services = others.Item4.Select((service, i) => service with { Name = $"R{i}" }).ToImmutableArray()
        let served = services.Select(service => service.Name).ToImmutableArray()
        select new Case("synthetic", new Horizon(new LocalDate(2021, 6, 1), Recording.Pacific, shape.Item1, shape.Item2))
        {
            Buses =
            [
                .. shares.Select((share, bus) => new Bus($"B{bus}", shares.Sum() == 0 ? 1.0 / buses : share / shares.Sum())),
            ],
            Lines = [.. network.Lines],
            Links = [.. network.Links],
            Units = [.. units.Select((unit, i) => unit with { Name = $"G{i}", Reserves = served })],
            Storage = [.. others.Item1.Select((battery, i) => battery with { Name = $"S{i}", Reserves = served })],
            Renewables = [.. others.Item2.Select((plant, i) => plant with { Name = $"W{i}" })],
            FlexibleLoads = [.. others.Item3.Select((flexible, i) => flexible with { Name = $"F{i}" })],
            Interties = [.. offered.Item1.Select((tie, i) => tie with { Name = $"T{i}" })],
            Hydro = [.. offered.Item2.Select((plant, i) => plant with { Name = $"H{i}", Reserves = served })],
            EmergencyResources = [.. offered.Item3.Select((emergency, i) => emergency with { Name = $"E{i}" })],
            Reserves = services,
            Quotas = quota is var (share, isCo2)
                ?
                [
                    new Quota("Q", 24 * share * units[0].MaxMw.Highest * (isCo2 ? units[0].Co2TonnesPerMwh : units[0].HeatRate))
                    {
                        IsCo2 = isCo2,
                        Units = ["G0"],
                    },
                ]
                : [],
            PeakMw = 150,
            PreventiveLines = shape.Item5,
            DayAheadShedding = shape.Item6,
            Dynamics = new() { InterconnectionMwPerHz = shape.Item4 ? 0 : 10_000 },
        }.WithLoad(Bus.SystemZone, load);
}
