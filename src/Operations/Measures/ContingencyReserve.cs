using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Operations;

/// <summary>
/// Contingency reserve by NERC BAL-002: what the main island can deliver in time, without the room of the unit that is lost and
/// without what the ACE still needs. Every display, alert and clock reads this one figure.
/// </summary>
/// <param name="NetMw">Negative where the ACE needs more than there is.</param>
/// <param name="RequiredMw">The MSSC, or the case's own requirement where that is more.</param>
/// <param name="MsscMw">The most severe single contingency.</param>
/// <param name="DeliverableMw">What would be left once the ACE is made up, if no load had been shed by hand.</param>
internal sealed record ContingencyReserve(double NetMw, double RequiredMw, double MsscMw, double DeliverableMw)
{
    public double AvailableMw => Math.Max(0, NetMw);

    /// <summary>The share of the requirement that is missing.</summary>
    public double Deficit => RequiredMw < Tolerance.NoticeableMw ? 0 : Math.Max(0, 1 - AvailableMw / RequiredMw);

    public bool IsWhole => Deficit <= DisturbanceMeasures.RestoredDeficit;

    public static ContingencyReserve Of(GridState grid, OperatingPoint point) =>
        Of(grid, point, (resource, steady) => SpareOf(grid.Plan, resource, steady));

    /// <summary>What a resource can add in time. One that is ramping down may hold more than its ramp, since it need only stop.</summary>
    public static double SpareOf(OperatingPlan plan, ResourceModel resource, OperatingPoint point)
    {
        var spare = resource.Spare(plan, point);
        var awarded = point.ReserveUp[resource.Index];
        var output = point.Output[resource.Index];
        return awarded <= spare ? spare : Math.Max(spare, Math.Min(awarded, resource.Room(plan, point, output, output).Above));
    }

    /// <param name="room">What a resource in service can add.</param>
    public static ContingencyReserve Of(GridState grid, OperatingPoint point, Func<ResourceModel, OperatingPoint, double> room)
    {
        var plan = grid.Plan;

        // What governors add goes back as the ACE is made up.
        var steady = point.Governor.IsEmpty
            ? point
            : point with
            {
                Output = [.. point.Output.Zip(point.Governor, (mw, governor) => mw - governor)],
            };
        var spare = new double[point.Output.Length];
        foreach (var resource in Connected(grid).Where(resource => !grid.Overrides.ContainsKey(resource.Index)))
            spare[resource.Index] = room(resource, steady);
        var left = spare.Sum() + Math.Min(0, point.ControlError);

        // A smaller unit that holds much of the reserve can leave less than the largest does.
        var mssc = 0.0;
        var mostTaken = 0.0;
        foreach (var (index, share) in Contingencies(grid).Where(each => steady.Output[each.Index] > 0))
        {
            mssc = Math.Max(mssc, share * steady.Output[index]);
            mostTaken = Math.Max(mostTaken, share * (steady.Output[index] + spare[index]));
        }

        var stated = Stated(plan.System, point, _ => 1);
        return new ContingencyReserve(left - (mostTaken - mssc), Math.Max(mssc, stated), mssc, left - ShedByHand(grid, point));
    }

    /// <summary>The resources in service on the main island.</summary>
    public static IEnumerable<ResourceModel> Connected(GridState grid)
    {
        var plan = grid.Plan;
        return ResourceModels
            .Of(plan.System)
            .All.Where(resource => IsOnMainIsland(grid, plan.System.ResourceBus[resource.Index]))
            .Where(resource => !plan.OutOfService.Contains(resource.Name));
    }

    public static double ShedByHand(GridState grid, OperatingPoint point) =>
        grid.HeldOff.Keys.Where(bus => IsOnMainIsland(grid, bus)).Sum(bus => point.Shed[bus]);

    /// <summary>The case's requirements of contingency reserve, each at a share.</summary>
    public static double Stated(PowerSystem system, OperatingPoint point, Func<ReserveRequirement, double> share)
    {
        var source = system.Case;
        double InForce(ReserveRequirement service) =>
            point.Required.IsEmpty
                ? service.Mw.At(point.Step, system.Horizon.PointsPerPeriod)
                : point.Required[source.Reserves.IndexOf(service)];
        return ReserveNeeds.Overall(source, service => IsForContingencies(service) ? share(service) * InForce(service) : 0);
    }

    private static bool IsForContingencies(ReserveRequirement service) =>
        service is { Upward: true, DayAheadOnly: false, IsFlexibleRamp: false, IsRegulation: false }
        && !(service.Minutes > DisturbanceMeasures.RecoveryLimitMinutes);

    private static bool IsOnMainIsland(GridState grid, int bus)
    {
        var topology = grid.Plan.Network.Topology;
        return topology.IslandOf[bus] == topology.MainIsland && !grid.Dark.Contains(bus);
    }

    /// <summary>The units that the case secures, or where it secures none, all that can fail at once.</summary>
    private static IEnumerable<(int Index, double Share)> Contingencies(GridState grid)
    {
        var units = grid.Plan.System.Case.Units;
        if (!units.Any(unit => unit.Contingency))
            return Connected(grid).Select(resource => (resource.Index, resource.SingleLossShare));
        return Connected(grid)
            .Where(resource => resource.Index < units.Length && units[resource.Index].Contingency)
            .Select(resource => (resource.Index, 1.0));
    }
}
