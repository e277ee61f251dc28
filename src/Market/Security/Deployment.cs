using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>
/// Looks for a deployment of a solution's reserves that rides through an outage. One that is found proves the outage secure.
/// Where none is found the outage is added to the model, which costs time if it was secure after all, but never correctness.
/// </summary>
internal sealed class Deployment(Snapshot snapshot, Solution solution, double[] flows, double[] ratings, bool wholeStarts)
{
    private const int MostCorrections = 6;

    private static readonly (int Line, double Excess) NoObstacle = (Limit.NoLine, 0);

    private readonly double[] _up = solution[snapshot.ReserveUp];
    private readonly double[] _down = solution[snapshot.ReserveDown];
    private readonly double[] _nonSpin = solution[snapshot.NonSpin];

    /// <summary>The line furthest over its rating, and by how many MW.</summary>
    public static (int Line, double Excess) Worst(double[] flows, double[] ratings, Outage outage)
    {
        var worst = (Line: Limit.NoLine, Excess: 0.0);
        for (var line = 0; line < flows.Length; line++)
        {
            var excess = Math.Abs(flows[line]) - (line == outage.Line ? 0 : ratings[line]);
            if (excess > worst.Excess)
                worst = (line, excess);
        }

        return worst;
    }

    /// <summary>What stands in the way; an excess of 0 if nothing does, and no line if the reserve itself is short.</summary>
    public (int Line, double Excess) Obstacle(Outage outage, double postContingencyShed)
    {
        if (!outage.IsUnit)
        {
            var unaided = Worst(outage.Redistribute(snapshot.Network, flows), ratings, outage);
            if (unaided.Excess <= StepSecurity.Tolerance)
                return NoObstacle;
        }

        if (wholeStarts)
        {
            var spinning = Search(outage, postContingencyShed, startIdleUnits: false);
            if (spinning.Excess == 0 || _nonSpin.All(mw => mw < Tolerance.Solver))
                return spinning;
        }

        return Search(outage, postContingencyShed, startIdleUnits: true);
    }

    private (int Line, double Excess) Search(Outage outage, double postContingencyShed, bool startIdleUnits)
    {
        var island = snapshot.Network.Topology.IslandOf[outage.BusIn(snapshot.System)];
        var (least, most) = RangesByBus(outage, island, startIdleUnits);
        if (postContingencyShed > 0)
            SpreadShedding(most, island, postContingencyShed);
        var lowest = least.Sum();
        var highest = most.Sum();
        var imbalance = Math.Max(lowest, -highest);
        if (imbalance > StepSecurity.Tolerance)
            return (Limit.NoLine, imbalance);

        var share = highest - lowest < Tolerance.Rounding ? 0 : Math.Clamp(-lowest / (highest - lowest), 0, 1);
        var proRata = least.Select((from, bus) => from + share * (most[bus] - from)).ToArray();
        return RelieveLines(outage, proRata, least, most);
    }

    /// <summary>The least and the most by which each bus's injection can change after the outage.</summary>
    private (double[] Least, double[] Most) RangesByBus(Outage outage, int island, bool startIdleUnits)
    {
        var islands = snapshot.Network.Topology.IslandOf;
        var least = new double[islands.Length];
        var most = new double[islands.Length];
        for (var index = 0; index < _up.Length; index++)
        {
            var bus = snapshot.System.ResourceBus[index];
            if (islands[bus] != island)
                continue;
            var (from, to) = RangeOf(index, outage, startIdleUnits);
            least[bus] += from;
            most[bus] += to;
        }

        return (least, most);
    }

    private (double From, double To) RangeOf(int resource, Outage outage, bool startIdleUnits)
    {
        if (resource == outage.Unit)
        {
            var lost = solution[snapshot.Output[resource]];
            return (-lost, -lost);
        }

        if (startIdleUnits && _nonSpin[resource] > Tolerance.Solver)
        {
            var minimum = wholeStarts ? snapshot.Case.Units[resource].MinMw.Mean(snapshot.Moment.Period) : 0;
            if (_nonSpin[resource] >= minimum - Tolerance.Solver)
                return (-_down[resource] + minimum, _up[resource] + _nonSpin[resource]);
        }

        return (-_down[resource], _up[resource]);
    }

    /// <summary>Moves a deployment, again and again, just far enough toward the one that is best for the worst line.</summary>
    private (int Line, double Excess) RelieveLines(Outage outage, double[] change, double[] least, double[] most)
    {
        var network = snapshot.Network;
        for (var correction = 0; ; correction++)
        {
            var after = network.FlowChanges(change);
            for (var i = 0; i < after.Length; i++)
                after[i] += flows[i];
            after = outage.Redistribute(network, after);
            var (line, excess) = Worst(after, ratings, outage);
            if (excess <= StepSecurity.Tolerance)
                return NoObstacle;

            var ptdfs = outage.ShiftFactors(network, line);
            var sign = Math.Sign(after[line]);
            var best = BestFor(ptdfs, sign, least, most);
            var relief = sign * ptdfs.Select((ptdf, bus) => ptdf * (change[bus] - best[bus])).Sum();
            if (relief < excess - StepSecurity.Tolerance)
                return (line, excess - relief);
            if (correction == MostCorrections)
                return (line, excess);
            for (var bus = 0; bus < change.Length; bus++)
                change[bus] += Math.Min(1, excess / relief) * (best[bus] - change[bus]);
        }
    }

    private void SpreadShedding(double[] most, int island, double postContingencyShed)
    {
        var served = snapshot
            .Demand.Select(
                (demand, bus) =>
                    snapshot.Network.Topology.IslandOf[bus] == island ? Math.Max(0, demand - solution[snapshot.Shed[bus]]) : 0
            )
            .ToArray();
        var total = Math.Max(served.Sum(), postContingencyShed);
        for (var bus = 0; bus < most.Length; bus++)
            most[bus] += postContingencyShed * served[bus] / total;
    }

    /// <summary>The balanced change that loads one line least: raise the buses in order of their PTDFs.</summary>
    private static double[] BestFor(double[] ptdfs, int sign, double[] least, double[] most)
    {
        var change = least.ToArray();
        var missing = -least.Sum();
        foreach (
            var bus in Enumerable.Range(0, change.Length).Where(bus => most[bus] > least[bus]).OrderBy(bus => sign * ptdfs[bus])
        )
        {
            var raised = Math.Clamp(missing, 0, most[bus] - least[bus]);
            change[bus] += raised;
            missing -= raised;
        }

        return change;
    }
}
