using GridOps.Grid;

namespace GridOps.Audit;

/// <summary>A reservoir's water balance. It spills only when it is full.</summary>
internal static class ReservoirChecks
{
    /// <summary>Whether less is left than its minimum would use in a dispatch's longest usual look-ahead.</summary>
    public static bool IsRunningDry(Hydro plant, int index, State state)
    {
        const double LookaheadHours = 1;
        return plant.ReservoirMwh is not null
            && state.Level[index] - plant.MinMwh <= LookaheadHours * plant.MinMw.Highest + Findings.Tolerance;
    }

    public static void Check(RunRecord run, Hydro plant, int index, State? before, State state, Findings findings)
    {
        if (plant.ReservoirMwh is not { } full)
            return;
        var level = state.Level[index];
        var start = before?.Level[index] ?? plant.InitialMwh;
        if (state.Step == 0)
        {
            findings.Within(Audit.Check.Limits, level, start, start, state, plant.Name, "its level");
            return;
        }

        var drawn = state.IsRealTime ? Metered(run, plant, index, state, findings) : Scheduled(run, index, before!, state);
        var expected = Math.Min(full, start + state.Hours * plant.InflowMw.Mean(state.Period) - drawn);
        findings.Within(Audit.Check.Limits, level, expected, expected, state, plant.Name, "its level");

        var isLast = !state.IsRealTime && state.Period == run.System.Horizon.Periods;
        var sustaining = Math.Min(plant.MinMwh, start) + plant.SustainHours * state.Up[index];
        var least = isLast ? Math.Max(sustaining, plant.EndMinMwh) : sustaining;
        findings.Within(Audit.Check.Limits, level, least, full, state, plant.Name, "its level, with its reserve sustained,");
    }

    private static double Scheduled(RunRecord run, int index, State before, State state) =>
        state.Hours * (run.Formulation == "pw" ? (before.Output[index] + state.Output[index]) / 2 : state.Output[index]);

    /// <summary>What it generated, which follows from its setpoint and what regulation moved.</summary>
    private static double Metered(RunRecord run, Hydro plant, int index, State state, Findings findings)
    {
        var generated = state.Metered.GetValueOrDefault(index).DischargedMwh;
        var setpointMwh = state.Setpoint[index] * state.Hours;
        var regulated = state.System.GetValueOrDefault("regulation_mwh");
        var isStruck = run.Events.Exists(happened => happened.Point == state.Step && happened.Element == plant.Name);
        var least = isStruck ? 0 : setpointMwh - regulated;
        findings.Within(Audit.Check.Limits, generated, least, setpointMwh + regulated, state, plant.Name, "its metered energy");
        return generated;
    }
}
