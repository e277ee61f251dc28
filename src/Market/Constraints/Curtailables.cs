using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>What needs no commitment and has no memory: renewables, flexible loads and HVDC links.</summary>
internal static class Curtailables
{
    public static void Offer(Snapshot snapshot, IReadOnlySet<string>? outOfService = null)
    {
        var model = snapshot.Model;
        var moment = snapshot.Moment;
        for (var index = snapshot.Case.Units.Length; index < snapshot.System.Resources.Length; index++)
        {
            var resource = snapshot.System.Resources[index];
            if (resource is Storage || outOfService?.Contains(resource.Name) == true)
                continue;
            snapshot.Enter(Family.Output, index);
            snapshot.On[index] = 1;
            var (least, most) = Range(resource, moment);
            snapshot.Output[index] = model.Continuous(least, most);
            snapshot.PayForEnergy(
                (resource is Renewable plant ? plant.EnergyCost : ((FlexibleLoad)resource).Bid).Mean(moment.Period)
                    * snapshot.Output[index]
            );
        }

        foreach (var (index, link) in snapshot.Case.Links.Index())
        {
            snapshot.Enter(Family.Output, index, 1);
            if (outOfService?.Contains(link.Name) != true)
                snapshot.LinkFlow[index] = model.Continuous(link.MinMw, link.MaxMw);
        }
    }

    public static void Limit(Snapshot snapshot, int resource, Linear output)
    {
        var (least, most) = Range(snapshot.System.Resources[resource], snapshot.Moment);
        snapshot.Model.Require(output.Within(least, most));
    }

    private static (double Least, double Most) Range(Resource resource, Moment moment)
    {
        if (resource is not Renewable plant)
            return (-Math.Max(0, moment.Read(((FlexibleLoad)resource).DemandMw)), 0);
        var available = Math.Max(0, moment.Read(plant.AvailableMw));
        return (Math.Min(moment.Read(plant.MinMw), available), available);
    }
}
