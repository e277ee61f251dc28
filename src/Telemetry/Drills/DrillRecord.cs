using GridOps.Market;
using GridOps.Operations;

namespace GridOps.Telemetry;

/// <summary>A drill in a run store: the hours before it as any run has them, and then its own intervals and commands.</summary>
public static class DrillRecord
{
    /// <summary>The drill as far as it has been recorded. Whatever of the day before its start is missing is played first, undisturbed.</summary>
    /// <exception cref="NoScheduleException">The day has no schedule.</exception>
    public static DrillRun Restore(RunStore store, ScheduleCache? cache = null, CancellationToken cancellation = default)
    {
        var (drill, settings) = (store.Drill!, store.Settings);
        if (store.CommitmentAt(0) is null)
        {
            Schedule Solve() => Simulation.CommitFirstDay(store.System, settings, null, cancellation).Schedule!;
            store.Save(cache?.GetOrAdd(store, Solve) ?? Solve());
        }

        var (first, opening) = (drill.Start / 300, store.Recover(drill.Start / 300)!);
        foreach (
            var state in Simulation
                .Play(opening, settings with { Recommit = RecommitMode.Off }, cancellation)
                .Take(first + 1 - opening.NextPoint)
        )
            store.Save((opening = state).Last!, paced: !store.IsUnattended);

        var known = store
            .IntervalsFrom(first + 1)
            .Select(facts => new Decision(store.CommitmentAt(facts.Point.Step), facts.Dispatch, facts.SolveSeconds))
            .ToList();
        var commands = store.Commands;
        var run = new DrillRun(drill, opening, settings).Again(store.IsAutomatic);
        return run.Play(
            commands,
            Math.Max(300 * store.LastPoint, commands.Count == 0 ? 0 : commands[^1].Seconds),
            known,
            cancellation
        );
    }

    /// <summary>Brings the store up to the run, or back to it.</summary>
    public static void Save(RunStore store, DrillRun run)
    {
        var first = run.Drill.Start / 300;
        store.Truncate(first + run.Facts.Count);
        foreach (var (facts, decision) in run.Facts.Zip(run.Decisions).Skip(store.LastPoint - first))
        {
            if (decision.Commitment is { } commitment)
                store.Save(commitment);
            store.Save(facts);
        }

        store.Save(run.Commands);
    }
}
