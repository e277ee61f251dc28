using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>
/// Looks for a deployment of a solution's reserves that rides through an outage. One that is found proves the outage secure.
/// Where none is found the outage is added to the model, which costs time if it was secure after all, but never correctness.
/// </summary>
internal sealed class Deployment(Snapshot snapshot, Solution solution, double[] flows, double[] ratings, bool wholeStarts)
{
    private const int MostCorrections = 6;

    private readonly double[] _up = solution[snapshot.ReserveUp];
    private readonly double[] _down = solution[snapshot.ReserveDown];
    private readonly double[] _nonSpin = solution[snapshot.NonSpin];

    /// <summary>The line furthest over its rating, and by how many MW.</summary>
    public static (int Line, double Excess) Worst(double[] flows, double[] ratings, Outage outage)
    {
        var worst = (Line: -1, Excess: 0.0);
        for (var line = 0; line < flows.Length; line++)
        {
            var excess = Math.Abs(flows[line]) - (line == outage.Line ? 0 : ratings[line]);
            if (excess > worst.Excess)
                worst = (line, excess);
        }

        return worst;
    }

    /// <summary>What stands in the way; an excess of 0 if nothing does, and a line of -1 if the reserve itself is short.</summary>
    public (int Line, double Excess) Obstacle(Outage outage, double exposure)
    {
        if (
            !outage.IsUnit
            && Worst(outage.Redistribute(snapshot.Network, flows), ratings, outage).Excess <= StepSecurity.Tolerance
        )
            return (-1, 0);
        if (
            wholeStarts
            && Search(outage, exposure, startIdleUnits: false) is var spinning
            && (spinning.Excess == 0 || _nonSpin.All(mw => mw < 1e-6))
        )
            return spinning;
        return Search(outage, exposure, startIdleUnits: true);
    }

    private (int Line, double Excess) Search(Outage outage, double exposure, bool startIdleUnits)
    {
        var system = snapshot.System;
        var network = snapshot.Network;
        var islands = network.Topology.IslandOf;
        var island = islands[outage.BusIn(system)];
        var least = new double[islands.Length];
        var most = new double[islands.Length];
        for (var index = 0; index < _up.Length; index++)
        {
            var bus = system.ResourceBus[index];
            if (islands[bus] != island)
                continue;
            var (from, to) =
                index == outage.Unit
                    ? (-solution[snapshot.Output[index]], -solution[snapshot.Output[index]])
                    : (-_down[index], _up[index]);
            if (startIdleUnits && index != outage.Unit && _nonSpin[index] > 1e-6)
            {
                var minimum = wholeStarts ? snapshot.Case.Units[index].MinMw.Mean(snapshot.Moment.Period) : 0;
                if (_nonSpin[index] >= minimum - 1e-6)
                {
                    from = from + minimum;
                    to = to + _nonSpin[index];
                }
            }

            least[bus] = least[bus] + from;
            most[bus] = most[bus] + to;
        }

        if (exposure > 0)
            SpreadShedding(most, island, exposure);
        var lowest = least.Sum();
        var highest = most.Sum();
        if (Math.Max(lowest, -highest) > StepSecurity.Tolerance)
            return (-1, Math.Max(lowest, -highest));

        // Start pro rata, then move just far enough toward the deployment that is best for the worst line.
        var share = highest - lowest < 1e-9 ? 0 : Math.Clamp(-lowest / (highest - lowest), 0, 1);
        var change = least.Select((from, bus) => from + share * (most[bus] - from)).ToArray();
        for (var correction = 0; ; correction++)
        {
            var after = network.FlowChanges(change);
            for (var i = 0; i < after.Length; i++)
                after[i] += flows[i];
            after = outage.Redistribute(network, after);
            var (line, excess) = Worst(after, ratings, outage);
            if (excess <= StepSecurity.Tolerance)
                return (-1, 0);

            var factors = outage.ShiftFactors(network, line);
            var sign = Math.Sign(after[line]);
            var best = BestFor(factors, sign, least, most);
            var relief = sign * factors.Select((factor, bus) => factor * (change[bus] - best[bus])).Sum();
            if (relief < excess - StepSecurity.Tolerance)
                return (line, excess - relief);
            if (correction == MostCorrections)
                return (line, excess);
            for (var bus = 0; bus < change.Length; bus++)
                change[bus] += Math.Min(1, excess / relief) * (best[bus] - change[bus]);
        }
    }

    private void SpreadShedding(double[] most, int island, double exposure)
    {
        var served = snapshot
            .Demand.Select(
                (demand, bus) =>
                    snapshot.Network.Topology.IslandOf[bus] == island ? Math.Max(0, demand - solution[snapshot.Shed[bus]]) : 0
            )
            .ToArray();
        var total = Math.Max(served.Sum(), exposure);
        for (var bus = 0; bus < most.Length; bus++)
            most[bus] += exposure * served[bus] / total;
    }

    /// <summary>The balanced change that loads one line least: raise the buses in order of their shift factors.</summary>
    private static double[] BestFor(double[] factors, int sign, double[] least, double[] most)
    {
        var change = least.ToArray();
        var missing = -least.Sum();
        foreach (
            var bus in Enumerable.Range(0, change.Length).Where(bus => most[bus] > least[bus]).OrderBy(bus => sign * factors[bus])
        )
        {
            var raised = Math.Clamp(missing, 0, most[bus] - least[bus]);
            change[bus] = change[bus] + raised;
            missing = missing - raised;
        }

        return change;
    }
}
