using GridOps.Market;
using GridOps.Optimization;
using GridOps.Simulator;

namespace GridOps;

/// <summary>How the day-ahead security-constrained unit commitment (SCUC) is solved.</summary>
public sealed record DayAheadOptions
{
    /// <summary>By default PW, or EN for a case that describes energy blocks only.</summary>
    public ScucFormulation? Formulation { get; init; }

    /// <summary>By default, constraint generation.</summary>
    public ScucMethod Method { get; init; }

    /// <summary>By default HiGHS.</summary>
    public MipSolver Solver { get; init; }

    /// <summary>The relative MIP gap to prove. By default 0.0001 for up to 20 units and 0.005 above, within a budget of work.</summary>
    public double? Gap { get; init; }

    /// <summary>Seconds after which the best secure schedule is kept. By default there is no limit.</summary>
    public double? TimeLimitSeconds { get; init; }

    /// <summary>Whether to check each hour with an AC power flow, and commit again until it is clean.</summary>
    public bool Ac { get; init; }

    /// <summary>Whether the scheduled reserves must secure every five-minute point of the forecast. It takes PW.</summary>
    public bool IntraHourSecure { get; init; }

    /// <summary>With <see cref="IntraHourSecure"/>, any load this near the forecast is secure.</summary>
    public double MarginMw { get; init; }

    /// <summary>For a robust commitment: how many buses' loads may be high in each hour. Fractions count.</summary>
    public double LoadBudget { get; init; }

    /// <summary>For a robust commitment: how many wind and solar plants may be low in each hour.</summary>
    public double WindBudget { get; init; }

    internal CommitmentOptions ToCommitment(int seed)
    {
        OptionRange.CheckShare(Gap, nameof(Gap));
        OptionRange.TimeLimitSeconds.Check(TimeLimitSeconds, nameof(TimeLimitSeconds));
        OptionRange.MarginMw.Check(MarginMw, nameof(MarginMw));
        OptionRange.Budget.Check(LoadBudget, nameof(LoadBudget));
        OptionRange.Budget.Check(WindBudget, nameof(WindBudget));
        return new CommitmentOptions
        {
            Formulation = Choice.IfGiven<Formulation>(Formulation),
            Method = Choice.As<SolveMethod>(Method),
            Solver = Choice.As<SolverKind>(Solver),
            Gap = Gap,
            TimeLimitSeconds = TimeLimitSeconds ?? double.PositiveInfinity,
            Ac = Ac,
            IntraHourSecure = IntraHourSecure,
            MarginMw = MarginMw,
            LoadBudget = LoadBudget,
            WindBudget = WindBudget,
            Seed = seed,
        };
    }
}
