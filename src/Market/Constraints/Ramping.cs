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
    private const double MinutesPerHour = 60;

    /// <summary>
    /// Nycander et al. 2021, eq. 11 to 12 and 32 to 35. The limits are multiplied by the commitment, which changes no integer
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
        var deployments = logic.Horizon.PeriodMinutes / deploymentMinutes;
        var slope = now.AboveMinimum - before.AboveMinimum;
        if (formulation == Formulation.PW)
        {
            LimitPowerRamp(model, logic, t, logic.Unit.RampUp, slope, before.ReserveUp, now.ReserveUp, deployments);
            LimitPowerRamp(model, logic, t, logic.Unit.RampDown, -slope, before.ReserveDown, now.ReserveDown, deployments);
        }
        else
        {
            LimitUpwardEnergyRamp(model, logic, t, slope, now.ReserveUp, deployments);
            LimitDownwardEnergyRamp(model, logic, t, slope, now.ReserveDown, deployments);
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
        var hours = deploymentMinutes / MinutesPerHour;
        if (!now.ReserveUp.IsZero)
            model.Require((now.AboveMinimum + now.ReserveUp - origin).Within(double.NegativeInfinity, unit.RampUp * hours));
        if (!now.ReserveDown.IsZero)
            model.Require((origin - now.AboveMinimum + now.ReserveDown).Within(double.NegativeInfinity, unit.RampDown * hours));
    }

    /// <summary>
    /// One direction of the power-based ramp, at the period's end (Nycander et al. 2021, eq. 34 or 35) and at its beginning
    /// (eq. 32 or 33).
    /// </summary>
    private static void LimitPowerRamp(
        Model model,
        CommitmentLogic logic,
        int t,
        double ramp,
        Linear change,
        Linear reserveBefore,
        Linear reserveNow,
        double deployments
    )
    {
        if (double.IsInfinity(ramp))
            return;
        var moving = logic.On(t) + (logic.Unit.FastStart ? logic.Stop(t) : 0);
        var limit = ramp * logic.Horizon.PeriodHours * moving;
        model.Require(change + deployments * reserveNow <= limit);
        var early = Math.Max(deployments - 1, 0);
        if (early > 0 && !reserveBefore.IsZero)
            model.Require(change + early * reserveBefore + reserveNow <= limit);
    }

    /// <summary>Nycander et al. 2021, eq. 11, and the start-up limit.</summary>
    private static void LimitUpwardEnergyRamp(
        Model model,
        CommitmentLogic logic,
        int t,
        Linear slope,
        Linear reserve,
        double deployments
    )
    {
        var unit = logic.Unit;
        var ramp = unit.RampUp * logic.Horizon.PeriodHours;
        if (!CanBind(unit, ramp, reserve, deployments))
            return;
        var onStart = Math.Min(ramp, MostRampPerMw(reserve, deployments) * (unit.StartupMw - unit.MinMw.Mean(t)));
        model.Require(slope + deployments * reserve <= ramp * logic.On(t) - (ramp - onStart) * logic.Start(t));
    }

    /// <summary>Nycander et al. 2021, eq. 12, and the shut-down limit.</summary>
    private static void LimitDownwardEnergyRamp(
        Model model,
        CommitmentLogic logic,
        int t,
        Linear slope,
        Linear reserve,
        double deployments
    )
    {
        var unit = logic.Unit;
        var ramp = unit.RampDown * logic.Horizon.PeriodHours;
        if (!CanBind(unit, ramp, reserve, deployments))
            return;
        var onStop = Math.Min(ramp, unit.ShutdownMw - unit.MinMw.Mean(t - 1));
        var afterStart = reserve.IsZero ? 0 : ramp * logic.Start(t);
        model.Require(deployments * reserve - slope <= ramp * logic.On(t - 1) - (ramp - onStop) * logic.Stop(t) + afterStart);
    }

    /// <summary>A unit that can cross its whole range within a period needs no row.</summary>
    private static bool CanBind(Unit unit, double rampPerPeriod, Linear reserve, double deployments)
    {
        var span = unit.MaxMw.Highest - unit.MinMw.Lowest;
        return rampPerPeriod < span * MostRampPerMw(reserve, deployments);
    }

    /// <summary>
    /// A MW of reserve must come within the deployment time, so it takes more of a period's ramp than a MW of output.
    /// </summary>
    private static double MostRampPerMw(Linear reserve, double deployments) => reserve.IsZero ? 1 : Math.Max(1, deployments);
}
