using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace GridOps.Telemetry;

/// <summary>A drill in a run store: the hours before it as any run has them, and then its own intervals and commands.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class DrillRecord
{
    /// <summary>The drill as far as it has been recorded. Whatever of the day before its start is missing is played first, undisturbed.</summary>
    /// <exception cref="NoScheduleException">The day has no schedule.</exception>
    public static DrillRun Restore(RunStore store, ScheduleCache? cache = null, CancellationToken cancellation = default) =>
        Restore(store, cache, NullLogger.Instance, cancellation);

    internal static DrillRun Restore(RunStore store, ScheduleCache? cache, ILogger log, CancellationToken cancellation)
    {
        if (store.CommitmentAt(0) is null)
        {
            Schedule Solve()
            {
                var commitment = Simulation.CommitFirstDay(store.System, store.Settings, null, cancellation);
                StageLog.Committed(log, store.System.Horizon, commitment);
                return commitment.Schedule!;
            }

            store.Save(cache?.GetOrAdd(store, Solve) ?? Solve());
        }

        var drill = store.Drill!;
        var first = drill.Start / Horizon.PointSeconds;
        var opening = PlayUpTo(first, store, log, cancellation);
        var settings = store.Settings with { KeepsFirstRules = opening.Last!.Reserve is null };
        var run = new DrillRun(drill, opening, settings).Again(store.IsAutomatic);
        run.Log = log;

        var known = store
            .IntervalsFrom(first + 1)
            .Select(facts => new Decision(store.CommitmentAt(facts.Point.Step), facts.Dispatch, facts.SolveSeconds))
            .ToList();
        var commands = store.Commands;
        var lastCommand = commands.Count == 0 ? 0 : commands[^1].Seconds;
        var reached = Math.Max(Horizon.PointSeconds * store.LastPoint, lastCommand);
        return run.Play(commands, reached, known, cancellation);
    }

    /// <summary>Brings the store up to the run, or back to it.</summary>
    public static void Save(RunStore store, DrillRun run)
    {
        var first = run.Drill.Start / Horizon.PointSeconds;
        store.Truncate(first + run.Facts.Count);
        foreach (var (facts, decision) in run.Facts.Zip(run.Decisions).Skip(store.LastPoint - first))
        {
            if (decision.Commitment is { } commitment)
                store.Save(commitment);
            store.Save(facts);
        }

        store.Save(run.Commands);
    }

    private static RunState PlayUpTo(int point, RunStore store, ILogger log, CancellationToken cancellation)
    {
        var state = store.Recover(point)!;
        var missing = point + 1 - state.NextPoint;
        var turn = new Turn(state, store.Settings with { Recommit = RecommitMode.Off }) { Log = log };
        foreach (var reached in Simulation.Play(turn, cancellation).Take(missing))
        {
            store.Save(reached.Last!, paced: !store.IsUnattended);
            state = reached;
        }

        return state;
    }
}
