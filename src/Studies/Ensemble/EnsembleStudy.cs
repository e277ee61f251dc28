using System.Security.Cryptography;
using Akka.Actor;
using GridOps.Grid;
using GridOps.Operations;
using GridOps.Telemetry;
using MessagePack;

namespace GridOps.Studies;

/// <summary>Runs that differ only in the seed of their random outages.</summary>
/// <param name="Command">The command that replays one of them, less its seed.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record EnsemblePart(string Setting, Case Case, RunSettings Settings, IReadOnlyList<int> Seeds, string Command);

// The stored form of an ensemble. A key keeps its meaning for ever.
[MessagePackObject(AllowPrivate = true)]
internal sealed record StoredEnsemble(
    [property: Key(0)] string Id,
    [property: Key(1)] string Title,
    [property: Key(2)] bool CapacityOnly,
    [property: Key(3)] StoredPart[] Parts,
    [property: Key(4)] string[] Notes
);

/// <param name="Case">The number of its case among the store's inputs.</param>
/// <param name="Schedule">The number of its first day's schedule, which parts with the same case and commitment options share.</param>
[MessagePackObject(AllowPrivate = true)]
internal sealed record StoredPart(
    [property: Key(0)] string Setting,
    [property: Key(1)] string Date,
    [property: Key(2)] int Case,
    [property: Key(3)] int Schedule,
    [property: Key(4)] byte[] Settings,
    [property: Key(5)] int[] Seeds,
    [property: Key(6)] string Command
);

[MessagePackObject(AllowPrivate = true)]
internal sealed record StoredRun(
    [property: Key(0)] int Number,
    [property: Key(1)] double[] Measures,
    [property: Key(2)] string Failure
);

/// <summary>Many replays under random outages, on this machine's cores and on any workers that join.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class EnsembleStudy
{
    public const string Kind = "ensemble";
    public const int MostRuns = 1_000_000;

    /// <param name="parts">Read one at a time, so that their cases need not all be in memory.</param>
    /// <param name="capacityOnly">Whether to set thermal capacity against the load, in place of replaying.</param>
    public static StudyStore Create(
        string folder,
        bool force,
        string title,
        IEnumerable<EnsemblePart> parts,
        bool capacityOnly,
        IReadOnlyList<string> notes
    )
    {
        var cases = new Dictionary<string, (int Number, byte[] Packed)>();
        var schedules = new Dictionary<(int, Market.CommitmentOptions), int>();
        var stored = new List<StoredPart>();
        foreach (var part in parts)
        {
            var packed = Packed.Of(part.Case);
            var hash = Convert.ToHexString(SHA256.HashData(packed));
            cases.TryAdd(hash, (2 + cases.Count, packed));
            schedules.TryAdd((cases[hash].Number, part.Settings.Commitment), schedules.Count);
            stored.Add(
                new(
                    part.Setting,
                    $"{part.Case.Horizon.Date:yyyy-MM-dd}",
                    cases[hash].Number,
                    schedules[(cases[hash].Number, part.Settings.Commitment)],
                    Packed.Of(part.Settings),
                    [.. part.Seeds],
                    part.Command
                )
            );
        }

        ResultFolder.Claim(folder, force, ResultNames.Ensemble);
        return StudyStore.Create(
            folder,
            Kind,
            store =>
            {
                foreach (var (number, packed) in cases.Values)
                    store.SaveInput(number, packed);
                store.SaveInput(1, new StoredEnsemble(Guid.NewGuid().ToString(), title, capacityOnly, [.. stored], [.. notes]));
            }
        );
    }

    internal static bool IsFinished(StudyStore store) =>
        store.Results<StoredRun>().Count == store.Input<StoredEnsemble>(1).Parts.Sum(part => part.Seeds.Length);

    /// <summary>Has the runs that the store lacks made, and writes the report.</summary>
    /// <param name="slots">Runs at a time in this process.</param>
    /// <param name="listen">Where workers may join, if anywhere.</param>
    public static async Task<IReadOnlyList<EnsembleRun>> RunAsync(
        StudyStore store,
        int slots,
        ClusterAddress? listen = null,
        Action<StudyProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var ensemble = store.Input<StoredEnsemble>(1);
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var ledger = new Ledger(store, ensemble);
        var actors = listen is null ? ClusterNode.Alone() : ClusterNode.Start(listen, listen);
        try
        {
            actors.ActorOf(Props.Create(() => new Coordinator(ledger, progress, done)), Coordinator.Name);
            for (var slot = 0; slot < slots; slot++)
                actors.ActorOf(Props.Create(() => new Worker($"/user/{Coordinator.Name}", null)));
            await done.Task.WaitAsync(cancellation);

            // Workers keep asking, and need a moment to be told that it is over.
            if (listen is not null)
                await Task.Delay(1.5 * Worker.Pulse, cancellation);
        }
        finally
        {
            await actors.Terminate();
        }

        var runs = ledger
            .Runs.Zip(
                store.Results<StoredRun>(),
                (run, result) =>
                    new EnsembleRun(
                        run.Part.Setting,
                        run.Part.Date,
                        run.Seed,
                        $"{run.Part.Command} --seed {run.Seed}",
                        result.Measures,
                        result.Failure
                    )
            )
            .ToList();
        ResultFolder.Fill(store.Folder, staging => EnsembleReport.Write(staging, ensemble.Title, runs, ensemble.Notes));
        return runs;
    }
}
