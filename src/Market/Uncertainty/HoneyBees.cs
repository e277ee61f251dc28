using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>
/// The hybrid of honey-bee mating and bacterial foraging (Hao et al. 2022, section 3). A position has a number from 0 to 1 for each
/// unit and period, which asks for the unit above one half. Its cost is the model's with that commitment fixed.
/// </summary>
internal sealed class HoneyBees(CommitmentModel commitment, int seed, Func<double> secondsLeft, CancellationToken cancellation)
    : IDisposable
{
    // The paper gives no parameters.
    private const int Cycles = 8,
        Flights = 4,
        Drones = 16,
        Matings = 7,
        Broods = 12;
    private const int Bacteria = 6,
        Dispersals = 2,
        Reproductions = 2,
        Tumbles = 5,
        Swims = 4;
    private const double Slowing = 0.9,
        Tiring = 0.05,
        Nurture = 0.1,
        StepSize = 0.6,
        Dispersal = 0.25,
        Swarming = 1e-4,
        Infeasible = 1e13;

    private readonly Chance _chance = new(seed, "hbmo-bfa");
    private readonly Dictionary<string, double> _costs = [];
    private readonly int _periods = commitment.System.Horizon.Periods;
    private readonly Solver _solver = new(commitment.Model);
    private (double[] Position, double Cost) _queen = ([], double.PositiveInfinity);

    /// <summary>The best commitment, by unit and period, and the linear relaxation, which bounds how far it can be from the optimum.</summary>
    public (Func<int, int, bool> On, SolveResult Relaxation) Run()
    {
        var relaxation = Solve([]);
        if (relaxation.Solution is null)
            return ((_, _) => false, relaxation);
        Judge([.. Enumerable.Repeat(0.75, commitment.Logic.Length * _periods)]);
        for (var cycle = 0; cycle < Cycles && secondsLeft() > 0; cycle++)
        {
            for (var flight = 0; flight < Flights; flight++)
                Fly();
            Forage();
        }

        var on = Decode(_queen.Position);
        return ((unit, t) => on[unit * _periods + t - 1], relaxation);
    }

    public void Dispose() => _solver.Dispose();

    /// <summary>Eq. 34 to 38.</summary>
    private void Fly()
    {
        var queen = _queen;
        var sperm = new List<double[]>();
        var speed = 0.2 * Math.Abs(_queen.Cost) + 1;
        for (
            var (drone, energy) = (0, 1.0);
            drone < Drones && sperm.Count < Matings && energy > 0;
            drone++, energy -= Tiring, speed *= Slowing
        )
        {
            var position = Scattered();
            if (
                Math.Exp(-Math.Abs(Judge(position) - queen.Cost) / speed) >= _chance.Uniform()
                || (drone == Drones - 1 && sperm.Count == 0)
            )
                sperm.Add(position);
        }

        for (var brood = 0; brood < Broods; brood++)
        {
            var father = sperm[brood % sperm.Count];
            var beta = _chance.Uniform();
            var child = queen.Position.Zip(father, (own, other) => own + beta * (other - own)).ToArray();
            Judge(child);
            var change = (_chance.Uniform() < 0.5 ? -1 : 1) * (_chance.Uniform() + Nurture);
            foreach (var gene in Spell())
                child[gene] = Math.Clamp(child[gene] * (1 + change), 0, 1);
            Judge(child);
        }
    }

    /// <summary>Eq. 39 to 40, around the queen. A tumble moves one unit over a spell of periods, since single periods seldom can change.</summary>
    private void Forage()
    {
        var swarm = Enumerable.Repeat(_queen.Position, Bacteria).ToArray();
        static double Crowding(double distance) => Math.Exp(-10 * distance) - Math.Exp(-0.2 * distance);
        double Felt(double[] position) =>
            Judge(position)
            + Swarming
                * Math.Abs(_queen.Cost)
                * swarm.Sum(other => Crowding(position.Zip(other, (a, b) => (a - b) * (a - b)).Sum()))
                / Bacteria;
        for (var generation = 1; generation <= Dispersals * Reproductions; generation++)
        {
            var health = new double[Bacteria];
            for (var move = 0; move < Tumbles * Bacteria; move++)
            {
                var i = move % Bacteria;
                var spell = Spell().ToList();
                var felt = Felt(swarm[i]);
                var step = swarm[i][spell[0]] > 0.5 ? -StepSize : StepSize;
                for (var swim = 0; swim < Swims; swim++)
                {
                    var next = swarm[i].ToArray();
                    foreach (var gene in spell)
                        next[gene] = Math.Clamp(next[gene] + step, 0, 1);
                    if (Felt(next) is var better && better >= felt)
                        break;
                    swarm[i] = next;
                    felt = better;
                }

                health[i] += felt;
            }

            var fittest = swarm
                .Zip(health)
                .OrderBy(bacterium => bacterium.Second)
                .Take(Bacteria / 2)
                .Select(bacterium => bacterium.First)
                .ToList();
            swarm =
            [
                .. fittest
                    .Concat(fittest)
                    .Select(position =>
                        generation % Reproductions == 0 && _chance.Uniform() < Dispersal ? Scattered() : position
                    ),
            ];
        }
    }

    /// <summary>Each unit has a leaning of its own, about which its periods vary.</summary>
    private double[] Scattered() =>
        [
            .. commitment
                .Logic.Select(_ => _chance.Uniform())
                .SelectMany(leaning =>
                    Enumerable.Range(0, _periods).Select(_ => Math.Clamp(leaning + 0.1 * _chance.Normal(), 0, 1))
                ),
        ];

    private IEnumerable<int> Spell()
    {
        var unit = (int)(_chance.Uniform() * commitment.Logic.Length);
        var one = Period();
        var other = Period();
        int Period() => Math.Clamp((int)((1.4 * _chance.Uniform() - 0.2) * _periods), 0, _periods - 1);
        return Enumerable.Range(unit * _periods + Math.Min(one, other), Math.Abs(one - other) + 1);
    }

    /// <summary>What a position asks for, as far as minimum times and fixed statuses allow.</summary>
    private bool[] Decode(double[] position)
    {
        var on = new bool[position.Length];
        foreach (var (i, logic) in commitment.Logic.Index())
        {
            var up = logic.Unit.InitiallyOn;
            var since = Math.Max(1, Math.Abs(logic.Unit.InitialHours) / logic.Horizon.PeriodHours);
            for (var t = 1; t <= _periods; t++, since++)
            {
                var free = since >= (up ? logic.MinUp : logic.MinDown) && (up || t > logic.StartupPeriods);
                var wanted =
                    logic.On(t).IsConstant ? logic.On(t).Constant == 1
                    : free ? position[i * _periods + t - 1] > 0.5
                    : up;
                if (wanted != up)
                {
                    up = wanted;
                    since = 0;
                }
                on[i * _periods + t - 1] = up;
            }
        }

        return on;
    }

    private double Judge(double[] position)
    {
        var on = Decode(position);
        var key = string.Concat(on.Select(up => up ? '1' : '0'));
        if (!_costs.TryGetValue(key, out var cost))
        {
            var missing = Missing(on);
            _costs[key] = cost =
                (
                    missing > 0
                        ? null
                        : Solve([.. commitment.Statuses.Zip(on, (status, up) => (status, up ? 1.0 : 0))]).Solution?.Objective
                )
                ?? Infeasible * (1 + missing / 1e3) - on.Count(up => up);
        }

        if (cost < _queen.Cost)
            _queen = ([.. position], cost);
        return cost;
    }

    /// <summary>MW by which the units that are up cannot meet the forecast, which ranks commitments that are impossible.</summary>
    private double Missing(bool[] on) =>
        commitment.System.Case.DayAheadShedding
            ? 0
            : commitment
                .Periods.Steps.Skip(1)
                .Select(
                    (step, t) =>
                    {
                        var units = step.Case.Units.Where((_, i) => on[i * _periods + t]).ToList();
                        var others = step.Output.Skip(commitment.Logic.Length).ToList();
                        var passing = step
                            .Case.Units.Where((unit, i) => !unit.FastStart && !on[i * _periods + t])
                            .Sum(unit => unit.MinMw.Mean(t + 1));
                        var most = units.Sum(unit => unit.MaxMw.Mean(t + 1)) + passing + others.Sum(step.Model.Highest);
                        var least = units.Sum(unit => unit.MinMw.Mean(t + 1)) - others.Sum(output => step.Model.Highest(-output));
                        return Math.Max(0, Math.Max(step.Demand.Sum() - most, least - step.Demand.Sum()) - 1e-6);
                    }
                )
                .Sum();

    private SolveResult Solve(List<(Linear, double)> statuses) =>
        commitment.SolveSecurely(
            () =>
                _solver.Solve(
                    new SolveOptions
                    {
                        Relaxed = true,
                        Fixed = statuses,
                        Seconds = Math.Max(0, secondsLeft()),
                        Cancellation = cancellation,
                    }
                ),
            relaxed: true
        );
}
