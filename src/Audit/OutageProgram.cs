using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Audit;

/// <summary>The least load that one outage sheds, given the reserves in the tables: a small program with a variable for each unit.</summary>
internal sealed class OutageProgram(
    PowerSystem system,
    State state,
    DcNetwork after,
    double[] ratings,
    double[] injections,
    double[] served
)
{
    // The tables are rounded, and the market stops screening within its own tolerance.
    private const double Rounding = 1e-3;

    /// <param name="lost">The unit that is lost, or -1.</param>
    /// <param name="before">The islands before the outage.</param>
    /// <param name="unbalanced">The ends of a lost line, and the MW by which its two sides are reported not to balance.</param>
    public double LeastShed(int lost, Topology before, (int From, int To, double Mw) unbalanced = default)
    {
        var splits = after.Topology.References.Length > before.References.Length;
        if (!splits && ProRataSuffices(lost))
            return 0;

        var (model, islands) = (new Model(), after.Topology.IslandOf);
        var (net, generation) = (injections.Select(mw => (Linear)mw).ToArray(), new double[injections.Length]);
        foreach (var (i, bus) in system.ResourceBus.Index())
        {
            net[bus] +=
                i == lost
                    ? -state.Output[i]
                    : model.Continuous(-Math.Max(0, state.Down[i]), Math.Max(0, state.Up[i])) + NonSpinning(model, i);
            if (i != lost && system.Resources[i] is Unit or Renewable or Hydro)
                generation[bus] += Math.Max(0, state.Output[i]);
        }

        // Generation is rejected only together with load, unless the outage cuts it off.
        var cutOff = splits ? CutOff(before) : [];
        var shed = served.Select(mw => model.Continuous(0, Math.Max(0, mw))).ToArray();
        var rejected = generation.Select(mw => model.Continuous(0, mw)).ToArray();
        model.Require(Linear.Sum(rejected.Where((_, bus) => !cutOff.Contains(islands[bus]))) <= Linear.Sum(shed));
        model.AddCost(Linear.Sum(shed));
        for (var bus = 0; bus < net.Length; bus++)
            net[bus] +=
                shed[bus]
                - rejected[bus]
                + model.Continuous(0, Math.Max(0, state.Reported("overgeneration", system.Case.Buses[bus].Name)));
        var carried = splits ? model.Continuous(-unbalanced.Mw, unbalanced.Mw) : 0;
        net[unbalanced.From] -= carried;
        net[unbalanced.To] += carried;
        foreach (var island in net.Index().GroupBy(bus => islands[bus.Index], bus => bus.Item))
            model.Require(Linear.Sum(island).Within(-Rounding, Rounding));

        using var solver = new Solver(model);
        var limited = new HashSet<int>();
        while (solver.Solve(new SolveOptions { Gap = 0 }).Solution is { } solution)
        {
            var overloaded = Overloaded(solution[net]).Where(limited.Add).ToList();
            if (overloaded.Count == 0)
                return solution.Objective;
            foreach (var line in overloaded)
                model.Require(
                    (Linear.Dot(after.ShiftFactors(line), net) + after.LoopFlow(line)).Within(
                        -ratings[line] - Rounding,
                        ratings[line] + Rounding
                    )
                );
        }

        // Where the unit fed stores or links, all of its island's load is not enough.
        var load = lost < 0 ? 0 : served.Where((_, bus) => islands[bus] == islands[system.ResourceBus[lost]]).Sum();
        return lost >= 0 && state.Output[lost] > load ? load : double.PositiveInfinity;
    }

    private bool ProRataSuffices(int lost)
    {
        if (lost < 0)
            return !Overloaded(injections).Any();
        var islands = after.Topology.IslandOf;
        double Helps(int i) =>
            i != lost && islands[system.ResourceBus[i]] == islands[system.ResourceBus[lost]] ? Math.Max(0, state.Up[i]) : 0;
        var (total, deployed) = (Enumerable.Range(0, state.Up.Length).Sum(Helps), injections.ToArray());
        if (state.Output[lost] < 0 || total < state.Output[lost] - Rounding || total == 0)
            return false;
        foreach (var (i, bus) in system.ResourceBus.Index())
            deployed[bus] += i == lost ? -state.Output[lost] : state.Output[lost] * Helps(i) / total;
        return !Overloaded(deployed).Any();
    }

    private IEnumerable<int> Overloaded(double[] net) =>
        after.Flows(net).Index().Where(line => Math.Abs(line.Item) > ratings[line.Index] + Rounding).Select(line => line.Index);

    /// <summary>A day ahead, a unit that starts gives at least its minimum. The dispatch deploys it continuously.</summary>
    private Linear NonSpinning(Model model, int i)
    {
        var deployed = model.Continuous(0, Math.Max(0, state.NonSpin[i]));
        if (deployed.IsZero || state.IsRealTime || system.Resources[i] is not Unit unit)
            return deployed;
        var started = model.Binary();
        model.Require(deployed <= state.NonSpin[i] * started);
        model.Require(deployed >= (unit.MinMw.Mean(state.Period) - Rounding) * started);
        return deployed;
    }

    /// <summary>The smaller of the two islands that one has become, or both where they have as many buses.</summary>
    private List<int> CutOff(Topology before)
    {
        var parts = Enumerable
            .Range(0, injections.Length)
            .GroupBy(bus => before.IslandOf[bus], bus => after.Topology.IslandOf[bus])
            .Select(island => island.CountBy(part => part).ToList())
            .First(parts => parts.Count > 1);
        var fewest = parts.Min(part => part.Value);
        return [.. parts.Where(part => part.Value == fewest).Select(part => part.Key)];
    }
}
