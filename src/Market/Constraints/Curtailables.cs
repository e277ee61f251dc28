using GridOps.Grid;

namespace GridOps.Market;

/// <summary>What needs no commitment and has no memory: renewables, flexible loads and HVDC links.</summary>
internal static class Curtailables
{
    public static void Offer(Snapshot snapshot, IReadOnlySet<string>? outOfService = null)
    {
        var (model, moment) = (snapshot.Model, snapshot.Moment);
        for (var index = snapshot.Case.Units.Length; index < snapshot.System.Resources.Length; index++)
        {
            var resource = snapshot.System.Resources[index];
            if (resource is Storage || outOfService?.Contains(resource.Name) == true) continue;
            snapshot.Enter(Family.Output, index);
            snapshot.On[index] = 1;
            if (resource is Renewable renewable)
            {
                var available = Math.Max(0, moment.Read(renewable.AvailableMw));
                snapshot.Output[index] = model.Continuous(Math.Min(moment.Read(renewable.MinMw), available), available);
                snapshot.PayForEnergy(renewable.EnergyCost.Mean(moment.Period) * snapshot.Output[index]);
            }
            else if (resource is FlexibleLoad load)
            {
                snapshot.Output[index] = model.Continuous(-Math.Max(0, moment.Read(load.DemandMw)), 0);
                snapshot.PayForEnergy(load.Bid.Mean(moment.Period) * snapshot.Output[index]);
            }
        }

        foreach (var (index, link) in snapshot.Case.Links.Index())
        {
            snapshot.Enter(Family.Output, index, 1);
            if (outOfService?.Contains(link.Name) != true) snapshot.LinkFlow[index] = model.Continuous(link.MinMw, link.MaxMw);
        }
    }
}
