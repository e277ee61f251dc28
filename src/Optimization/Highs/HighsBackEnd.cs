using System.Diagnostics;
using static System.Runtime.InteropServices.CollectionsMarshal;

namespace GridOps.Optimization.Highs;

/// <summary>One HiGHS instance. After its first solve it takes only what the model has gained, and keeps its basis.</summary>
internal sealed class HighsBackEnd : IBackEnd
{
    private readonly Model _model;
    private readonly nint _highs = HighsApi.Create();
    private int _columns;
    private int _rows;
    private (double[] Lower, double[] Upper, double[] Cost) _held = ([], [], []);
    private HighsRun? _run;

    public HighsBackEnd(Model model, bool presolve)
    {
        _model = model;
        HighsApi.Set(_highs, "output_flag", false);

        // One thread keeps results reproducible.
        HighsApi.Set(_highs, "threads", 1);
        if (!presolve)
            HighsApi.Set(_highs, "presolve", "off");
    }

    public SolveResult Solve(SolveOptions options)
    {
        if (options.Seconds <= 0)
            return new SolveResult(SolveStatus.Limit);
        if (_run is { Ended.IsCompleted: false })
            return new SolveResult(SolveStatus.Failed);
        var (clock, (lower, upper)) = (Stopwatch.StartNew(), options.BoundsFor(_model));
        if (!(_columns == 0 ? Load(options, lower, upper) : Update(lower, upper)))
            return new SolveResult(SolveStatus.Failed);
        (_columns, _rows, _held) = (_model.Columns, _model.Rows, (lower, upper, [.. _model.Cost]));
        if (!options.Relaxed)
            TuneBranchAndBound(options);
        else if (!TuneSimplex(options))
            return new SolveResult(SolveStatus.Failed);
        HighsApi.ZeroClocks(_highs);
        HighsApi.Set(_highs, "time_limit", options.Seconds);

        _run = new HighsRun(options, _columns);
        return _run.Finish(_highs, options.Seconds - clock.Elapsed.TotalSeconds) ? ReadResult(options) : _run.SoFar;
    }

    public Basis? ReadBasis()
    {
        if (_run is { Ended.IsCompleted: false })
            return null;
        HighsApi.GetInteger(_highs, "basis_validity", out var valid);
        if (valid != 1)
            return null;
        var (columns, rows) = (new int[_columns], new int[_rows]);
        HighsApi.GetBasis(_highs, columns, rows);
        return new Basis(_model, columns, rows);
    }

    public void Dispose() =>
        (_run?.Ended ?? Task.CompletedTask).ContinueWith(
            _ => HighsApi.Destroy(_highs),
            CancellationToken.None,
            TaskContinuationOptions.ExecuteSynchronously,
            TaskScheduler.Default
        );

    private bool Load(SolveOptions options, double[] lower, double[] upper)
    {
        var status = HighsApi.Pass(
            _highs,
            _model.Columns,
            _model.Rows,
            _model.EntryColumn.Count,
            HighsApi.RowWise,
            HighsApi.Minimise,
            _model.Offset,
            AsSpan(_model.Cost),
            lower,
            upper,
            AsSpan(_model.RowLower),
            AsSpan(_model.RowUpper),
            AsSpan(_model.RowStart),
            AsSpan(_model.EntryColumn),
            AsSpan(_model.EntryValue),
            options.Relaxed ? default : AsSpan(_model.Integrality)
        );
        return status != HighsApi.Error;
    }

    private bool TuneSimplex(SolveOptions options)
    {
        var warm = _run is not null || options.Basis is not null;
        HighsApi.Set(_highs, "solver", options.Degenerate && !warm ? "ipm" : "simplex");
        HighsApi.Set(_highs, "objective_bound", options.Cutoff);

        // Exact steepest-edge weights cost more to set up than the few pivots of a warm start.
        if (warm)
            HighsApi.Set(_highs, "simplex_dual_edge_weight_strategy", options.Degenerate || options.StartsFar ? 2 : 1);
        return options.Basis is not { } basis
            || HighsApi.SetBasis(_highs, basis.ColumnsFor(_model), basis.RowsFor(_model)) != HighsApi.Error;
    }

