using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>The plants that run as they were recorded, whatever the price. Each fuel stands in one zone.</summary>
internal static class RecordedPlants
{
    // Above this both of Diablo Canyon's units are running, and they are taken to share the output evenly.
    private const double MostOfOneReactorMw = 1200;

    private static readonly (string Fuel, string Name, string Zone)[] Plants =
    [
        (CaisoFuels.Nuclear, "Diablo Canyon", CaisoNetwork.Central),
        (CaisoFuels.Geothermal, "Geothermal", CaisoNetwork.North),
        (CaisoFuels.Biomass, "Biomass", CaisoNetwork.North),
        (CaisoFuels.Biogas, "Biogas", CaisoNetwork.South),
        (CaisoFuels.SmallHydro, "Small hydro", CaisoNetwork.North),
        (CaisoFuels.Coal, "Coal", CaisoNetwork.South),
        (CaisoFuels.Other, "Other", CaisoNetwork.South),
    ];

    public static IEnumerable<Renewable> Of(ReplayInputs inputs, DayShapes shapes)
    {
        var days = shapes.Days;
        foreach (var (fuel, name, zone) in Plants.Where(plant => inputs.Fuels.ContainsKey(plant.Fuel)))
        {
            var output = inputs.Fuels[fuel];

            // Batteries that were not recorded apart are in it, and when they ran is the replay's to work out.
            if (fuel == CaisoFuels.Other && inputs.Days.Any(day => day.BatteriesMwh is null))
            {
                var means = days.MeansOf(days.PointsOf(output));
                output = days.ByDay(day => means[day]);
            }

            if (output.Highest <= 0)
                continue;
            var machines = fuel == CaisoFuels.Nuclear && output.Highest > MostOfOneReactorMw ? 2 : 1;
            for (var number = 1; number <= machines; number++)
            {
                var own = fuel == CaisoFuels.Nuclear ? $"{name} {number}" : name;
                yield return Running(own, zone, fuel, output.Select(mw => Math.Max(0, mw) / machines));
            }
        }

        if (shapes.UnreportedMw.Any(mw => mw > 0))
            yield return Running("Unreported", CaisoNetwork.North, CaisoFuels.Other, days.ByDay(day => shapes.UnreportedMw[day]));
    }

    private static Renewable Running(string name, string zone, string fuel, Series output) =>
        new(name, zone, output.Highest, output)
        {
            Fuel = fuel,
            MinMw = output,
            Droop = double.PositiveInfinity,
        };
}
