using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>
/// Each zone's solar and wind, which share what was available by their nameplate ratings. Each is several tiers: the first runs
/// whatever the price, and the others are curtailed from the last.
/// </summary>
internal static class SolarAndWind
{
    // Of the recorded output. It has no price, so that the day's cost is not swamped by negative offers.
    private const double SelfScheduledSolar = 0.75;

    // A what-if that takes a tenth of the load away frees three tenths of what is self-scheduled.
    private const double FreedByLessLoad = 3;

    public static IEnumerable<Renewable> Of(ReplayInputs inputs, DayShapes shapes, CaisoFleet fleet)
    {
        var held = Math.Clamp(1 - FreedByLessLoad * (1 - inputs.LoadFactor), 0, 1);
        var plants = fleet.Zones.SelectMany(zone =>
            Solar(zone, inputs.SolarFactor, held, shapes, fleet).Concat(Wind(zone, inputs.WindFactor, held, shapes, fleet))
        );
        return plants.Where(plant => plant.AvailableMw.Highest > 0);
    }

    private static Renewable[] Solar(ZoneCapacity zone, double factor, double held, DayShapes shapes, CaisoFleet fleet)
    {
        var ratingMw = fleet.Zones.Sum(each => each.SolarMw);
        var southOfPath15Mw = ratingMw - fleet.Zones.Single(each => each.Zone == CaisoNetwork.North).SolarMw;
        var share = zone.SolarMw / ratingMw;
        var curtailedShare = zone.Zone == CaisoNetwork.North ? 0 : zone.SolarMw / southOfPath15Mw;
        var selfScheduled = SelfScheduledSolar * held * Math.Min(1, factor);
        var offered = Calibration.SolarOfferedShare * factor;
        var recorded = new Fleet(CaisoFuels.Solar, shapes.Days.Recorded(shapes.RecordedSolar), ratingMw);
        var curtailed = new Fleet(CaisoFuels.Solar, shapes.Days.Recorded(shapes.CurtailedSolar), RatingMw: 0);
        var name = $"Solar {zone.Zone}";
        return
        [
            SelfScheduled(recorded.Part($"{name} 1", zone, share * selfScheduled, price: 0)),
            recorded.Part($"{name} 2", zone, share * (factor - selfScheduled - offered), Calibration.LastCurtailedOffer),
            recorded.Part($"{name} 3", zone, share * offered, Calibration.SolarOffer),
            curtailed.Part($"{name} 4", zone, curtailedShare * factor, Calibration.FirstCurtailedOffer),
        ];
    }

    private static Renewable[] Wind(ZoneCapacity zone, double factor, double held, DayShapes shapes, CaisoFleet fleet)
    {
        var days = shapes.Days;
        var ratingMw = fleet.Zones.Sum(each => each.WindMw);
        var share = zone.WindMw / ratingMw;
        var selfScheduled = held * Math.Min(1, factor);
        var offered = factor - selfScheduled;
        var restMw = days.ByPoint(point => offered * shapes.RecordedWind[point] + factor * shapes.CurtailedWind[point]);
        var recorded = new Fleet(CaisoFuels.Wind, days.Recorded(shapes.RecordedWind), ratingMw);
        var rest = new Fleet(CaisoFuels.Wind, days.Recorded(restMw), offered * ratingMw);
        var name = $"Wind {zone.Zone}";
        return
        [
            SelfScheduled(recorded.Part($"{name} 1", zone, share * selfScheduled, price: 0)),
            rest.Part($"{name} 2", zone, share, Calibration.SolarOffer),
        ];
    }

    private static Renewable SelfScheduled(Renewable plant) => plant with { MinMw = plant.AvailableMw };

    /// <summary>One fuel's plants in all the zones.</summary>
    private sealed record Fleet(string Fuel, Series AvailableMw, double RatingMw)
    {
        public Renewable Part(string name, ZoneCapacity zone, double share, double price)
        {
            // A fleet that has outgrown the built-in one is as large as its highest output.
            var capacity = Math.Ceiling(share * Math.Max(RatingMw, AvailableMw.Highest));
            var available = AvailableMw.Select(mw => Math.Round(share * Math.Max(0, mw), 1));
            return new Renewable(name, zone.Zone, capacity, available) { Fuel = Fuel, EnergyCost = price };
        }
    }
}
