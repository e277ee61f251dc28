using System.Numerics;

namespace GridOps.Grid;

/// <summary>After the loss of line <paramref name="Outage"/>, <paramref name="Line"/> is over its rating by so many MW.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct OutageOverload(int Line, int Outage, double Excess);

/// <summary>
/// Screens line outages with no redispatch. An outage moves little flow to most lines, so the lines are taken in tiles, and a tile
/// is passed over where its largest outage factor could not use up its smallest margin.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class OutageScreening
{
    private const int Tile = 16;

    // Factors below which a second thread costs more than it saves.
    private const long WorthSharing = 500_000;

    private readonly DcNetwork _network;
    private readonly double[]?[] _largest;

    internal OutageScreening(DcNetwork network, int lines) => (_network, _largest) = (network, new double[lines][]);

    /// <summary>For each line that some outage overloads by more than the tolerance, the worst such outage. Of equals, the first.</summary>
    /// <param name="known">Pairs of outage and line to pass over.</param>
    public List<OutageOverload> Overloads(
        double[] flows,
        double[] ratings,
        IReadOnlyList<int> outages,
        double tolerance,
        Func<int, int, bool>? known = null
    )
    {
        var margins = ByTile(flows.Length, line => Math.Abs(flows[line]) - ratings[line] - tolerance)
            .Select(excess => -excess)
            .ToArray();
        var parts = new OutageOverload[
            (long)flows.Length * outages.Count < WorthSharing ? 1 : Math.Min(Environment.ProcessorCount, 8)
        ][];
        void Screen(int part)
        {
            var worst = parts[part] = new OutageOverload[flows.Length];
            for (var i = part * outages.Count / parts.Length; i < (part + 1) * outages.Count / parts.Length; i++)
                Lose(outages[i], flows, ratings, margins, tolerance, known, worst);
        }

        if (parts.Length == 1)
            Screen(0);
        else
            Parallel.For(0, parts.Length, Screen);
        var found = new List<OutageOverload>();
        for (var line = 0; line < flows.Length; line++)
        {
            var worst = default(OutageOverload);
            foreach (var part in parts)
                worst = part[line].Excess > worst.Excess ? part[line] : worst;
            if (worst.Excess > 0)
                found.Add(worst);
        }

        return found;
    }

    private void Lose(
        int outage,
        double[] flows,
        double[] ratings,
        double[] margins,
        double tolerance,
        Func<int, int, bool>? known,
        OutageOverload[] worst
    )
    {
        var (largest, lost) = (_largest[outage] ??= Largest(outage), flows[outage]);
        var factors = ReadOnlySpan<double>.Empty;
        for (var tile = 0; tile < margins.Length; tile++)
        {
            if (largest[tile] * Math.Abs(lost) <= margins[tile])
                continue;
            if (factors.IsEmpty)
                factors = _network.OutageFactors(outage);
            var (line, end) = (tile * Tile, Math.Min(flows.Length, (tile + 1) * Tile));
            for (; line + Vector<double>.Count <= end; line += Vector<double>.Count)
            {
                var after = Vector.Abs(new Vector<double>(flows, line) + new Vector<double>(factors[line..]) * lost);
                if (Vector.GreaterThanAny(after - new Vector<double>(ratings, line), new Vector<double>(tolerance)))
                    break;
            }

            for (; line < end; line++)
            {
                var excess = Math.Abs(flows[line] + factors[line] * lost) - ratings[line];
                if (excess > tolerance && excess > worst[line].Excess && known?.Invoke(outage, line) != true)
                    worst[line] = new OutageOverload(line, outage, excess);
            }
        }
    }

    private double[] Largest(int outage)
    {
        var factors = _network.OutageFactors(outage).ToArray();
        return ByTile(factors.Length, line => Math.Abs(factors[line]));
    }

    private static double[] ByTile(int lines, Func<int, double> value)
    {
        var highest = new double[(lines + Tile - 1) / Tile];
        Array.Fill(highest, double.NegativeInfinity);
        for (var line = 0; line < lines; line++)
            highest[line / Tile] = Math.Max(highest[line / Tile], value(line));
        return highest;
    }
}
