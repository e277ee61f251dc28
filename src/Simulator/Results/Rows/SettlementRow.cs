namespace GridOps;

/// <summary>One party's settlement for a day, in dollars. What it receives is positive.</summary>
public sealed record SettlementRow
{
    /// <summary>The day.</summary>
    public DateOnly Date { get; internal init; }

    /// <summary>The party: a resource's name, bus:NAME for load, or an account of the market's own.</summary>
    public string Account { get; internal init; } = "";

    /// <summary>One of unit, load, interconnection and network.</summary>
    public string Kind { get; internal init; } = "";

    /// <summary>Scheduled energy at the day-ahead LMP.</summary>
    public double DayAhead { get; internal init; }

    /// <summary>Deviations from it at the real-time LMP.</summary>
    public double RealTime { get; internal init; }

    /// <summary>Payments for reserves.</summary>
    public double Services { get; internal init; }

    /// <summary>Uplift: what a unit's offered cost exceeds its revenue by.</summary>
    public double MakeWhole { get; internal init; }

    /// <summary>The sum of those four.</summary>
    public double Total { get; internal init; }

    /// <summary>The party's cost as offered.</summary>
    public double Cost { get; internal init; }

    /// <summary>Whether a resource was neither tripped nor derated, so that it is made whole. Null for other parties.</summary>
    public bool? Followed { get; internal init; }
}
