using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>Starts idle units between two periods, where load would otherwise be shed.</summary>
internal static class UnitCalls
{
    /// <summary>
    /// Keeps a called unit up, or starts the cheapest idle one at a bus where more power would serve more load. During an outage
    /// it stays up for the day, since once stopped it could not be called again for its minimum down time.
    /// </summary>
    public static UnitCall? Next(GridState state, DispatchOptions options, IReadOnlyList<Snapshot> lacking, Solution solution)
    {
        var plan = state.Plan;
        var first = state.NextPoint;
        var source = plan.System.Case;
        if (first == 0 || lacking.Count == 0)
            return null;

        var prices = lacking.Select(point => (point.Moment.Step, Price: Prices.AtBuses(point, solution))).ToList();
        double Size(Unit unit) => Math.Max(Tolerance.Rounding, unit.NonSpinMaxMw > 0 ? unit.NonSpinMaxMw : unit.MaxMw.Highest);
        var candidates = source
            .Units.Index()
            .Where(unit =>
                unit.Item.NonSpinMaxMw > 0 || (options.QuickStarts && unit.Item is { FastStart: true, StartupHours: 0 })
            );
        double MeanCost(Unit unit) =>
            (unit.Cost.At(Size(unit), 1) + source.FuelCostOf(unit, source.Horizon.PeriodOf(first)).Rate(isOn: true, Size(unit)))
            / Size(unit);
        foreach (var (index, unit) in candidates.OrderBy(unit => MeanCost(unit.Item)))
        {
            var path = plan.Paths[index];
            var bus = plan.System.ResourceBus[index];
            var ready = first - 1 + Math.Max(1, (int)Math.Ceiling(source.StartDelayMinutes(unit) / Horizon.PointMinutes));

            // Non-spinning reserve is called at once, since the gap may well last.
            var helped = prices
                .Where(point => (point.Step >= ready || unit.NonSpinMaxMw > 0) && point.Price[bus] >= source.LoadShedCost)
                .ToList();
            if (helped.Count == 0 || ready > plan.LastPoint)
                continue;

            var until = plan.IsDisturbed && unit.NonSpinMaxMw > 0 ? plan.LastPoint : Math.Max(helped[^1].Step, ready);
            bool Allowed(int point) => unit.Status.Mean(source.Horizon.PeriodOf(point)) != 0;
            var ending = path[ready].Up && path.CalledAt > 0 && path.CalledAt < ready && !path[until].Up && Allowed(until);
            var call = new UnitCall(index, ready, until);
            var mayRun = (path[ready].Rested || ending) && Allowed(ready);
            if (mayRun && !plan.Call(call).Paths[index].On.SequenceEqual(path.On))
                return call;
        }

        return null;
    }
}
