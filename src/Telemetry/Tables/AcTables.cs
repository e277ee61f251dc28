using GridOps.Formats;
using GridOps.Grid;
using static GridOps.Formats.Csv;

namespace GridOps.Telemetry;

/// <summary>The voltages and flows of AC power flows, one for each hour. One that did not converge has no rows.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class AcTables
{
    public const string Voltages = "voltages.csv",
        Flows = "ac_flows.csv";

    public static void Write(string folder, PowerSystem system, IEnumerable<(int Period, AcPowerFlow Flow)> periods)
    {
        using StreamWriter voltages = new(Path.Combine(folder, Voltages)),
            flows = new(Path.Combine(folder, Flows));
        voltages.WriteRow("hour", "bus", "voltage_pu", "angle_deg", "added_mw", "generation_mvar");
        flows.WriteRow("hour", "line", "from_mw", "from_mvar", "to_mw", "to_mvar");
        foreach (var (period, flow) in periods.Where(solved => solved.Flow.Converged))
        {
            var hour = Round(period * system.Horizon.PeriodHours);
            foreach (var (i, bus) in system.Case.Buses.Index())
            {
                var (voltage, added) = (flow.Voltage(i), flow.Added(i));
                voltages.WriteRow(
                    hour,
                    bus.Name,
                    Round(voltage.Magnitude),
                    Round(double.RadiansToDegrees(voltage.Phase)),
                    Round(added.Real),
                    Round(added.Imaginary)
                );
            }

            foreach (var (i, line) in system.Case.Lines.Index())
            {
                var (from, to) = flow.Flow(i);
                flows.WriteRow(hour, line.Name, Round(from.Real), Round(from.Imaginary), Round(to.Real), Round(to.Imaginary));
            }
        }
    }
}
