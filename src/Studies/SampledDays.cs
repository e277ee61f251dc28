using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;
using GridOps.Telemetry;

namespace GridOps.Studies;

/// <summary>What a robust commitment costs and saves: it and the deterministic one, operated on the same days.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class SampledDays
{
    /// <summary>Writes a run folder for each schedule and a report of the days.</summary>
    /// <exception cref="NoScheduleException">There is no schedule.</exception>
    public static IReadOnlyList<ReplayedDay> Run(
        PowerSystem system,
        RunSettings settings,
        int samples,
        string folder,
        bool force,
        Action<CommitmentProgress>? progress = null,
        Action<Schedule>? committed = null,
        CancellationToken cancellation = default
    )
    {
        ResultFolder.Claim(folder, force, ResultNames.Sample);
        Schedule Commit(string name, CommitmentOptions options)
        {
            var schedule = DayAhead.Commit(system, options, progress, cancellation).RequireSchedule();
            committed?.Invoke(schedule);
            RunFolder.Claim(Path.Combine(folder, name), force);
            using var store = RunStore.Create(
                Path.Combine(folder, name),
                system.Case,
                settings with
                {
                    Scope = RunScope.DayAheadOnly,
                    Commitment = options,
                }
            );
            store.Save(schedule);
            RunFolder.Export(store);
            return schedule;
        }

        var asked = settings.Commitment;
        var plain = Commit(
            ResultNames.Deterministic,
            asked with
            {
                LoadBudget = 0,
                WindBudget = 0,
                Method = asked.Method == SolveMethod.HbmoBfa ? default : asked.Method,
            }
        );
        var robust = Commit(ResultNames.Robust, asked);
        var set = new UncertaintySet(system, robust.Formulation, asked.LoadBudget, asked.WindBudget);
        (string Name, ImmutableArray<Deviation> Deviations)[] days =
        [
            ("The forecast", []),
            ("The worst case", robust.WorstCase?.Deviations ?? []),
            .. Enumerable.Range(1, samples).Select(day => ($"Sample {day}", set.Sample(asked.Seed, day))),
        ];

        var (operated, replayed) = (
            settings with
            {
                Plant = PlantKind.Ideal,
                Recommit = RecommitMode.Off,
            },
            new ReplayedDay[days.Length]
        );
        Parallel.For(
            0,
            days.Length,
            new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount },
            day =>
            {
                var actual = new PowerSystem(UncertaintySet.Realise(system.Case, days[day].Deviations));
                RealTimeSummary Under(Schedule schedule) =>
                    RunSummary
                        .Of(actual, operated, schedule, Simulation.Play(actual, schedule, operated, cancellation))
                        .RealTime!;
                replayed[day] = new ReplayedDay(days[day].Name, day >= 2, Under(plain), Under(robust));
            }
        );
        ResultFolder.Fill(folder, staging => SampledDaysReport.Write(staging, system.Case, asked, replayed, settings.Notes));
        return replayed;
    }
}
