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
        var shapes = new DayShapes(inputs, days, warn);
        var load = shapes.Load.Select(mw => mw * inputs.LoadFactor);
        var gas = GasCommitment.Of(GasUnits.Of(fleet, days, prices), shapes, prices);
        return new Case("CAISO", inputs.Horizon)
        {
            Buses = CaisoNetwork.Buses,
            Lines = CaisoNetwork.Lines,
            Interfaces = CaisoNetwork.Paths(days),
            Fuels =
            [
                new FuelPrice(CaisoFuels.NaturalGas, days.ByDay(day => prices.Gas[day]))
                {
                    Co2TonnesPerMmbtu = FuelPrices.Co2TonnesPerMmbtu,
                },
            ],
            CarbonPrice = days.ByDay(day => prices.Carbon[day]),
            Units = gas,
            Renewables = [.. SolarAndWind.Of(inputs, shapes, fleet), .. RecordedPlants.Of(inputs, shapes)],
            Storage = Batteries.Of(inputs, days, fleet),
            Hydro = LargeHydro.Of(inputs, shapes, prices),
            Interties = Neighbours.Of(inputs, shapes, prices),
            EmergencyResources = CaisoReserves.Emergency(neighboursCanSell: inputs.ImportLimit is null),
            Reserves = CaisoReserves.Of(load),
            PeakMw = load.Highest,
            LoadShedCost = CaisoReserves.PriceCap,
            DayAheadShedding = true,
            Assumptions = CaisoAssumptions.Of(inputs, shapes, prices),
        }.WithLoad(Bus.SystemZone, load);
    }
}
