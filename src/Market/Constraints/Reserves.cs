using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>All the capacity that a resource keeps free above and below its output.</summary>
internal readonly record struct Band(Linear Up, Linear Down);

/// <summary>Reserve held against outages, and reserve held to meet stated requirements. One MW may do both.</summary>
internal static class Reserves
{
    // Free reserve would be held in arbitrary amounts, and a dispatch with fixed reserves then bound to them.
    private const double LeastPrice = 1e-3;

    public static Band Offer(Snapshot snapshot, int resource, double rampUp, double rampDown)
    {
        snapshot.Enter(Family.Reserve, resource);
        (snapshot.ReserveUp[resource], var up) = Offer(snapshot, resource, upward: true, rampUp);
        snapshot.Enter(Family.Reserve, resource, 1);
        (snapshot.ReserveDown[resource], var down) = Offer(snapshot, resource, upward: false, rampDown);
        return new Band(up, down);
    }

    /// <summary>Nycander et al. 2021, eq. 14 and 37, with <paramref name="rested"/> as their right-hand side.</summary>
    public static Linear OfferNonSpinning(Snapshot snapshot, int index, Linear rested)
    {
        var unit = snapshot.Case.Units[index];
        if (!snapshot.CoversOutages || unit.NonSpinMaxMw == 0 || rested.IsZero) return 0;
        snapshot.Enter(Family.Reserve, index, 2);
        var held = snapshot.NonSpin[index] = snapshot.Model.Continuous(0, unit.NonSpinMaxMw);
        snapshot.Model.Require(held <= unit.NonSpinMaxMw * rested);
        snapshot.PayForReserve(unit.NonSpinCost * held);
        if (unit.NonSpinCost == 0) snapshot.Model.AddCost(LeastPrice * snapshot.Moment.Hours * held);
        return held;
    }

    public static void MeetRequirements(Snapshot snapshot)
    {
        foreach (var index in snapshot.Requirements)
        {
            var requirement = snapshot.Case.Reserves[index];
            snapshot.Enter(Family.Requirement, index);
            var held = Linear.Sum(snapshot.Awards.Where(award => award.Requirement == index).Select(award => award.Mw));
            var shortfall = snapshot.Shortfall(ShortfallKind.ReserveShortfall, requirement.Name, requirement.ShortfallCost ?? snapshot.Penalties.Shortfall);
            snapshot.Model.Require((held + shortfall).EqualTo(Required(snapshot, requirement)));
        }
    }

    public static double Required(Snapshot snapshot, ReserveRequirement requirement) => Math.Max(0, snapshot.Moment.Read(requirement.Mw));

    private static (Linear Deployable, Linear All) Offer(Snapshot snapshot, int index, bool upward, double ramp)
    {
        var (model, resource) = (snapshot.Model, snapshot.System.Resources[index]);
        var price = upward ? resource.ReserveUpCost : resource.ReserveDownCost;
        var deployment = snapshot.Case.ReserveDeploymentMinutes;
        var deployable = snapshot.CoversOutages ? model.Continuous() : 0;
        if (price == 0) model.AddCost(LeastPrice * snapshot.Moment.Hours * deployable);

        // Quickest first, since each product shares the unit's ramp with those that are quicker.
        Linear quick = 0, slow = 0;
        foreach (var number in resource.Reserves.IsEmpty ? [] : snapshot.Requirements.OrderBy(r => snapshot.Case.Reserves[r].Minutes ?? deployment).ToArray())
        {
            var requirement = snapshot.Case.Reserves[number];
            if (requirement.Upward != upward || !resource.Reserves.Contains(requirement.Name)) continue;
            var award = model.Continuous(0, Required(snapshot, requirement));
            snapshot.Awards.Add((number, index, award));
            if (requirement.Minutes > deployment) slow += award;
            else quick += award;
            if (requirement.Minutes is { } minutes && double.IsFinite(ramp)) model.Require(quick + slow <= ramp * minutes / 60);
        }

        snapshot.PayForReserve(price * (deployable + quick + slow));
        return (deployable + quick, deployable + quick + slow);
    }
}
