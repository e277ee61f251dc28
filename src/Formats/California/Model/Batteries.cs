using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>
/// The batteries north and south of Path 15. Each fleet is three tiers of equal power, whose offers rise as their energy falls, so that
/// it runs hardest where prices are furthest apart.
/// </summary>
internal static class Batteries
{
    private const int Tiers = 3;

    // Each way, for a round trip of 86%.
    private const double Efficiency = 0.93;

    // BAL-002-WECC.
    private const double SustainHours = 0.5;

    // A usual day's losses, as a share of the nameplate energy.
    private const double UsualLosses = 0.09;

    public static ImmutableArray<Storage> Of(ReplayInputs inputs, ReplayCalendar days, CaisoFleet fleet)
    {
        var available = inputs.BatteryFactor * double.Lerp(Calibration.BatteriesInWinter, 1, days.Summer(0));
        var first = Math.Clamp(Calibration.BatteryChargeAtMidnight + Drawdown(inputs.Days[0], fleet) / 2, 0, 1);
        var last = Math.Clamp(Calibration.BatteryChargeAtMidnight - Drawdown(inputs.Days[^1], fleet) / 2, 0, 1);
        Storage Tier(IGrouping<string, ZoneCapacity> zones, int tier)
        {
            var mw = available * zones.Sum(zone => zone.BatteryMw) / Tiers;
            var energyShare = Calibration.BatteryEnergy * (1 + Calibration.BatteryTierEnergy * (1 - tier)) / Tiers;
            var mwh = available * zones.Sum(zone => zone.BatteryMwh) * energyShare;
            var charge = Calibration.BatteryCharging * mw;
            var discharge = Calibration.BatteryDischarging * mw;
            return new Storage($"Batteries {zones.Key} {tier + 1}", zones.Key, charge, discharge, mwh)
            {
                Fuel = CaisoFuels.Batteries,
                InitialMwh = first * mwh,
                EndMinMwh = last * mwh,
                RunsAtStart = true,
                ChargeEfficiency = Efficiency,
                DischargeEfficiency = Efficiency,

                // Paid on charging, so that a price just below 0 does not fill them ahead of their schedule.
                ChargeCost = Calibration.BatteryWear + Calibration.BatteryTierCost * tier,
                SustainHours = SustainHours,
                Reserves = CaisoReserves.Online,
            };
        }

        var fleets = fleet
            .Zones.Where(zone => available * zone.BatteryMw > 0)
            .GroupBy(zone => zone.Zone == CaisoNetwork.North ? CaisoNetwork.North : CaisoNetwork.South);
        return [.. fleets.SelectMany(zones => Enumerable.Range(0, Tiers).Select(tier => Tier(zones, tier)))];
    }

    /// <summary>The share of their usable energy by which a day left them emptier, as far as its total tells.</summary>
    private static double Drawdown(DayTotals day, CaisoFleet fleet)
    {
        if (day.BatteriesMwh is not { } netMwh)
            return 0;
        var share = netMwh / fleet.Zones.Sum(zone => zone.BatteryMwh) + UsualLosses;
        return share / Calibration.BatteryEnergy;
    }
}
