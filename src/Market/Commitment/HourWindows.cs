using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>The periods from <paramref name="First"/> to <paramref name="Last"/>, and the seed that draws which idle units may start.</summary>
internal readonly record struct HourWindow(int First, int Last, int Seed)
{
    /// <summary>Whether it shares a period with a later one, or the margin of one that each frees.</summary>
    public bool Touches(HourWindow later) => Last + 2 >= later.First;
}

/// <summary>
/// Improves a commitment a few hours at a time (fix-and-optimize). A window frees the statuses of its periods and holds everything
/// beyond a period on either side, which leaves a program that is solved in a moment. It never changes the model.
/// </summary>
internal sealed class HourWindows(CommitmentModel commitment, Solution relaxation, Func<SolveOptions> options)
{
    private const int WindowPeriods = 12;
    private const int Nodes = 20;
    private const int Iterations = 10_000;

    // Of the units that neither the relaxation nor the schedule ever runs, one in this many is freed.
    private const int IdleOneIn = 5;

    // By how much a window's MIP gap is tighter than the whole search's.
    private const double Tightening = 20;

    // A status above this is partly on.
    private const double PartlyOn = 1e-5;

    /// <summary>Whether a horizon is long enough for a window to be much smaller than the whole.</summary>
    public static bool Fit(Horizon horizon) => horizon.Periods >= 2 * WindowPeriods;

    private int Periods => commitment.System.Horizon.Periods;

    /// <summary>
    /// Windows that cover the horizon, each overlapping half of the next. They come in pairs half a horizon apart, and every other sweep is
    /// moved by a quarter of a window.
    /// </summary>
    public IEnumerable<List<HourWindow>> Pairs(int sweep)
    {
        var shift = sweep % 2 * WindowPeriods / 4;
        var windows = new List<HourWindow>();
        for (var first = 1 - shift; windows.Count == 0 || windows[^1].Last < Periods; first += WindowPeriods / 2)
        {
            var last = Math.Min(Periods, first + WindowPeriods - 1);
            windows.Add(new HourWindow(Math.Max(1, first), last, sweep * Periods + windows.Count));
        }

        var half = (windows.Count + 1) / 2;
        return windows.Index().GroupBy(window => window.Index % half, window => window.Item).Select(pair => pair.ToList());
    }

    /// <summary>How to make a solution cheaper within a window, or null where nothing was found.</summary>
    public Func<Solution, Solution>? Improve(Model whole, Solution from, HourWindow window)
    {
        bool IsFree(int period) => period >= window.First - 1 && period <= window.Last + 1;
        var part = ModelPart.Around(whole, from, IsFree, HeldStatuses(from, window));
        var limits = options();
        using var solver = new Solver(part.Model);
        var result = solver.Solve(
            limits with
            {
                Start = part.Narrow(from),
                Gap = limits.Gap / Tightening,
                Nodes = Nodes,
                Iterations = Iterations,
                IsBrief = true,
            }
        );
        if (result.Solution is not { } found || found.Objective > from.Objective - Tolerance.Solver * Math.Abs(from.Objective))
            return null;
        return whole => part.Widen(found, whole);
    }

    private IEnumerable<Linear> HeldStatuses(Solution from, HourWindow window)
    {
        var random = new Random(window.Seed);
        var near = Enumerable.Range(window.First - 1, window.Last - window.First + 3).Where(t => t <= Periods).ToList();
        foreach (var logic in commitment.Logic)
        {
            var isDrawn = random.Next(IdleOneIn) == 0;
            var runs = Enumerable.Range(1, Periods).Any(t => relaxation[logic.On(t)] > PartlyOn || from[logic.On(t)] > PartlyOn);
            foreach (var t in near.Where(t => t < window.First || t > window.Last || !(runs || isDrawn)))
                yield return logic.On(t);
        }
    }
}
