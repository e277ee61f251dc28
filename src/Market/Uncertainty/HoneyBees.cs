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

    // A position asks for a unit above this. The first queen asks for every unit.
    private const double AsksAbove = 0.5;
    private const double AllOn = 0.75;

    // The queen's speed begins at this share of her cost, and with her energy falls at each drone.
    private const double FirstSpeed = 0.2;
    private const double Slowing = 0.9;
    private const double Tiring = 0.05;

    // The least by which workers change a brood, and the chance that they lower it.
    private const double Nurture = 0.1;
    private const double LoweringChance = 0.5;

    private const double StepSize = 0.6;
    private const double Dispersal = 0.25;

    // What bacteria feel of each other, as a share of the queen's cost, and how fast it fades with distance.
    private const double Swarming = 1e-4;
    private const double RepulsionDecay = 10;
    private const double AttractionDecay = 0.2;

    // The standard deviation of a unit's periods about its leaning.
    private const double Scatter = 0.1;

    // The ends of a run of periods are drawn from beyond the day, so that many runs reach its first or last period.
    private const double DrawnDays = 1.4;
    private const double Overhang = 0.2;

    // The cost of an impossible commitment, and the MW missing that double it.
    private const double Infeasible = 1e13;
    private const double DoublingMw = 1e3;

    private readonly Chance _chance = new(seed, "hbmo-bfa");
    private readonly Dictionary<string, double> _costs = [];
    private readonly int _periods = commitment.System.Horizon.Periods;
    private readonly Solver _solver = new(commitment.Model);
    private (double[] Position, double Cost) _queen = ([], double.PositiveInfinity);

    /// <summary>
    /// The best commitment, by unit and period, and the linear relaxation, which bounds how far it can be from the optimum.
    /// </summary>
    public (Func<int, int, bool> On, SolveResult Relaxation) Run()
    {
        var relaxation = Solve([]);
        if (relaxation.Solution is null)
            return ((_, _) => false, relaxation);
        Judge([.. Enumerable.Repeat(AllOn, commitment.Logic.Length * _periods)]);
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
        var speed = FirstSpeed * Math.Abs(_queen.Cost) + 1;
        var energy = 1.0;
        for (var drone = 0; drone < Drones; drone++)
        {
            var position = Scattered();
            var matingChance = Math.Exp(-Math.Abs(Judge(position) - queen.Cost) / speed);
            var isLastResort = drone == Drones - 1 && sperm.Count == 0;
            if (matingChance >= _chance.Uniform() || isLastResort)
                sperm.Add(position);
            energy -= Tiring;
            speed *= Slowing;
            if (sperm.Count == Matings || energy <= 0)
                break;
        }

        for (var brood = 0; brood < Broods; brood++)
        {
            var father = sperm[brood % sperm.Count];
            var beta = _chance.Uniform();
            var child = queen.Position.Zip(father, (own, other) => own + beta * (other - own)).ToArray();
            Judge(child);
            var sign = _chance.Uniform() < LoweringChance ? -1 : 1;
            var change = sign * (_chance.Uniform() + Nurture);
            foreach (var gene in RunOfPeriods())
                child[gene] = Math.Clamp(child[gene] * (1 + change), 0, 1);
            Judge(child);
        }
    }

    /// <summary>
    /// Eq. 39 to 40, around the queen. A tumble moves one unit over a run of periods, since single periods seldom can change.
    /// </summary>
    private void Forage()
    {
        var swarm = Enumerable.Repeat(_queen.Position, Bacteria).ToArray();
        for (var generation = 1; generation <= Dispersals * Reproductions; generation++)
        {
            var health = new double[Bacteria];
            for (var move = 0; move < Tumbles * Bacteria; move++)
            {
                var bacterium = move % Bacteria;
                health[bacterium] += TumbleAndSwim(swarm, bacterium);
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

    /// <summary>Moves one bacterium for as long as that helps, and returns the cost that it then feels.</summary>
    private double TumbleAndSwim(double[][] swarm, int bacterium)
    {
        var genes = RunOfPeriods().ToList();
        var felt = Felt(swarm[bacterium], swarm);
        var step = swarm[bacterium][genes[0]] > AsksAbove ? -StepSize : StepSize;
        for (var swim = 0; swim < Swims; swim++)
        {
            var next = swarm[bacterium].ToArray();
            foreach (var gene in genes)
                next[gene] = Math.Clamp(next[gene] + step, 0, 1);
            var feltThere = Felt(next, swarm);
            if (feltThere >= felt)
                break;
            swarm[bacterium] = next;
            felt = feltThere;
        }

        return felt;
    }

    private double Felt(double[] position, double[][] swarm)
    {
        static double Crowding(double distance) => Math.Exp(-RepulsionDecay * distance) - Math.Exp(-AttractionDecay * distance);
        var cost = Judge(position);
        var crowding = swarm.Sum(other => Crowding(position.Zip(other, (a, b) => (a - b) * (a - b)).Sum()));
        return cost + Swarming * Math.Abs(_queen.Cost) * crowding / Bacteria;
    }

    /// <summary>Each unit has a leaning of its own, about which its periods vary.</summary>
    private double[] Scattered() =>
        [
            .. commitment
                .Logic.Select(_ => _chance.Uniform())
                .SelectMany(leaning =>
                    Enumerable.Range(0, _periods).Select(_ => Math.Clamp(leaning + Scatter * _chance.Normal(), 0, 1))
                ),
        ];

    private IEnumerable<int> RunOfPeriods()
    {
        var unit = (int)(_chance.Uniform() * commitment.Logic.Length);
        var one = Period();
        var other = Period();
        int Period() => Math.Clamp((int)((DrawnDays * _chance.Uniform() - Overhang) * _periods), 0, _periods - 1);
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
            for (var t = 1; t <= _periods; t++)
            {
                var free = since >= (up ? logic.MinUp : logic.MinDown) && (up || t > logic.StartupPeriods);
                var wanted = up;
                if (logic.On(t).IsConstant)
                    wanted = logic.On(t).Constant == 1;
                else if (free)
                    wanted = position[i * _periods + t - 1] > AsksAbove;
                if (wanted != up)
                {
                    up = wanted;
                    since = 0;
                }

                on[i * _periods + t - 1] = up;
                since++;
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
            cost = CostOf(on);
            _costs[key] = cost;
        }

        if (cost < _queen.Cost)
            _queen = ([.. position], cost);
        return cost;
    }

    private double CostOf(bool[] on)
    {
        var missing = Missing(on);
        var impossible = Infeasible * (1 + missing / DoublingMw) - on.Count(up => up);
        if (missing > 0)
            return impossible;
        var statuses = commitment.Statuses.Zip(on, (status, up) => (status, up ? 1.0 : 0));
        return Solve([.. statuses]).Solution?.Objective ?? impossible;
    }

    /// <summary>MW by which the units that are up cannot meet the forecast, which ranks commitments that are impossible.</summary>
    private double Missing(bool[] on)
    {
        if (commitment.System.Case.DayAheadShedding)
            return 0;
        return commitment.Periods.Steps.Skip(1).Select((step, index) => MissingIn(step, index + 1, on)).Sum();
    }

    private double MissingIn(Snapshot step, int t, bool[] on)
    {
        bool IsOn(int unit) => on[unit * _periods + t - 1];
        var units = step.Case.Units.Where((_, i) => IsOn(i)).ToList();
        var others = step.Output.Skip(commitment.Logic.Length).ToList();
        var passing = step.Case.Units.Where((unit, i) => !unit.FastStart && !IsOn(i)).Sum(unit => unit.MinMw.Mean(t));
        var most = units.Sum(unit => unit.MaxMw.Mean(t)) + passing + others.Sum(step.Model.Highest);
        var least = units.Sum(unit => unit.MinMw.Mean(t)) - others.Sum(output => step.Model.Highest(-output));
        var demand = step.Demand.Sum();
        return Math.Max(0, Math.Max(demand - most, least - demand) - Tolerance.Solver);
    }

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
