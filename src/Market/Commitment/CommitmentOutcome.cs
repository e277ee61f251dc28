namespace GridOps.Market;

/// <summary>How a commitment ended.</summary>
public abstract record CommitmentOutcome
{
    /// <summary>The schedule, secure or not, for a caller that goes on with either.</summary>
    /// <exception cref="NoScheduleException">There is none.</exception>
    public Schedule RequireSchedule() =>
        this switch
        {
            Solved solved => solved.Schedule,
            Insecure insecure => insecure.Schedule,
            _ => throw new NoScheduleException(((Unscheduled)this).Reason),
        };
}

/// <summary>The SCUC found no schedule. The message says why.</summary>
public sealed class NoScheduleException(string reason) : Exception(reason);

public sealed record Solved(Schedule Schedule) : CommitmentOutcome;

/// <summary>The day cannot be secured. The schedule's shortfalls say where and by how much.</summary>
public sealed record Insecure(Schedule Schedule) : CommitmentOutcome;

/// <summary>There is no schedule at all. <paramref name="Reason"/> names the cause and the remedy.</summary>
public sealed record Unscheduled(string Reason) : CommitmentOutcome;
