using System.Diagnostics;
using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>The day-ahead stage: security-constrained unit commitment.</summary>
public static class DayAhead
{
    private const double IntradayGap = 5e-3;
    private const int IntradayNodes = 50;

    /// <summary>The cheapest secure schedule or, where there is none, the least insecure.</summary>
    public static CommitmentOutcome Commit(
        PowerSystem system, CommitmentOptions? options = null, Action<CommitmentProgress>? progress = null, CancellationToken cancellation = default)
    {
        options ??= new CommitmentOptions();
        var (source, clock) = (system.Case, Stopwatch.StartNew());
        var formulation = options.Formulation ?? (source.EnergyBlocks ? Formulation.EN : Formulation.PW);
        var gap = options.Gap ?? (source.Units.Length <= 20 ? 1e-4 : 5e-3);
        (SolveStatus Status, Schedule? Schedule) Search(Penalties penalties) =>
            new CommitmentSearch(new CommitmentModel(system, formulation, options.Method, penalties), options, gap,
                () => options.TimeLimitSeconds - clock.Elapsed.TotalSeconds)
            { Progress = progress, Cancellation = cancellation }.Run();

        var (status, schedule) = Search(Penalties.Secure(source));
        if (schedule is not null) return new Solved(schedule with { Seconds = clock.Elapsed.TotalSeconds });
        if (status == SolveStatus.Infeasible) (status, schedule) = Search(Penalties.LeastInsecure(source));
        if (schedule is not null) return new Insecure(schedule with { Status = ScheduleStatus.Insecure, Seconds = clock.Elapsed.TotalSeconds });
        return new Unscheduled(status switch
        {
            SolveStatus.Limit => $"No secure schedule was found within {options.TimeLimitSeconds} s. Raise --time-limit or --gap.",
            SolveStatus.Infeasible => Contradiction(system, formulation),
            _ => "Every solver gave up on the commitment. Look for extreme costs or reactances in the case.",
        });
    }

    /// <summary>
    /// The starts that make an intraday window least insecure, or null if none were found. It is solved with penalties from the
    /// first, since the hours after a trip can seldom be secured.
    /// </summary>
    public static Schedule? Recommit(PowerSystem window, Formulation formulation, CommitmentOptions options, CancellationToken cancellation = default)
    {
        var (clock, model) = (Stopwatch.StartNew(), new CommitmentModel(window, formulation, SolveMethod.Generation, Penalties.LeastInsecure(window.Case)));
        options = options with { Method = SolveMethod.Generation, Nodes = IntradayNodes };
        var search = new CommitmentSearch(model, options, Math.Max(options.Gap ?? 0, IntradayGap), () => options.TimeLimitSeconds - clock.Elapsed.TotalSeconds)
        {
            Cancellation = cancellation,
        };
        return search.Run().Schedule is { } schedule ? schedule with { Seconds = clock.Elapsed.TotalSeconds } : null;
    }

    /// <summary>With every system constraint relaxed, what is left is a unit or a store that contradicts itself.</summary>
    private static string Contradiction(PowerSystem system, Formulation formulation)
    {
        var bare = system.Case with { Units = [], Storage = [], Renewables = [], FlexibleLoads = [] };
        bool Fails(Case alone)
        {
            using var solver = new Solver(new CommitmentModel(new PowerSystem(alone), formulation, SolveMethod.Generation, Penalties.LeastInsecure(alone)).Model);
            return solver.Solve(new SolveOptions { Gap = 1 }).Status == SolveStatus.Infeasible;
        }

        if (system.Case.Units.FirstOrDefault(unit => Fails(bare with { Units = [unit] })) is { } stuck)
            return $"{stuck.Name} has no possible schedule: its fixed status conflicts with its initial state, minimum times or ramps. Change one of them.";
        if (system.Case.Storage.FirstOrDefault(store => Fails(bare with { Storage = [store] })) is { } full)
            return $"{full.Name} has no possible schedule: its rates cannot meet its level limits or end target. Change one of them.";
        return "No schedule exists, even with load shed. Check the storage targets and the limits of the HVDC links.";
    }
}
