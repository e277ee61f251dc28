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

    private static IEnumerable<Renewable> Solar(ZoneCapacity zone, double factor, double held, DayShapes shapes, CaisoFleet fleet)
    {
        var ratingMw = fleet.Zones.Sum(each => each.SolarMw);
        var southOfPath15Mw = ratingMw - fleet.Zones.Single(each => each.Zone == CaisoNetwork.North).SolarMw;
        var share = zone.SolarMw / ratingMw;
        var curtailedShare = zone.Zone == CaisoNetwork.North ? 0 : zone.SolarMw / southOfPath15Mw;
        var selfScheduled = SelfScheduledSolar * held * Math.Min(1, factor);
        var offered = Calibration.SolarOfferedShare * factor;
        var recorded = shapes.Days.Recorded(shapes.RecordedSolar);
        var curtailed = shapes.Days.Recorded(shapes.CurtailedSolar);
        Renewable Tier(int tier, Series available, double part, double ratedMw) =>
            Plant($"Solar {zone.Zone} {tier}", zone.Zone, available, ratedMw, part) with
            {
                Fuel = CaisoFuels.Solar,
            };

        yield return SelfScheduled(Tier(1, recorded, share * selfScheduled, ratingMw));
        yield return Tier(2, recorded, share * (factor - selfScheduled - offered), ratingMw) with
        {
            EnergyCost = Calibration.LastCurtailedOffer,
        };
        yield return Tier(3, recorded, share * offered, ratingMw) with
        {
            EnergyCost = Calibration.SolarOffer,
        };
        yield return Tier(4, curtailed, curtailedShare * factor, ratedMw: 0) with
        {
            EnergyCost = Calibration.FirstCurtailedOffer,
        };
    }

    private static IEnumerable<Renewable> Wind(ZoneCapacity zone, double factor, double held, DayShapes shapes, CaisoFleet fleet)
    {
        var ratingMw = fleet.Zones.Sum(each => each.WindMw);
        var selfScheduled = held * Math.Min(1, factor);
        double Rest(int point) => (factor - selfScheduled) * shapes.RecordedWind[point] + factor * shapes.CurtailedWind[point];
        Renewable Tier(int tier, Func<int, double> available, double ratedMw) =>
            Plant(
                $"Wind {zone.Zone} {tier}",
                zone.Zone,
                shapes.Days.Recorded(shapes.Days.ByPoint(available)),
                ratedMw,
                zone.WindMw / ratingMw
            ) with
            {
                Fuel = CaisoFuels.Wind,
            };

        yield return SelfScheduled(Tier(1, point => selfScheduled * shapes.RecordedWind[point], selfScheduled * ratingMw));
        yield return Tier(2, Rest, (factor - selfScheduled) * ratingMw) with
        {
            EnergyCost = Calibration.SolarOffer,
        };
    }

    private static Renewable SelfScheduled(Renewable plant) => plant with { MinMw = plant.AvailableMw };

    /// <summary>A fleet that has outgrown the built-in one is as large as its highest output.</summary>
    private static Renewable Plant(string name, string zone, Series available, double ratingMw, double share) =>
        new(
            name,
            zone,
            Math.Ceiling(share * Math.Max(ratingMw, available.Highest)),
            available.Select(mw => Math.Round(share * Math.Max(0, mw), 1))
        );
}
