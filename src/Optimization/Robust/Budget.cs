namespace GridOps.Optimization;

/// <summary>A variable from 0 to 1 that an adversary sets. <paramref name="Size"/> is how much it moves at 1.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Uncertain(Linear Variable, double Size)
{
    internal int Column => Variable.Terms[0].Column;
}

/// <summary>Uncertain variables of one step whose sum is at most <paramref name="Total"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Budget(int Step, IReadOnlyList<Uncertain> Members, double Total)
{
    /// <summary>The values that make a linear function highest: the budget is spent on the largest positive gains.</summary>
    public static double[] Spend(double total, IReadOnlyList<double> gains)
    {
        var values = new double[gains.Count];
        foreach (
            var (rank, member) in Enumerable
                .Range(0, gains.Count)
                .Where(member => gains[member] > 0)
                .OrderByDescending(member => gains[member])
                .Index()
        )
            values[member] = Math.Clamp(total - rank, 0, 1);
        return values;
    }

    internal static double Most(double total, IReadOnlyList<double> gains) =>
        Spend(total, gains).Zip(gains, (value, gain) => value * gain).Sum();
}
