namespace GridOps.Market;

/// <summary>The day-ahead result. <paramref name="Periods"/> starts with the initial state, and costs are in $.</summary>
public sealed record Schedule(Formulation Formulation, ImmutableArray<OperatingPoint> Periods)
{
    public ScheduleStatus Status { get; init; }

    /// <summary>The period of the run at which this schedule's period 0 ends.</summary>
    public int FirstPeriod { get; init; }

    /// <summary>For each period from 1.</summary>
    public ImmutableArray<PeriodCosts> Costs { get; init; } = [];

    /// <summary>What one more unit of each quota would save, in $.</summary>
    public ImmutableArray<double> QuotaPrices { get; init; } = [];

    /// <summary>No-load, start-up and shut-down costs.</summary>
    public double CommitmentCost => Costs.Sum(period => period.Commitment);

    public double DispatchCost => Costs.Sum(period => period.Dispatch);

    public double ReserveCost => Costs.Sum(period => period.Reserve);

    /// <summary>What was paid to break constraints that the case itself puts a price on.</summary>
    public double PenaltyCost => Costs.Sum(period => period.Penalty);

    /// <summary>Null but for a robust commitment, whose periods are the dispatch of the forecast.</summary>
    public WorstCase? WorstCase { get; init; }

    /// <summary>Of a robust commitment, in its worst case.</summary>
    public double TotalCost => CommitmentCost + DispatchCost + ReserveCost + PenaltyCost + (WorstCase?.ExtraCost ?? 0);

    /// <summary>The MIP gap: the relative distance to a proven lower bound.</summary>
    public double Gap { get; init; }

    /// <summary>No schedule that is as secure costs less.</summary>
    public double Bound { get; init; }

    public double ReservesMwh => Costs.Sum(period => period.ReservesMwh);

    public int Startups => Costs.Sum(period => period.Startups);

    public double Seconds { get; init; }

    /// <summary>The size of the model that was solved last.</summary>
    public int Rows { get; init; }

    /// <summary>A unit's hours on (positive) or off (negative) at the end of a period, in the case that was scheduled.</summary>
    public double HoursAt(Grid.Case source, int unit, int period) =>
        new UnitPath([.. Periods.Select(each => each.On[unit])]).HoursAt(source.Units[unit], source.Horizon, period);

    /// <summary>Consecutive days as one schedule, each without its look-ahead. Its status and gap are the worst day's.</summary>
    public static Schedule Join(IReadOnlyList<Schedule> days, Grid.Horizon horizon)
    {
        if (horizon.Days == 1)
            return days[0];
        int Kept(Schedule day, int number) =>
            Math.Min(horizon.PeriodOf(horizon.Midnight(number + 1)), horizon.Periods) - day.FirstPeriod;
        var periods = days.SelectMany(
            (day, number) =>
                day.Periods.Skip(1).Take(Kept(day, number)).Select(period => period with { Step = day.FirstPeriod + period.Step })
        );
        var joined = new Schedule(days[0].Formulation, [days[0].Periods[0], .. periods])
        {
            Costs = [.. days.SelectMany((day, number) => day.Costs.Take(Kept(day, number)))],
            Status = days.Any(day => day.Status == ScheduleStatus.Insecure)
                ? ScheduleStatus.Insecure
                : days.Max(day => day.Status),
            Gap = days.Max(day => day.Gap),
            WorstCase = days[0].WorstCase is null ? null : new WorstCase(days.Sum(day => day.WorstCase?.ExtraCost ?? 0), []),
            Seconds = days.Sum(day => day.Seconds),
        };
        return joined with { Bound = joined.TotalCost - days.Sum(day => day.TotalCost - day.Bound) };
    }
}

/// <summary>One period's share of a schedule's totals.</summary>
public sealed record PeriodCosts(
    double Commitment,
    double Dispatch,
    double Reserve,
    double Penalty,
    double ReservesMwh,
    int Startups
);

/// <summary>The numbers are stored in runs.</summary>
public enum ScheduleStatus
{
    /// <summary>Secure, and within the gap that was asked for.</summary>
    Optimal = 0,

    /// <summary>Secure, and the best that was found in time.</summary>
    TimeLimit = 1,

    /// <summary>No secure schedule exists, and this is the least insecure.</summary>
    Insecure = 2,

    /// <summary>Secure, though the method cannot prove it within the gap that was asked for.</summary>
    Feasible = 3,
}
