namespace GridOps.Grid;

/// <summary>A service that the resources which offer it, or list <paramref name="Name"/>, must hold between them.</summary>
public sealed record ReserveRequirement(string Name, Series Mw)
{
    public bool Upward { get; init; } = true;

    /// <summary>The time to deliver it; the case's deployment time where absent.</summary>
    public double? Minutes { get; init; }

    /// <summary>$/MWh at which it may go short, beyond its <see cref="Curve"/>. The day-ahead requirement is hard where this is absent.</summary>
    public double? ShortfallCost { get; init; }

    /// <summary>Its demand curve: what the first MW that are short cost, in rising order.</summary>
    public ImmutableArray<ScarcityStep> Curve { get; init; } = [];

    public bool DayAheadOnly { get; init; }

    /// <summary>The service of next lower quality, for which this one may stand in.</summary>
    public string? CountsToward { get; init; }

    /// <summary>Whether a unit that is off may give it, by starting quickly.</summary>
    public bool Offline { get; init; }

    /// <summary>Whether it is regulation whatever its <see cref="Minutes"/>.</summary>
    public bool Regulation { get; init; }

    /// <summary>
    /// The share of the load that is required on top of <see cref="Mw"/>, together with <see cref="GenerationShare"/>, unless
    /// <see cref="LargestLossShare"/> asks for more.
    /// </summary>
    public double LoadShare { get; init; }

    /// <summary>Of the generation, which is the load less the net imports.</summary>
    public double GenerationShare { get; init; }

    /// <summary>Of the most severe single contingency: the most output and upward reserve that one thermal unit's failure takes.</summary>
    public double LargestLossShare { get; init; }

    /// <summary>Whether it includes the services that count toward it, which then count in full, and not only with what they spare.</summary>
    public bool IsTotal { get; init; }

    /// <summary>Real time sheds load rather than hold less than this share of it.</summary>
    public double ShedBelowShare { get; init; }

    /// <summary>Whether it is a flexible ramping product: room for the next move, which is no reserve against outages.</summary>
    public bool IsFlexibleRamp { get; init; }

    /// <summary>Whether a flexible ramping product adds the forecast change in net load over its <see cref="Minutes"/>.</summary>
    public bool FollowsNetLoad { get; init; } = true;

    /// <summary>Generation control draws first on regulation, and on any reserve that is due within one dispatch interval.</summary>
    public bool IsRegulation => Regulation || (Minutes <= Horizon.PointMinutes && !IsFlexibleRamp);

    /// <summary>Whether more than <see cref="Mw"/> decides how much is required.</summary>
    internal bool FollowsTheGrid => LoadShare + GenerationShare + LargestLossShare > 0 || (IsFlexibleRamp && FollowsNetLoad);

    /// <summary>The steps by which it may go short, each with its width.</summary>
    /// <param name="beyond">The price past the curve's end, or null where that is not allowed.</param>
    public IEnumerable<(double Mw, double Price)> Scarcity(double required, double? beyond)
    {
        var from = 0.0;
        foreach (var (upTo, price) in Curve)
        {
            yield return (Math.Min(upTo, required) - from, price);
            from = Math.Min(upTo, required);
        }

        if (beyond is { } last)
            yield return (required - from, Math.Max(last, Curve.IsEmpty ? 0 : Curve[^1].Price));
    }
}

/// <summary>Being short by up to <paramref name="ShortMw"/> costs <paramref name="Price"/>, in $/MWh.</summary>
public sealed record ScarcityStep(double ShortMw, double Price);

/// <summary>Holding R MW of a service for an hour costs Price × R + Quadratic × R².</summary>
public sealed record ReserveOffer(string Reserve, double Price, double Quadratic = 0, double MaxMw = double.PositiveInfinity)
{
    public double At(double mw) => mw * (Price + mw * Quadratic);
}

/// <summary>The most fuel (MMBtu) or CO₂ (tonnes) that some units may use in 24 hours.</summary>
public sealed record Quota(string Name, double PerDay)
{
    public bool IsCo2 { get; init; }

    /// <summary>Names or fuels. Every unit counts where this is empty.</summary>
    public ImmutableArray<string> Units { get; init; } = [];

    /// <summary>What one MWh of a unit uses of it, by the unit's own rates. <see cref="UseOf"/> knows its fuel's too.</summary>
    public double RateOf(Unit unit)
    {
        if (!Covers(unit))
            return 0;
        return IsCo2 ? unit.Co2TonnesPerMwh : unit.HeatRate;
    }

    /// <summary>What a unit of a case uses of it while it runs. Starts do not count.</summary>
    public Consumption UseOf(Case source, Unit unit)
    {
        if (!Covers(unit))
            return default;
        return (IsCo2 ? source.EmissionsOf(unit) : unit.FuelUse()) with { PerStart = 0 };
    }

    private bool Covers(Unit unit) => Units.IsEmpty || Units.Contains(unit.Name) || Units.Contains(unit.Fuel);
}
