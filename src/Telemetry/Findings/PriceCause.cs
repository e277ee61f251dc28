using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Telemetry;

/// <summary>Why the LMP at one bus was what it was: the shortage, the constraint or the offer behind it.</summary>
internal sealed class PriceCause(PowerSystem system, RunPoint at, int bus)
{
    // An offer within this share of the LMP is taken to have set it.
    private const double Near = 0.01;

    // MW. A unit further than this from its limits can move either way.
    private const double StepMw = 0.01;

    private readonly OperatingPoint _cleared = at.Cleared;
    private readonly double _price = at.Point.Price[bus];

    /// <summary>As clauses that follow "because".</summary>
    public string Describe()
    {
        var causes = new[] { Shortage(), Congestion(), MarginalOffer() }.OfType<string>().ToList();
        return causes.Count > 0 ? string.Join(", and ", causes) : Indirect();
    }

    private string? Shortage()
    {
        if (at.Point.Shed.Sum() > Tally.NoticeableMw && _price >= system.Case.LoadShedCost - RunTallies.Cent)
            return "load was being shed";
        var (outage, mw) = SystemFigures.WorstContingency(_cleared);
        if (mw > Tally.NoticeableMw)
            return $"reserve was short: one more MW of load would have added to the {mw:#,0.#} MW that the loss of {outage} would shed";
        var services = _cleared.Shortfalls.Where(each =>
            each.Kind is ShortfallKind.ReserveShortfall or ShortfallKind.RampShortfall
        );
        var upward = services.Where(each =>
            each.Mw > Tally.NoticeableMw && system.Case.Reserves.Any(service => service.Name == each.Element && service.Upward)
        );
        if (upward.MaxBy(each => each.Mw) is { } lacking)
            return $"the reserve '{lacking.Element}' was {lacking.Mw:#,0.#} MW short, at its scarcity price";
        return null;
    }

    private string? Congestion()
    {
        if (
            _price - at.Point.Price.Min() <= RunTallies.Cent
            || _cleared.ShadowPrices.MaxBy(each => Math.Abs(each.Price)) is not { } shadow
        )
            return null;
        var state = shadow.Outage == "" ? "was at its limit" : $"would have been at its limit after the loss of {shadow.Outage}";
        return $"{shadow.Line} {state}, with a shadow price of {RunFindings.Price(Math.Abs(shadow.Price))}";
    }

    private string? MarginalOffer()
    {
        var period = at.Facts is null ? _cleared.Step : system.Horizon.PeriodOf(_cleared.Step);
        var point = at.Minutes / Horizon.PointMinutes;
        foreach (var resource in ResourceModels.Of(system).All.OrderBy(each => system.ResourceBus[each.Index] != bus))
        {
            var mw = _cleared.Output[resource.Index];
            var (least, most) = resource.Limits(system.Horizon, point, mw);
            if (!_cleared.On[resource.Index] || mw < least + StepMw || mw > most - StepMw)
                continue;
            var offer = (resource.CostPerHour(period, mw + StepMw) - resource.CostPerHour(period, mw)) / StepMw;
            if (Math.Abs(offer - _price) <= Near * Math.Abs(_price) + RunTallies.Cent)
                return $"{resource.Name} was marginal, with an offer of {RunFindings.Price(offer)}";
        }

        return null;
    }

    /// <summary>No one offer explains it, so it holds what a unit gives up elsewhere.</summary>
    private string Indirect()
    {
        if (at.Facts?.Dispatch is { } dispatch && dispatch.ShedAhead + dispatch.ShortAhead > Tally.NoticeableMw)
            return "the SCED foresaw a shortage within its look-ahead";
        var services = _cleared
            .ServicePrice.Index()
            .Where(each => each.Item > RunTallies.Cent && system.Case.Reserves[each.Index].Upward);
        if (services.OrderByDescending(each => each.Item).ToList() is [var dearest, ..])
            return $"energy competed for capacity with the reserve '{system.Case.Reserves[dearest.Index].Name}', then at {RunFindings.Price(dearest.Item)}";
        return "one more MW would have moved reserve, ramps or stored energy as well as output; no single offer set it";
    }
}
