using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>A unit's output above its minimum and its reserves, at one step.</summary>
internal readonly record struct UnitStep(Linear AboveMinimum, Linear ReserveUp, Linear ReserveDown)
{
    /// <summary>Reserve that has a ramp of its own takes nothing from the schedule's.</summary>
    public static UnitStep Of(Snapshot snapshot, int unit) =>
        snapshot.Case.Units[unit].ReserveRamp is null
            ? new(snapshot.AboveMinimum[unit], snapshot.ReserveUp[unit], snapshot.ReserveDown[unit])
            : new(snapshot.AboveMinimum[unit], 0, 0);
}

/// <summary>Reserve must be reachable while the unit follows its schedule.</summary>
internal static class Ramping
{
    /// <summary>
    /// Nycander et al. 2021, eq. 11 to 12 and 32 to 35. The limits are multiplied by the commitment, which changes no whole
    /// solution and tightens the relaxation.
    /// </summary>
    public static void LimitPeriod(
        Model model,
        CommitmentLogic logic,
        int t,
        Formulation formulation,
        UnitStep before,
        UnitStep now,
        double deploymentMinutes
    )
    {
        var unit = logic.Unit;
        var hours = logic.Horizon.PeriodHours;
        var deployments = logic.Horizon.PeriodMinutes / deploymentMinutes;
        var slope = now.AboveMinimum - before.AboveMinimum;
        var span = unit.MaxMw.Highest - unit.MinMw.Lowest;
        bool Binds(double ramp, Linear reserve) => ramp * hours < span * (reserve.IsZero ? 1 : Math.Max(1, deployments));

        if (formulation == Formulation.PW)
        {
            var moving = logic.On(t) + (unit.FastStart ? logic.Stop(t) : 0);
            var early = Math.Max(deployments - 1, 0);
            void Limit(double ramp, Linear change, Linear reserveBefore, Linear reserveNow)
            {
                if (double.IsInfinity(ramp))
                    return;
                model.Require(change + deployments * reserveNow <= ramp * hours * moving);
                if (early > 0 && !reserveBefore.IsZero)
                    model.Require(change + early * reserveBefore + reserveNow <= ramp * hours * moving);
            }

            Limit(unit.RampUp, slope, before.ReserveUp, now.ReserveUp);
            Limit(unit.RampDown, -slope, before.ReserveDown, now.ReserveDown);
            return;
        }

        if (Binds(unit.RampUp, now.ReserveUp))
        {
            var ramp = unit.RampUp * hours;
            var onStart = Math.Min(
                ramp,
                (now.ReserveUp.IsZero ? 1 : Math.Max(1, deployments)) * (unit.StartupMw - unit.MinMw.Mean(t))
            );
            model.Require(slope + deployments * now.ReserveUp <= ramp * logic.On(t) - (ramp - onStart) * logic.Start(t));
        }

        if (Binds(unit.RampDown, now.ReserveDown))
        {
            var ramp = unit.RampDown * hours;
            var onStop = Math.Min(ramp, unit.ShutdownMw - unit.MinMw.Mean(t - 1));
            var afterStart = now.ReserveDown.IsZero ? 0 : ramp * logic.Start(t);
            model.Require(
                deployments * now.ReserveDown - slope <= ramp * logic.On(t - 1) - (ramp - onStop) * logic.Stop(t) + afterStart
            );
        }
    }

    /// <summary>
    /// The five-minute form: output moves by one interval's ramp, and reserve is reachable from where the unit stood one
    /// deployment time ago. Asking for both within one interval would be stricter than eq. 32, and reject valid PW schedules.
    /// </summary>
    public static void LimitPoint(
        Model model,
        Unit unit,
        Linear? previous,
        Linear? atDeployment,
        UnitStep now,
        double deploymentMinutes
    )
    {
        if (previous is { } last)
            model.Require(
                (now.AboveMinimum - last).Within(-unit.RampDown * Horizon.PointHours, unit.RampUp * Horizon.PointHours)
            );
        if (atDeployment is not { } origin)
            return;
        var hours = deploymentMinutes / 60;
        if (!now.ReserveUp.IsZero)
            model.Require((now.AboveMinimum + now.ReserveUp - origin).Within(double.NegativeInfinity, unit.RampUp * hours));
        if (!now.ReserveDown.IsZero)
            model.Require((origin - now.AboveMinimum + now.ReserveDown).Within(double.NegativeInfinity, unit.RampDown * hours));
    }
}
