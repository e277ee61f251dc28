using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>
/// Each zone's solar and wind, which share what was available by their nameplate ratings. Solar is three tiers, which are curtailed from the last:
/// what was curtailed that day, what offers at the loss of its renewable credit, and the rest.
/// </summary>
internal static class SolarAndWind
{
    public static IEnumerable<Renewable> Of(ReplayInputs inputs, DayShapes shapes, CaisoFleet fleet)
    {
        var recorded = shapes.Days.Recorded(shapes.RecordedSolar);
        var curtailed = shapes.Days.Recorded(shapes.CurtailedSolar);
        var wind = shapes.Days.Recorded(shapes.Wind);
        var solarMw = fleet.Zones.Sum(zone => zone.SolarMw);
        var windMw = fleet.Zones.Sum(zone => zone.WindMw);
        var southOfPath15Mw = solarMw - SolarMwOf(fleet, CaisoNetwork.North);
        var plants = new List<Renewable>();
        foreach (var (zone, _, zoneWindMw, _, _) in fleet.Zones)
        {
            var share = inputs.SolarFactor * SolarMwOf(fleet, zone) / solarMw;
            var curtailedShare = zone == CaisoNetwork.North ? 0 : share * solarMw / southOfPath15Mw;
            var offeredShare = Calibration.SolarOfferedShare * share;
            Renewable Solar(int tier, Series available, double ratingMw, double part, double price) =>
                Plant($"Solar {zone} {tier}", zone, available, ratingMw, part) with { Fuel = CaisoFuels.Solar, EnergyCost = price };

            plants.Add(Solar(1, recorded, solarMw, share - offeredShare, Calibration.LastCurtailedOffer));
            plants.Add(Solar(2, recorded, solarMw, offeredShare, Calibration.SolarOffer));
            plants.Add(Solar(3, curtailed, 0, curtailedShare, Calibration.FirstCurtailedOffer));
            plants.Add(
                Plant($"Wind {zone}", zone, wind, windMw, inputs.WindFactor * zoneWindMw / windMw) with
                {
                    Fuel = CaisoFuels.Wind,
                    EnergyCost = Calibration.LastCurtailedOffer,
                }
            );
        }

        return plants.Where(plant => plant.CapacityMw > 0);
    }

    /// <summary>Much of the San Joaquin Valley's solar is labelled NP15, but connects at the southern end of Path 15.</summary>
    private static double SolarMwOf(CaisoFleet fleet, string name)
    {
        var own = fleet.Zones.Single(zone => zone.Zone == name).SolarMw;
        var moved = Calibration.NorthernSolarBehindPath15 * fleet.Zones.Single(zone => zone.Zone == CaisoNetwork.North).SolarMw;
        return name switch
        {
            CaisoNetwork.North => own - moved,
            CaisoNetwork.Central => own + moved,
            _ => own,
        };
    }

    /// <summary>A fleet that has outgrown the built-in one is as large as its highest output.</summary>
    private static Renewable Plant(string name, string zone, Series available, double ratingMw, double share) =>
        new(name, zone, Math.Ceiling(share * Math.Max(ratingMw, available.Highest)), available.Select(mw => Math.Round(share * Math.Max(0, mw), 1)));
}
