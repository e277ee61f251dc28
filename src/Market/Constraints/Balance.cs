using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>Each island's generation meets its load (Nycander et al. 2021, eq. 17 and 41).</summary>
internal static class Balance
{
    private const int SlackPart = 1;

    /// <summary>Shedding, surplus and relief that the snapshot already holds are taken as given.</summary>
    public static void Require(Snapshot snapshot)
    {
        InjectResourcesAndLinks(snapshot);
        WithdrawLoad(snapshot);
        RequirePowerBalance(snapshot);
    }

    private static void InjectResourcesAndLinks(Snapshot snapshot)
    {
        var system = snapshot.System;
        var injection = snapshot.Injection;
        foreach (var (resource, bus) in system.ResourceBus.Index())
            injection[bus] += snapshot.Output[resource];
        foreach (var (link, (from, to)) in system.LinkEnds.Index())
        {
            injection[from] -= snapshot.LinkFlow[link];
            injection[to] += snapshot.LinkFlow[link];
        }
    }

    private static void WithdrawLoad(Snapshot snapshot)
    {
        var injection = snapshot.Injection;
        var tieShares = snapshot.Inflow.IsZero ? null : snapshot.Network.Topology.TieShares(snapshot.Demand);
        foreach (var (bus, demand) in snapshot.Demand.Index())
        {
            snapshot.Enter(Family.Balance, bus, SlackPart);
            var most = snapshot.Model.Highest(injection[bus]);
            snapshot.Shed[bus] += snapshot.Slack(
                snapshot.Penalties.Shed,
                Math.Max(0, demand - snapshot.Shed[bus].Constant) + Math.Max(0, -most)
            );
            snapshot.Surplus[bus] += snapshot.Slack(snapshot.Penalties.Surplus, Math.Max(0, most) + Math.Max(0, -demand));
            injection[bus] += snapshot.Shed[bus] - snapshot.Surplus[bus] - demand;
            if (tieShares?[bus] > 0)
                snapshot.Relief[bus] += tieShares[bus] * snapshot.Inflow;
            injection[bus] += snapshot.Relief[bus];
        }
    }

    /// <summary>One row for each island. Its dual is the island's price before congestion.</summary>
    private static void RequirePowerBalance(Snapshot snapshot)
    {
        var topology = snapshot.Network.Topology;
        var islands = snapshot.Injection.Index().ToLookup(bus => topology.IslandOf[bus.Index], bus => bus.Item);
        snapshot.BalanceRows = new Row[topology.References.Length];
        foreach (var island in islands)
        {
            snapshot.Enter(Family.Balance, island.Key);
            snapshot.BalanceRows[island.Key] = snapshot.Model.RequirePriced(Linear.Sum(island).EqualTo(0));
        }
    }
}
