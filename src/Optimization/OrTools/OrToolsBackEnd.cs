using System.Diagnostics;
using Google.OrTools.LinearSolver;
using Native = Google.OrTools.LinearSolver.Solver;

namespace GridOps.Optimization.OrTools;

/// <summary>SCIP for integer programs and GLOP for linear ones, through the OR-Tools wrapper.</summary>
internal sealed class OrToolsBackEnd(Model model) : IBackEnd
{
    public SolveResult Solve(SolveOptions options)
    {
        var clock = Stopwatch.StartNew();
        using var solver = Native.CreateSolver(options.Relaxed ? "GLOP" : "SCIP");
        if (solver is null)
            return new SolveResult(SolveStatus.Failed);
        var (columns, rows) = Load(solver, options);
        using var parameters = new MPSolverParameters();
        if (double.IsFinite(options.Seconds))
            solver.SetTimeLimit((long)Math.Max(1, 1000 * (options.Seconds - clock.Elapsed.TotalSeconds)));
        if (!options.Relaxed)
        {
            parameters.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, options.Gap);

            // SCIP would take Ctrl-C for itself, and end only the solve that it is in.
            solver.SetSolverSpecificParametersAsString($"misc/catchctrlc = FALSE\nlimits/totalnodes = {options.Nodes ?? -1}");
            if (options.Start is { } start)
                solver.SetHint(new MPVariableVector(columns.Take(start.Values.Length).ToList()), start.Values);
        }

        using var interrupt = options.Cancellation.Register(() => solver.InterruptSolve());
        var status = solver.Solve(parameters);
        if (status == Native.ResultStatus.INFEASIBLE)
            return new SolveResult(SolveStatus.Infeasible);
        if (status == Native.ResultStatus.NOT_SOLVED)
            return new SolveResult(SolveStatus.Limit);
        if (status is not (Native.ResultStatus.OPTIMAL or Native.ResultStatus.FEASIBLE))
            return new SolveResult(SolveStatus.Failed);
        var optimal = status == Native.ResultStatus.OPTIMAL;
        if (options.Relaxed && !optimal)
            return new SolveResult(SolveStatus.Limit);

        var objective = solver.Objective().Value();
        var solution = new Solution(
            objective,
            [.. columns.Select(column => column.SolutionValue())],
            options.Relaxed ? [.. rows.Select(row => row.DualValue())] : null
        );
        return new SolveResult(
            optimal ? SolveStatus.Optimal : SolveStatus.Limit,
            solution,
            options.Relaxed ? objective : solver.Objective().BestBound()
        );
    }

    public void Dispose()
    {
        // The native solver lives only as long as a solve.
    }

    private (Variable[] Columns, Google.OrTools.LinearSolver.Constraint[] Rows) Load(Native solver, SolveOptions options)
    {
        var (lower, upper) = options.BoundsFor(model);
        var objective = solver.Objective();
        objective.SetOffset(model.Offset);
        var columns = new Variable[model.Columns];
        for (var i = 0; i < columns.Length; i++)
        {
            columns[i] = solver.MakeVar(lower[i], upper[i], !options.Relaxed && model.Integrality[i] == 1, "");
            objective.SetCoefficient(columns[i], model.Cost[i]);
        }

        var rows = new Google.OrTools.LinearSolver.Constraint[model.Rows];
        for (var i = 0; i < rows.Length; i++)
        {
            rows[i] = solver.MakeConstraint(model.RowLower[i], model.RowUpper[i]);
            for (var entry = model.RowStart[i]; entry < model.RowStart[i + 1]; entry++)
                rows[i].SetCoefficient(columns[model.EntryColumn[entry]], model.EntryValue[entry]);
        }

        return (columns, rows);
    }
}
