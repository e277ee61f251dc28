using GridOps.Market;

namespace GridOps.Operations;

/// <summary>What is left of a dispatch's reserves once outputs have moved away from their setpoints.</summary>
internal static class Holdings
{
    /// <param name="measured">Has the real outputs, levels and service, and still the reserves of <paramref name="setpoint"/>.</param>
    public static OperatingPoint Left(OperatingPlan plan, OperatingPoint setpoint, OperatingPoint measured)
    {
        var services = plan.System.Case.Reserves;
        var up = setpoint.ReserveUp.ToArray();
        var down = setpoint.ReserveDown.ToArray();
        var nonSpin = setpoint.NonSpin.ToArray();
        var awards = new List<Award>();
        foreach (var resource in ResourceModels.Of(plan.System).All)
        {
            // Neither what AGC has moved nor what the governor adds is still reserve.
            var i = resource.Index;
            var output = measured.Output[i];
            var control = output - (measured.Governor.IsEmpty ? 0 : measured.Governor[i]);
            var highest = Math.Max(output, control);
            var lowest = Math.Min(output, control);
            var isOut = plan.OutOfService.Contains(resource.Name);
            var (above, below) = isOut ? (0, 0) : resource.Room(plan, measured, highest, lowest);
            var isRested = resource.IsRested(plan, setpoint.Step);
            up[i] = Remaining(up[i], highest - setpoint.Output[i], above);
            down[i] = Remaining(down[i], setpoint.Output[i] - lowest, below);
            nonSpin[i] = isRested ? Math.Min(nonSpin[i], resource.NonSpinMaxMw) : 0;

            var byDirection = setpoint
                .Awards.Where(award => award.Resource == i)
                .GroupBy(award => services[award.Requirement].Upward);
            foreach (var own in byDirection)
            {
                var awarded = own.Sum(award => award.Mw);
                var share = own.Key
                    ? ShareLeft(setpoint.ReserveUp[i], up[i], above, awarded)
                    : ShareLeft(setpoint.ReserveDown[i], down[i], below, awarded);
                awards.AddRange(isRested ? own : own.Select(award => award with { Mw = share * award.Mw }));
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

    private static double Remaining(double held, double used, double room) =>
        Math.Max(0, Math.Min(held - Math.Max(0, used), room));

    /// <summary>Awards shrink as the reserve that was held has, and to fit the room that is left.</summary>
    private static double ShareLeft(double held, double left, double room, double awarded)
    {
        var unused = held > 0 ? left / held : 1;
        return Math.Clamp(Math.Min(unused, room / awarded), 0, 1);
    }
}
