using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>A MATPOWER case (format 2) in its DC convention: 1/x, taps, phase shifts and shunt conductance.</summary>
internal sealed class MatpowerReader(SourceFile file, Action<string> warn)
{
    private const int LoadOnly = 1,
        Slack = 3,
        Isolated = 4;

    private readonly MatpowerScript _script = new(file);

    public Case Read()
    {
        if (_script.Version is not (null or "2"))
            throw file.Error(
                $"it has case format {_script.Version}. Load it in MATPOWER and save it with savecase, which writes format 2."
            );
        var source = Imports.Blocks(file, 24, 60) with
        {
            BaseMva = _script.Scalar("baseMVA") ?? throw file.Error("mpc.baseMVA is missing. Add it."),
        };
        var buses = Matrix("bus", 13).ToLookup(bus => bus[2] != Isolated);
        var isolated = buses[false].Select(bus => bus[1]).ToHashSet();
        var unheld = buses[true].Where(bus => bus[2] == LoadOnly).Select(bus => bus[1]).ToHashSet();
        var total = buses[true].Sum(bus => bus[3]);
        var (generators, costs) = (Matrix("gen", 10), _script.Matrices.GetValueOrDefault("gencost"));
        if (costs is null)
            warn($"{file.Name} has no mpc.gencost, so every unit is free to run.");
        else if (costs.Count < generators.Count)
            throw file.Error($"mpc.gencost has {costs.Count} rows for {generators.Count} generators. Give one for each.");
        var names =
            _script.Labels.GetValueOrDefault("gen_name") is { } given && given.Distinct().Count() == generators.Count
                ? given
                : null;
        if (
            _script.Matrices.Keys.Except(["bus", "gen", "branch", "gencost", "dcline", "areas"]).ToList() is { Count: > 0 } others
        )
            warn($"{file.Name}: not modelled, and left out: {Imports.Listed([.. others.Select(name => "mpc." + name)])}.");

        return source.WithLoad(Bus.SystemZone, Math.Max(0, total)).WithPeak() with
        {
            Buses = [.. buses[true].Select(bus => ReadBus(bus, total))],
            Lines =
            [
                .. Matrix("branch", 11)
                    .Index()
                    .Where(branch =>
                        branch.Item[11] > 0 && !isolated.Contains(branch.Item[1]) && !isolated.Contains(branch.Item[2])
                    )
                    .Select(branch => ReadBranch($"L{branch.Index + 1}", branch.Item, source.BaseMva)),
            ],
            Links =
            [
                .. (_script.Matrices.GetValueOrDefault("dcline") ?? [])
                    .Index()
                    .Where(link => link.Item[3] > 0 && !isolated.Contains(link.Item[1]) && !isolated.Contains(link.Item[2]))
                    .Select(link => ReadLink($"DC{link.Index + 1}", link.Item)),
            ],
            Units =
            [
                .. generators
                    .Index()
                    .Where(generator => generator.Item[8] > 0 && !isolated.Contains(generator.Item[1]))
                    .Select(generator =>
                        ReadGenerator(
                            names?[generator.Index] ?? $"G{generator.Index + 1}",
                            generator.Item,
                            costs?[generator.Index],
                            unheld.Contains(generator.Item[1])
                        )
                    ),
            ],
            Assumptions =
            [
                .. source.Assumptions,
                "The format has one load level, which holds all day unless --load replaces it.",
                "Every unit in service starts on, with no minimum times.",
            ],
        };
    }

    private static Bus ReadBus(MatrixRow bus, double total) =>
        new($"{bus[1]}", total > 0 ? bus[3] / total : 0)
        {
            FixedLoadMw = bus[5] + (total > 0 ? 0 : bus[3]),
            Slack = bus[2] == Slack,
            ReactiveShare = total > 0 ? bus[4] / total : 0,
            ShuntMw = bus[5],
            ShuntMvar = bus[6],
            StartVoltagePu = bus.Optional(8),
            StartAngleDegrees = bus.Optional(9),
            MaxVoltagePu = bus[12],
            MinVoltagePu = bus[13],
        };

