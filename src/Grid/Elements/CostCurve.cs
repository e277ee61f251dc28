namespace GridOps.Grid;

/// <summary>A unit's running cost in $/h.</summary>
public abstract record CostCurve
{
    public abstract double At(double mw, int period);

    /// <summary>The curve with so many $/MWh more.</summary>
    public abstract CostCurve Plus(double price);

    /// <summary>The part of the cost that is due whenever the unit is up, whatever it gives.</summary>
    public abstract double NoLoad(double minMw, int period);

    /// <summary>The curve between two outputs as straight pieces, within a relative <paramref name="tolerance"/>.</summary>
    public List<(double Mw, double Price)> Segments(double minMw, double maxMw, int period, double tolerance)
    {
        var segments = new List<(double Mw, double Price)>();
        var from = minMw;
        foreach (var to in Breaks(minMw, maxMw, period, tolerance).Append(maxMw))
        {
            if (to - from < 1e-9)
                continue;
            segments.Add((to - from, (At(to, period) - At(from, period)) / (to - from)));
            from = to;
        }

        return segments;
    }

    protected abstract IEnumerable<double> Breaks(double minMw, double maxMw, int period, double tolerance);

    private protected static IEnumerable<double> BreaksOf(
        CostCurve curve,
        double minMw,
        double maxMw,
        int period,
        double tolerance
    ) => curve.Breaks(minMw, maxMw, period, tolerance);
}

public sealed record PolynomialCost(double Constant, double Linear, double Quadratic = 0) : CostCurve
{
    public override double At(double mw, int period) => Constant + mw * (Linear + mw * Quadratic);

    public override CostCurve Plus(double price) => this with { Linear = Linear + price };

    public override double NoLoad(double minMw, int period) => Constant;

    protected override IEnumerable<double> Breaks(double minMw, double maxMw, int period, double tolerance)
    {
        if (Quadratic == 0)
            return [];

        // A chord of width w lies at most Quadratic * w² / 4 above the parabola.
        var widest = Math.Sqrt(4 * tolerance * Math.Max(1, Math.Abs(At(maxMw, period))) / Math.Abs(Quadratic));
        var count = Math.Clamp((int)Math.Ceiling((maxMw - minMw) / widest), 1, 2000);
        return Enumerable.Range(1, count - 1).Select(i => minMw + (maxMw - minMw) * i / count);
    }
}

public sealed record CostPoint(Series Mw, Series Cost);

/// <summary>Straight lines between points. The first and last lines run on beyond them.</summary>
public sealed record PiecewiseCost(ImmutableArray<CostPoint> Points) : CostCurve
{
    public override double At(double mw, int period)
    {
        var (x, y) = (Points[0].Mw.Mean(period), Points[0].Cost.Mean(period));
        var slope = 0.0;
        for (var i = 1; i < Points.Length; i++)
        {
            var (nextX, nextY) = (Points[i].Mw.Mean(period), Points[i].Cost.Mean(period));
            if (nextX - x < 1e-9)
                continue;
            slope = (nextY - y) / (nextX - x);
            if (mw <= nextX)
                break;
            (x, y) = (nextX, nextY);
        }

        return y + slope * (mw - x);
    }

    public override CostCurve Plus(double price) =>
        new PiecewiseCost([
            .. Points.Select(point =>
                point with
                {
                    Cost = Series.Of(
                        Enumerable
                            .Range(0, Math.Max(point.Mw.Means.Length, point.Cost.Means.Length))
                            .Select(t => point.Cost.Mean(t) + price * point.Mw.Mean(t))
                    ),
                }
            ),
        ]);

    public override double NoLoad(double minMw, int period) => At(minMw, period);

    protected override IEnumerable<double> Breaks(double minMw, double maxMw, int period, double tolerance) =>
        Points.Select(point => point.Mw.Mean(period)).Where(mw => mw > minMw + 1e-6 && mw < maxMw - 1e-6);
}