    private bool Update(double[] lower, double[] upper)
    {
        var cost = AsSpan(_model.Cost);
        var statuses = new List<int> { HighsApi.ChangeOffset(_highs, _model.Offset) };
        var first = Math.Min(
            cost.CommonPrefixLength(_held.Cost),
            Math.Min(lower.CommonPrefixLength(_held.Lower), upper.CommonPrefixLength(_held.Upper))
        );
        if (first < _columns)
        {
            statuses.Add(HighsApi.ChangeBounds(_highs, first, _columns - 1, lower.AsSpan(first), upper.AsSpan(first)));
            statuses.Add(HighsApi.ChangeCosts(_highs, first, _columns - 1, cost[first..]));
        }

        if (_model.Columns > _columns)
            statuses.Add(
                HighsApi.AddColumns(
                    _highs,
                    _model.Columns - _columns,
                    cost[_columns..],
                    lower.AsSpan(_columns),
                    upper.AsSpan(_columns),
                    0,
                    0,
                    0,
                    0
                )
            );
        if (_model.Rows > _rows)
        {
            var offset = _model.RowStart[_rows];
            statuses.Add(
                HighsApi.AddRows(
                    _highs,
                    _model.Rows - _rows,
                    AsSpan(_model.RowLower)[_rows..],
                    AsSpan(_model.RowUpper)[_rows..],
                    _model.EntryColumn.Count - offset,
                    [.. _model.RowStart.Skip(_rows).Select(start => start - offset)],
                    AsSpan(_model.EntryColumn)[offset..],
                    AsSpan(_model.EntryValue)[offset..]
                )
            );
        }

        return !statuses.Contains(HighsApi.Error);
    }

    private void TuneBranchAndBound(SolveOptions options)
    {
        HighsApi.Set(_highs, "mip_rel_gap", options.Gap);
        if (options.Nodes is { } nodes)
            HighsApi.Set(_highs, "mip_max_nodes", nodes);

        // On commitments, restarts and most heuristics cost more than they find. RENS pays in a neighbourhood, and RINS where the start is poor.
        foreach (
            var option in new[]
            {
                "mip_allow_restart",
                "mip_heuristic_run_root_reduced_cost",
                "mip_heuristic_run_feasibility_jump",
            }
        )
            HighsApi.Set(_highs, option, false);
        HighsApi.Set(_highs, "mip_heuristic_run_rens", options.FixesAny || options.IsBrief);
        HighsApi.Set(_highs, "mip_heuristic_run_rins", !options.FixesAny && !options.StartIsGood && !options.IsBrief);

        // Strong branching would take most of a brief search's iterations.
        if (options.IsBrief)
            HighsApi.Set(_highs, "mip_pscost_minreliable", 0);
        if (options.Start is not { } start)
            return;
        HighsApi.SetStart(_highs, start.Values.Length, [.. Enumerable.Range(0, start.Values.Length)], start.Values);
    }

    private SolveResult ReadResult(SolveOptions options)
    {
        var status = HighsApi.ModelStatus(_highs) switch
        {
            HighsApi.Optimal => SolveStatus.Optimal,
            HighsApi.Infeasible or HighsApi.UnboundedOrInfeasible => SolveStatus.Infeasible,
            HighsApi.ObjectiveBound
            or HighsApi.ObjectiveTarget
            or HighsApi.TimeLimit
            or HighsApi.IterationLimit
            or HighsApi.SolutionLimit
            or HighsApi.Interrupted => SolveStatus.Limit,
            _ => SolveStatus.Failed,
        };
        if (status is SolveStatus.Infeasible or SolveStatus.Failed || (options.Relaxed && status == SolveStatus.Limit))
            return new SolveResult(status);

        var objective = HighsApi.Objective(_highs);
        var bound = objective;
        if (!options.Relaxed)
            HighsApi.GetDouble(_highs, "mip_dual_bound", out bound);
        HighsApi.GetInteger(_highs, "primal_solution_status", out var primal);
        if (status == SolveStatus.Limit && primal != HighsApi.FeasibleSolution)
            return new SolveResult(status, null, bound);

        if (!double.IsFinite(objective))
            return new SolveResult(SolveStatus.Failed);

        var (values, duals) = (new double[_columns], options.Relaxed ? new double[_rows] : null);
        HighsApi.GetSolution(_highs, values, 0, 0, duals);
        return new SolveResult(status, new Solution(objective, values, duals), bound);
    }
}
