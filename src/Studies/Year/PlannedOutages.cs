using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Studies;

/// <summary>
/// Jain et al., section II.H: two weeks a year for a unit of up to 50 MW, three for a larger one, and none for nuclear. The paper
/// gives no dates, so each unit, largest first, takes the weeks with the most capacity to spare.
/// </summary>
internal static class PlannedOutages
{
    private const int Weeks = 52;

    /// <summary>A case of less than a year, or with planned outages of its own, stays as it is.</summary>
    public static Case Add(Case source)
    {
        var (units, week) = (source.Units.ToArray(), source.Horizon.PeriodsIn(168));
        var periods = Enumerable.Range(1, source.Horizon.Periods).ToList();
        if (periods.Count < Weeks * week || units.Any(unit => !unit.Status.IsConstant))
            return source;

        var system = new PowerSystem(source);
        var needed = periods
            .Chunk(week)
            .Take(Weeks)
            .Select(own => own.Max(t => system.Demand(load => load.Mean(t)).Sum()))
            .ToArray();
        foreach (
            var (i, unit) in source
                .Units.Index()
                .Where(unit => !unit.Item.Fuel.Contains("nuclear", StringComparison.OrdinalIgnoreCase))
                .OrderByDescending(unit => unit.Item.MaxMw.Highest)
        )
        {
            // The first week is left to the initial state.
            var length = unit.MaxMw.Highest <= 50 ? 2 : 3;
            var first = Enumerable.Range(1, Weeks - length).MinBy(start => needed[start..(start + length)].Max());
            for (var each = first; each < first + length; each++)
                needed[each] += unit.MaxMw.Highest;
            units[i] = unit.WithStatus(source.Horizon, (t, status) =>
                t > first * week && t <= (first + length) * week ? 0 : status
            );
        }

        return source with
        {
            Units = [.. units],
        };
    }
}
