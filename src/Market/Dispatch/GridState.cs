namespace GridOps.Market;

/// <summary>What a dispatch starts from.</summary>
/// <param name="Recent">The points really reached, oldest first, as far back as the reserve deployment time.</param>
public sealed record GridState(OperatingPlan Plan, ImmutableArray<OperatingPoint> Recent)
{
    public GridState(OperatingPlan plan)
        : this(plan, [])
    {
    }

    /// <summary>The point to be dispatched next.</summary>
    public int NextPoint => Recent.IsEmpty ? 0 : Recent[^1].Step + 1;

    /// <summary>The point at which the reserves called by the last trip are due. Until then the interconnection carries the gap.</summary>
    public int DeployedAt { get; init; }

    public GridState Reach(OperatingPoint point)
    {
        var kept = Plan.System.Case.ReserveDeploymentMinutes / Grid.Horizon.PointMinutes;
        return this with { Recent = [.. Recent.Append(point).TakeLast(kept)] };
    }
}

public sealed record DispatchOptions
{
    public ReserveMode Reserves { get; init; }

    /// <summary>The intervals that each dispatch sees, its own included.</summary>
    public int Lookahead { get; init; } = 12;

    /// <summary>The extensive method also starts every dispatch afresh.</summary>
    public SolveMethod Method { get; init; }
}
