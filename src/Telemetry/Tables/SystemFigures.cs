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
        ("reserve_up_mw", (_, f) => f.Point.ReserveUp.Sum() + f.Point.NonSpin.Sum()),
        ("largest_outage_mw", (system, f) => EmergencyAlert.LargestOutage(system.Case, f.Point)),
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
    ];
}
