namespace GridOps.Market;

/// <summary>HVDC links, whose flows are chosen and not left to the network.</summary>
internal static class Links
{
    public static void Offer(Snapshot snapshot, IReadOnlySet<string>? outOfService = null)
    {
        foreach (var (index, link) in snapshot.Case.Links.Index())
        {
            snapshot.Enter(Family.Output, index, Part.Link);
            if (outOfService?.Contains(link.Name) != true)
                snapshot.LinkFlow[index] = snapshot.Model.Continuous(link.MinMw, link.MaxMw);
        }
    }
}
