using GridOps.Grid;

namespace GridOps.Audit;

/// <summary>Each requirement is listed as it was in force, is met or reported short, and is priced at its scarcity.</summary>
internal static class ServiceChecks
{
    public static void Check(RunRecord run, State state, Findings findings)
    {
        var source = state.Actual.Case;
        var inForce = source.Reserves.Index().Where(service => !(state.IsRealTime && service.Item.DayAheadOnly)).ToList();
        var required = source.Reserves.ToDictionary(service => service.Name, service => Requirements.Of(state, service));
        foreach (var (number, service) in inForce)
        {
            // A service is met together with all that may stand in for it. A total includes what those require.
            var chain = inForce
                .Where(other => other.Index == number || source.Substituted(other.Index).Contains(number))
                .Select(other => other.Item)
                .ToList();
            var owed = service.IsTotal ? [service] : chain;
            var held = chain.Sum(each => Awarded(state, each)) + owed.Sum(each => Requirements.ReportedShort(state, each));
            var needed = owed.Sum(each => required[each.Name]);
            findings.Within(
                Audit.Check.Reserves,
                held,
                needed,
                double.PositiveInfinity,
                state,
                service.Name,
                "reserve held or reported short"
            );
            if (!state.Services.TryGetValue(service.Name, out var listed))
                continue;

            var mw = required[service.Name];
            findings.Within(
                Audit.Check.Reserves,
                listed.RequiredMw,
                mw,
                mw,
                state,
                service.Name,
                "required_mw in service_prices.csv"
            );
            if (state.IsAsDispatched)
                CheckScarcityPrice(state, number, listed.Price, findings);
        }

        if (state.IsAsDispatched && source.Reserves.Any(service => service.ShedBelowShare > 0))
            CheckShedPrices(run, state, findings);
    }

    private static double Awarded(State state, ReserveRequirement service) =>
        state
            .Awards.Where(award => award.Reserve == service.Name)
            .Sum(award => Math.Min(award.Mw, state.Actual.Resources[award.Resource].OfferFor(service)?.MaxMw ?? 0));

    /// <summary>A service is worth at least its own scarcity and that of each total that includes it, up to VOLL or a ramp's own cap.</summary>
    private static void CheckScarcityPrice(State state, int number, double price, Findings findings)
    {
        var source = state.Actual.Case;
        var totals = source.Substituted(number).Select(lower => source.Reserves[lower]).Where(lower => lower.IsTotal);
        var scarcity = totals.Prepend(source.Reserves[number]).Sum(service => StepReached(state, service));
        var least = Math.Min(scarcity, source.LoadShedCost);
        var most = source.Reserves[number]
            is { IsFlexibleRamp: true, CountsToward: null, Curve.IsEmpty: true, ShortfallCost: { } cap }
            ? cap
            : source.LoadShedCost;
        findings.Within(
            Audit.Check.Prices,
            price,
            least,
            most,
            state,
            source.Reserves[number].Name,
            "its price, given its scarcity,"
        );
    }

    private static double StepReached(State state, ReserveRequirement service)
    {
        var missing = Requirements.ReportedShort(state, service) - Findings.Tolerance;
        if (missing <= 0)
            return 0;
        var step = service.Curve.FirstOrDefault(step => step.ShortMw >= missing);
        return step?.Price ?? Math.Max(service.ShortfallCost ?? 0, service.Curve.LastOrDefault()?.Price ?? 0);
    }

    /// <summary>Load that the dispatch itself sheds is priced at the value of lost load. Relays and operators shed at any price.</summary>
    private static void CheckShedPrices(RunRecord run, State state, Findings findings)
    {
        var source = state.Actual.Case;
        if (
            !state.IsRealTime
            || run.Events.Exists(happened => happened.Point <= state.Step && happened.Kind is "relay-shed" or "shed" or "dark")
        )
            return;
        foreach (var (bus, priced) in state.Prices)
        {
            var name = source.Buses[bus].Name;
            if (state.Reported("load-shed", name) > Findings.Tolerance)
                findings.Within(
                    Audit.Check.Prices,
                    priced.Price,
                    source.LoadShedCost,
                    source.LoadShedCost,
                    state,
                    $"bus {name}",
                    "its price while load is shed"
                );
        }
    }
}
