using GridOps.Grid;

namespace GridOps.Audit;

/// <summary>A battery's energy balance, and the limits of its state of charge.</summary>
internal static class StorageChecks
{
    public static void Check(RunRecord run, Storage store, int index, State? before, State state, Findings findings)
    {
        var start = before?.Level[index] ?? store.InitialMwh;
        if (state.Step == 0)
        {
            findings.Within(Audit.Check.Limits, state.Level[index], start, start, state, store.Name, "its level");
            return;
        }

        if (state.IsRealTime)
            CheckDispatched(run, store, index, start, before, state, findings);
        else
            CheckScheduled(run, store, index, before!, state, findings);
    }

    /// <summary>The level follows from the net output, so a battery that charged and discharged at once fails here.</summary>
    private static void CheckScheduled(RunRecord run, Storage store, int index, State before, State state, Findings findings)
    {
        var t = state.Period;
        var level = state.Level[index];
        var output = state.Output[index];
        var gain = Gain(store, t, output);
        if (run.Formulation == "pw")
            gain = (Gain(store, t, before.Output[index]) + gain) / 2;
        var expected = Leaked(store, state, before.Level[index]) + gain * state.Hours;
        findings.Within(Audit.Check.Limits, level, expected, expected, state, store.Name, "its level");
        CheckSustained(store, index, state, store.MinMwh.Mean(t), store.MaxMwh.Mean(t), findings);

        var slowest = output > 0 ? store.MinDischargeMw.Mean(t) : store.MinChargeMw.Mean(t);
        if (Math.Abs(output) > Findings.Tolerance)
            findings.Within(
                Audit.Check.Limits,
                Math.Abs(output),
                slowest,
                double.PositiveInfinity,
                state,
                store.Name,
                "its rate"
            );
        if (t == run.System.Horizon.Periods)
            findings.Within(Audit.Check.Limits, level, store.EndMinMwh, store.EndMaxMwh, state, store.Name, "its closing level");
    }

    /// <summary>The level follows from the metered energy, and that from the setpoint and what regulation moved.</summary>
    private static void CheckDispatched(
        RunRecord run,
        Storage store,
        int index,
        double start,
        State? before,
        State state,
        Findings findings
    )
    {
        var t = state.Period;
        var level = state.Level[index];
        var resting = Leaked(store, state, start);
        var setpointMwh = state.Setpoint[index] * state.Hours;
        var isOut = state.OutOfService.Contains(store.Name);
        var isStruck =
            state.Deploying && run.Events.Exists(happened => happened.Point == state.Step && happened.Element == store.Name);

        // What strikes within the interval may have stopped it at any time.
        var regulated = isOut && !isStruck ? 0 : state.System.GetValueOrDefault("regulation_mwh");
        var least = (isStruck ? Math.Min(0, setpointMwh) : setpointMwh) - regulated;
        var most = (isStruck ? Math.Max(0, setpointMwh) : setpointMwh) + regulated;
        if (state.Metered.TryGetValue(index, out var metered))
        {
            var expected = resting + Gain(store, t, -metered.ChargedMwh) + Gain(store, t, metered.DischargedMwh);
            findings.Within(Audit.Check.Limits, level, expected, expected, state, store.Name, "its level");
            findings.Within(
                Audit.Check.Limits,
                metered.DischargedMwh - metered.ChargedMwh,
                least,
                most,
                state,
                store.Name,
                "its metered energy"
            );
            var bothWays = Math.Min(metered.ChargedMwh, metered.DischargedMwh);
            findings.Within(Audit.Check.Limits, bothWays, 0, regulated, state, store.Name, "what it both charged and discharged");
        }
        else
        {
            var lost = regulated / store.DischargeEfficiency.Mean(t);
            var lowest = resting + Gain(store, t, most - regulated) - lost;
            var highest = resting + Gain(store, t, least + regulated) + lost;
            findings.Within(Audit.Check.Limits, level, lowest, highest, state, store.Name, "its level");
        }

        if (isOut)
            return;

        // A level that is already outside its limits, or leaks there, may take time to come back.
        CheckSustained(
            store,
            index,
            state,
            Math.Min(store.MinMwh.Mean(t), resting),
            Math.Max(store.MaxMwh.Mean(t), resting),
            findings
        );
        if (CouldCharge(run, store, index, state) && before?.OutOfService.Contains(store.Name) != true)
            findings.Within(
                Audit.Check.Limits,
                level,
                store.MinMwh.Mean(t),
                double.PositiveInfinity,
                state,
                store.Name,
                "its level, with power to spare,"
            );
    }

    /// <summary>Whether a dispatch set it below its full rate of charge, with energy far cheaper than lost load, and it kept to that.</summary>
    private static bool CouldCharge(RunRecord run, Storage store, int index, State state)
    {
        var isCheap =
            state.Prices.TryGetValue(run.System.ResourceBus[index], out var bus)
            && bus.Price < store.ChargeEfficiency.Mean(state.Period) * run.System.Case.LoadShedCost / 4;
        var isHeld = run.Events.Exists(happened => happened.Kind == "override" && happened.Element == store.Name);
        var isAtFullRate = state.Setpoint[index] <= -store.ChargeMw.Mean(state.Period) + Findings.Tolerance;
        return isCheap && !isHeld && !isAtFullRate && !state.Deploying && state.System.GetValueOrDefault("regulation_mwh") == 0;
    }

    private static void CheckSustained(Storage store, int index, State state, double least, double most, Findings findings) =>
        findings.Within(
            Audit.Check.Limits,
            state.Level[index],
            least - Gain(store, state.Period, state.Up[index] * store.SustainHours),
            most - Gain(store, state.Period, -state.Down[index] * store.SustainHours),
            state,
            store.Name,
            "its level, with its reserves sustained,"
        );

    private static double Leaked(Storage store, State state, double level) =>
        level * Math.Pow(1 - store.LossPerHour.Mean(state.Period), state.Hours);

    /// <summary>What a net output adds to the level.</summary>
    private static double Gain(Storage store, int period, double output) =>
        output < 0 ? -output * store.ChargeEfficiency.Mean(period) : -output / store.DischargeEfficiency.Mean(period);
}
