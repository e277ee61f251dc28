namespace GridOps.Grid;

/// <summary>A voltage for each bus, in per unit and radians.</summary>
internal sealed record AcStart(double[] Magnitudes, double[] Angles);

/// <summary>Where Newton's method may start, the likeliest to converge first.</summary>
internal static class AcStarts
{
    // A file's magnitude outside this range is no solution, but a blank.
    private const double LeastPu = 0.5;
    private const double MostPu = 1.5;

    /// <param name="injections">In MW, balanced in each island.</param>
    public static IEnumerable<AcStart> For(PowerSystem system, DcNetwork network, double[] injections)
    {
        var buses = system.Case.Buses;
        var flat = buses.Select(_ => 1.0).ToArray();
        var stated = buses.Select(bus => bus.StartVoltagePu is > LeastPu and < MostPu ? bus.StartVoltagePu.Value : 1).ToArray();
        if (buses.Any(bus => bus.StartAngleDegrees is not (null or 0)))
            yield return new AcStart(stated, [.. buses.Select(bus => double.DegreesToRadians(bus.StartAngleDegrees ?? 0))]);
        var angles = DcAngles(system, network, injections);
        yield return new AcStart(stated, angles);
        if (!stated.SequenceEqual(flat))
            yield return new AcStart(flat, angles);
        yield return new AcStart(flat, new double[buses.Length]);
    }

    /// <summary>The angles of the DC power flow, summed along a tree of its lines.</summary>
    private static double[] DcAngles(PowerSystem system, DcNetwork network, double[] injections)
    {
        var flows = network.Flows(injections);
        var steps = new List<(int From, int To, double Rise)>();
        foreach (var (index, (from, to)) in system.LineEnds.Index().Where(line => !network.LinesOut.Contains(line.Index)))
        {
            var line = system.Case.Lines[index];
            var drop =
                flows[index] / system.Case.BaseMva * line.ReactancePu * line.Tap + double.DegreesToRadians(line.ShiftDegrees);
            steps.Add((from, to, -drop));
            steps.Add((to, from, drop));
        }

        var leaving = steps.ToLookup(step => step.From);
        var angles = new double[injections.Length];
        var reached = new HashSet<int>();
        foreach (var root in Enumerable.Range(0, angles.Length).Where(reached.Add))
        {
            var waiting = new Queue<int>([root]);
            while (waiting.TryDequeue(out var bus))
            {
                foreach (var step in leaving[bus].Where(step => reached.Add(step.To)))
                {
                    angles[step.To] = angles[bus] + step.Rise;
                    waiting.Enqueue(step.To);
                }
            }
        }

        return angles;
    }
}
