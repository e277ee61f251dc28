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

    /// <summary>Generation control draws first on regulation, and on whatever is due within one dispatch interval.</summary>
    public bool IsRegulation => Regulation || Minutes <= Horizon.PointMinutes;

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

    /// <summary>What one MWh of a unit uses of it.</summary>
    public double RateOf(Unit unit) =>
        Units.IsEmpty || Units.Contains(unit.Name) || Units.Contains(unit.Fuel)
            ? IsCo2
                ? unit.Co2TonnesPerMwh
                : unit.HeatRate
            : 0;
}
