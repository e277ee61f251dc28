using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;
using GridOps.Telemetry;

namespace GridOps.Studies;

/// <summary>The study of Nycander et al. 2021: each formulation's schedule, dispatched with fixed and with co-optimized reserves.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Comparison
{
    /// <summary>Writes a run folder for each cell and a report of them all.</summary>
    /// <param name="committed">Told each schedule as it is found, from any thread.</param>
    /// <exception cref="NoScheduleException">A formulation has no schedule.</exception>
    public static async Task<IReadOnlyList<ComparedFormulation>> RunAsync(
        PowerSystem system,
        RunSettings settings,
        string folder,
        bool force,
        Action<Schedule>? committed = null,
        CancellationToken cancellation = default
    )
    {
        ResultFolder.Claim(folder, force, ResultNames.Comparison);
        var (formulations, columns) = (Enum.GetValues<Formulation>(), new ComparedFormulation[3]);

        // PW takes longest, so it starts first.
        await Parallel.ForEachAsync(
            formulations.Reverse(),
            cancellation,
            (formulation, token) =>
            {
                var options = settings.Commitment with { Formulation = formulation };
                var schedule = DayAhead.Commit(system, options, cancellation: token).RequireSchedule();
                committed?.Invoke(schedule);
                RunSummary Evaluate(ReserveMode reserves)
                {
                    var cell = Path.Combine(folder, ComparedFormulation.FolderOf(formulation, reserves));
                    var own = settings with
                    {
                        Scope = RunScope.WholeDay,
                        Commitment = options,
                        Dispatch = settings.Dispatch with { Reserves = reserves },
                    };
                    RunFolder.Claim(cell, force);
                    using var store = RunStore.Create(cell, system.Case, own);
                    store.Save(schedule);
                    foreach (var facts in Simulation.Play(system, schedule, own, token))
                        store.Save(facts);
                    return RunFolder.Export(store);
                }

                columns[(int)formulation] = new ComparedFormulation(
                    formulation,
                    Evaluate(ReserveMode.Fixed),
                    Evaluate(ReserveMode.CoOptimized)
                );
                return ValueTask.CompletedTask;
            }
        );
        ComparisonReport.Write(folder, columns, settings.Notes);
        return columns;
    }
}
