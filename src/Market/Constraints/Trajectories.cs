using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>The output that follows from the commitment alone: the minimum, and the way to and from it.</summary>
internal static class Trajectories
{
    /// <summary>Nycander et al. 2021, eq. 2 to 4 (EN and ENs) and 26 to 27 (PW).</summary>
    public static Linear Floor(CommitmentLogic logic, int t, Formulation formulation)
    {
        var share = logic.On(t);
        if (formulation != Formulation.EN && !logic.Unit.FastStart)
            share += formulation == Formulation.PW ? AtEnd(logic, t) : Mean(logic, t);
        return logic.Unit.MinMw.Mean(t) * share;
    }

    /// <summary>How far the floor jumps from its straight line as a period begins: a unit without a trajectory steps.</summary>
    public static Linear Jump(CommitmentLogic logic, int t)
    {
        var unit = logic.Unit;
        var before = logic.Unit.MinMw.Mean(t - 1);
        var least = logic.Unit.MinMw.Mean(t);
        var starting = least - before;
        if (unit.FastStart)
            starting = unit.StartupHours == 0 ? least : 0;
        var stopping = unit.ShutdownHours == 0 ? before : 0;
        var staysOn = logic.On(t) - logic.Start(t);
        return starting * logic.Start(t) + (least - before) * staysOn - stopping * logic.Stop(t);
    }

    private static Linear AtEnd(CommitmentLogic logic, int t)
    {
        var share = logic.Start(t + 1);
        for (var ahead = 1; ahead < logic.StartupPeriods; ahead++)
            share += (1 - (double)ahead / logic.StartupPeriods) * logic.Start(t + 1 + ahead);
        for (var since = 1; since < logic.ShutdownPeriods; since++)
            share += (1 - (double)since / logic.ShutdownPeriods) * logic.Stop(t + 1 - since);
        return share;
    }

    private static Linear Mean(CommitmentLogic logic, int t)
    {
        Linear share = 0;
        for (var ahead = 1; ahead <= logic.StartupPeriods; ahead++)
            share += (1 - (ahead - 0.5) / logic.StartupPeriods) * logic.Start(t + ahead);
        for (var since = 1; since <= logic.ShutdownPeriods; since++)
            share += (1 - (since - 0.5) / logic.ShutdownPeriods) * logic.Stop(t + 1 - since);
        return share;
    }
}
