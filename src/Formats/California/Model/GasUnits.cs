using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>Makes a thermal unit of each gas plant, with its offer and its state at the first midnight.</summary>
internal sealed class GasUnits(ReplayInputs inputs, ReplayCalendar days, DayShapes shapes, FuelPrices prices)
{
    // Longer than any minimum time, so that every unit is free to start or stop.
    private const double InitialHours = 24;

    public ImmutableArray<Unit> Of(CaisoFleet fleet)
    {
        _ = (inputs, shapes);
        var units = new List<Unit>();
        var cheaper = 0.0;
        foreach (var plant in fleet.Gas.OrderBy(plant => plant.Technology).ThenBy(plant => plant.HeatRate ?? 7.1))
        {
            var most = Math.Round(plant.Mw * Calibration.GasAvailability);
            var isCogeneration = plant.Technology == GasTechnology.Cogeneration;
            var least = Math.Round(
                most
                    * (
                        isCogeneration ? 0.3
                        : plant.Technology == GasTechnology.Turbine ? 0.1
                        : 0.45
                    )
            );
            var heatRate = plant.HeatRate ?? 8;
            CostPoint Point(double mw, double share) =>
                new(mw, days.ByDay(day => mw * (share * heatRate * prices.Burning(day) + 3)));
            units.Add(
                new Unit(plant.Name, plant.Zone, least, most, new PiecewiseCost([Point(least, 1.1), Point(most, 1)]))
                {
                    Fuel = CaisoFuels.NaturalGas,
                    Status = isCogeneration ? 1 : Unit.Free,
                    StartupCosts = [new(0, 78 * least)],
                    InitialHours = isCogeneration || cheaper < 1.3 * prices.MeanGasMw[0] ? InitialHours : -InitialHours,
                    Reserves = [CaisoReserves.Spinning],
                    HeatRate = heatRate,
                    Co2TonnesPerMwh = heatRate * FuelPrices.Co2TonnesPerMmbtu,
                }
            );
            cheaper += most;
        }

        return [.. units];
    }
}
