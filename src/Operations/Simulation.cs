using System.Diagnostics;
using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Operations;

/// <summary>A day of real time as a plain loop: the same pure steps that the actors take, for programs that need no clock.</summary>
public static class Simulation
{
    /// <summary>The facts of each point in turn, from the initial state at point 0.</summary>
    public static IEnumerable<IntervalFacts> Play(PowerSystem system, Schedule schedule, RunSettings settings, CancellationToken cancellation = default)
    {
        var state = new GridState(new OperatingPlan(system, schedule));
        return settings.Scope == RunScope.WholeDay ? Evaluate(state.Plan, settings.Dispatch, cancellation) : Play(state, settings, cancellation).Select(step => step.Facts);
    }

    /// <summary>Goes on from any state to the end of the day.</summary>
    public static IEnumerable<(GridState State, IntervalFacts Facts)> Play(GridState state, RunSettings settings, CancellationToken cancellation = default)
    {
        WarmStart? warm = null;
        while (state.NextPoint <= state.Plan.System.Horizon.Intervals)
        {
            var clock = Stopwatch.StartNew();
            var dispatch = RealTime.Next(state, settings.Dispatch, warm, cancellation);
            (warm, var seconds) = (dispatch.Warm, clock.Elapsed.TotalSeconds);
            (state, var facts) = IdealPlant.Advance(state, dispatch, Due(settings, state.NextPoint), settings.Dispatch.Reserves);
            yield return (state, facts with { SolveSeconds = seconds });
        }
    }

    /// <summary>What strikes at a point. Point 0 is the initial state, so what is due then strikes at the first.</summary>
    public static IReadOnlyList<Disturbance> Due(RunSettings settings, int point) =>
        [.. settings.Disturbances.Where(disturbance => Math.Max(1, disturbance.Point) == point)];

    /// <summary>The paper's evaluation.</summary>
    public static IReadOnlyList<IntervalFacts> Evaluate(OperatingPlan plan, DispatchOptions options, CancellationToken cancellation = default)
    {
        var clock = Stopwatch.StartNew();
        var points = RealTime.Evaluate(plan, options, cancellation);
        var share = clock.Elapsed.TotalSeconds / points.Length;
        return [.. points.Select((point, k) => IntervalFacts.Of(plan, k == 0 ? null : points[k - 1], point, options.Reserves, []) with { SolveSeconds = share })];
    }
}
