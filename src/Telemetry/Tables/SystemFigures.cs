using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;

namespace GridOps.Telemetry;

/// <summary>A point's totals, under the same names in system.csv and in InfluxDB.</summary>
internal static class SystemFigures
{
    public static (string Name, Func<PowerSystem, IntervalFacts, double> Value)[] All { get; } =
    [
        ("load_mw", (_, f) => f.Point.Demand.Sum()),
        ("generation_mw", (_, f) => f.Point.Output.Sum()),
        ("load_shed_mw", (_, f) => f.Point.Shed.Sum()),
        ("contingency_shed_mw", (_, f) => f.Point.Total(ShortfallKind.ContingencyShed)),
        ("overgeneration_mw", (_, f) => f.Point.Surplus.Sum()),
        ("area_control_error_mw", (_, f) => f.Point.ControlError),
        ("reserve_up_mw", (_, f) => ReserveUpMw(f.Point)),
        ("largest_outage_mw", MsscMw),
        ("infeasible_reserve_mw", (_, f) => f.Point.Total(ShortfallKind.InfeasibleReserve)),
        ("reserve_shortfall_mw", (system, f) => f.Point.ReserveShortfall(system.Case)),
        ("overload_mw", (_, f) => f.Point.Total(ShortfallKind.Overload)),
        ("redispatch_mw", (_, f) => f.RedispatchMw),
        ("cost", (_, f) => f.Costs.Commitment + f.Costs.Dispatch + f.Costs.Reserve),
        ("frequency_hz", (system, f) =>
            f.Point.Islands.IsEmpty ? system.Case.Dynamics.FrequencyHz : f.Point.Islands[0].FrequencyHz
        ),
        ("inflow_mw", (_, f) => f.Point.Inflow),
        ("damping_mw", (_, f) => f.Point.Islands.Sum(island => island.DampingMw)),
        ("regulation_mwh", (_, f) => f.RegulationMwh),
        ("alert_level", (_, f) => f.Alert),
        ("contingency_reserve_mw", (_, f) => ContingencyReserveMw(f)),
        ("required_reserve_mw", RequiredReserveMw),
        ("worst_contingency_mw", (_, f) => WorstContingency(f.Point).Mw),
    ];

    // Release 0.1 stored no contingency reserve, so what it awarded and secured stands in.
    public static double ContingencyReserveMw(IntervalFacts facts) => facts.Reserve?.AvailableMw ?? ReserveUpMw(facts.Point);

    public static double RequiredReserveMw(PowerSystem system, IntervalFacts facts) =>
        facts.Reserve?.RequiredMw ?? MsscMw(system, facts);

    /// <summary>The LMPs weighted by load. NaN where no market set the outputs.</summary>
    public static double MeanPrice(OperatingPoint point) =>
        point.Price.IsEmpty
            ? double.NaN
            : point.Price.Zip(point.Demand, (price, mw) => price * mw).Sum() / Math.Max(Tolerance.Rounding, point.Demand.Sum());

    /// <summary>The one outage that would shed most load.</summary>
    public static (string Element, double Mw) WorstContingency(OperatingPoint point) =>
        point
            .Shortfalls.Where(shortfall => shortfall.Kind == ShortfallKind.ContingencyShed)
            .GroupBy(shortfall => shortfall.Element, (element, parts) => (Element: element, Mw: parts.Sum(part => part.Mw)))
            .DefaultIfEmpty(("", 0))
            .MaxBy(outage => outage.Item2);

    private static double MsscMw(PowerSystem system, IntervalFacts facts) =>
        facts.Reserve?.MsscMw ?? EmergencyAlert.LargestOutage(system.Case, facts.Point);

    private static double ReserveUpMw(OperatingPoint point) => point.ReserveUp.Sum() + point.NonSpin.Sum();
}
