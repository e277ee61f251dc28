using GridOps.Grid;

namespace GridOps.Market;

/// <summary>The $/MWh at which each constraint may be broken. A constraint without a price is hard.</summary>
internal sealed record Penalties
{
    // The factor by which a penalty exceeds the one that it must outrank.
    private const double Outranking = 10;

    // The factor by which load shed now exceeds the same MW shed after every outage.
    private const double LoadFirst = 2;

    // $/MWh. Weights much above this drown the energy prices in the solver's tolerances.
    private const double HighestShedWeight = 2e6;

    public double? Shed { get; init; }

    public double? Surplus { get; init; }

    /// <summary>For post-contingency load shed.</summary>
    public double? Exposure { get; init; }

    /// <summary>For a line without an overload cost of its own.</summary>
    public double? Overload { get; init; }

    /// <summary>Keeps a line's own overload cost in proportion when lost load is weighted up.</summary>
    public double OverloadScale { get; init; } = 1;

    /// <summary>For a requirement without a shortfall cost of its own.</summary>
    public double? Shortfall { get; init; }

    /// <summary>For a line or an interface, with its own overload cost if it has one.</summary>
    public double? OverloadAt(Series? ownCost, int period) => ownCost?.Mean(period) * OverloadScale ?? Overload;

    /// <summary>Only what the case itself puts a price on may be broken.</summary>
    public static Penalties Secure(Case source) => new() { Shed = source.DayAheadShedding ? source.LoadShedCost : null };

    /// <summary>
    /// For a day that cannot be secured: any unit is worth starting to lessen post-contingency load shed, and load comes first.
    /// </summary>
    public static Penalties LeastInsecure(Case source)
    {
        var exposure = Outranking * source.ContingencyShedCost;
        return Serving(source, LoadFirst * exposure * (Outages(source) + 1)) with { Exposure = exposure, Shortfall = exposure };
    }

    /// <summary>The paper's evaluation (Nycander et al. 2021, section 3.2), which may shed load to hold reserve.</summary>
    public static Penalties Evaluation(Case source) =>
        Operation(source, intervals: 1) with
        {
            Shed = source.LoadShedCost,
            OverloadScale = 1,
        };

    /// <summary>Load comes first: a MW shed outweighs all the reserve and security that it could buy over the look-ahead.</summary>
    public static Penalties Operation(Case source, int intervals) =>
        Serving(source, intervals * (source.InfeasibleReserveCost + source.ContingencyShedCost * (Outages(source) + 1)));

    private static Penalties Serving(Case source, double weight)
    {
        var shed = Math.Max(source.LoadShedCost, Math.Min(weight, HighestShedWeight));
        return new()
        {
            Shed = shed,
            Surplus = shed,
            Exposure = source.ContingencyShedCost,
            Overload = Outranking * shed,
            OverloadScale = shed / source.LoadShedCost,
            Shortfall = source.ContingencyShedCost,
        };
    }

    private static int Outages(Case source) =>
        source.Units.Count(unit => unit.Contingency) + source.Lines.Count(line => line.Contingency);
}
