namespace GridOps.Formats;

/// <summary>What really happened on the replayed days. A replay is compared with it, and never made from it.</summary>
/// <param name="Demand">MW at each five-minute point from 0.</param>
/// <param name="Fuels">The same by the names of <see cref="CaisoFuels"/>, with NaN on a day that lacks the fuel.</param>
internal sealed record ReplayRecord(double[] Demand, IReadOnlyDictionary<string, double[]> Fuels)
{
    public IReadOnlyList<RecordedPrice> Prices { get; init; } = [];

    /// <summary>Of solar and wind over all the days. Null unless it is known for each.</summary>
    public double? CurtailedMwh { get; init; }

    /// <summary>How the replay was asked to differ from the real day, such as "batteries × 2".</summary>
    public IReadOnlyList<string> WhatIfs { get; init; } = [];
}

/// <summary>The recorded LMPs of one market and place.</summary>
/// <param name="Zone">The bus that they stand for, or null for the whole system.</param>
/// <param name="Source">The name of their column.</param>
/// <param name="Hourly">$/MWh in each hour from the first, with NaN where there is none.</param>
internal sealed record RecordedPrice(bool IsDayAhead, string? Zone, string Source, double[] Hourly);
