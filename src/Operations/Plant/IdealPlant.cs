using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Operations;

/// <summary>A plant that meets its setpoints, but for what trips.</summary>
public static class IdealPlant
{
    /// <summary>Moves to the dispatch's point, where <paramref name="due"/> then strikes before anything can respond.</summary>
    public static (GridState State, IntervalFacts Facts) Advance(GridState state, Dispatch dispatch, IReadOnlyList<Disturbance> due, ReserveMode reserves)
    {
        var (plan, point, events) = (dispatch.Plan, dispatch.Setpoint, new List<GridEvent>());
        var (system, k) = (plan.System, point.Step);
        var before = state.Recent.IsEmpty ? null : state.Recent[^1];
        foreach (var (_, kind, element) in due)
        {
            var islands = plan.Network.Topology.References.Length;
            events.Add(GridEvent.At(k, kind == DisturbanceKind.Trip ? GridEvent.Trip : GridEvent.Return, element, kind == DisturbanceKind.Trip ? Carried(system, point, element) : 0));
            (plan, point) = kind == DisturbanceKind.Trip ? (plan.Trip(element, k), Without(system, before, point, element)) : (plan.Return(element, k), point);
            if (plan.Network.Topology.References.Length > islands) events.Add(GridEvent.At(k, GridEvent.Island, element, 0));
        }

        if (due.Count > 0)
        {
            point = point with { On = [.. point.On.Select((on, index) => index < plan.Paths.Length ? plan.Paths[index][k].Up : on)] };
            point = Assessment.Of(plan, point);
            state = state with { DeployedAt = k + system.Case.ReserveDeploymentMinutes / Horizon.PointMinutes };
        }

        return ((state with { Plan = plan }).Reach(point), IntervalFacts.Of(plan, before, point, reserves, events));
    }

    private static double Carried(PowerSystem system, OperatingPoint point, string element) =>
        system.Resources.Select((resource, i) => resource.Name == element ? point.Output[i] : 0).Sum()
        + system.Case.Lines.Select((line, i) => line.Name == element ? Math.Abs(point.Flow[i]) : 0).Sum()
        + system.Case.Links.Select((link, i) => link.Name == element ? Math.Abs(point.LinkFlow[i]) : 0).Sum();

    private static OperatingPoint Without(PowerSystem system, OperatingPoint? before, OperatingPoint point, string element)
    {
        bool Lost(int resource) => system.Resources[resource].Name == element;
        ImmutableArray<double> Zeroed(ImmutableArray<double> values) => [.. values.Select((mw, resource) => Lost(resource) ? 0 : mw)];
        return point with
        {
            On = [.. point.On.Select((on, resource) => on && !Lost(resource))],
            Output = Zeroed(point.Output),
            ReserveUp = Zeroed(point.ReserveUp),
            ReserveDown = Zeroed(point.ReserveDown),
            NonSpin = Zeroed(point.NonSpin),
            Awards = point.Awards.RemoveAll(award => Lost(award.Resource)),
            Level = [.. point.Level.Select((level, store) => Lost(system.FirstStorage + store) ? before?.Level[store] ?? level : level)],
            LinkFlow = [.. point.LinkFlow.Select((mw, link) => system.Case.Links[link].Name == element ? 0 : mw)],
        };
    }
}
