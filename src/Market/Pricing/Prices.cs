using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>
/// What one more MW of a line's or an interface's rating is worth, in $/MWh, in the intact grid (an empty outage) or after an outage.
/// </summary>
public sealed record ShadowPrice(string Line, string Outage, double Price);

/// <summary>Locational marginal prices (LMPs) and reserve prices are the duals of a dispatch whose commitment is fixed.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Prices
{
    /// <summary>
    /// The part of each bus's LMP that is the same throughout its island: the mean over its load. The rest is congestion.
    /// </summary>
    public static double[] Energy(OperatingPoint point, Topology topology)
    {
        var islands = point
            .Price.Index()
            .GroupBy(bus => topology.IslandOf[bus.Index])
            .ToDictionary(
                island => island.Key,
                island => island.Sum(bus => bus.Item * Weight(bus.Index)) / island.Sum(bus => Weight(bus.Index))
            );
        return [.. point.Price.Select((_, bus) => islands[topology.IslandOf[bus]])];
        double Weight(int bus) => Math.Max(Tolerance.Rounding, point.Demand[bus]);
    }

    /// <summary>
    /// The LMPs: the cost of one more MW at each bus. The weights that put load first are not prices, so lost load caps it.
    /// </summary>
    internal static ImmutableArray<double> AtBuses(Snapshot snapshot, Solution solution)
    {
        var prices = snapshot.Network.Topology.IslandOf.Select(island => solution.Dual(snapshot.BalanceRows[island])).ToArray();
        void Add(Row row, Func<double[]> factors)
        {
            var dual = solution.Dual(row);
            if (dual == 0)
                return;
            foreach (var (bus, factor) in factors().Index())
                prices[bus] += dual * factor;
        }

        foreach (var (line, row) in snapshot.FlowRows)
            Add(row, () => snapshot.Network.ShiftFactors(line).ToArray());
        foreach (var (factors, row) in snapshot.CutRows)
            Add(row, () => factors);
        var cap = snapshot.Case.LoadShedCost;
        return [.. prices.Select(price => Math.Clamp(price / snapshot.Moment.EnergyHours, -cap, cap))];
    }

    /// <summary>$/MW for an hour, for each requirement of the case.</summary>
    internal static ImmutableArray<double> OfServices(Snapshot snapshot, Solution solution)
    {
        var source = snapshot.Case;
        double Dual(int index) =>
            snapshot.RequirementRows.TryGetValue(index, out var row)
                ? Math.Min(solution.Dual(row), MostDual(snapshot, solution, index))
                : 0;
        double Price(int index)
        {
            if (!snapshot.RequirementRows.ContainsKey(index))
                return 0;

            // An award also stands in the row of every total that includes it.
            var totals = source.Substituted(index).Where(lower => source.Reserves[lower].IsTotal).Sum(Dual);
            return Math.Clamp((Dual(index) + totals) / snapshot.Moment.Hours, 0, source.LoadShedCost);
        }

        return [.. Enumerable.Range(0, source.Reserves.Length).Select(Price)];
    }

    /// <summary>
    /// Where none of a service is held, its row's dual may be anything up to the cost of holding some. One more MW of its requirement
    /// would only go short too.
    /// </summary>
    private static double MostDual(Snapshot snapshot, Solution solution, int index)
    {
        var service = snapshot.Case.Reserves[index];
        var (required, shortfall) = snapshot.Required[index];
        var isAllShort = solution[shortfall] >= solution[required] - Tolerance.Solver;
        if (!isAllShort || service is not { ShortfallCost: { } cost, CountsToward: null })
            return double.PositiveInfinity;
        return service.Curve.Select(step => step.Price).Append(cost).Max() * snapshot.Moment.Hours;
    }

    internal static ImmutableArray<ShadowPrice> OfLines(Snapshot snapshot, Solution solution) =>
        [
            .. from rating in snapshot.RatingRows
            let price = Math.Abs(solution.Dual(rating.Row)) / snapshot.Moment.EnergyHours
            where price > Tolerance.Solver
            let outage = rating.Limit.Outage == Outage.None ? "" : rating.Limit.Outage.NameIn(snapshot.Case)
            select new ShadowPrice(rating.Limit.NameIn(snapshot.Case), outage, Math.Min(price, snapshot.Case.LoadShedCost)),
        ];
}
