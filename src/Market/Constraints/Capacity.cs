using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>Output and reserve stay between a unit's minimum and its maximum.</summary>
internal static class Capacity
{
    /// <summary>
    /// Limits on the band of output from <paramref name="from"/> to <paramref name="to"/> MW, which is narrower in the first and
    /// last period up (Nycander et al. 2021, eq. 8 to 9 and 28 to 30). For a piece of the cost curve they are only a tightening.
    /// </summary>
    public static Linear[] Headroom(CommitmentLogic logic, int t, Formulation formulation, double from, double to)
    {
        var (unit, width) = (logic.Unit, to - from);
        if (formulation == Formulation.PW && !unit.FastStart) return [width * (logic.On(t) - logic.Stop(t + 1))];

        var (starting, stopping) = (Math.Clamp(to - unit.StartupMw, 0, width), Math.Clamp(to - unit.ShutdownMw, 0, width));
        var (whole, start, stop) = (width * logic.On(t), t == 0 ? 0 : logic.Start(t), logic.Stop(t + 1));
        if (logic.MinUp > 1 || starting == 0 || stopping == 0) return [whole - starting * start - stopping * stop];
        return
        [
            whole - starting * start - Math.Max(stopping - starting, 0) * stop,
            whole - stopping * stop - Math.Max(starting - stopping, 0) * start,
        ];
    }

    /// <summary>Nycander et al. 2021, eq. 8 to 10 and 28 to 31.</summary>
    public static void Limit(Model model, Linear aboveMinimum, Band reserve, Linear[] headroom)
    {
        foreach (var room in headroom) model.Require(aboveMinimum + reserve.Up <= room);
        model.Require(aboveMinimum - reserve.Down >= 0);
    }
}
