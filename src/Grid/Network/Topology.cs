namespace GridOps.Grid;

/// <summary>Which buses hang together, and which lines alone hold two parts together.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Topology
{
    private readonly bool[] _radial;

    /// <param name="sizes">For each bus, its generating capacity and its share of the load.</param>
    internal Topology(
        IReadOnlyList<(double Mw, double Load)> sizes,
        ImmutableArray<(int From, int To)> ends,
        IReadOnlySet<int> linesOut
    )
    {
        var buses = sizes.Count;
        var adjacent = Enumerable.Range(0, buses).Select(_ => new List<(int Bus, int Line)>()).ToArray();
        foreach (var (line, (from, to)) in ends.Index().Where(line => !linesOut.Contains(line.Index)))
        {
            adjacent[from].Add((to, line));
            adjacent[to].Add((from, line));
        }

        // Tarjan's bridge search, with its own stack so that a long feeder cannot overflow the thread's.
        _radial = new bool[ends.Length];
        var (island, order, low) = (new int[buses], new int[buses], new int[buses]);
        var (roots, stack, visited) = (new List<int>(), new Stack<(int Bus, int Via, int Next)>(), 0);
        for (var root = 0; root < buses; root++)
        {
            if (order[root] > 0)
                continue;
            stack.Push((root, -1, 0));
            while (stack.TryPop(out var top))
            {
                var (bus, via, next) = top;
                if (next == 0)
                    (island[bus], order[bus], low[bus]) = (roots.Count, ++visited, visited);
                if (next < adjacent[bus].Count)
                {
                    stack.Push((bus, via, next + 1));
                    var (other, line) = adjacent[bus][next];
                    if (order[other] == 0)
                        stack.Push((other, line, 0));
                    else if (line != via)
                        low[bus] = Math.Min(low[bus], order[other]);
                }
                else if (stack.TryPeek(out var parent))
                {
                    low[parent.Bus] = Math.Min(low[parent.Bus], low[bus]);
                    _radial[via] = low[bus] > order[parent.Bus];
                }
            }

            roots.Add(root);
        }

        IslandOf = [.. island];
        References = [.. roots];
        MainIsland = Enumerable.Range(0, buses).GroupBy(bus => island[bus]).MaxBy(members => SizeOf(members, sizes))!.Key;
    }

    /// <summary>The island of each bus.</summary>
    public ImmutableArray<int> IslandOf { get; }

    /// <summary>The first bus of each island, whose angle is 0.</summary>
    public ImmutableArray<int> References { get; }

    /// <summary>The island with the most buses, or of several the most capacity. It is taken to hold the ties to the interconnection.</summary>
    public int MainIsland { get; }

    /// <summary>
    /// Each bus's share of what the interconnection gives. No tie line is modelled, so it is spread over the main island's load, or
    /// evenly over its buses where it has none.
    /// </summary>
    internal double[] TieShares(IReadOnlyList<double> demand)
    {
        var shares = demand.Select((mw, bus) => IslandOf[bus] == MainIsland ? Math.Max(0, mw) : 0).ToArray();
        if (shares.Sum() == 0)
            shares = [.. IslandOf.Select(island => island == MainIsland ? 1.0 : 0)];
        var total = shares.Sum();
        return [.. shares.Select(share => share / total)];
    }

    /// <summary>What ranks parts of the grid, whatever the order of the rows.</summary>
    internal static (int Buses, double Mw, double Load) SizeOf(
        IEnumerable<int> buses,
        IReadOnlyList<(double Mw, double Load)> sizes
    ) => (buses.Count(), Math.Round(buses.Sum(bus => sizes[bus].Mw), 6), buses.Sum(bus => sizes[bus].Load));

    /// <summary>Whether losing the line would split its island.</summary>
    public bool IsRadial(int line) => _radial[line];
}
