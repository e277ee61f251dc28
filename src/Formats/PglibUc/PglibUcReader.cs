using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>PGLib-UC, with the meaning of its MODEL.pdf: hourly, one bus, and hard demand and reserve.</summary>
internal static class PglibUcReader
{
    private const string OnlyBus = "system",
        Spinning = "spinning";

    public static Case Read(SourceFile file, JsonMap root, Action<string> warn)
    {
        var source = Imports.Blocks(file, root.Number("time_periods"), 60);
        var periods = source.Horizon.Periods;
        source = source.WithLoad(Bus.SystemZone, root.Series("demand", periods)).WithPeak() with
        {
            // Reserve shares the hour's ramp with output, one for one.
            ReserveDeploymentMinutes = 60,
            Buses = [new Bus(OnlyBus, 1)],
            Reserves = [new ReserveRequirement(Spinning, root.OptionalSeries("reserves", periods) ?? 0)],
            Units = Imports.WithinRange(root.Maps("thermal_generators").Select(ReadUnit), file, warn),
            Renewables =
            [
                .. root.Maps("renewable_generators")
                    .Select(plant =>
                    {
                        var available = plant.Series("power_output_maximum", periods);
                        return new Renewable(NameOf(plant), OnlyBus, Math.Max(0, available.Highest), available)
                        {
                            MinMw = plant.Series("power_output_minimum", periods),
                        };
                    }),
            ],
        };
        Imports.WarnOfUnused(root, file, warn);
        return source;
    }

    /// <summary>The key names an element; the field of the same meaning only repeats it.</summary>
    private static string NameOf(JsonMap element) =>
        element.OptionalText("name") is { } name && element.Name.Contains('[') ? name : element.Name;

    private static Unit ReadUnit(JsonMap unit)
    {
        var curve = new PiecewiseCost([
            .. unit.Maps("piecewise_production").Select(point => new CostPoint(point.Number("mw"), point.Number("cost"))),
        ]);
        var (hoursUp, hoursDown) = (unit.Number("time_up_t0"), unit.Number("time_down_t0"));
        return new Unit(NameOf(unit), OnlyBus, unit.Number("power_output_minimum"), unit.Number("power_output_maximum"), curve)
        {
            Status = unit.Number("must_run") == 1 ? 1 : Unit.Free,
            RampUp = unit.Number("ramp_up_limit"),
            RampDown = unit.Number("ramp_down_limit"),
            StartupMw = unit.Number("ramp_startup_limit"),
            ShutdownMw = unit.Number("ramp_shutdown_limit"),
            MinUpHours = unit.Number("time_up_minimum"),
            MinDownHours = unit.Number("time_down_minimum"),
            InitialMw = unit.Number("power_output_t0"),
            InitialHours = unit.Number("unit_on_t0") == 1 ? Math.Max(1, hoursUp) : -Math.Max(1, hoursDown),
            StartupCosts =
            [
                .. unit.Maps("startup")
                    .Select(start => new StartupCost(start.Number("lag"), start.Number("cost")))
                    .OrderBy(start => start.HoursOff),
            ],
            Reserves = [Spinning],
        };
    }
}
