using System.Diagnostics;
using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>Solves one day's SCUC by the method that was asked for: securely if it can, and else with penalties.</summary>
internal sealed class DayAheadSearch(
    PowerSystem system,
    CommitmentOptions options,
    Formulation formulation,
    double gap,
    Action<CommitmentProgress>? progress,
    CancellationToken cancellation
)
{
    private const int RepairNodes = 200;

    // A MIP gap within this factor of the one asked for counts as met.
    private const double GapAllowance = 1.001;

    private readonly Stopwatch _clock = Stopwatch.StartNew();

    private bool IsLagrangian => options.Method == SolveMethod.Lagrangian;

    public CommitmentOutcome Run()
    {
        var (status, schedule) = IsLagrangian ? SearchByLagrangian() : SearchSecure(system);
        if (schedule is not null)
            return Accept(schedule);
        if (status != SolveStatus.Infeasible)
            return new Unscheduled(Explain(status));
        if (options.IsRobust || options.IntraHourSecure)
            return new Unscheduled(Overasked());
        return SearchLeastInsecure();
    }

    private (SolveStatus Status, Schedule? Schedule) SearchByLagrangian()
    {
        var lagrangian = new LagrangianSearch(system, SecondsLeft, cancellation);
        lagrangian.Ascend(bound => progress?.Invoke(new CommitmentProgress(double.PositiveInfinity, bound)));
        var status = SolveStatus.Infeasible;
        foreach (var narrowed in lagrangian.Repairs())
        {
            var repair = SearchSecure(narrowed);
            status = repair.Status;
            if (repair.Schedule is not null)
                return (status, lagrangian.Judge(repair.Schedule, gap));
        }

        return (status, null);
    }

    private Solved Accept(Schedule schedule)
    {
        if (options.Ac)
            schedule = AcSecurity.Enforce(system, schedule, cuts => SearchSecure(system, cuts).Schedule);
        if (schedule.Status == ScheduleStatus.Optimal && schedule.Gap > GapAllowance * gap + Tolerance.Solver)
            schedule = schedule with { Status = ScheduleStatus.Feasible };
        return new Solved(schedule with { Seconds = _clock.Elapsed.TotalSeconds });
    }

    private CommitmentOutcome SearchLeastInsecure()
    {
        var (status, schedule) = Search(system, Penalties.LeastInsecure(system.Case), cuts: null);
        if (schedule is null)
            return new Unscheduled(Explain(status));
        if (options.Ac)
            schedule = AcSecurity.Enforce(system, schedule, _ => null);
        return new Insecure(schedule with { Status = ScheduleStatus.Insecure, Seconds = _clock.Elapsed.TotalSeconds });
    }

    private (SolveStatus Status, Schedule? Schedule) SearchSecure(PowerSystem seen, IReadOnlyList<AcCut>? cuts = null) =>
        Search(seen, Penalties.Secure(system.Case), cuts);

    private (SolveStatus Status, Schedule? Schedule) Search(PowerSystem seen, Penalties penalties, IReadOnlyList<AcCut>? cuts)
    {
        CommitmentModel Build(PowerSystem each)
        {
            var model = new CommitmentModel(each, formulation, options.Method, penalties, cuts);
            if (options.IntraHourSecure)
                model.Additions.Add(new IntraHourSecurity(model, options.MarginMw));
            return model;
        }

        if (options.IsRobust)
        {
            var robust = new RobustSearch(seen, formulation, Build, options, gap, SecondsLeft, cancellation)
            {
                Progress = progress,
            };
            return robust.Run();
        }

        var limited = IsLagrangian ? options with { Nodes = RepairNodes } : options;
        var search = new CommitmentSearch(Build(seen), limited, gap, SecondsLeft)
        {
            Progress = seen == system ? progress : null,
            Cancellation = cancellation,
        };
        return search.Run();
    }

    private double SecondsLeft() => options.TimeLimitSeconds - _clock.Elapsed.TotalSeconds;

    private string Explain(SolveStatus status) =>
        status switch
        {
            SolveStatus.Limit when double.IsFinite(options.TimeLimitSeconds) =>
                $"No secure schedule was found within {options.TimeLimitSeconds} s. Raise --time-limit or --gap.",
            SolveStatus.Limit => "The method's own limit on its search came before a secure schedule. Leave out --method.",
            SolveStatus.Infeasible => Contradictions.Explain(system, formulation),
            _ => "Every solver gave up on the commitment. Look for extreme costs or reactances in the case.",
        };

    private string Overasked()
    {
        if (options.IsRobust)
            return "No secure schedule serves every load and wind within the budgets. Lower the budgets, the deviations or --peak, or pass --contingencies none.";
        var flags = options.MarginMw > 0 ? "--margin or --peak" : "--peak";
        return $"No schedule was found that is secure at every five-minute point. Lower {flags}, or leave out --intra-hour-secure.";
    }
}
