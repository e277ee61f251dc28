using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;

namespace GridOps.Formats;

/// <summary>The built-in CAISO system, as it stood on the replayed days. docs/california.md gives the method.</summary>
internal static class CaisoSystem
{
    /// <summary>How a replay is solved, unless its user says otherwise.</summary>
    public static RunSettings Defaults { get; } =
        new()
        {
            Commitment = new CommitmentOptions { Formulation = Formulation.PW, Gap = 0.01 },
            Dispatch = new DispatchOptions { QuickStarts = true },
        };

    /// <exception cref="InputException">The days lie before the built-in years.</exception>
    public static Case Build(ReplayInputs inputs, Action<string> warn)
    {
        var days = new ReplayCalendar(inputs.Horizon);
        var fleet = CaisoFleet.Of(inputs.Horizon.Date, warn);
        var prices = FuelPrices.Of(inputs, days, warn);
        var shapes = DayShapes.Of(inputs, days, fleet, warn);
        var load = shapes.Load.Select(mw => mw * inputs.LoadFactor);
        var gas = new GasUnits(inputs, days, shapes, prices);
        return new Case("CAISO", inputs.Horizon)
        {
            Buses = CaisoNetwork.Buses,
            Lines = CaisoNetwork.Lines,
            Units = gas.Of(fleet),
            Renewables = [.. SolarAndWind.Of(inputs, shapes, fleet), .. RecordedPlants.Of(inputs, shapes)],
            Storage = Batteries.Of(inputs, fleet, prices),
            Hydro = LargeHydro.Of(inputs, days, prices),
            Interties = Neighbours.Of(inputs, days, shapes, prices),
            EmergencyResources = CaisoReserves.Emergency,
            Reserves = CaisoReserves.Of(load),
            PeakMw = load.Highest,
            LoadShedCost = CaisoReserves.PriceCap,
            DayAheadShedding = true,
        }.WithLoad(Bus.SystemZone, load);
    }
}
