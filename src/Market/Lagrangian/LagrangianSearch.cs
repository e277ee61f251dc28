using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>
/// Raises the Lagrangian bound by the volume algorithm, a subgradient method that averages the units' choices as it goes. Those
/// that stay the same throughout are then fixed, and the one model decides the few that are left.
/// </summary>
internal sealed class LagrangianSearch(PowerSystem system, Func<double> secondsLeft, CancellationToken cancellation)
{
    private const int MostIterations = 600;
    private const double AscentShareOfTime = 0.5;

    // The step aims this share above the bound, times a length that grows with success and shrinks after so many failures.
    private const double Aim = 0.05;
    private const double FirstLength = 0.1;
    private const double LongestLength = 2;
    private const double Lengthening = 1.1;
    private const double Shortening = 0.6;
    private const int Patience = 15;

    // The weight of the latest choices in the averages. It is halved after each window.
    private const double FirstWeight = 0.1;
    private const double LeastWeight = 0.02;

    // The ascent ends once a window of iterations raises the bound by less than this share.
    private const int Window = 100;
    private const double LeastRise = 1e-4;

    // A status whose average is this close to 0 or 1 is fixed.
    private const double Settled = 0.03;

    // The share of the peak load for which idle units are left free in a repair.
    private const double SpareShare = 0.05;

    private readonly Relaxation _relaxation = new(system);
    private double[][] _mean = [];
    private bool[][] _best = [];

    public double Bound { get; private set; } = double.NegativeInfinity;

    public void Ascend(Action<double>? progress)
    {
        var centre = _relaxation.FirstGuess();
        var size = _relaxation.Size;
        var budget = AscentShareOfTime * secondsLeft();
        var trial = centre.ToArray();
        var violations = new double[size];
        var direction = new double[size];
        var ranges = Enumerable.Range(0, size).Select(_relaxation.Range).ToArray();
        var length = FirstLength;
        var memory = FirstWeight;
        var failures = 0;
        var earlier = double.NegativeInfinity;
        _mean = [.. _relaxation.Units.Select(unit => new double[unit.On.Length])];
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            if (iteration > 0 && secondsLeft() < budget)
                return;
            cancellation.ThrowIfCancellationRequested();
            var value = _relaxation.Evaluate(trial, violations);
            var weight = iteration == 0 ? 1 : memory;
            var agrees = direction.Zip(violations, (mean, now) => mean * now).Sum() >= 0;
            for (var i = 0; i < size; i++)
                direction[i] += weight * (violations[i] - direction[i]);
            AverageStatuses(weight);

            if (value > Bound)
            {
                Bound = value;
                centre = [.. trial];
                failures = 0;
                _best = [.. _relaxation.Units.Select(unit => unit.On.ToArray())];
                if (agrees)
                    length = Math.Min(LongestLength, Lengthening * length);
                progress?.Invoke(Bound);
            }
            else
            {
                failures++;
                if (failures % Patience == 0)
                    length *= Shortening;
            }

            if (iteration % Window == Window - 1)
            {
                if (Bound - earlier < LeastRise * Math.Abs(Bound))
                    return;
                earlier = Bound;
                memory = Math.Max(LeastWeight, memory / 2);
            }

            Step(centre, direction, ranges, length, trial);
        }
    }

    /// <summary>
    /// The case with its settled choices fixed; then with room around every change and the cheapest idle units free; then with only
    /// what is on fixed; then as it is. Each is tried if the last has no schedule.
    /// </summary>
    public IEnumerable<PowerSystem> Repairs()
    {
        var units = system.Case.Units;
        var periods = system.Horizon.Periods;
        bool Stays(int unit, int t, int reach, bool on) =>
            Enumerable
                .Range(t - reach, 2 * reach + 1)
                .Select(near => Math.Clamp(near, 1, periods))
                .All(near => _best[unit][near] == on && Math.Abs(_mean[unit][near] - (on ? 1 : 0)) < Settled);
        PowerSystem Fixed(int reach, Func<int, bool> mayStart)
        {
            double Status(int unit, int t, double own)
            {
                if (Stays(unit, t, reach, on: true))
                    return 1;
                return !mayStart(unit) && Stays(unit, t, reach, on: false) ? 0 : own;
            }

            var narrowed = units.Select((unit, i) => unit.WithStatus(system.Horizon, (t, own) => Status(i, t, own)));
            return new(system.Case with { Units = [.. narrowed] });
        }

        yield return Fixed(reach: 0, mayStart: _ => false);
        yield return Fixed(reach: 1, mayStart: SpareUnits().Contains);
        yield return Fixed(reach: 0, mayStart: _ => true);
        yield return system;
    }

    /// <summary>The repair's own bound is that of a narrower problem, so the Lagrangian one takes its place.</summary>
    public Schedule Judge(Schedule schedule, double gap)
    {
        var reached = SolveResult.GapOf(schedule.TotalCost, Bound);
        var status = ScheduleStatus.Feasible;
        if (reached <= gap)
            status = ScheduleStatus.Optimal;
        else if (secondsLeft() <= 0)
            status = ScheduleStatus.TimeLimit;
        return schedule with { Bound = Bound, Gap = Math.Min(1, reached), Status = status };
    }

    private void AverageStatuses(double weight)
    {
        foreach (var (mean, unit) in _mean.Zip(_relaxation.Units))
        {
            for (var t = 0; t < mean.Length; t++)
                mean[t] += weight * ((unit.On[t] ? 1 : 0) - mean[t]);
        }
    }

    /// <summary>Writes the next multipliers into <paramref name="trial"/>. One that its range holds back takes no part in the step.</summary>
    private void Step(double[] centre, double[] direction, (double Least, double Most)[] ranges, double length, double[] trial)
    {
        double Free(int i)
        {
            var isHeldBelow = centre[i] <= ranges[i].Least && direction[i] < 0;
            var isHeldAbove = centre[i] >= ranges[i].Most && direction[i] > 0;
            return isHeldBelow || isHeldAbove ? 0 : direction[i];
        }

        var squaredNorm = Enumerable.Range(0, trial.Length).Sum(i => Free(i) * Free(i));
        var risePerHour = length * Aim * Math.Max(1, Math.Abs(Bound)) / system.Horizon.PeriodHours;
        var step = risePerHour / Math.Max(Tolerance.Solver, squaredNorm);
        for (var i = 0; i < trial.Length; i++)
            trial[i] = Math.Clamp(centre[i] + step * Free(i), ranges[i].Least, ranges[i].Most);
    }

    /// <summary>The cheapest of the units that stay off all day.</summary>
    private HashSet<int> SpareUnits()
    {
        double MeanCost(Unit unit) => system.Case.CostOf(unit).At(unit.MaxMw.Mean(1), 1) / unit.MaxMw.Highest;
        var peak = Enumerable.Range(1, system.Horizon.Periods).Max(t => system.Demand(load => load.Mean(t)).Sum());
        var wanted = SpareShare * peak;
        var idle = system.Case.Units.Index().Where(unit => unit.Item.MaxMw.Highest > 0 && !_best[unit.Index].Contains(true));
        var spare = new HashSet<int>();
        foreach (var (i, unit) in idle.OrderBy(unit => MeanCost(unit.Item)))
        {
            if (wanted <= 0)
                break;
            spare.Add(i);
            wanted -= unit.MaxMw.Highest;
        }

        return spare;
    }
}
