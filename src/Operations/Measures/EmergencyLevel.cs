using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Operations;

/// <summary>The energy emergency alert (EEA) that a point calls for, by NERC EOP-011. docs/plant.md gives the rules.</summary>
internal sealed class EmergencyLevel(GridState grid, OperatingPoint point, ContingencyReserve reserve)
{
    // With less capacity to spare than this share of the requirement, holding the reserve is in doubt.
    private const double DoubtShare = 0.1;

    // A unit is a resource that is left if it can be up within two hours.
    private const int StartPoints = 120 / Horizon.PointMinutes;

    // Less than this is no resource worth an operator's call.
    private const double LeastMw = 1;

    private readonly OperatingPlan _plan = grid.Plan;
    private readonly ResourceModels _resources = ResourceModels.Of(grid.Plan.System);

    /// <param name="inUseMw">What was lost within the last 105 minutes, for which reserve need not be whole yet.</param>
    public int Due(bool isShedding, double inUseMw)
    {
        if (isShedding)
            return 3;

        // What emergency measures give is no sign that the emergency is over.
        var managedMw = _resources.ForEmergencies.Sum(resource => point.Output[resource.Index]);
        var reliefMw = managedMw + ContingencyReserve.ShedByHand(grid, point);
        var heldMw = reserve.NetMw - reliefMw;
        var capacity = ContingencyReserve.Of(grid, point, Headroom);
        var leeway = Math.Max(LeastMw, DisturbanceMeasures.RestoredDeficit * reserve.RequiredMw);
        var isShort = heldMw < reserve.RequiredMw - leeway;
        var isManaging = managedMw > Tolerance.NoticeableMw || _plan.EmergencyCalls.Values.Any(call => call.Point > point.Step);
        if (!isShort && capacity.NetMw - reliefMw >= (1 + DoubtShare) * reserve.RequiredMw)
            return isManaging ? 2 : 0;

        // A SCED has already made what reserve it could. An operator may still make more, by moving slow units.
        var redispatchedMw = point.Price.IsEmpty ? capacity.NetMw - reliefMw : heldMw;
        var (idleMw, isExhausted) = Idle(enoughMw: reserve.RequiredMw - redispatchedMw);
        var reachableMw = redispatchedMw + idleMw + ComingMw() + inUseMw;
        var emergencyMw = EmergencyMw();
        var cannotBalance = capacity.DeliverableMw + ImportRoomMw() < -Math.Max(LeastMw, leeway);
        if (cannotBalance || reachableMw + emergencyMw < MinimumMw() - leeway)
            return 3;
        if (isManaging || (emergencyMw > 0 && reachableMw < reserve.RequiredMw - leeway))
            return 2;
        return isExhausted ? 1 : 0;
    }

    /// <summary>What the case sheds load to keep, or else the whole requirement.</summary>
    private double MinimumMw() =>
        MinimumReserve.IsKeptIn(_plan.System.Case)
            ? ContingencyReserve.Stated(_plan.System, point, service => service.ShedBelowShare)
            : reserve.RequiredMw;

    /// <summary>What a resource can add however long it takes to ramp.</summary>
    private double Headroom(ResourceModel resource, OperatingPoint steady)
    {
        var output = steady.Output[resource.Index];
        return Math.Max(resource.Spare(_plan, steady), resource.Room(_plan, steady, output, output).Above);
    }

    private IEnumerable<ResourceModel> UnitsOff() =>
        ContingencyReserve.Connected(grid).Where(unit => unit.Index < _plan.Paths.Length && !point.On[unit.Index]);

    private bool IsComing(ResourceModel unit) =>
        Enumerable.Range(point.Step, Math.Clamp(_plan.LastPoint - point.Step, 0, StartPoints) + 1).Any(k => unit.IsOn(_plan, k));

    /// <summary>What a unit adds once it is up, beyond what it is counted for now.</summary>
    private double GainOf(ResourceModel unit) =>
        Math.Max(0, MostMw(unit) - Math.Max(0, point.Output[unit.Index]) - unit.Spare(_plan, point));

    private double MostMw(ResourceModel resource) => resource.Limits(_plan.System.Horizon, point.Step, 0).Most;

    private double ComingMw() => UnitsOff().Where(IsComing).Sum(GainOf);

    /// <summary>Imports that can be scheduled and units that can be started, counted until there is enough.</summary>
    private (double Mw, bool IsExhausted) Idle(double enoughMw)
    {
        var mw = ImportRoomMw();
        var isExhausted = mw < LeastMw;
        foreach (var unit in UnitsOff().Where(unit => MostMw(unit) >= LeastMw && !IsComing(unit)))
        {
            if (mw >= enoughMw && !isExhausted)
                break;
            if (!CanStartInTime(unit))
                continue;
            mw += GainOf(unit);
            isExhausted = false;
        }

        return (mw, isExhausted);
    }

    private bool CanStartInTime(ResourceModel unit)
    {
        var latest = point.Step + StartPoints;
        if (point.Step < _plan.LastPoint && UnitOrders.Start(_plan, unit.Index, point.Step + 1) is { Plan: not null } start)
            return start.Point <= latest;

        // The schedule's end is no reason why a unit could not start.
        var element = _plan.System.Case.Units[unit.Index];
        var isQuick = element.StartupHours * TimeSpan.MinutesPerHour < StartPoints * Horizon.PointMinutes;
        var isAllowed = element.Status.Mean(_plan.LastPeriod) != 0;
        return latest > _plan.LastPoint && isQuick && isAllowed && unit.IsRested(_plan, _plan.LastPoint);
    }

    private double ImportRoomMw() =>
        ContingencyReserve
            .Connected(grid)
            .Intersect(_resources.Interties)
            .Sum(tie => Math.Max(0, MostMw(tie) - point.Output[tie.Index]));

    /// <summary>What demand response and emergency purchases give, or will, or can still be called for.</summary>
    private double EmergencyMw()
    {
        bool IsCalled(EmergencyModel resource) =>
            _plan.EmergencyCalls.TryGetValue(resource.Index, out var call) && call.Until >= point.Step;
        return _resources
            .ForEmergencies.Where(resource => resource.IsOn(_plan, point.Step))
            .Where(resource => IsCalled(resource) || EmergencyCalls.MayBeCalled(grid, resource))
            .Sum(MostMw);
    }
}
