using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Operations;

/// <summary>What is left of a dispatch's reserves once outputs have moved away from their setpoints.</summary>
internal static class Holdings
{
    /// <param name="measured">Has the real outputs, levels and service, and still the reserves of <paramref name="setpoint"/>.</param>
    public static OperatingPoint Left(OperatingPlan plan, OperatingPoint setpoint, OperatingPoint measured)
    {
        var system = plan.System;
        var period = plan.System.Horizon.PeriodOf(setpoint.Step);
        var up = setpoint.ReserveUp.ToArray();
        var down = setpoint.ReserveDown.ToArray();
        var nonSpin = setpoint.NonSpin.ToArray();
        var awards = new List<Award>();
        foreach (var (i, resource) in system.Resources.Index())
        {
            var output = measured.Output[i];
            var control = measured.Output[i] - (measured.Governor.IsEmpty ? 0 : measured.Governor[i]);
            var (above, below) = plan.OutOfService.Contains(resource.Name) ? (0, 0) : Room(plan, measured, i, period);
            double Remaining(double held, double used, double room) => Math.Max(0, Math.Min(held - Math.Max(0, used), room));
            up[i] = Remaining(up[i], Math.Max(output, control) - setpoint.Output[i], above);
            down[i] = Remaining(down[i], setpoint.Output[i] - Math.Min(output, control), below);
            if (resource is Unit unit)
                nonSpin[i] = plan.Paths[i][setpoint.Step].Rested ? Math.Min(nonSpin[i], unit.NonSpinMaxMw) : 0;

            foreach (
                var own in setpoint
                    .Awards.Where(award => award.Resource == i)
                    .GroupBy(award => system.Case.Reserves[award.Requirement].Upward)
            )
            {
                var (held, left, room) = own.Key
                    ? (setpoint.ReserveUp[i], up[i], above)
                    : (setpoint.ReserveDown[i], down[i], below);
                var share =
                    resource is Unit && plan.Paths[i][setpoint.Step].Rested
                        ? 1
                        : Math.Clamp(Math.Min(held > 0 ? left / held : 1, room / own.Sum(award => award.Mw)), 0, 1);
                awards.AddRange(own.Select(award => award with { Mw = share * award.Mw }));
            }
        }

        return measured with
        {
            ReserveUp = [.. up],
            ReserveDown = [.. down],
            NonSpin = [.. nonSpin],
            Awards = [.. awards],
        };
    }

    private static (double Above, double Below) Room(OperatingPlan plan, OperatingPoint measured, int i, int period)
    {
        var output = measured.Output[i];
        var governor = measured.Governor.IsEmpty ? 0 : measured.Governor[i];
        var highest = output + Math.Max(0, -governor);
        var lowest = output - Math.Max(0, governor);
        if (i < plan.Paths.Length)
        {
            var path = plan.Paths[i][measured.Step];
            return (path.Floor + path.Headroom - highest, lowest - path.Floor);
        }

        if (plan.System.Resources[i] is not Storage store)
            return (0, 0);

        var level = measured.Level[i - plan.System.FirstStorage];
        var hours = Math.Max(1e-9, store.SustainHours);
        return (
            Math.Min(
                store.DischargeMw.Mean(period) - highest,
                (level - store.MinMwh.Mean(period)) * store.DischargeEfficiency.Mean(period) / hours
            ),
            Math.Min(
                lowest + store.ChargeMw.Mean(period),
                (store.MaxMwh.Mean(period) - level) / store.ChargeEfficiency.Mean(period) / hours
            )
        );
    }
}
