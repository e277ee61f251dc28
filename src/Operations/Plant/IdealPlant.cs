using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Operations;

/// <summary>A plant that meets its setpoints, but for what trips and what the weather does not allow.</summary>
internal static class IdealPlant
{
    /// <summary>Moves to the dispatch's point, where <paramref name="due"/> then strikes before anything can respond.</summary>
    public static Arrival Advance(RunState state, Dispatch dispatch, IReadOnlyList<Disturbance> due)
    {
        var plan = state.Grid.Plan;
        var setpoint = dispatch.Setpoint;
        var events = new List<GridEvent>();
        var k = setpoint.Step;
        var lost = plan.OutOfService.ToHashSet();
        var (yard, released) = state.Yard.Release(plan, k, Horizon.PointSeconds * k);
        foreach (var disturbance in released.Concat(due))
        {
            (yard, plan) = yard.Apply(plan, disturbance with { Seconds = Horizon.PointSeconds * k }, setpoint, events);
            lost.UnionWith(plan.OutOfService);
        }

        var met = k == 0 || (events.Count == 0 && !dispatch.Held && !plan.System.Case.HasForecasts);
        var point = met ? setpoint : Holdings.Left(plan, setpoint, Possible(plan, setpoint, lost));
        var lostMw = events
            .Where(happened => happened.Kind is GridEvent.Trip or GridEvent.Derate or GridEvent.Weather)
            .Where(happened => plan.System.ResourceNumber(happened.Element) is not null)
            .Sum(happened => happened.Mw);
        var arrival = new Arrival(state.Grid with { Plan = plan }, yard, point, events);
        if (lostMw <= DynamicPlant.RecoveredMw)
            return arrival;
        var mssc = ContingencyReserve.Of(state.Grid, setpoint).MsscMw;
        return arrival with { Losses = [new ResourceLoss(Horizon.PointSeconds * k, lostMw, mssc, setpoint.ControlError)] };
    }

    private static OperatingPoint Possible(OperatingPlan plan, OperatingPoint setpoint, HashSet<string> lost)
    {
        var system = plan.System;
        var k = setpoint.Step;
        var demand = system.DemandAt(k);
        double Output(Resource resource, int i) => lost.Contains(resource.Name) ? 0 : Fleet.Target(plan, setpoint, i);
        double Flow(Link link, int i) => lost.Contains(link.Name) ? 0 : Fleet.Carried(link, setpoint.LinkFlow[i]);
        return setpoint with
        {
            On = Fleet.Service(plan, k),
            Output = [.. system.Resources.Select(Output)],
            LinkFlow = [.. system.Case.Links.Select(Flow)],
            Demand = [.. demand],
            Shed = [.. setpoint.Shed.Select((mw, bus) => Math.Min(mw, Math.Max(0, demand[bus])))],
        };
    }
}
