using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>Makes a thermal unit of each gas plant: its limits, its fuel and its offer.</summary>
internal static class GasUnits
{
    // EPA measures gross output, of which the plant itself uses about 3%.
    private const double NetHeatRate = 1.03;

    // The top of a combined cycle's range comes from duct burners.
    private const double DuctFiredShare = 0.1;

    // Of a zone's small peakers one is taken to be always on, so that the SCED can bring in the others as it needs them.
    private const int ManyUnits = 20;

    /// <summary>By technology, and within it the most efficient first.</summary>
    public static IEnumerable<(GasTechnology Technology, Unit Unit)> Of(
        CaisoFleet fleet,
        ReplayCalendar days,
        FuelPrices prices
    ) =>
        fleet
            .Gas.OrderBy(plant => plant.Technology)
            .ThenBy(plant => plant.HeatRate)
            .Select(plant => (plant.Technology, UnitOf(plant, days, prices)));

    private static Unit UnitOf(GasPlant plant, ReplayCalendar days, FuelPrices prices)
    {
        var typical = TypicalPlant.Of(plant.Technology);
        var most = Math.Round(plant.Mw * Calibration.GasAvailability);
        var starting = typical.StartsByUnit ? most / plant.Units : most;
        var least = Math.Round(typical.MinShare * starting);
        var heatRate = NetHeatRate * plant.HeatRate;
        var noLoad = typical.NoLoadShare * starting * heatRate;
        var incremental = heatRate - noLoad / most;
        var fuel = new Consumption(incremental, noLoad, PerStart: 0);
        var cost = CostBeyondFuel(plant, least, most, fuel, days, prices);
        var ramp = Math.Round(typical.RampPerMinute * most * TimeSpan.MinutesPerHour);
        return new Unit(plant.Name, plant.Zone, least, most, cost)
        {
            Fuel = CaisoFuels.NaturalGas,
            HeatRate = Math.Round(incremental, 3),
            NoLoadMmbtuPerHour = Math.Round(noLoad),
            MinUpHours = typical.MinUpHours,
            MinDownHours = typical.MinDownHours,
            RampUp = ramp,
            RampDown = ramp,

            // Otherwise a schedule counts on its output fading over the hour after it has stopped.
            ShutdownMw = plant.Technology == GasTechnology.Cogeneration ? most : least,
            StartupCosts = [new StartupCost(0, Math.Round(typical.StartCostPerMw * starting))],
            StartDelayMinutes = typical.StartDelayMinutes,
            Status = plant.Units >= ManyUnits ? GasCommitment.MustRun : Unit.Free,
            QuickStart10Mw = plant.Technology == GasTechnology.Turbine ? most : 0,
            Reserves = ServicesOf(plant.Technology),
            SingleLossShare = Math.Round(1.0 / plant.Units, 4),
        };
    }

    /// <summary>A unit pays for its fuel and CO₂ apart, so its own curve is what its offer has beyond those.</summary>
    private static PiecewiseCost CostBeyondFuel(
        GasPlant plant,
        double least,
        double most,
        Consumption fuel,
        ReplayCalendar days,
        FuelPrices prices
    )
    {
        var variableCost = TypicalPlant.Of(plant.Technology).VariableCost;
        CostPoint Point(double mw, double offeredMmbtu)
        {
            double BeyondMmbtu(int day) => prices.Markup(day) * offeredMmbtu - fuel.Rate(isOn: true, mw);
            return new CostPoint(
                mw,
                days.ByDay(day => Math.Round(variableCost * mw + BeyondMmbtu(day) * prices.Burning(day), 2))
            );
        }

        var from = least;
        var offered = fuel.Rate(isOn: true, least);
        List<CostPoint> points = [Point(least, offered)];
        foreach (var (upTo, share) in OfferSteps(plant.Technology, least, most))
        {
            offered += (upTo - from) * share * NetHeatRate * plant.HeatRate;
            points.Add(Point(upTo, offered));
            from = upTo;
        }

        return new PiecewiseCost([.. points]);
    }

    /// <summary>Each step's upper end in MW, and its price as a share of the plant's mean cost of fuel and carbon at full output.</summary>
    private static (double UpToMw, double Share)[] OfferSteps(GasTechnology technology, double least, double most)
    {
        var unfired = Math.Round((1 - DuctFiredShare) * most);
        return technology switch
        {
            GasTechnology.Cogeneration => [(most, Calibration.CogenerationOffer)],
            GasTechnology.CombinedCycle => [(unfired, Calibration.CombinedCycleOffer), (most, Calibration.DuctFiringOffer)],
            _ =>
            [
                (Math.Round(double.Lerp(least, most, Calibration.PeakerStepShare)), Calibration.PeakerLowOffer),
                (Math.Round(double.Lerp(least, most, 2 * Calibration.PeakerStepShare)), Calibration.PeakerMiddleOffer),
                (most, Calibration.PeakerHighOffer),
            ],
        };
    }

    /// <summary>A row of turbines is on as soon as one of them is, so it cannot count as spinning.</summary>
    private static ImmutableArray<string> ServicesOf(GasTechnology technology) =>
        technology switch
        {
            GasTechnology.Cogeneration => [],
            GasTechnology.CombinedCycle => CaisoReserves.Online,
            GasTechnology.Steam => [CaisoReserves.Spinning],
            _ => [CaisoReserves.NonSpinning],
        };
}
