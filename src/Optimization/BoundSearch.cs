namespace GridOps.Optimization;

/// <summary>
/// Branch and bound of a model's copy, on a thread of its own. It is read by how often its bound has risen, never by the time, so
/// that what its caller decides is the same on any machine.
/// </summary>
internal sealed class BoundSearch : IDisposable
{
    private readonly List<double> _bounds = [];
    private readonly CancellationTokenSource _stop;
    private readonly Task<SolveResult> _search;
    private bool _hasEnded;

    public BoundSearch(Model model, SolveOptions options)
    {
        var copy = model.Copy();
        _stop = CancellationTokenSource.CreateLinkedTokenSource(options.Cancellation);
        options = options with { Work = (_, bound) => Note(bound), Cancellation = _stop.Token };
        _search = Task.Factory.StartNew(
            () => Solve(copy, options),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }

    /// <summary>Waits for the end.</summary>
    /// <exception cref="OperationCanceledException">The search was cancelled.</exception>
    public SolveResult Result => _search.GetAwaiter().GetResult();

    /// <summary>Waits until the bound has risen so many times, from 1, and returns it. Null means that the search ended before.</summary>
    public double? BoundAfter(int rises)
    {
        lock (_bounds)
        {
            while (_bounds.Count < rises && !_hasEnded)
                Monitor.Wait(_bounds);
            return _bounds.Count < rises ? null : _bounds[rises - 1];
        }
    }

    /// <summary>HiGHS does not stop within a linear program, so it is not waited for.</summary>
    public void Dispose()
    {
        _stop.Cancel();
        _search.ContinueWith(_ => _stop.Dispose(), CancellationToken.None, TaskContinuationOptions.None, TaskScheduler.Default);
    }

    private SolveResult Solve(Model copy, SolveOptions options)
    {
        try
        {
            using var solver = new Solver(copy);
            return solver.Solve(options);
        }
        finally
        {
            lock (_bounds)
            {
                _hasEnded = true;
                Monitor.PulseAll(_bounds);
            }
        }
    }

    private void Note(double bound)
    {
        lock (_bounds)
        {
            if (!double.IsFinite(bound) || (_bounds.Count > 0 && bound <= _bounds[^1]))
                return;
            _bounds.Add(bound);
            Monitor.PulseAll(_bounds);
        }
    }
}
