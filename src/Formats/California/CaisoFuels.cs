namespace GridOps.Formats;

/// <summary>The fuels of CAISO's own record. Every resource of a replay has one of them, or of the emergency ones, as its fuel.</summary>
internal static class CaisoFuels
{
    public const string NaturalGas = "natural_gas";
    public const string Imports = "imports";
    public const string LargeHydro = "large_hydro";
    public const string Batteries = "batteries";
    public const string Solar = "solar";
    public const string Wind = "wind";
    public const string Nuclear = "nuclear";
    public const string Geothermal = "geothermal";
    public const string Biomass = "biomass";
    public const string Biogas = "biogas";
    public const string SmallHydro = "small_hydro";
    public const string Coal = "coal";
    public const string Other = "other";
    public const string DemandResponse = "demand_response";
    public const string EmergencyPurchase = "emergency_purchase";

    /// <summary>Those whose output a replay is given.</summary>
    public static ImmutableArray<string> Given { get; } =
    [Solar, Wind, Nuclear, Geothermal, Biomass, Biogas, SmallHydro, Coal, Other];

    /// <summary>Those whose output it works out.</summary>
    public static ImmutableArray<string> WorkedOut { get; } = [NaturalGas, Imports, LargeHydro, Batteries];
}
