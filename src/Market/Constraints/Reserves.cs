using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>All the capacity that a resource keeps free above and below its output.</summary>
internal readonly record struct Band(Linear Up, Linear Down)
{
    /// <summary>The part of <see cref="Up"/> that is a ramp into the next period, on which this one's start-up limit has no bearing.</summary>
    public Linear UpNextPeriod { get; init; }

    public static bool IsForNextPeriod(ReserveRequirement service, Horizon horizon) =>
        service is { IsFlexibleRamp: true, Upward: true } && service.Minutes >= horizon.PeriodMinutes;
}

/// <summary>
/// Reserve held against outages, and the services that meet stated requirements (Li and Shahidehpour 2005, eq. 3 to 23). One MW
/// may do both.
/// </summary>
internal static class Reserves
{
    // Free reserve would be held in arbitrary amounts, and a dispatch with fixed reserves then bound to them.
    public const double LeastPrice = 1e-3;

    // The chords of a quadratic offer lie within this many $/h of it.
    private const double ChordDollars = 0.05;
    private const int MostChords = 20;

    /// <param name="on">1 where the resource is running, which may be a choice.</param>
    public static Band Offer(Snapshot snapshot, int resource, Linear on)
    {
        if (snapshot.Holds is { } holds)
        {
            snapshot.ReserveUp[resource] = holds.ReserveUp[resource];
            snapshot.ReserveDown[resource] = holds.ReserveDown[resource];
            return holds.Bands[resource];
        }

        snapshot.Enter(Family.Reserve, resource, Part.Upward);
        var up = Offer(snapshot, resource, upward: true, on);
        snapshot.Enter(Family.Reserve, resource, Part.Downward);
        var down = Offer(snapshot, resource, upward: false, on);
        snapshot.ReserveUp[resource] = up.Deployable;
        snapshot.ReserveDown[resource] = down.Deployable;
        snapshot.Bands[resource] = new Band(up.All, down.All) { UpNextPeriod = up.NextPeriod };
        return snapshot.Bands[resource];
    }

    /// <summary>Nycander et al. 2021, eq. 14 and 37, with <paramref name="rested"/> as their right-hand side.</summary>
    public static Linear OfferNonSpinning(Snapshot snapshot, int index, Linear rested)
    {
        var unit = snapshot.Case.Units[index];
        if (!snapshot.CoversOutages || unit.NonSpinMaxMw == 0 || rested.IsZero)
            return 0;

        snapshot.Enter(Family.Reserve, index, Part.NonSpinning);
        var held = snapshot.Model.Continuous(0, unit.NonSpinMaxMw);
        snapshot.NonSpin[index] = held;
        snapshot.Model.Require(held <= unit.NonSpinMaxMw * rested);
        snapshot.PayForReserve(unit.NonSpinCost * held);
        if (unit.NonSpinCost == 0)
            snapshot.Model.AddCost(LeastPrice * snapshot.Moment.Hours * held);
        return held;
    }

    /// <summary>Eq. 19 to 23: what a unit that is off can give by starting.</summary>
    public static void OfferQuickStart(Snapshot snapshot, int index, Linear rested)
    {
        var unit = snapshot.Case.Units[index];
        var all = default(Linear);
        if (rested.IsZero || unit.QuickStartWithin(double.PositiveInfinity) == 0)
            return;
        snapshot.Enter(Family.Reserve, index, Part.QuickStart);
        var offline = Offered(snapshot, unit, upward: true).Where(service => snapshot.Case.Reserves[service.Number].Offline);
        foreach (var (number, offer) in offline)
        {
            var most = unit.QuickStartWithin(snapshot.Case.MinutesOf(number));
            all += Award(snapshot, number, index, offer with { MaxMw = Math.Min(offer.MaxMw, most) });
            snapshot.Model.Require(all <= most * rested);
        }
    }

    /// <summary>Eq. 3 to 7. What a service has to spare is carried down to the next, so no service is priced below a lower one.</summary>
    public static void MeetRequirements(Snapshot snapshot)
    {
        var reserves = snapshot.Case.Reserves;
        var carried = new Linear[reserves.Length];
        foreach (var index in snapshot.Requirements)
        {
            snapshot.Enter(Family.Requirement, index, Part.Substitution);
            if (snapshot.Case.Substituted(index) is [var lower, ..] && snapshot.Requirements.Contains(lower))
            {
                var spare = snapshot.Model.Continuous();
                carried[index] -= spare;

                // A total has counted the awards themselves.
                if (!reserves[lower].IsTotal)
                    carried[lower] += spare;
            }
            else if (reserves[index].IsTotal)
            {
                carried[index] -= snapshot.Slack(LeastPrice);
            }
        }

        foreach (var index in snapshot.Requirements)
            MeetRequirement(snapshot, index, carried[index]);
    }

    /// <summary>The awards that a requirement counts in full: its own and, for a total, those of every service within it.</summary>
    public static Linear Awarded(Snapshot snapshot, int index)
    {
        var source = snapshot.Case;
        bool IsWithin(int other) => source.Reserves[index].IsTotal && source.Substituted(other).Contains(index);
        var counted = Enumerable.Range(0, source.Reserves.Length).Where(other => other == index || IsWithin(other)).ToList();
        return Linear.Sum(snapshot.Awards.Where(award => counted.Contains(award.Requirement)).Select(award => award.Mw));
    }

