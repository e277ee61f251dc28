using GridOps.Grid;
using GridOps.Operations;

namespace GridOps.Actors;

/// <summary>Going back in a drill, which is playing it again with the commands up to a snapshot.</summary>
internal static class Snapshots
{
    /// <summary>Takes what it needs of the run now; the function that it returns plays, on any thread.</summary>
    /// <param name="snapshot">Its number from 1, 0 for the drill's start, or empty for the latest.</param>
    /// <exception cref="InputException">There is no such snapshot.</exception>
    public static Func<CancellationToken, DrillRun> PrepareReturn(DrillRun run, string snapshot)
    {
        var commandsKept = run
            .Commands.Index()
            .Where(command => command.Item.Verb == DrillRun.Snapshot)
            .Select(command => command.Index + 1)
            .Prepend(0)
            .ToList();
        var number = NumberOf(snapshot, latest: commandsKept.Count - 1);
        var kept = run.Commands.Take(commandsKept[number]).ToList();
        var until = kept.Count == 0 ? 0 : kept[^1].Seconds;
        var decisions = run.Decisions.ToList();
        var fresh = run.Again();
        fresh.Log = run.Log;
        return cancellation => fresh.Play(kept, until, decisions, cancellation);
    }

    private static int NumberOf(string snapshot, int latest)
    {
        if (snapshot == "")
            return latest;
        if (int.TryParse(snapshot, out var number) && number >= 0 && number <= latest)
            return number;
        throw new InputException($"There is no snapshot '{snapshot}'. Give 0 for the start, or up to {latest}.");
    }
}
