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
        var unit = logic.Unit;
        var width = to - from;
        if (formulation == Formulation.PW && !unit.FastStart)
            return [width * (logic.On(t) - logic.Stop(t + 1))];

        var starting = Math.Clamp(to - unit.StartupMw, 0, width);
        var stopping = Math.Clamp(to - unit.ShutdownMw, 0, width);
        var whole = width * logic.On(t);
        var start = t == 0 ? 0 : logic.Start(t);
        var stop = logic.Stop(t + 1);
        if (logic.MinUp > 1 || starting == 0 || stopping == 0)
            return [whole - starting * start - stopping * stop];
        return
        [
            whole - starting * start - Math.Max(stopping - starting, 0) * stop,
            whole - stopping * stop - Math.Max(starting - stopping, 0) * start,
        ];
    }

    /// <summary>Limits that keep inside the headroom of a <see cref="UnitPath"/>, a share of the way through a period.</summary>
    public static Linear[] HeadroomWithin(CommitmentLogic logic, int t, double share)
    {
        var unit = logic.Unit;
        double Span(int period) => unit.MaxMw.Mean(period) - unit.MinMw.Mean(period);
        Linear[] AtEnd(int period) => Headroom(logic, period, Formulation.PW, unit.MinMw.Mean(period), unit.MaxMw.Mean(period));
        if (share is 0 or 1)
            return AtEnd(t - 1 + (int)share);
        if (!unit.FastStart)
            return [Span(t) * logic.On(t)];
        var startupRoom = unit.StartupHours == 0 ? Math.Clamp(unit.StartupMw - unit.MinMw.Mean(t), 0, Span(t)) : 0;
        var shutdownRoom = unit.ShutdownHours > 0 ? Span(t - 1) : 0;
        var atOnce = startupRoom * logic.Start(t);
        var lines = from before in AtEnd(t - 1) from after in AtEnd(t) select (1 - share) * (before + atOnce) + share * after;
        return [.. lines, Span(t) * logic.On(t) + shutdownRoom * logic.Stop(t)];
    }

    /// <summary>Nycander et al. 2021, eq. 8 to 10 and 28 to 31.</summary>
    public static void Limit(Model model, Linear aboveMinimum, Band reserve, Linear[] headroom)
    {
        foreach (var room in headroom)
            model.Require(aboveMinimum + reserve.Up <= room);
        model.Require(aboveMinimum - reserve.Down >= 0);
    }
}
