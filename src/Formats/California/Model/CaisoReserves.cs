using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>CAISO's ancillary services, and what it calls on when they run short.</summary>
internal static class CaisoReserves
{
    public const string Spinning = "spinning";
    public const double PriceCap = 2000;

    public static ImmutableArray<EmergencyResource> Emergency { get; } =
    [new("Demand response", CaisoNetwork.South, 800, 950) { Fuel = CaisoFuels.DemandResponse }];

    public static ImmutableArray<ReserveRequirement> Of(Series load) =>
        [new(Spinning, load.Select(mw => 0.03 * mw)) { Minutes = 10, ShortfallCost = 100 }];
}
