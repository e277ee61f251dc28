using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>Each zone's solar and wind, which share what was available by their nameplate ratings.</summary>
internal static class SolarAndWind
{
    public static IEnumerable<Renewable> Of(ReplayInputs inputs, DayShapes shapes, CaisoFleet fleet)
    {
        IEnumerable<Renewable> ByZone(string name, string fuel, double[] points, double factor, Func<ZoneCapacity, double> rating)
        {
            var available = shapes.Days.Recorded(points);
            var total = fleet.Zones.Sum(rating);
            var capacity = Math.Max(total, available.Highest);
            foreach (var zone in fleet.Zones)
            {
                var share = factor * rating(zone) / total;
                yield return new Renewable(
                    $"{name} {zone.Zone}",
                    zone.Zone,
                    share * capacity,
                    available.Select(mw => share * Math.Max(0, mw))
                )
                {
                    Fuel = fuel,
                    EnergyCost = -15,
                };
            }
        }

        return
        [
            .. ByZone("Solar", CaisoFuels.Solar, shapes.Solar, inputs.SolarFactor, zone => zone.SolarMw),
            .. ByZone("Wind", CaisoFuels.Wind, shapes.Wind, inputs.WindFactor, zone => zone.WindMw),
        ];
    }
}
