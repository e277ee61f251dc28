using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.ExceptionServices;
using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;
using GridOps.Telemetry;

namespace GridOps.Studies;

/// <summary>Parts that are finished, of how many, and an estimate of the time that the rest will take.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record StudyProgress(int Done, int Total, TimeSpan? Remaining)
{
    /// <param name="fresh">The parts that were finished within the time that has passed.</param>
    internal static StudyProgress Of(int done, int total, int fresh, TimeSpan elapsed) =>
        new(done, total, fresh == 0 ? null : elapsed / fresh * (total - done));
}

/// <summary>The rolling commitment of a year, with and without renewables and storage (Jain et al.).</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class YearStudy
{
    public const string Kind = "year";

    private const int MostWindows = 1000;

    /// <exception cref="InputException">The settings do not fit the case, or the folder is in use.</exception>
    public static StudyStore Create(string folder, bool force, Case source, YearSettings settings)
    {
        var cause =
            settings.WindowHours <= 0 || settings.WindowHours % 24 != 0
                ? $"--window is {settings.WindowHours} hours. Give whole days, such as 24 or 168."
            : settings.WindowHours + settings.OverlapHours > 335
                ? "--window and --overlap add up to more than 335 hours. Shorten one."
            : source.Horizon.Days < 2
                ? $"{source.Name} is given for one day only. Ask for two or more with --days, or give a case with a year of data, such as rts79 or RTS-GMLC."
            : settings.Cases.Contains(YearCase.Storage) && settings.StorageMwh.Count == 0 && source.Storage.IsEmpty
                ? $"{source.Name} has no storage. Give sizes with --storage-mwh, or leave storage out of --cases."
            : null;
        if (cause is not null)
            throw new InputException(cause);
        ResultFolder.Claim(folder, force, ResultNames.Year);
        return StudyStore.Create(
            folder,
            Kind,
            store =>
            {
                store.SaveInput(1, settings);
                store.SaveInput(2, Packed.Of(source));
            }
        );
    }

    /// <summary>Solves the windows that the store lacks, the cases side by side, and writes the report.</summary>
    /// <exception cref="NoScheduleException">A window has no schedule.</exception>
    public static IReadOnlyList<YearResult> Run(
        StudyStore store,
        Action<StudyProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        var (settings, source) = (store.Input<YearSettings>(1), Packed.Case(store.Input<byte[]>(2)));
        var (cases, windows, clock, fresh) = (
            YearCases.Of(source, settings).ToList(),
            new YearWindows(source, settings).Count,
            Stopwatch.StartNew(),
            0
        );
        var stored = cases.Select((_, number) => Enumerable.Range(number * MostWindows, windows).Count(store.HasSchedule)).Sum();
        void Solved() =>
            progress?.Invoke(
                StudyProgress.Of(stored + Interlocked.Increment(ref fresh), cases.Count * windows, fresh, clock.Elapsed)
            );

        // Cases take turns by the window, so that no core idles while the last of them finishes.
        var years = cases
            .Select((each, number) => new Year(store, settings, each.Name, each.Case, number * MostWindows))
            .ToList();
        var (waiting, failure) = (new ConcurrentQueue<Year>(years), (ExceptionDispatchInfo?)null);
        Parallel.For(
            0,
            Environment.ProcessorCount,
            _ =>
            {
                while (failure is null && waiting.TryDequeue(out var year))
                {
                    try
                    {
                        if (year.Advance(cancellation))
                            Solved();
                        if (!year.IsFinished)
                            waiting.Enqueue(year);
                    }
                    catch (Exception error)
                    {
                        failure ??= ExceptionDispatchInfo.Capture(error);
                    }
                }
            }
        );
        failure?.Throw();

        var results = years.ConvertAll(year => year.Result);
        var method =
            $"Windows of {settings.WindowHours} + {settings.OverlapHours} hours. CO2 costs ${settings.Co2Cost}/t, upward reserve ${settings.ReserveCost}/MW an hour, and storage wear ${YearCases.WearCost(settings):0.00}/MWh.";
        ResultFolder.Fill(store.Folder, staging => YearReport.Write(staging, source, method, results, settings.Notes));
        return results;
    }

    internal static bool IsFinished(StudyStore store)
    {
        var settings = store.Input<YearSettings>(1);
        var source = Packed.Case(store.Input<byte[]>(2));
        var lastWindow = new YearWindows(source, settings).Count - 1;
        return YearCases.Of(source, settings).Index().All(each => store.HasSchedule(each.Index * MostWindows + lastWindow));
    }

    /// <summary>One case on its way through the year.</summary>
    private sealed class Year(StudyStore store, YearSettings settings, string name, Case source, int firstNumber)
    {
        private readonly YearWindows _windows = new(source, settings);
        private (Case Window, Schedule Schedule)? _last;
        private int _next;

        public YearResult Result { get; } = new(name, source.Horizon.PeriodHours);

        public bool IsFinished => _next == _windows.Count;

        /// <summary>Takes the next window from the store, or solves it. True if it was solved.</summary>
        public bool Advance(CancellationToken cancellation)
        {
            cancellation.ThrowIfCancellationRequested();
            var (window, packed) = (_windows.Cut(_next, _last), store.Schedule(firstNumber + _next));
            var schedule = packed is null ? Solve(new PowerSystem(window), cancellation) : Packed.Schedule(packed);
            Result.Add(
                window,
                schedule,
                _windows.Kept(_next),
                YearCases.CurtailmentCost,
                settings.Co2Cost,
                YearCases.WearCost(settings)
            );
            (_last, _next) = ((window, schedule), _next + 1);
            return packed is null;
        }

        private Schedule Solve(PowerSystem window, CancellationToken cancellation)
        {
            var (options, date) = (
                new CommitmentOptions
                {
                    Formulation = Formulation.EN,
                    Gap = settings.Gap,
                    FirstScheduleOnly = settings.Gap is null,
                    TimeLimitSeconds = settings.TimeLimitSeconds,
                },
                $"{window.Horizon.Date:yyyy-MM-dd}"
            );
            var outcome = DayAhead.Commit(window, options, cancellation: cancellation);
            var schedule = outcome is Unscheduled none
                ? throw new NoScheduleException($"The window of {date} in the case '{name}': {none.Reason}")
                : outcome.RequireSchedule();

            // The tables go first, so that a window that is stored has them.
            var asked = new RunSettings { Commitment = options };
            ResultFolder.Fill(
                store.Folder,
                staging => RunFolder.Export(Path.Combine(staging, RunFolder.Windows, name, date), window, asked, schedule)
            );
            store.SaveSchedule(firstNumber + _next, Packed.Of(schedule));
            return schedule;
        }
    }
}