    public static ShortfallKind ShortfallOf(ReserveRequirement service) =>
        service.IsFlexibleRamp ? ShortfallKind.RampShortfall : ShortfallKind.ReserveShortfall;

    /// <param name="carried">What higher services spare for it, less what it spares.</param>
    private static void MeetRequirement(Snapshot snapshot, int index, Linear carried)
    {
        var requirement = snapshot.Case.Reserves[index];
        snapshot.Enter(Family.Requirement, index, Part.Amount);
        var required = snapshot.Needs.In(snapshot, requirement);

        snapshot.Enter(Family.Requirement, index);
        var steps = requirement
            .Scarcity(snapshot.Model.Highest(required), requirement.ShortfallCost ?? snapshot.Penalties.Shortfall)
            .Select(step => snapshot.Slack(step.Price, step.Mw));
        var shortfall = Linear.Sum(steps);
        if (!shortfall.IsZero)
            snapshot.Shortfalls.Add((ShortfallOf(requirement), requirement.Name, shortfall));
        snapshot.Required[index] = (required, shortfall);
        snapshot.RequirementRows[index] = snapshot.Model.RequirePriced(
            (Awarded(snapshot, index) + shortfall + carried).EqualTo(required)
        );

        // What it lacks may be carried down to a dearer service, but it cannot lack more than all of it.
        if (!required.IsConstant && snapshot.Case.Substituted(index) is [var lower, ..] && !snapshot.Case.Reserves[lower].IsTotal)
            snapshot.Model.Require(shortfall <= required);
    }

    /// <summary>Quickest first, since each service shares the unit's ramp with those that are as quick. One with no time of its own has no row for that.</summary>
    private static IEnumerable<(int Number, ReserveOffer Offer)> Offered(Snapshot snapshot, Resource resource, bool upward)
    {
        if (resource.Reserves.IsEmpty && resource.Offers.IsEmpty)
            return [];
        var services = snapshot.Case.Reserves;
        var offered =
            from number in snapshot.Requirements
            let offer = resource.OfferFor(services[number])
            where offer is not null && services[number].Upward == upward
            orderby snapshot.Case.MinutesOf(number), services[number].Minutes is not null
            select (number, offer);
        return offered;
    }

    private static (Linear Deployable, Linear All, Linear NextPeriod) Offer(Snapshot snapshot, int index, bool upward, Linear on)
    {
        var model = snapshot.Model;
        var resource = snapshot.System.Resources[index];
        var deployment = snapshot.Case.ReserveDeploymentMinutes;
        var price = upward ? resource.ReserveUpCost : resource.ReserveDownCost;
        var ramp = snapshot.Resources[index].ReserveRampPerMinute(upward);
        var ownRamp = snapshot.Resources[index].OwnReserveRamp;
        var deployable = snapshot.CoversOutages ? model.Continuous() : 0;
        snapshot.PayForReserve(price * deployable);
        if (price == 0)
            model.AddCost(LeastPrice * snapshot.Moment.Hours * deployable);

        var horizon = snapshot.Case.Horizon;
        var (least, most) = snapshot.Resources[index].Limits(horizon, snapshot.Moment.Period * horizon.PointsPerPeriod, 0);
        Linear quick = 0;
        Linear slow = 0;
        Linear nextPeriod = 0;
        foreach (var (number, offer) in Offered(snapshot, resource, upward))
        {
            var award = Award(snapshot, number, index, offer);
            if (snapshot.Case.IsDeployable(number))
                quick += award;
            else
                slow += award;
            if (Band.IsForNextPeriod(snapshot.Case.Reserves[number], snapshot.Case.Horizon))
                nextPeriod += award;

            // The status changes no integer solution here, and tightens the relaxation. A reach beyond its range needs no row.
            if (snapshot.Case.Reserves[number].Minutes is { } minutes && ramp * minutes < most - least)
                model.Require(quick + slow <= ramp * minutes * on);
        }

        if (ownRamp is { } own)
            model.Require(deployable + quick <= own * deployment);
        return (deployable + quick, deployable + quick + slow, nextPeriod);
    }

    private static Linear Award(Snapshot snapshot, int number, int resource, ReserveOffer offer)
    {
        // No award can use more than its own requirement and those that it stands in for. Twice that never binds, so it takes no price.
        var useful = snapshot.Case.Substituted(number).Prepend(number).Sum(snapshot.Needs.Most);
        var most = Math.Min(
            Math.Min(offer.MaxMw, 2 * useful),
            snapshot.System.Resources[resource].MostReserve(snapshot.Case.Reserves[number])
        );
        var count = (int)Math.Clamp(Math.Ceiling(most * Math.Sqrt(offer.Quadratic / (4 * ChordDollars))), 1, MostChords);
        Linear award = 0;
        for (var piece = 0; piece < count; piece++)
        {
            var part = snapshot.Model.Continuous(0, most / count);
            snapshot.PayForReserve((offer.Price + offer.Quadratic * most * (2 * piece + 1) / count) * part);
            award += part;
        }

        snapshot.Awards.Add((number, resource, award));
        return award;
    }
}
