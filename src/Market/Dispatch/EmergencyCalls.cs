using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>Calls demand response and emergency purchases where load or contingency reserve will be short.</summary>
internal static class EmergencyCalls
{
    /// <summary>The cheapest resource that has not been used today and is needed when its notice ends, or null.</summary>
    public static UnitCall? Next(GridState state, IReadOnlyList<Snapshot> points, Solution solution)
    {
        var plan = state.Plan;
        var all = ResourceModels.Of(plan.System).ForEmergencies;
        if (state.NextPoint == 0)
            return null;
        foreach (var resource in all.Where(each => MayBeCalled(state, each)))
        {
            var call = resource.CallAt(state.NextPoint);
            if (call.Point > plan.LastPoint || resource.MostMw(plan.System.Horizon, call.Point) == 0)
                continue;

            // Where the notice outlasts the look-ahead, what is short at its end is taken to stay so.
            var seen = points.FirstOrDefault(point => point.Moment.Step >= call.Point, points[^1]);
            var calledByThen = all.Sum(each => each.CalledMw(plan, call.Point));
            var calledInSight = all.Sum(each => each.CalledMw(plan, seen.Moment.Step));
            var lacking = Lacking(seen, solution);
            var dispatched = lacking > 0 ? lacking + Math.Min(0, calledInSight - calledByThen) : 0;
            var scheduled = Lacking(plan.System.Case, plan.LatestPeriodAt(call.Point)) - calledByThen;
            if (Math.Max(dispatched, scheduled) > Tolerance.NoticeableMw)
                return call;
        }

        return null;
    }

    /// <summary>
    /// What has been called is used before contingency reserve is left short, even where the scarcity price is the lower. It then sets
    /// the LMP.
    /// </summary>
    public static void RestoreReserve(ScheduleGuide guide, IReadOnlyList<Snapshot> points)
    {
        var all = ResourceModels.Of(guide.Plan.System).ForEmergencies;
        foreach (var point in points)
        {
            if (all.LastOrDefault(each => each.CalledMw(guide.Plan, point.Moment.Step) > 0) is not { } mostExpensive)
                continue;
            var shortfalls = point.Shortfalls.Where(each => IsContingencyReserve(point.Case, each.Kind, each.Element));
            point.Enter(Family.Guide, mostExpensive.Index);
            var allowed = guide.Departure(mostExpensive.Price * point.Moment.Hours);
            point.Model.Require(Linear.Sum(shortfalls.Select(each => each.Mw)) <= allowed);
        }
    }

    /// <summary>A call that came to nothing does not use up the day's.</summary>
    public static bool MayBeCalled(GridState state, EmergencyModel resource)
    {
        var next = state.NextPoint;
        var horizon = state.Plan.System.Horizon;
        if (!resource.IsOn(state.Plan, next))
            return false;
        if (!state.Plan.EmergencyCalls.TryGetValue(resource.Index, out var last))
            return true;
        var today = Quotas.DayOf(horizon, next);
        var wasUsedToday =
            Quotas.DayOf(horizon, last.Point) == today && state.DailyEnergyUse.On(today, resource.Index) > Tolerance.Solver;
        return last.Until < next && !wasUsedToday;
    }

    private static double Lacking(Snapshot point, Solution solution)
    {
        var shed = point.Shed.Sum(mw => solution[mw] - mw.Constant);
        var shortfalls = point.Shortfalls.Select(each => new Shortfall(each.Kind, each.Element, solution[each.Mw]));
        return shed + ShortOfReserve(point.Case, [.. shortfalls]);
    }

    private static double Lacking(Case source, OperatingPoint period) =>
        period.Shed.Sum() + ShortOfReserve(source, period.Shortfalls);

    /// <summary>The worse of the requirements' shortfall and the load that the worst outage would shed.</summary>
    private static double ShortOfReserve(Case source, ImmutableArray<Shortfall> shortfalls)
    {
        var unmet = shortfalls.Where(each => IsContingencyReserve(source, each.Kind, each.Element)).ToList();
        var required = ReserveNeeds.Overall(source, service =>
            unmet.Where(each => each.Element == service.Name).Sum(each => each.Mw)
        );
        var afterOutages = shortfalls.Where(each => each.Kind == ShortfallKind.ContingencyShed).Select(each => each.Mw);
        return afterOutages.Append(required).Max();
    }

    private static bool IsContingencyReserve(Case source, ShortfallKind kind, string element) =>
        kind == ShortfallKind.ReserveShortfall
        && source.Reserves.Any(service =>
            service.Name == element
            && service is { Upward: true, IsRegulation: false, IsFlexibleRamp: false, DayAheadOnly: false }
        );
}
