using System.Diagnostics;
using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>The day-ahead stage: security-constrained unit commitment.</summary>
public static class DayAhead
{
    private const double IntradayGap = 5e-3;
    private const int IntradayNodes = 50,
        RepairNodes = 200;

    /// <summary>The cheapest secure schedule or, where there is none, the least insecure.</summary>
    public static CommitmentOutcome Commit(
        PowerSystem system,
        CommitmentOptions? options = null,
        Action<CommitmentProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new CommitmentOptions();
        var source = system.Case;
        var clock = Stopwatch.StartNew();
        var lagrangian = options.Method == SolveMethod.Lagrangian;
        var formulation =
            options.Formulation
            ?? (options.IntraHourSecure || !(source.EnergyBlocks || lagrangian) ? Formulation.PW : Formulation.EN);
        Refuse(options, formulation);
        var gap = options.Gap ?? (source.Units.Length <= 20 ? 1e-4 : 5e-3);
        double SecondsLeft() => options.TimeLimitSeconds - clock.Elapsed.TotalSeconds;
        CommitmentModel Build(PowerSystem seen, Penalties penalties, IReadOnlyList<AcCut>? cuts)
        {
            var model = new CommitmentModel(seen, formulation, options.Method, penalties, cuts);
            if (options.IntraHourSecure)
                model.Additions.Add(new IntraHourSecurity(model, options.MarginMw));
            return model;
        }

        (SolveStatus Status, Schedule? Schedule) Search(
            PowerSystem seen,
            Penalties penalties,
            IReadOnlyList<AcCut>? cuts = null
        ) =>
            options.IsRobust
                ? new RobustSearch(
                    seen,
                    formulation,
                    each => Build(each, penalties, cuts),
                    options,
                    gap,
                    SecondsLeft,
                    cancellation
                )
                {
                    Progress = progress,
                }.Run()
                : new CommitmentSearch(
                    Build(seen, penalties, cuts),
                    lagrangian ? options with { Nodes = RepairNodes } : options,
                    gap,
                    SecondsLeft
                )
                {
                    Progress = seen == system ? progress : null,
                    Cancellation = cancellation,
                }.Run();

        var relaxed = lagrangian ? new LagrangianSearch(system, SecondsLeft, cancellation) : null;
        relaxed?.Ascend(bound => progress?.Invoke(new CommitmentProgress(double.PositiveInfinity, bound)));
        var status = SolveStatus.Infeasible;
        var schedule = (Schedule?)null;
        foreach (var seen in relaxed?.Repairs() ?? [system])
        {
            if (((status, schedule) = Search(seen, Penalties.Secure(source))).schedule is not null)
                break;
        }

        if (schedule is not null)
        {
            schedule = relaxed?.Judge(schedule, gap) ?? schedule;
            if (options.Ac)
                schedule = AcSecurity.Enforce(system, schedule, cuts => Search(system, Penalties.Secure(source), cuts).Schedule);
            if (schedule.Status == ScheduleStatus.Optimal && schedule.Gap > 1.001 * gap + 1e-6)
                schedule = schedule with { Status = ScheduleStatus.Feasible };
            return new Solved(schedule with { Seconds = clock.Elapsed.TotalSeconds });
        }

        if (status == SolveStatus.Infeasible && (options.IsRobust || options.IntraHourSecure))
            return new Unscheduled(Overasked(options));
        if (status == SolveStatus.Infeasible)
            (status, schedule) = Search(system, Penalties.LeastInsecure(source));
        if (schedule is not null && options.Ac)
            schedule = AcSecurity.Enforce(system, schedule, _ => null);
        if (schedule is not null)
            return new Insecure(schedule with { Status = ScheduleStatus.Insecure, Seconds = clock.Elapsed.TotalSeconds });
        return new Unscheduled(
            status switch
            {
                SolveStatus.Limit when double.IsFinite(options.TimeLimitSeconds) =>
                    $"No secure schedule was found within {options.TimeLimitSeconds} s. Raise --time-limit or --gap.",
                SolveStatus.Limit => "The method's own limit on its search came before a secure schedule. Leave out --method.",
                SolveStatus.Infeasible => Contradictions.Explain(system, formulation),
                _ => "Every solver gave up on the commitment. Look for extreme costs or reactances in the case.",
            }
        );
    }

    /// <summary>
    /// The starts that make an intraday window least insecure, or null if none were found. It is solved with penalties from the
    /// first, since the hours after a trip can seldom be secured.
    /// </summary>
    public static Schedule? Recommit(
        PowerSystem window,
        Formulation formulation,
        CommitmentOptions options,
        CancellationToken cancellation = default
    )
    {
        var clock = Stopwatch.StartNew();
        var model = new CommitmentModel(window, formulation, SolveMethod.Generation, Penalties.LeastInsecure(window.Case));
        options = options with { Method = SolveMethod.Generation, Nodes = IntradayNodes };
        var search = new CommitmentSearch(
            model,
            options,
            Math.Max(options.Gap ?? 0, IntradayGap),
            () => options.TimeLimitSeconds - clock.Elapsed.TotalSeconds
        )
        {
            Cancellation = cancellation,
        };
        return search.Run().Schedule is { } schedule ? schedule with { Seconds = clock.Elapsed.TotalSeconds } : null;
    }

    private static void Refuse(CommitmentOptions options, Formulation formulation)
    {
        var lagrangian = options.Method == SolveMethod.Lagrangian;
        var cause =
            !(options.MarginMw >= 0 && options.LoadBudget >= 0 && options.WindBudget >= 0)
                ? "A margin or a budget cannot be negative. Give 0 or more."
            : lagrangian && (options.IsRobust || options.IntraHourSecure)
                ? "--method lagrangian takes no budgets and no --intra-hour-secure. Leave out one or the other."
            : lagrangian && formulation != Formulation.EN
                ? "--method lagrangian solves energy blocks only. Leave out --formulation, or make it en."
            : options.IntraHourSecure && formulation != Formulation.PW
                ? "--intra-hour-secure needs reserves that vary within the hour. Leave out --formulation, or make it pw."
            : options.MarginMw > 0 && !options.IntraHourSecure ? "--margin widens --intra-hour-secure. Give that too."
            : null;
        if (cause is not null)
            throw new InputException(cause);
    }

    private static string Overasked(CommitmentOptions options) =>
        options.IsRobust
            ? "No secure schedule serves every load and wind within the budgets. Lower the budgets, the deviations or --peak, or pass --contingencies none."
            : $"No schedule was found that is secure at every five-minute point. Lower {(options.MarginMw > 0 ? "--margin or " : "")}--peak, or leave out --intra-hour-secure.";
}
