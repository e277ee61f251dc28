using System.Diagnostics;
using System.Runtime.ExceptionServices;
using GridOps.Optimization;

namespace GridOps.Studies;

/// <summary>The time that a search for a design has, and where it tells how far it is.</summary>
internal sealed class SearchClock(double seconds, Action<double, double>? progress, CancellationToken cancellation)
{
    private readonly Stopwatch _watch = Stopwatch.StartNew();

    public double Elapsed => _watch.Elapsed.TotalSeconds;

    public bool IsUp => Elapsed >= seconds;

    /// <summary>While there is no design, half of the time is kept for making one of the best sizes so far.</summary>
    public bool SizingIsUp => Elapsed >= (double.IsFinite(Best) ? seconds : seconds / 2);

    public CancellationToken Cancellation => cancellation;

    public SolveOptions Options => new() { Seconds = seconds - Elapsed, Cancellation = cancellation };

    /// <summary>The objective of the best design so far.</summary>
    public double Best { get; set; } = double.PositiveInfinity;

    public void Report(double bound) => progress?.Invoke(Best, Math.Min(bound, Best));

    /// <summary>On all cores. Of several failures the first in order is thrown, so that it is the same on any machine.</summary>
    /// <exception cref="TimeoutException">The time ran out before all were begun.</exception>
    public TResult[] Each<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> work)
    {
        var (results, failures) = (new TResult[items.Count], new ExceptionDispatchInfo?[items.Count]);
        Parallel.For(
            0,
            items.Count,
            new() { MaxDegreeOfParallelism = Environment.ProcessorCount, CancellationToken = cancellation },
            (i, loop) =>
            {
                try
                {
                    results[i] = IsUp ? throw new TimeoutException() : work(items[i]);
                }
                catch (Exception error)
                {
                    failures[i] = ExceptionDispatchInfo.Capture(error);
                    loop.Break();
                }
            }
        );
        failures.FirstOrDefault(failure => failure is not null)?.Throw();
        return results;
    }
}
