using System.Runtime.InteropServices;

namespace GridOps.Optimization.Highs;

/// <summary>
/// One call of the solver. HiGHS looks at the clock only between steps, which may take minutes, so a run with a time limit has a
/// thread of its own and is left behind when the time is up. What it had found by then is kept here.
/// </summary>
internal sealed unsafe class HighsRun(SolveOptions options, int columns)
{
    private volatile bool _abandoned;
    private volatile Solution? _incumbent;
    private double _bound = double.NegativeInfinity;

    public Task Ended { get; private set; } = Task.CompletedTask;

    public SolveResult SoFar => new(SolveStatus.Limit, _incumbent, Volatile.Read(ref _bound));

    /// <summary>False if it was left behind.</summary>
    public bool Finish(nint highs, double seconds)
    {
        var state = GCHandle.Alloc(this);
        HighsApi.SetCallback(highs, &OnCallback, GCHandle.ToIntPtr(state));
        HighsApi.StartCallback(highs, options.Relaxed ? HighsApi.SimplexInterrupt : HighsApi.MipInterrupt);
        if (options.Relaxed)
            HighsApi.StartCallback(highs, HighsApi.InteriorPointInterrupt);
        void Run()
        {
            HighsApi.Run(highs);
            state.Free();
        }

        if (double.IsInfinity(seconds))
        {
            Run();
            return true;
        }

        HighsApi.StartCallback(highs, HighsApi.MipImproved);
        Ended = Task.Factory.StartNew(Run, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        _abandoned = !Ended.Wait(TimeSpan.FromSeconds(Math.Clamp(seconds, 0, 2e6)));
        return !_abandoned;
    }

    [UnmanagedCallersOnly]
    private static void OnCallback(int kind, nint _, HighsApi.CallbackData* data, int* interrupt, nint state) =>
        *interrupt = ((HighsRun)GCHandle.FromIntPtr(state).Target!).ShouldStop(kind, data) ? 1 : 0;

    private bool ShouldStop(int kind, HighsApi.CallbackData* data)
    {
        if (kind == HighsApi.MipImproved)
        {
            _incumbent = new Solution(data->Objective, new ReadOnlySpan<double>(data->Values, columns).ToArray(), null);
            return false;
        }

        if (_abandoned || options.Cancellation.IsCancellationRequested)
            return true;
        if (kind != HighsApi.MipInterrupt)
            return false;
        Volatile.Write(ref _bound, data->DualBound);
        options.Progress?.Invoke(data->PrimalBound, data->DualBound);
        options.Work?.Invoke(data->Iterations, data->DualBound);
        return data->PrimalBound <= options.Target || data->Iterations >= options.Iterations;
    }
}
