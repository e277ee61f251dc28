using GridOps.Grid;

namespace GridOps.Studies;

/// <summary>Puts the costs and the reserve rule of Jain et al. on a case, so that the one commitment model solves their problem.</summary>
internal static class YearCases
{
    private const double DepthOfDischarge = 0.8,
        ShortfallCost = 1000,
        Efficiency = 0.9;
    private const string Up = "up",
        Down = "down";

    public static IEnumerable<(string Name, Case Case)> Of(Case source, YearSettings settings)
    {
        if (settings.Maintenance)
            source = PlannedOutages.Add(source);
        if (settings.Cases.Contains(YearCase.Conventional))
            yield return (
                "conventional",
                Priced(
                    source with
                    {
                        Storage = [],
                        Renewables = source.Renewables.RemoveAll(plant => plant.Weather is not null),
                    },
                    settings
                )
            );
        if (settings.Cases.Contains(YearCase.Renewables))
            yield return ("renewables", Priced(source with { Storage = [] }, settings));
        if (!settings.Cases.Contains(YearCase.Storage))
            yield break;
        if (settings.StorageMwh.Count == 0)
            yield return ("storage", Priced(source, settings));
        foreach (var mwh in settings.StorageMwh.Distinct())
            yield return ($"storage-{mwh}", Priced(source with { Storage = Sized(source, mwh) }, settings));
    }

    /// <summary>$/MWh, from section IV.</summary>
    public static double CurtailmentCost(Renewable plant) =>
        plant.Weather switch
        {
            Renewable.Solar => 0.5,
            Renewable.Wind => 0.7,
            _ => 0,
        };

    /// <summary>$ for each MWh discharged, eq. 30 to 31.</summary>
    public static double WearCost(YearSettings settings) =>
        1000 * settings.ReplacementCost / (DepthOfDischarge * settings.CycleLife);

    /// <summary>Eq. 24 to 25. The paper does not say what its deviations are of; here, of the change from the hour before, for each time of day.</summary>
    private static Series Requirement(Case source)
    {
        var (periods, perDay) = (Enumerable.Range(1, source.Horizon.Periods).ToList(), source.Horizon.PeriodsIn(24));
        double[] Spread(string weather)
        {
            var plants = source.Renewables.Where(plant => plant.Weather == weather).ToList();
            var changes = periods
                .Skip(1)
                .ToLookup(t => t % perDay, t => plants.Sum(plant => plant.AvailableMw.Mean(t) - plant.AvailableMw.Mean(t - 1)));
            return
            [
                .. Enumerable
                    .Range(0, perDay)
                    .Select(time => changes[time].DefaultIfEmpty().ToList())
                    .Select(own => Math.Sqrt(Math.Max(0, own.Average(mw => mw * mw) - Math.Pow(own.Average(), 2)))),
            ];
        }

        var (largest, solar, wind) = (
            source.Units.Select(unit => unit.MaxMw.Highest).DefaultIfEmpty().Max(),
            Spread(Renewable.Solar),
            Spread(Renewable.Wind)
        );
        return Series.OfBlocks([
            .. periods.Select(t => Math.Round(0.5 * largest + 2.5 * (solar[t % perDay] + wind[t % perDay]), 2)),
        ]);
    }

    /// <summary>Eq. 1. With an hour to deploy it, reserve shares the hour's ramp, as in eq. 4.</summary>
    private static Case Priced(Case source, YearSettings settings)
    {
        T Serving<T>(T resource)
            where T : Resource =>
            (T)(
                (Resource)resource with
                {
                    Reserves = [Up, Down],
                    Offers = [],
                    ReserveUpCost = settings.ReserveCost,
                    ReserveDownCost = 0,
                }
            );
        var required = Requirement(source);
        return source with
        {
            Units =
            [
                .. source.Units.Select(unit =>
                    Serving(unit) with
                    {
                        Cost = Coarse(unit).Plus(settings.Co2Cost * source.EmissionsOf(unit).PerMwh),
                        StartUnderway = true,
                    }
                ),
            ],
            Renewables =
            [
                .. source.Renewables.Select(plant =>
                    plant with
                    {
                        EnergyCost = plant.EnergyCost.Select(cost => cost - CurtailmentCost(plant)),
                    }
                ),
            ],
            Storage =
            [
                .. source.Storage.Select(store =>
                    Serving(store) with
                    {
                        DischargeCost = store.DischargeCost.Select(cost => cost + WearCost(settings)),
                    }
                ),
            ],
            Reserves =
            [
                new(Up, required) { ShortfallCost = ShortfallCost },
                new(Down, required) { ShortfallCost = ShortfallCost, Upward = false },
            ],
            ReserveDeploymentMinutes = 60,
            DayAheadShedding = true,
            EnergyBlocks = true,
        };
    }

    /// <summary>The paper's costs are straight lines. Two chords keep most of a parabola, at a fraction of the usual model's size.</summary>
    private static CostCurve Coarse(Unit unit) =>
        unit.Cost is PolynomialCost { Quadratic: > 0 } parabola && unit.MinMw.Lowest < unit.MaxMw.Highest
            ? new PiecewiseCost([
                .. Enumerable
                    .Range(0, 3)
                    .Select(half => double.Lerp(unit.MinMw.Lowest, unit.MaxMw.Highest, half / 2.0))
                    .Select(mw => new CostPoint(mw, parabola.At(mw, 1))),
            ])
            : unit.Cost;

    /// <summary>The case's own stores scaled alike or, where it has none, the paper's one-hour batteries at the buses with wind or sun.</summary>
    private static ImmutableArray<Storage> Sized(Case source, double mwh)
    {
        var buses = source
            .Renewables.Where(plant => plant.Weather is not null)
            .Select(plant => plant.Bus)
            .DefaultIfEmpty(source.Buses[0].Name)
            .Distinct();
        var stores = !source.Storage.IsEmpty
            ? source.Storage
            :
            [
                .. buses.Select(bus => new Storage($"Battery at {bus}", bus, 1, 1, 1)
                {
                    MinMwh = 1 - DepthOfDischarge,
                    InitialMwh = 0.5,
                    ChargeEfficiency = Efficiency,
                    DischargeEfficiency = Efficiency,
                    Fuel = "battery",
                }),
            ];
        var factor = mwh / stores.Sum(store => store.MaxMwh.Highest);
        Series Scaled(Series series) => series.Select(value => factor * value);
        return
        [
            .. stores.Select(store =>
                store with
                {
                    ChargeMw = Scaled(store.ChargeMw),
                    DischargeMw = Scaled(store.DischargeMw),
                    MinChargeMw = Scaled(store.MinChargeMw),
                    MinDischargeMw = Scaled(store.MinDischargeMw),
                    MaxMwh = Scaled(store.MaxMwh),
                    MinMwh = Scaled(store.MinMwh),
                    InitialMwh = factor * store.InitialMwh,
                    EndMinMwh = factor * store.EndMinMwh,
                    EndMaxMwh = factor * store.EndMaxMwh,
                }
            ),
        ];
    }
}
