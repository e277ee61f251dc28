using GridOps.Formats;
using GridOps.Grid;

namespace GridOps.Telemetry;

/// <param name="Place">In a stack, from the bottom.</param>
internal sealed record FuelBand(string Name, string? Colour, int Place);

/// <summary>The fuels by which output is stacked, under the same names and colours in every report and dashboard.</summary>
internal static class FuelBands
{
    // Each with the ways in which cases spell its fuels. What is steadiest comes first.
    private static readonly (string Name, string Colour, string[] Fuels)[] Known =
    [
        ("Nuclear", "#9c86c6", ["nuclear", "uranium"]),
        ("Coal", "#5d5651", ["coal", "lignite"]),
        ("Other", "#a98b72", ["other", "geothermal", "biomass", "biogas", "smallhydro", "synccond"]),
        ("Wind", "#6bb187", ["wind"]),
        ("Solar", "#f2c230", ["solar", "pv", "rtpv", "csp", "sun"]),
        ("Hydro", "#4a86c5", ["hydro", "largehydro", "water"]),
        ("Net imports", "#a3acb9", ["imports"]),
        ("Gas", "#e08a4f", ["gas", "naturalgas", "ng"]),
        ("Oil", "#9c4038", ["oil", "diesel"]),
        ("Thermal", "#c9a27e", ["thermal"]),
        ("Batteries", "#0f8b94", ["batteries", "battery", "storage"]),
        ("Emergency", "#d6549b", ["emergency", "demandresponse", "emergencypurchase"]),
    ];

    public static IEnumerable<FuelBand> All => Known.Select((band, place) => new FuelBand(band.Name, band.Colour, place));

    /// <summary>A fuel that is not known keeps its name, and has no colour of its own.</summary>
    public static FuelBand Of(string fuel)
    {
        // RTS-GMLC's categories begin with their fuel, as "Gas CC".
        var place = Array.FindIndex(Known, band => band.Fuels.Intersect([Table.Key(fuel), Table.Key(fuel.Split(' ')[0])]).Any());
        return place < 0 ? new FuelBand(fuel, null, Known.Length) : new FuelBand(Known[place].Name, Known[place].Colour, place);
    }

    public static FuelBand Of(Resource resource) =>
        Of(
            resource switch
            {
                { Fuel: not "" } => resource.Fuel,
                Unit => "thermal",
                Renewable plant => plant.Weather ?? "Renewable",
                Storage => "storage",
                Hydro => "hydro",
                Intertie => "imports",
                EmergencyResource => "emergency",
                _ => "Flexible load",
            }
        );

    /// <summary>The numbers of a system's resources in each band, from the bottom.</summary>
    public static List<IGrouping<FuelBand, int>> In(PowerSystem system) =>
        [.. system.Resources.Index().GroupBy(each => Of(each.Item), each => each.Index).OrderBy(band => band.Key.Place)];
}
