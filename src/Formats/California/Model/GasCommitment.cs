using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>
/// What the market does not choose of the gas plants' commitment: those that run all day, and those that are on at the first
/// midnight. Both follow from each day's total of gas.
/// </summary>
internal static class GasCommitment
{
    public const double MustRun = 1;

    // Longer than any minimum time, so that every unit is free to start or stop.
    private const double InitialHours = 24;

    /// <param name="plants">In merit order within each technology.</param>
    public static ImmutableArray<Unit> Of(
        IEnumerable<(GasTechnology Technology, Unit Unit)> plants,
        DayShapes shapes,
        FuelPrices prices
    )
    {
        var days = shapes.Days;
        var units = plants.ToLookup(plant => plant.Technology, plant => plant.Unit);
        var cogenerationMw = units[GasTechnology.Cogeneration].Sum(unit => unit.MaxMw.Highest);
        double SteamHostsMw(int day) =>
            Math.Clamp(
                Calibration.CogenerationShareOfGas * prices.MeanGasMw[day],
                0,
                Calibration.CogenerationMostShare * cogenerationMw
            );
        Unit Cogenerating(Unit unit) =>
            unit with
            {
                MinMw = days.ByDay(day => Math.Round(unit.MaxMw.Highest * SteamHostsMw(day) / cogenerationMw)),
                Status = MustRun,
                InitialHours = InitialHours,
            };

        var selfCommitted = days.All.Select(day => Calibration.SelfCommittedShare * (prices.MeanGasMw[day] - SteamHostsMw(day)));
        var atMidnight = GasAtMidnight(prices.MeanGasMw[0], shapes.NetLoadSwing[0]) - SteamHostsMw(0);
        return
        [
            .. units[GasTechnology.Cogeneration].Select(Cogenerating),
            .. Committed(units[GasTechnology.CombinedCycle], days, [.. selfCommitted], atMidnight),
            .. units[GasTechnology.Steam].Select(unit => unit with { InitialHours = -InitialHours }),
            .. Peaking(
                units[GasTechnology.Turbine],
                atMidnight - units[GasTechnology.CombinedCycle].Sum(unit => unit.MaxMw.Highest)
            ),
        ];
    }

    /// <summary>Gas follows less of the net load's swing on a day when little of it runs.</summary>
    private static double GasAtMidnight(double meanMw, double swingMw)
    {
        var followed = Calibration.GasShareOfSwing * Math.Min(1, meanMw / Calibration.UsualGasMw);
        return Calibration.GasAtMidnight * meanMw + followed * swingMw;
    }

    /// <summary>The most efficient plants make up each amount, to the nearest whole plant.</summary>
    /// <param name="selfCommittedMw">For each day, the minimum output of those that run through it.</param>
    private static IEnumerable<Unit> Committed(
        IEnumerable<Unit> units,
        ReplayCalendar days,
        double[] selfCommittedMw,
        double atMidnightMw
    )
    {
        var leastBefore = 0.0;
        var mostBefore = 0.0;
        foreach (var unit in units)
        {
            var least = leastBefore + unit.MinMw.Highest / 2;
            var status = days.ByDay(day => least <= selfCommittedMw[day] ? MustRun : Unit.Free);
            var isNeeded = Calibration.LoadingAtMidnight * (mostBefore + unit.MaxMw.Highest / 2) <= atMidnightMw;
            var isOn = isNeeded || status.Mean(0) == MustRun;
            yield return unit with
            {
                Status = status,
                InitialHours = isOn ? InitialHours : -InitialHours,
            };
            leastBefore += unit.MinMw.Highest;
            mostBefore += unit.MaxMw.Highest;
        }
    }

    private static IEnumerable<Unit> Peaking(IEnumerable<Unit> units, double atMidnightMw)
    {
        foreach (var unit in units)
        {
            var isOn = atMidnightMw > 0 || unit.Status.Lowest == MustRun;
            yield return unit with
            {
                InitialHours = isOn ? InitialHours : -InitialHours,
            };
            atMidnightMw -= unit.MaxMw.Highest / 2;
        }
    }
}
