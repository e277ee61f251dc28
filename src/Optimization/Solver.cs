using System.Diagnostics;
using GridOps.Optimization.Highs;
using GridOps.Optimization.OrTools;

namespace GridOps.Optimization;

/// <summary>
/// Solves one model again and again as it grows. Linear solves keep their basis. A back end that gives up is replaced by a
/// fresh one, then by one without presolve, then by another solver.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Solver(Model model, SolverKind kind = SolverKind.Highs) : IDisposable
{
    private HighsBackEnd? _simplex;

    /// <summary>The basis of the last linear solve, if it left one.</summary>
    public Basis? Basis => _simplex?.ReadBasis();

    /// <summary>The mirror whose copy this solves. Options and results are then stated in the mirror's source.</summary>
    internal ModelMirror? Mirror { get; init; }

    /// <exception cref="OperationCanceledException">The solve was cancelled.</exception>
    public SolveResult Solve(SolveOptions options) =>
        Mirror is null ? SolveOwn(options) : Mirror.Widen(SolveOwn(Mirror.Narrow(options)));

    /// <summary>A second solver of the same model, for another thread.</summary>
    internal Solver Twin() => new(model, kind) { Mirror = Mirror };

    private SolveResult SolveOwn(SolveOptions options)
    {
        if (model.IsContradictory)
            return new SolveResult(SolveStatus.Infeasible);
        if (model.Columns == 0)
            return new SolveResult(SolveStatus.Optimal, new Solution(model.Offset, [], new double[model.Rows]), model.Offset);
        options = options with { Relaxed = options.Relaxed || !model.Integrality.Contains(1) };
        if (options.Relaxed)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            var warm = (_simplex ??= new HighsBackEnd(model, presolve: true)).Solve(options);
            if (warm.Status != SolveStatus.Failed)
                return Finish(warm, options);
            Dispose();
            options = options with { Basis = null };
        }

        Func<IBackEnd> highs = () => new HighsBackEnd(model, presolve: true),
            other = () => new OrToolsBackEnd(model);
        Func<IBackEnd> plain = () => new HighsBackEnd(model, presolve: false);
        return Finish(
            FirstAnswer(kind == SolverKind.Scip && !options.Relaxed ? [other, highs, plain] : [highs, plain, other], options),
            options
        );
    }

    public void Dispose()
    {
        _simplex?.Dispose();
        _simplex = null;
    }

    internal static SolveResult FirstAnswer(IEnumerable<Func<IBackEnd>> backEnds, SolveOptions options)
    {
        var (clock, seconds) = (Stopwatch.StartNew(), options.Seconds);
        foreach (var create in backEnds)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            SolveResult result;
            using (var backEnd = create())
                result = backEnd.Solve(options);
            NativeHeap.Release();
            if (result.Status != SolveStatus.Failed)
                return result;

            // A start that is a hair outside a row is one known cause of failure.
            options = options with { Start = null, Seconds = Math.Max(0, seconds - clock.Elapsed.TotalSeconds) };
        }

        return new SolveResult(SolveStatus.Failed);
    }

    private static SolveResult Finish(SolveResult result, SolveOptions options)
    {
        options.Cancellation.ThrowIfCancellationRequested();
        return result;
    }
}

internal interface IBackEnd : IDisposable
{
    SolveResult Solve(SolveOptions options);
}
