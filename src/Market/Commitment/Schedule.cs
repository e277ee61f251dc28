using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>The day-ahead result. <paramref name="Periods"/> starts with the initial state, and costs are in $.</summary>
public sealed record Schedule(Formulation Formulation, ImmutableArray<OperatingPoint> Periods)
{
    public ScheduleStatus Status { get; init; }

    /// <summary>No-load, start-up and shut-down costs.</summary>
    public double CommitmentCost { get; init; }

    public double DispatchCost { get; init; }

    public double ReserveCost { get; init; }

    /// <summary>What was paid to break constraints that the case itself puts a price on.</summary>
    public double PenaltyCost { get; init; }

    public double TotalCost => CommitmentCost + DispatchCost + ReserveCost + PenaltyCost;

    /// <summary>The relative distance to a proven lower bound.</summary>
    public double Gap { get; init; }

    /// <summary>No schedule that is as secure costs less.</summary>
    public double Bound { get; init; }

    public double ReservesMwh { get; init; }

    public int Startups { get; init; }

    public double Seconds { get; init; }

    /// <summary>The size of the model that was solved last.</summary>
    public int Rows { get; init; }
}

/// <summary>The numbers are stored in runs.</summary>
public enum ScheduleStatus
{
    /// <summary>Secure, and within the gap that was asked for.</summary>
    Optimal = 0,

    /// <summary>Secure, and the best that was found in time.</summary>
    TimeLimit = 1,

    /// <summary>No secure schedule exists, and this is the least insecure.</summary>
    Insecure = 2,
}

/// <summary>How a commitment ended.</summary>
public abstract record CommitmentOutcome
{
    /// <summary>The schedule, secure or not, for a caller that goes on with either.</summary>
    /// <exception cref="NoScheduleException">There is none.</exception>
    public Schedule RequireSchedule() => this switch
    {
        Solved solved => solved.Schedule,
        Insecure insecure => insecure.Schedule,
        _ => throw new NoScheduleException(((Unscheduled)this).Reason),
    };
}

public sealed class NoScheduleException(string reason) : Exception(reason);

public sealed record Solved(Schedule Schedule) : CommitmentOutcome;

/// <summary>The day cannot be secured. The schedule's shortfalls say where and by how much.</summary>
public sealed record Insecure(Schedule Schedule) : CommitmentOutcome;

/// <summary>There is no schedule at all. <paramref name="Reason"/> names the cause and the remedy.</summary>
public sealed record Unscheduled(string Reason) : CommitmentOutcome;

public sealed record CommitmentOptions
{
    /// <summary>PW by default, or EN for a case that describes energy blocks only.</summary>
    public Formulation? Formulation { get; init; }

    public SolveMethod Method { get; init; }

    public SolverKind Solver { get; init; }

    /// <summary>By default 1e-4 for up to 20 units, and 0.5% above.</summary>
    public double? Gap { get; init; }

    public double TimeLimitSeconds { get; init; } = double.PositiveInfinity;
}

/// <summary>The best objective so far and the bound below it. Either may be infinite.</summary>
public sealed record CommitmentProgress(double Cost, double Bound)
{
    public double Gap => SolveResult.GapOf(Cost, Bound);
}
