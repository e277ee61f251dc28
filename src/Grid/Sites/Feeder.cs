namespace GridOps.Grid;

/// <summary>A site that has passed its checks, with its lines as a tree that hangs from the first node.</summary>
public sealed class Feeder
{
    private const int MostNamed = 8;

    private readonly Dictionary<string, int> _nodes;

    /// <exception cref="CaseException">The site's data contradict each other, or its lines are meshed or leave a node out.</exception>
    public Feeder(Site site)
    {
        SiteChecks.Check(site);
        Site = site;
        _nodes = site.Nodes.Index().ToDictionary(node => node.Item.Name, node => node.Index);
        var adjacent = site
            .Lines.SelectMany(line => new[] { (At: line.From, Other: line.To, line), (At: line.To, Other: line.From, line) })
            .ToLookup(end => _nodes[end.At], end => new FeederBranch(end.line, _nodes[end.At], _nodes[end.Other]));
        var (feeding, reached) = (new Dictionary<int, FeederBranch>(), new List<int> { 0 });
        IEnumerable<SiteLine> PathUp(int node)
        {
            for (; node != 0; node = feeding[node].Upstream)
                yield return feeding[node].Line;
        }

        for (var next = 0; next < reached.Count; next++)
        {
            var supply = feeding.GetValueOrDefault(reached[next])?.Line;
            foreach (var branch in adjacent[reached[next]].Where(branch => branch.Line != supply))
            {
                if (branch.Downstream != 0 && feeding.TryAdd(branch.Downstream, branch))
                {
                    reached.Add(branch.Downstream);
                    continue;
                }

                var loop = PathUp(branch.Upstream).ToHashSet();
                loop.SymmetricExceptWith(PathUp(branch.Downstream).Append(branch.Line));
                var lines = site.Lines.Where(loop.Contains).ToList();
                throw new CaseException(
                    lines[^1],
                    lines[^1].Name,
                    $"the feeder is meshed: lines {Listed(lines.Select(line => line.Name))} form a loop. Remove the one that is normally open."
                );
            }
        }

        if (site.Nodes.Where((_, node) => node != 0 && !feeding.ContainsKey(node)).ToList() is [var first, ..] apart)
            throw new CaseException(
                first,
                first.Name,
                $"the feeder is disconnected: no line leads from node {site.Nodes[0].Name} to {Listed(apart.Select(node => node.Name))}. Add the line, or design that part as a site of its own."
            );
        Branches = [.. reached.Skip(1).Select(node => feeding[node])];
    }

    public Site Site { get; }

    /// <summary>Each comes after the one that feeds it.</summary>
    public ImmutableArray<FeederBranch> Branches { get; }

    public int NodeNumber(string name) => _nodes[name];

    /// <summary>A line's impedance in per unit of 1 MVA.</summary>
    public (double Resistance, double Reactance) PerUnit(SiteLine line) =>
        (line.ResistanceOhm / (Site.VoltageKv * Site.VoltageKv), line.ReactanceOhm / (Site.VoltageKv * Site.VoltageKv));

    /// <summary>The kvar for each kW with which sources, stores and chillers all run, so that the loads' reactive power is met.</summary>
    public double KvarPerKw(SiteDay day, int hour) =>
        day.TotalKw(Carrier.Electric, hour) is > 0 and var kw
            ? Site.Nodes.Select((node, i) => node.KvarPerKw * day.Load(Carrier.Electric, i, hour)).Sum() / kw
            : 0;

    private static string Listed(IEnumerable<string> names) =>
        string.Join(", ", names.Take(MostNamed))
        + (names.Count() is > MostNamed and var all ? $" and {all - MostNamed} more" : "");
}

public sealed record FeederBranch(SiteLine Line, int Upstream, int Downstream);
