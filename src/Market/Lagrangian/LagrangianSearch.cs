using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>
/// Raises the Lagrangian bound by the volume algorithm, a subgradient method that averages the units' choices as it goes. Those
/// that stay the same throughout are then fixed, and the one model decides the few that are left.
/// </summary>
internal sealed class LagrangianSearch(PowerSystem system, Func<double> secondsLeft, CancellationToken cancellation)
{
    private const int MostIterations = 600,
        Patience = 15,
        Window = 100;
    private const double Settled = 0.03,
        SpareShare = 0.05;

    private readonly Relaxation _relaxation = new(system);
    private double[][] _mean = [];
    private bool[][] _best = [];

    public double Bound { get; private set; } = double.NegativeInfinity;

    public void Ascend(Action<double>? progress)
    {
        var centre = _relaxation.FirstGuess();
        var size = _relaxation.Size;
        var budget = secondsLeft() / 2;
        var trial = centre.ToArray();
        var violations = new double[size];
        var direction = new double[size];
        var ranges = Enumerable.Range(0, size).Select(_relaxation.Range).ToArray();
        var length = 0.1;
        var memory = 0.1;
        var failures = 0;
        var earlier = double.NegativeInfinity;
        _mean = [.. _relaxation.Units.Select(unit => new double[unit.On.Length])];
        for (var iteration = 0; iteration < MostIterations && (iteration == 0 || secondsLeft() >= budget); iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            var value = _relaxation.Evaluate(trial, violations);
            var weight = iteration == 0 ? 1 : memory;
            var agrees = direction.Zip(violations, (mean, now) => mean * now).Sum() >= 0;
            for (var i = 0; i < size; i++)
                direction[i] += weight * (violations[i] - direction[i]);
            foreach (var (mean, unit) in _mean.Zip(_relaxation.Units))
            {
                for (var t = 0; t < mean.Length; t++)
                    mean[t] += weight * ((unit.On[t] ? 1 : 0) - mean[t]);
            }

            if (value > Bound)
            {
                Bound = value;
                centre = [.. trial];
                failures = 0;
                _best = [.. _relaxation.Units.Select(unit => unit.On.ToArray())];
                if (agrees)
                    length = Math.Min(2, 1.1 * length);
                progress?.Invoke(Bound);
            }
            else if (++failures % Patience == 0)
            {
                length *= 0.6;
            }

            if (iteration % Window == Window - 1)
            {
                if (Bound - earlier < 1e-4 * Math.Abs(Bound))
                    return;
                earlier = Bound;
                memory = Math.Max(0.02, memory / 2);
            }

            // A multiplier that its range holds back takes no part in the step. The step aims 5% above the bound.
            double Free(int i) =>
                (centre[i] <= ranges[i].Least && direction[i] < 0) || (centre[i] >= ranges[i].Most && direction[i] > 0)
                    ? 0
                    : direction[i];
            var step =
                length
                * 0.05
                * Math.Max(1, Math.Abs(Bound))
                / system.Horizon.PeriodHours
                / Math.Max(1e-6, Enumerable.Range(0, size).Sum(i => Free(i) * Free(i)));
            for (var i = 0; i < size; i++)
                trial[i] = Math.Clamp(centre[i] + step * Free(i), ranges[i].Least, ranges[i].Most);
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
            double Status(int unit, int t, double own) =>
                Stays(unit, t, reach, on: true) ? 1
                : !mayStart(unit) && Stays(unit, t, reach, on: false) ? 0
                : own;
            var narrowed = units.Select((unit, i) => unit.WithStatus(system.Horizon, (t, own) => Status(i, t, own)));
            return new(system.Case with { Units = [.. narrowed] });
        }

        yield return Fixed(0, _ => false);
        var spare = new HashSet<int>();
        var wanted = SpareShare * Enumerable.Range(1, periods).Max(t => system.Demand(load => load.Mean(t)).Sum());
        var idle = units.Index().Where(unit => unit.Item.MaxMw.Highest > 0 && !_best[unit.Index].Contains(true));
        foreach (
            var (i, unit) in idle.OrderBy(unit => unit.Item.Cost.At(unit.Item.MaxMw.Mean(1), 1) / unit.Item.MaxMw.Highest)
                .TakeWhile(_ => wanted > 0)
        )
        {
            spare.Add(i);
            wanted -= unit.MaxMw.Highest;
        }

        yield return Fixed(1, spare.Contains);
        yield return Fixed(0, _ => true);
        yield return system;
    }

    /// <summary>The repair's own bound is that of a narrower problem, so the Lagrangian one takes its place.</summary>
    public Schedule Judge(Schedule schedule, double gap)
    {
        var reached = SolveResult.GapOf(schedule.TotalCost, Bound);
        var status =
            reached <= gap ? ScheduleStatus.Optimal
            : secondsLeft() <= 0 ? ScheduleStatus.TimeLimit
            : ScheduleStatus.Feasible;
        return schedule with { Bound = Bound, Gap = Math.Min(1, reached), Status = status };
    }
}
