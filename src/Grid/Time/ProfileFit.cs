namespace GridOps.Grid;

/// <summary>The energy and power profiles of a five-minute recording (Nycander et al. 2021, section 3.2).</summary>
internal static class ProfileFit
{
    /// <summary>A period's mean is over the points after its start, up to and including its end.</summary>
    public static double[] Means(IReadOnlyList<double> points, int perPeriod)
    {
        var means = new double[(points.Count - 1) / perPeriod + 1];
        means[0] = points[0];
        for (var period = 1; period < means.Length; period++)
            means[period] = Enumerable.Range((period - 1) * perPeriod + 1, perPeriod).Average(point => points[point]);
        return means;
    }

    /// <summary>The piecewise-linear profile nearest the points in least squares, among those of the same total energy.</summary>
    public static double[] Ends(IReadOnlyList<double> points, int perPeriod)
    {
        var periods = (points.Count - 1) / perPeriod;
        var (diagonal, beside, target) = (new double[periods + 1], new double[periods + 1], new double[periods + 1]);
        for (var point = 0; point <= periods * perPeriod; point++)
        {
            var left = Math.Min(point / perPeriod, periods - 1);
            var share = (double)point / perPeriod - left;
            diagonal[left] += (1 - share) * (1 - share);
            diagonal[left + 1] += share * share;
            beside[left] += share * (1 - share);
            target[left] += (1 - share) * points[point];
            target[left + 1] += share * points[point];
        }

        var trapezoid = Enumerable.Range(0, periods + 1).Select(t => t == 0 || t == periods ? 0.5 : 1).ToArray();
        var free = SolveTridiagonal(diagonal, beside, target);
        var correction = SolveTridiagonal(diagonal, beside, trapezoid);
        double Energy(double[] ends) => ends.Zip(trapezoid, (value, weight) => value * weight).Sum();
        var multiplier = (Means(points, perPeriod).Skip(1).Sum() - Energy(free)) / Energy(correction);
        return [.. free.Zip(correction, (value, change) => value + multiplier * change)];
    }

    private static double[] SolveTridiagonal(double[] diagonal, double[] beside, double[] target)
    {
        var (pivots, x) = (diagonal.ToArray(), target.ToArray());
        for (var i = 1; i < x.Length; i++)
        {
            var factor = beside[i - 1] / pivots[i - 1];
            pivots[i] -= factor * beside[i - 1];
            x[i] -= factor * x[i - 1];
        }

        x[^1] /= pivots[^1];
        for (var i = x.Length - 2; i >= 0; i--)
            x[i] = (x[i] - beside[i] * x[i + 1]) / pivots[i];
        return x;
    }
}
