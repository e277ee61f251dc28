using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>Each zone's batteries.</summary>
internal static class Batteries
{
    public static ImmutableArray<Storage> Of(ReplayInputs inputs, CaisoFleet fleet, FuelPrices prices)
    {
        _ = prices;
        Storage Battery(ZoneCapacity zone)
        {
            var mw = zone.BatteryMw * Calibration.BatteryAvailability * inputs.BatteryFactor;
            var mwh = zone.BatteryMwh * Calibration.BatteryAvailability * inputs.BatteryFactor;
            return new Storage($"Batteries {zone.Zone}", zone.Zone, mw, mw, mwh)
            {
                Fuel = CaisoFuels.Batteries,
                InitialMwh = 0.25 * mwh,
                EndMinMwh = 0.25 * mwh,
                RunsAtStart = true,
                ChargeEfficiency = 0.93,
                DischargeEfficiency = 0.93,
                DischargeCost = 10,
                SustainHours = 0.5,
                Reserves = [CaisoReserves.Spinning],
            };
        }

        return [.. fleet.Zones.Where(zone => zone.BatteryMw * inputs.BatteryFactor > 0).Select(Battery)];
    }
}
