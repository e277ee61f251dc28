using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>The objective's terms for a unit (Nycander et al. 2021, eq. 1 and 23 to 25).</summary>
internal static class UnitCosts
{
    /// <summary>How far the chords of a quadratic cost may lie above it, as a share of the cost at full output.</summary>
    public const double ChordTolerance = 1e-4;

    /// <summary>Output above the minimum, as the sum of the cost curve's pieces. <paramref name="limit"/> may tighten each piece.</summary>
    public static Linear AboveMinimum(Snapshot snapshot, int index, Action<Linear, double, double>? limit = null)
    {
        var unit = snapshot.Case.Units[index];
        var period = snapshot.Moment.Period;
        var from = unit.MinMw.Mean(period);
        var segments = snapshot.Case.CostOf(unit).Segments(from, unit.MaxMw.Mean(period), period, ChordTolerance);
        var pieces = new Linear[segments.Count];
        foreach (var (i, (mw, price)) in segments.Index())
        {
            pieces[i] = snapshot.Model.Continuous(0, mw);
            snapshot.PayForEnergy(price * pieces[i]);
            if (segments.Count > 1)
                limit?.Invoke(pieces[i], from, from + mw);
            from += mw;
        }

        return Linear.Sum(pieces);
    }

    /// <summary>The same for a step that is solved alone, whose quadratic cost is not cut into chords.</summary>
    public static Linear ExactlyAboveMinimum(Snapshot snapshot, int index)
    {
        var unit = snapshot.Case.Units[index];
        var period = snapshot.Moment.Period;
        var least = unit.MinMw.Mean(period);
        var span = unit.MaxMw.Mean(period) - least;
        if (unit.Cost is not PolynomialCost { Quadratic: > 0 and var quadratic } || span < Tolerance.Solver)
            return AboveMinimum(snapshot, index);

        var cost = snapshot.Case.CostOf(unit);
        var slopeAtMinimum = (cost.At(least + span, period) - cost.At(least, period)) / span - quadratic * span;
        var above = snapshot.Model.Continuous(0, span);
        snapshot.PayForEnergy(slopeAtMinimum * above);
        snapshot.Tangents.Add(new CostTangents(snapshot, above, span, quadratic));
        return above;
    }

    /// <summary>The highest marginal cost of any unit, in $/MWh.</summary>
    public static double Dearest(Case source)
    {
        var pricedPeriods = source.Fuels.Select(fuel => fuel.Price).Append(source.CarbonPrice).Max(price => price.Means.Length);
        double AtFullOutput(Unit unit)
        {
            var most = unit.MaxMw.Highest;
            var fuel = Enumerable.Range(0, pricedPeriods).Max(period => source.FuelCostOf(unit, period).PerMwh);
            return unit.Cost.At(most, 1) - unit.Cost.At(most - 1, 1) + fuel;
        }

        return source.Units.Select(AtFullOutput).Append(0).Max();
    }

    /// <summary>
    /// The energy up to the minimum. A slow unit's trajectories are paid for in its start-up and shut-down costs.
    /// </summary>
    public static Linear Minimum(Case source, CommitmentLogic logic, int t, Formulation formulation)
    {
        var unit = logic.Unit;
        var least = logic.Unit.MinMw.Mean(t);
        var share = formulation == Formulation.PW && unit.FastStart ? 0.5 * (logic.On(t - 1) + logic.On(t)) : logic.On(t);
        var cost = source.CostOf(unit);
        return (cost.At(least, t) - cost.NoLoad(least, t)) * logic.Horizon.PeriodHours * share;
    }

    /// <summary>No-load, shut-down and start-up costs. A start is cold unless a recent stop earns a discount.</summary>
    public static Linear Commitment(Model model, Case source, CommitmentLogic logic, int t)
    {
        var unit = logic.Unit;
        var horizon = logic.Horizon;
        var noLoad = source.CostOf(unit).NoLoad(unit.MinMw.Mean(t), t) * horizon.PeriodHours;
        var startFuel = source.FuelCostOf(unit, t).PerStart;
        var cost = noLoad * logic.On(t) + unit.ShutdownCost * logic.Stop(t) + startFuel * logic.Start(t);
        if (unit.StartupCosts.IsEmpty || logic.Start(t).IsZero)
            return cost;
        return AddStartupCost(model, logic, t, cost);
    }

    /// <summary>A start takes at most one warmer category, and only one whose time off it has had.</summary>
    private static Linear AddStartupCost(Model model, CommitmentLogic logic, int t, Linear cost)
    {
        var horizon = logic.Horizon;
        var categories = logic.Unit.StartupCosts;
        var coldCost = categories[^1].Cost;
        Linear discounted = 0;
        for (var i = 0; i < categories.Length - 1; i++)
        {
            var soonest = i == 0 ? logic.MinDown : Math.Max(logic.MinDown, horizon.PeriodsIn(categories[i].HoursOff));
            var recentStops = logic.Stops(t - horizon.PeriodsIn(categories[i + 1].HoursOff) + 1, t - soonest);
            if (recentStops.IsZero || categories[i].Cost == coldCost)
                continue;
            var chosen = model.Continuous(0, 1);
            model.Require(chosen <= recentStops);
            discounted += chosen;
            cost += (categories[i].Cost - coldCost) * chosen;
        }

        model.Require(discounted <= logic.Start(t));
        return cost + coldCost * logic.Start(t);
    }
}
