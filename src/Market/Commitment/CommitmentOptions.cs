using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>How the day-ahead SCUC is formulated and solved.</summary>
public sealed record CommitmentOptions
{
    /// <summary>PW by default, or EN for a case that describes energy blocks only.</summary>
    public Formulation? Formulation { get; init; }

    public SolveMethod Method { get; init; }

    public SolverKind Solver { get; init; }

    /// <summary>The relative MIP gap to prove. Without one the search aims at 1e-4 for up to 20 units and 0.5% above, within a budget of work.</summary>
    public double? Gap { get; init; }

    public double TimeLimitSeconds { get; init; } = double.PositiveInfinity;

    /// <summary>Whether each period must also pass an AC power flow.</summary>
    public bool Ac { get; init; }

    /// <summary>Whether the scheduled reserves must also secure every five-minute point of the forecast. It takes PW.</summary>
    public bool IntraHourSecure { get; init; }

    /// <summary>MW around the forecast within which <see cref="IntraHourSecure"/> holds.</summary>
    public double MarginMw { get; init; }

    /// <summary>How many buses' loads may be at the top of their range in one period. Fractions count.</summary>
    public double LoadBudget { get; init; }

    /// <summary>How many wind and solar plants may be at the bottom of theirs.</summary>
    public double WindBudget { get; init; }

    /// <summary>
    /// Whether to keep the first secure schedule, whatever its gap. It is the same on every machine, and is not stored with a
    /// run.
    /// </summary>
    public bool FirstScheduleOnly { get; init; }

    /// <summary>Of <see cref="SolveMethod.HbmoBfa"/>.</summary>
    public int Seed { get; init; } = 1;

    public bool IsRobust => LoadBudget > 0 || WindBudget > 0 || Method == SolveMethod.HbmoBfa;

    /// <summary>A limit on branch and bound that, unlike time, gives the same result on every machine.</summary>
    internal int? Nodes { get; init; }
}

/// <summary>The best objective so far and the bound below it. Either may be infinite.</summary>
public sealed record CommitmentProgress(double Cost, double Bound)
{
    /// <summary>The round of a robust commitment that has just ended, from 1; otherwise 0.</summary>
    public int Round { get; init; }

    public double Gap => SolveResult.GapOf(Cost, Bound);
}
