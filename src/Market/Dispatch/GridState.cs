namespace GridOps.Market;

/// <summary>What a dispatch starts from.</summary>
/// <param name="Recent">
/// The points really reached, oldest first, as far back as the reserve deployment time. Their outputs leave out what
/// governors add, and their inflow is the whole gap that reserve must close.
/// </param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record GridState(OperatingPlan Plan, ImmutableArray<OperatingPoint> Recent)
{
    public GridState(OperatingPlan plan)
        : this(plan, []) { }

    /// <summary>The point to be dispatched next.</summary>
    public int NextPoint => Recent.IsEmpty ? 0 : Recent[^1].Step + 1;

    /// <summary>The point at which the reserves called by the last trip are due. Until then the interconnection carries the gap.</summary>
    public int DeployedAt { get; init; }

    /// <summary>The share of each bus's load that protection has cut off, where there is any.</summary>
    public ImmutableDictionary<int, double> Disconnected { get; init; } = [];

    /// <summary>The buses without voltage.</summary>
    public ImmutableHashSet<int> Dark { get; init; } = [];

    /// <summary>The share of each bus's load that stays off until an operator restores it.</summary>
    public ImmutableDictionary<int, double> HeldOff { get; init; } = [];

    /// <summary>The setpoints that an operator has fixed, by resource.</summary>
    public ImmutableDictionary<int, double> Overrides { get; init; } = [];

    /// <summary>The losses for which reserve need not be whole again yet.</summary>
    internal ImmutableArray<ReserveUse> ReserveUses { get; private init; } = [];

    internal QuotaUse QuotaUse { get; private init; } = QuotaUse.None;

    internal DailyEnergyUse DailyEnergyUse { get; private init; } = DailyEnergyUse.None;

    public GridState Reach(OperatingPoint point) => Reach(point, point);

    /// <param name="metered">The same point with what governors add, which burns fuel too.</param>
    internal GridState Reach(OperatingPoint point, OperatingPoint metered)
    {
        var source = Plan.System.Case;
        var kept = source.ReserveDeploymentMinutes / Grid.Horizon.PointMinutes;
        return this with
        {
            Recent = [.. Recent.Append(point).TakeLast(kept)],
            QuotaUse = QuotaUse.After(source, metered),
            DailyEnergyUse = DailyEnergyUse.After(Plan.System, metered),
        };
    }

    /// <summary>The next point, with the shortfalls that no dispatch sees alone: of quotas, daily energy and interchange schedules.</summary>
    internal OperatingPoint WithShortfallsOfSchedules(OperatingPoint point, OperatingPoint setpoint)
    {
        point = DailyEnergyUse.WithMissed(Plan.System, QuotaUse.WithExcess(Plan.System.Case, point));
        foreach (var tie in ResourceModels.Of(Plan.System).Interties.Where(tie => point.Step > 0 && tie.IsOn(Plan, point.Step)))
        {
            var cut = Math.Abs(tie.OnPath(Plan, point.Step) - setpoint.Output[tie.Index]);
            if (cut > Tolerance.NoticeableMw)
                point = point with
                {
                    Shortfalls = point.Shortfalls.Add(new Shortfall(ShortfallKind.InterchangeCut, tie.Name, cut)),
                };
        }

        return point;
    }

    /// <summary>With output that resources have lost by a point.</summary>
    internal GridState Lose(int point, double mw) =>
        this with
        {
            ReserveUses = [.. ReserveUses.Where(use => use.Until > point), ReserveUse.After(point, mw)],
        };

    /// <summary>The share of a bus's load that cannot be back by a point, however much is generated.</summary>
    public double StillDisconnected(int bus, int point)
    {
        var restored = Plan.System.Case.Dynamics.RestorationPerMinute * Grid.Horizon.PointMinutes * (point - NextPoint + 1);
        return Dark.Contains(bus) ? 1 : Math.Max(HeldOff.GetValueOrDefault(bus), Disconnected.GetValueOrDefault(bus) - restored);
    }
}

/// <summary>How each real-time SCED is formulated and solved.</summary>
public sealed record DispatchOptions
{
    public ReserveMode Reserves { get; init; }

    /// <summary>The intervals that each dispatch sees, its own included.</summary>
    public int Lookahead { get; init; } = 12;

    /// <summary>The extensive method also starts every dispatch afresh.</summary>
    public SolveMethod Method { get; init; }

    /// <summary>Whether any unit that starts within the look-ahead may be called, and not only non-spinning reserve.</summary>
    public bool QuickStarts { get; init; }
}