    private List<MatrixRow> Matrix(string name, int columns)
    {
        var rows = _script.Matrices.GetValueOrDefault(name)
            ?? throw file.Error($"mpc.{name} is missing. Name a MATPOWER case file of format 2.");
        var usual =
            rows.Count == 0 ? 0 : Math.Max(columns, rows.CountBy(row => row.Values.Length).MaxBy(count => count.Value).Key);
        return rows.Find(row => row.Values.Length != usual) is { } odd
            ? throw _script.Error(
                odd.Line,
                $"this row of mpc.{name} has {odd.Values.Length} columns, where {usual} are due. Correct it."
            )
            : rows;
    }

    private Line ReadBranch(string name, MatrixRow branch, double baseMva)
    {
        static double Rating(double mw) => mw > 0 ? mw : double.PositiveInfinity;
        var tap = branch[9] == 0 ? 1 : branch[9];

        // In a DC flow a limit on the angle difference is a limit on the flow.
        var (least, most) = (
            branch[12] is 0 or <= -360 ? double.NegativeInfinity : branch[12],
            branch[13] is 0 or >= 360 ? double.PositiveInfinity : branch[13]
        );
        double Flow(double degrees) =>
            baseMva * double.DegreesToRadians(Math.Abs(degrees - branch[10])) / Math.Abs(branch[4] * tap);
        var (tighter, looser) = (Math.Min(Flow(least), Flow(most)), Math.Max(Flow(least), Flow(most)));
        if (tighter < Rating(branch[6]) && tighter < looser)
            warn($"{file.Name}: angle limits that differ by direction are not modelled; the looser one holds both ways.");
        return new Line(name, $"{branch[1]}", $"{branch[2]}", branch[4])
        {
            ResistancePu = branch[3],
            ChargingPu = branch[5],
            Tap = tap,
            ShiftDegrees = branch[10],
            LimitMw = Math.Min(Rating(branch[6]), looser),
            EmergencyMw = branch[8] > branch[6] && branch[6] > 0 ? branch[8] : (Series?)null,
        };
    }

    private Link ReadLink(string name, MatrixRow link)
    {
        if (link[16] != 0 || link[17] != 0)
            warn($"{file.Name}: the losses of mpc.dcline are not modelled.");
        return new Link(name, $"{link[1]}", $"{link[2]}", Math.Max(link[10], -1e7), Math.Min(link[11], 1e7))
        {
            SetpointMw = link[4],
        };
    }

    private Unit ReadGenerator(string name, MatrixRow generator, MatrixRow? cost, bool fixedMvar)
    {
        var ramp = generator[19] > 0 ? 2 * generator[19] : double.PositiveInfinity;
        return new Unit(
            name,
            $"{generator[1]}",
            generator[10],
            Math.Min(generator[9], 1e7),
            cost is null ? new PolynomialCost(0, 0) : ReadCost(name, cost)
        )
        {
            StartupCosts = [new(0, cost?[2] ?? 0)],
            ShutdownCost = cost?[3] ?? 0,
            RampUp = ramp,
            RampDown = ramp,
            SetpointMw = generator[2],
            MinMvar = generator[fixedMvar ? 3 : 5],
            MaxMvar = generator[fixedMvar ? 3 : 4],
            VoltagePu = fixedMvar ? null : generator[6],

            // A negative minimum marks a dispatchable load, which is never switched off.
            Status = generator[10] < 0 ? 1 : Unit.Free,
        };
    }

    private CostCurve ReadCost(string name, MatrixRow cost)
    {
        var count = (int)Math.Clamp(cost[4], 0, 1e6);
        if (cost[1] is not (1 or 2) || cost.Values.Length < 4 + (cost[1] == 1 ? 2 : 1) * count)
            throw _script.Error(
                cost.Line,
                $"the cost of {name} is not of model 1 or 2, or lacks some of its {count} terms. Correct it."
            );
        if (cost[1] == 1)
            return new PiecewiseCost([
                .. Enumerable.Range(0, count).Select(i => new CostPoint(cost[5 + 2 * i], cost[6 + 2 * i])),
            ]);
        double Term(int power) => power < count ? cost[4 + count - power] : 0;
        return Enumerable.Range(3, Math.Max(0, count - 3)).All(power => Term(power) == 0)
            ? new PolynomialCost(Term(0), Term(1), Term(2))
            : throw _script.Error(
                cost.Line,
                $"the cost of {name} is a polynomial of degree {count - 1}. Only up to quadratic is modelled; give it as points."
            );
    }
}
