using GridOps.Grid;
using GridOps.Optimization;
using Commitment = System.Collections.Generic.Dictionary<(int Hour, int Candidate), double[]>;

namespace GridOps.Studies;

/// <summary>
/// Takes sets of engines in the order of their bounds, and commits each day for each. The written-out program is only solved where
/// that leaves the gap open.
/// </summary>
internal sealed class DesignSearch(DesignProblem problem, double gap, SearchClock clock)
{
    private const int MostSets = 8,
        DayNodes = 200;

    public Plan? Best { get; private set; }

    public double Bound { get; private set; }

    public double Gap => SolveResult.GapOf(Best?.Objective ?? double.PositiveInfinity, Bound);

    /// <summary>The parts are solved more finely than the whole need be, since the design gains more from that than the bound.</summary>
    private double Tolerance => Math.Clamp(gap / 10, 1e-6, 0.01);

    /// <exception cref="InfeasibleDayException">Nothing that may be built serves some day.</exception>
    public void Decompose()
    {
        List<RelaxedDay> days = [.. problem.Site.Days.Select(day => new RelaxedDay(problem, day))];
        try
        {
            using var master = new SizingMaster(problem, days, clock);
            master.WarmUp(Tolerance);
            TrySets(master);
        }
        finally
        {
            days.ForEach(day => day.Dispose());
        }
    }

    private void TrySets(SizingMaster master)
    {
        for (var set = 0; set < MostSets && Gap > gap && !clock.IsUp; set++)
        {
            var sizes = master.Next(Tolerance, (1 - 2 * Tolerance) * clock.Best);
            Bound = master.BoundOfAll;
            if (sizes is null)
                return;
            for (var plan = Operate(sizes); plan is not null; plan = Operate(plan.Sizes))
            {
                var gained = plan.Objective < (1 - Tolerance) * clock.Best;
                Keep(plan);
                if (!gained || SolveResult.GapOf(plan.Objective, master.Bound) <= 2 * Tolerance)
                    break;
            }

            master.Exclude(sizes);
        }
    }

    /// <exception cref="InfeasibleDayException">Nothing that may be built serves some day.</exception>
    public void SolveWrittenOut()
    {
        if (Gap <= gap + 1e-9 || clock.IsUp)
            return;
        var year = new YearModel(problem);
        var start = Best is null ? null : year.Solve(Best.Sizes, Best.Commitments, clock.Cancellation);
        using var solver = new Solver(year.Model);
        var result = solver.Solve(
            clock.Options with
            {
                Gap = gap,
                Start = start,
                Target = Bound / (1 - gap),
                Progress = (_, bound) => clock.Report(Math.Max(Bound, bound)),
            }
        );
        Bound = Math.Max(Bound, result.Bound);
        if (result.Solution is { } solution && year.Read(solution) is var plan)
            Keep(YearModel.Complete(problem, plan.Sizes, plan.Commitments, clock.Cancellation) ?? plan);
        else if (result.Status == SolveStatus.Infeasible && Best is null)
            clock.Each(problem.Site.Days, day => Commit(day, new Size[problem.Candidates.Length]));
    }

    private void Keep(Plan plan)
    {
        if (plan.Objective < clock.Best)
            (Best, clock.Best) = (plan, plan.Objective);
        clock.Report(Bound);
    }

    /// <summary>Commits each day, and then fits the sizes to those commitments.</summary>
    private Plan? Operate(IReadOnlyList<Size> sizes)
    {
        var days = clock.Each(problem.Site.Days, day => Commit(day, sizes));
        if (days.Contains(null))
            return null;
        var most = sizes.Select((_, i) => days.Select(day => day!.Sizes[i]).MaxBy(size => (size.Built + size.Amount).Constant));
        return YearModel.Complete(problem, [.. most], [.. days.Select(day => day!.Commitment)], clock.Cancellation);
    }

    /// <summary>With the sizes as they are, or else with as little more as whole units need. Null where none is found.</summary>
    private CommittedDay? Commit(SiteDay day, IReadOnlyList<Size> sizes)
    {
        Func<Candidate, bool>[] growing =
        [
            _ => false,
            each => each.Technology is not Engine && (each.Technology is Store || !sizes[each.Number].IsAbsent),
            _ => true,
        ];
        foreach (var (attempt, grows) in growing.Index())
        {
            var model = new Model();
            List<Size> own =
            [
                .. problem.Candidates.Zip(sizes, (each, size) => grows(each) ? problem.Choose(model, each, size) : size),
            ];
            var operation = new DayModel(model, problem, day, own, DayMode.Whole);
            model.AddCost(operation.Objective);
            using var solver = new Solver(model);
            var result = solver.Solve(clock.Options with { Gap = attempt == 0 ? Tolerance : 10 * Tolerance, Nodes = DayNodes });
            if (result.Solution is { } solution)
                return new(
                    [.. problem.Candidates.Select(each => DesignProblem.Read(each, own[each.Number], solution))],
                    operation.Commitment(solution)
                );
            if (attempt == growing.Length - 1 && result.Status == SolveStatus.Infeasible)
                throw new InfeasibleDayException(day);
        }

        return null;
    }

    private sealed record CommittedDay(Size[] Sizes, Commitment Commitment);
}
