using GridOps.Grid;
using GridOps.Optimization;
using GridOps.Telemetry;
using Commitment = System.Collections.Generic.Dictionary<(int Hour, int Candidate), double[]>;

namespace GridOps.Studies;

/// <summary>A feasible design as the search keeps it: its sizes, and each day's whole numbers.</summary>
internal sealed record Plan(double Objective, IReadOnlyList<Size> Sizes, IReadOnlyList<Commitment> Commitments, Design Design);

/// <summary>The paper's program written out: the sizes, and every typical day.</summary>
internal sealed class YearModel
{
    // Far too little to change a design, and enough for the solver to see.
    private const double ChurnCost = 1e-5;

    private readonly DesignProblem _problem;
    private readonly Size[] _sizes;
    private readonly DayModel[] _days;
    private readonly Linear _objective;

    /// <param name="built">Where given, only these are built, and only sizes other than engines' are still to be chosen.</param>
    public YearModel(DesignProblem problem, IReadOnlyList<Size>? built = null)
    {
        Size SizeOf(Candidate candidate) =>
            built?[candidate.Number] is not { } known ? problem.Choose(Model, candidate)
            : known.IsAbsent || candidate.Technology is Engine ? known
            : problem.Choose(Model, candidate, new(1, 0));
        var sizes = new List<Size>();
        Model.CostOf(() => sizes.AddRange(problem.Candidates.Select(SizeOf)));
        (_problem, _sizes) = (problem, [.. sizes]);
        _days = [.. problem.Site.Days.Select(day => new DayModel(Model, problem, day, _sizes, DayMode.Whole))];
        _objective = Linear.Sum([.. problem.Candidates.Zip(_sizes, problem.Investment), .. _days.Select(day => day.Objective)]);
        Model.AddCost(_objective);
    }

    public Model Model { get; } = new();

    /// <summary>The best sizes and dispatch for what is built and committed. Null where there are none.</summary>
    public static Plan? Complete(
        DesignProblem problem,
        IReadOnlyList<Size> built,
        IReadOnlyList<Commitment> commitments,
        CancellationToken cancellation
    )
    {
        var year = new YearModel(problem, built);
        year.Model.AddCost(ChurnCost * Linear.Sum(year._days.SelectMany(day => day.Hours).Select(hour => hour.Churn)));
        return year.Solve(built, commitments, cancellation) is { } solution ? year.Read(solution) : null;
    }

    /// <summary>The linear program that is left with these whole numbers.</summary>
    public Solution? Solve(IReadOnlyList<Size> built, IReadOnlyList<Commitment> commitments, CancellationToken cancellation)
    {
        List<(Linear, double)> held =
        [
            .. _sizes.Zip(built, (size, known) => (size.Built, known.Built.Constant)),
            .. _problem
                .Candidates.Where(each => each.Technology is Engine)
                .Select(each => (_sizes[each.Number].Amount, built[each.Number].Amount.Constant)),
            .. _days.Zip(commitments, (day, commitment) => day.Fix(commitment)).SelectMany(day => day),
        ];
        using var solver = new Solver(Model);
        return solver
            .Solve(
                new()
                {
                    Relaxed = true,
                    Fixed = held,
                    Cancellation = cancellation,
                }
            )
            .Solution;
    }

    public Plan Read(Solution solution)
    {
        var sizes = _problem.Candidates.Select(each => DesignProblem.Read(each, _sizes[each.Number], solution)).ToList();
        var built = _problem.Candidates.Where(each => !sizes[each.Number].IsAbsent).ToList();
        Installation Installed(Candidate each) =>
            new(
                each.Technology,
                _problem.Site.Nodes[each.Node],
                sizes[each.Number].Amount.Constant + (each.Technology is Engine ? 1 : 0)
            );
        DesignHour Hour(DayModel day, HourModel model, int hour) =>
            new(
                day.Day,
                hour,
                [
                    .. built.Select(each => new Running(solution[model.Output[each.Number]])
                    {
                        UnitKw = model.Engines.GetValueOrDefault(each.Number)?.UnitKw(solution) ?? [],
                        LevelKwh = solution[day.Stores.GetValueOrDefault(each.Number)?.Level(hour) ?? 0],
                    }),
                ]
            )
            {
                VentedKw = [.. solution[model.Vented]],
                PipeKw = [.. model.Pipes.Select(pipe => solution[pipe.Forward - pipe.Back])],
                CurtailedKw = solution[model.Curtailed],
                CurtailmentCost = solution[model.CurtailmentCost],
                VoltagePu = [.. solution[model.SquaredVoltage].Select(Math.Sqrt)],
            };

        // What was paid for and then sized at nothing is not built.
        var unused = _problem.Candidates.Sum(each =>
            solution[_problem.Investment(each, _sizes[each.Number])] - _problem.Investment(each, sizes[each.Number]).Constant
        );
        return new(
            solution[_objective] - unused,
            sizes,
            [.. _days.Select(day => day.Commitment(solution))],
            new(
                _problem.Site,
                [.. built.Select(Installed)],
                [.. _days.SelectMany(day => day.Hours.Select((model, hour) => Hour(day, model, hour)))]
            )
        );
    }
}
