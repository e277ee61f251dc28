using GridOps.Grid;

namespace GridOps.Market;

/// <summary>The $/MWh at which each constraint may be broken. A constraint without a price is hard.</summary>
internal sealed record Penalties
{
    public double? Shed { get; init; }

    public double? Surplus { get; init; }

    public double? Exposure { get; init; }

    /// <summary>For a line without an overload cost of its own.</summary>
    public double? Overload { get; init; }

    /// <summary>Keeps a line's own overload cost in proportion when lost load is weighted up.</summary>
    public double OverloadScale { get; init; } = 1;

    /// <summary>For a requirement without a shortfall cost of its own.</summary>
    public double? Shortfall { get; init; }

    /// <summary>Only what the case itself puts a price on may be broken.</summary>
    public static Penalties Secure(Case source) => new() { Shed = source.DayAheadShedding ? source.LoadShedCost : null };

    /// <summary>For a day that cannot be secured: any unit is worth starting to lessen exposure, and load comes first.</summary>
    public static Penalties LeastInsecure(Case source)
    {
        var exposure = 10 * source.ContingencyShedCost;
        return Serving(source, 2 * exposure * (Outages(source) + 1)) with { Exposure = exposure, Shortfall = exposure };
    }

    /// <summary>The paper's evaluation (Nycander et al. 2021, section 3.2), which may shed load to hold reserve.</summary>
    public static Penalties Evaluation(Case source) =>
        Operation(source, 1) with
        {
            Shed = source.LoadShedCost,
            OverloadScale = 1,
        };

    /// <summary>Load comes first: a MW shed outweighs all the reserve and security that it could buy over the look-ahead.</summary>
    public static Penalties Operation(Case source, int intervals) =>
        Serving(source, intervals * (source.InfeasibleReserveCost + source.ContingencyShedCost * (Outages(source) + 1)));

    private static Penalties Serving(Case source, double weight)
    {
        // Weights much above this drown the energy prices in the solver's tolerances.
        var shed = Math.Max(source.LoadShedCost, Math.Min(weight, 2e6));
        return new()
        {
            Shed = shed,
            Surplus = shed,
            Exposure = source.ContingencyShedCost,
            Overload = 10 * shed,
            OverloadScale = shed / source.LoadShedCost,
            Shortfall = source.ContingencyShedCost,
        };
    }

    private static int Outages(Case source) =>
        source.Units.Count(unit => unit.Contingency) + source.Lines.Count(line => line.Contingency);
}
