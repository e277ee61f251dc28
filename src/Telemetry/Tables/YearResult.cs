using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Telemetry;

/// <summary>One period of a year. Power is in MW, CO₂ in tonnes an hour, and costs in $ an hour.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct YearPeriod(
    double Load,
    double Shed,
    double Thermal,
    double Solar,
    double SolarCurtailed,
    double Wind,
    double WindCurtailed,
    double Discharge,
    double ReserveShortfall,
    double StorageReserve,
    double Co2,
    double Cost,
    double EmissionCost,
    double ReserveCost,
    double WearCost,
    double PenaltyCost
);

/// <summary>One case's year, as its windows come in.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class YearResult(string name, double periodHours)
{
    private (double Thermal, double Solar, double Wind) _capacity;

    public string Name => name;

    public List<YearPeriod> Periods { get; } = [];

    /// <summary>The gap and the solve time of each window.</summary>
    public List<(double Gap, double Seconds)> Windows { get; } = [];

    /// <summary>Table I of Jain et al., and what lies behind its cost: a key for files, a label, and the value.</summary>
    public IEnumerable<(string Key, string Label, double Value)> Figures
    {
        get
        {
            double Sum(Func<YearPeriod, double> value) => periodHours * Periods.Sum(value);
            double Percent(double part, double whole) => whole > 0 ? 100 * part / whole : 0;
            double Used(Func<YearPeriod, double> mw, double capacity) => Percent(Periods.Average(mw), capacity);
            return
            [
                ("solar_utilisation_percent", "Utilisation of solar, %", Used(p => p.Solar, _capacity.Solar)),
                ("wind_utilisation_percent", "Utilisation of wind, %", Used(p => p.Wind, _capacity.Wind)),
                ("thermal_utilisation_percent", "Utilisation of other units, %", Used(p => p.Thermal, _capacity.Thermal)),
                (
                    "renewable_share_percent",
                    "Wind and sun in the load, %",
                    Percent(Sum(p => p.Solar + p.Wind), Sum(p => p.Load - p.Shed))
                ),
                ("co2_t", "CO2, t", Sum(p => p.Co2)),
                ("load_mwh", "Demand, MWh", Sum(p => p.Load)),
                ("load_shed_mwh", "Load shed, MWh", Sum(p => p.Shed)),
                ("solar_curtailed_mwh", "Solar curtailed, MWh", Sum(p => p.SolarCurtailed)),
                ("wind_curtailed_mwh", "Wind curtailed, MWh", Sum(p => p.WindCurtailed)),
                ("reserve_shortfall_mwh", "Reserve shortfall, MWh", Sum(p => p.ReserveShortfall)),
                ("discharged_mwh", "Storage discharged, MWh", Sum(p => p.Discharge)),
                ("storage_reserve_mwh", "Reserve held by storage, MWh", Sum(p => p.StorageReserve)),
                ("total_cost", "Operating cost, $", Sum(p => p.Cost)),
                ("emission_cost", "of which CO2", Sum(p => p.EmissionCost)),
                ("reserve_cost", "of which reserve", Sum(p => p.ReserveCost)),
                ("wear_cost", "of which storage wear", Sum(p => p.WearCost)),
                ("penalty_cost", "Penalties besides, $", Sum(p => p.PenaltyCost)),
                ("mean_gap_percent", "Mean gap of a window, %", 100 * Windows.Average(window => window.Gap)),
                ("worst_gap_percent", "Worst gap, %", 100 * Windows.Max(window => window.Gap)),
                ("seconds", "Solve time, s", Windows.Sum(window => window.Seconds)),
            ];
        }
    }

    /// <param name="kept">The periods that count.</param>
    /// <param name="curtailment">$/MWh, which the window's case has taken off each plant's energy cost.</param>
    public void Add(
        Case window,
        Schedule schedule,
        int kept,
        Func<Renewable, double> curtailment,
        double co2Cost,
        double wearCost
    )
    {
        var (units, plants) = (window.Units.Length, window.Renewables.Index().ToLookup(plant => plant.Item.Weather));
        var stores = Enumerable.Range(units + window.Renewables.Length, window.Storage.Length).ToList();
        double Capacity(string weather) => plants[weather].Sum(plant => plant.Item.CapacityMw);
        _capacity = (window.Units.Sum(unit => unit.MaxMw.Highest), Capacity(Renewable.Solar), Capacity(Renewable.Wind));
        Windows.Add((schedule.Gap, schedule.Seconds));
        foreach (var (period, costs) in schedule.Periods.Skip(1).Zip(schedule.Costs).Take(kept))
        {
            double Available(Renewable plant) => Math.Max(0, plant.AvailableMw.Mean(period.Step));
            double Used(string weather) => plants[weather].Sum(plant => period.Output[units + plant.Index]);
            double Curtailed(string weather) => Math.Max(0, plants[weather].Sum(plant => Available(plant.Item)) - Used(weather));
            var co2 = window.Units.Select((unit, i) => window.EmissionsOf(unit).Rate(period.On[i], period.Output[i])).Sum();
            var co2OfOutput = window.Units.Select((unit, i) => window.EmissionsOf(unit).PerMwh * period.Output[i]).Sum();
            var discharge = stores.Sum(i => Math.Max(0, period.Output[i]));
            Periods.Add(
                new YearPeriod(
                    period.Demand.Sum(),
                    period.Shed.Sum(),
                    period.Output.Take(units).Sum(),
                    Used(Renewable.Solar),
                    Curtailed(Renewable.Solar),
                    Used(Renewable.Wind),
                    Curtailed(Renewable.Wind),
                    discharge,
                    period.Total(ShortfallKind.ReserveShortfall),
                    stores.Sum(i => period.ReserveUp[i] + period.ReserveDown[i]),
                    co2,
                    (costs.Commitment + costs.Dispatch + costs.Reserve) / periodHours
                        + window.Renewables.Sum(plant => curtailment(plant) * Available(plant)),
                    co2Cost * co2OfOutput,
                    costs.Reserve / periodHours,
                    wearCost * discharge,
                    costs.Penalty / periodHours
                )
            );
        }
    }
}
