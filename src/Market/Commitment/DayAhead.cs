using System.Diagnostics;
using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>The day-ahead stage: security-constrained unit commitment (SCUC).</summary>
public static class DayAhead
{
    // The default MIP gap is tighter for a system of few units.
    private const int MostUnitsOfSmallSystem = 20;
    private const double SmallSystemGap = 1e-4;
    private const double LargeSystemGap = 5e-3;

    private const double IntradayGap = 5e-3;
    private const int IntradayNodes = 50;

    /// <summary>The cheapest secure schedule or, where there is none, the least insecure.</summary>
    public static CommitmentOutcome Commit(
        PowerSystem system,
        CommitmentOptions? options = null,
        Action<CommitmentProgress>? progress = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new CommitmentOptions();
        var formulation = options.Formulation ?? DefaultFormulation(system.Case, options);
        Refuse(options, formulation);
        var gap = options.Gap ?? DefaultGap(system.Case);
        return new DayAheadSearch(system, options, formulation, gap, progress, cancellation).Run();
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

    private static Formulation DefaultFormulation(Case source, CommitmentOptions options)
    {
        if (options.IntraHourSecure)
            return Formulation.PW;
        return source.EnergyBlocks || options.Method == SolveMethod.Lagrangian ? Formulation.EN : Formulation.PW;
    }

    private static double DefaultGap(Case source) =>
        source.Units.Length <= MostUnitsOfSmallSystem ? SmallSystemGap : LargeSystemGap;

    private static void Refuse(CommitmentOptions options, Formulation formulation)
    {
        var lagrangian = options.Method == SolveMethod.Lagrangian;
        if (!(options.MarginMw >= 0 && options.LoadBudget >= 0 && options.WindBudget >= 0))
            throw new InputException("A margin or a budget cannot be negative. Give 0 or more.");
        if (lagrangian && (options.IsRobust || options.IntraHourSecure))
            throw new InputException(
                "--method lagrangian takes no budgets and no --intra-hour-secure. Leave out one or the other."
            );
        if (lagrangian && formulation != Formulation.EN)
            throw new InputException("--method lagrangian solves energy blocks only. Leave out --formulation, or make it en.");
        if (options.IntraHourSecure && formulation != Formulation.PW)
            throw new InputException(
                "--intra-hour-secure needs reserves that vary within the hour. Leave out --formulation, or make it pw."
            );
        if (options.MarginMw > 0 && !options.IntraHourSecure)
            throw new InputException("--margin widens --intra-hour-secure. Give that too.");
    }
}
