using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>
/// Says why a day has no schedule at all. With every system constraint relaxed, what is left is a unit or a battery that
/// contradicts itself, and the cause is the rule without which it does not.
/// </summary>
internal static class Contradictions
{
    public static string Explain(PowerSystem system, Formulation formulation)
    {
        var bare = system.Case with
        {
            Units = [],
            Storage = [],
            Renewables = [],
            FlexibleLoads = [],
            Hydro = [],
            Interties = [],
            EmergencyResources = [],
            Quotas = [],
        };
        bool UnitFails(Unit unit) => HasNoSchedule(bare with { Units = [unit] }, formulation);
        bool StorageFails(Storage storage) => HasNoSchedule(bare with { Storage = [storage] }, formulation);

        if (system.Case.Units.FirstOrDefault(UnitFails) is { } stuck)
            return $"{stuck.Name} has no possible schedule: {Cause(stuck, system.Horizon, UnitFails)}";
        if (system.Case.Hydro.FirstOrDefault(plant => HasNoSchedule(bare with { Hydro = [plant] }, formulation)) is { } dry)
            return $"{dry.Name} has no possible schedule: its water cannot sustain its min_mw and leave its end_min_mwh. Lower one of them, or raise its inflow.";
        if (system.Case.Interties.FirstOrDefault(tie => HasNoSchedule(bare with { Interties = [tie] }, formulation)) is { } tied)
            return $"{tied.Name} has no possible schedule: no one value for an hour lies within the limits of all its periods. Widen them.";
        if (system.Case.Storage.FirstOrDefault(StorageFails) is not { } battery)
            return "No schedule exists, even with load shed. Check the storage targets and the limits of the HVDC links.";
        var missesOnlyItsTarget = !StorageFails(battery with { EndMinMwh = 0, EndMaxMwh = double.PositiveInfinity });
        return missesOnlyItsTarget
            ? $"{battery.Name} has no possible schedule: its rates cannot bring it to its end target. Change one or the other."
            : $"{battery.Name} has no possible schedule: its rates cannot keep it between min_mwh and max_mwh. Change one of them, or its losses.";
    }

    private static string Cause(Unit unit, Horizon horizon, Func<Unit, bool> fails)
    {
        var unramped = unit with { RampUp = double.PositiveInfinity, RampDown = double.PositiveInfinity };
        if (fails(unit with { Status = Unit.Free }))
        {
            if (!fails(unramped with { Status = Unit.Free }) && SteepestFall(unit, horizon) is { } fall)
                return $"its max_mw falls {fall}, faster than its ramp of {unit.RampDown:0.##} MW/h can follow. Raise the ramp, or let max_mw fall more slowly.";
            return "its initial output cannot be brought within its limits at its ramp. Change initial_mw, the limits or the ramp.";
        }

        if (!fails(unramped))
            return SteepestFall(unit, horizon) is { } steep
                ? $"its fixed status keeps it up while its max_mw falls {steep}, faster than its ramp. Change one of them."
                : "its fixed status stops it sooner than its ramp can bring it down from its initial output. Change one of them.";
        if (!fails(unit with { MinUpHours = 0, MinDownHours = 0 }))
            return "its fixed status conflicts with its minimum up or down time, counted from its initial state. Change one of them.";
        return "its fixed status conflicts with its initial state, or with the time or output of its start-up and shut-down. Change one of them.";
    }

    /// <summary>The largest fall of its room above the minimum, if that is steeper than its ramp.</summary>
    private static string? SteepestFall(Unit unit, Horizon horizon)
    {
        double Room(int period) => unit.MaxMw.Mean(period) - unit.MinMw.Mean(period);
        var period = Enumerable.Range(1, horizon.Periods).MaxBy(t => Room(t - 1) - Room(t));
        if (Room(period - 1) - Room(period) <= unit.RampDown * horizon.PeriodHours)
            return null;
        return $"from {unit.MaxMw.Mean(period - 1):0.##} to {unit.MaxMw.Mean(period):0.##} MW at hour {period * horizon.PeriodHours:0.##}";
    }

    private static bool HasNoSchedule(Case alone, Formulation formulation)
    {
        var commitment = new CommitmentModel(
            new PowerSystem(alone),
            formulation,
            SolveMethod.Generation,
            Penalties.LeastInsecure(alone)
        );
        using var solver = new Solver(commitment.Model);
        return solver.Solve(new SolveOptions { Gap = 1 }).Status == SolveStatus.Infeasible;
    }
}
