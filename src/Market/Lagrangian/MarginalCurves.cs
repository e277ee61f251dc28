namespace GridOps.Market;

/// <summary>A stretch of one product's marginal curve: over <paramref name="Mw"/> it rises from <paramref name="From"/> by <paramref name="Slope"/> for each MW.</summary>
internal record struct Stretch(int Product, double Mw, double From, double Slope)
{
    public readonly double To => From + Slope * Mw;

    /// <summary>What all of it adds to the Lagrangian.</summary>
    public readonly double Area => Mw * (From + Slope * Mw / 2);

    /// <summary>How much of it lies below a level, or with <paramref name="at"/> also on it.</summary>
    public readonly double Below(double level, bool at = false)
    {
        if (Slope > 0)
            return Math.Clamp((level - From) / Slope, 0, Mw);
        return From < level || (at && From == level) ? Mw : 0;
    }
}

/// <summary>A service as one unit sees it: its offer less its price, and the cap that it shares with the quicker ones.</summary>
internal readonly record struct ServiceCurve(double Marginal, double Slope, double MaxMw, double SharedMw);

/// <summary>
/// The simultaneous marginal curves of Li and Shahidehpour 2005, section IV. A curve is a bag of stretches, so XPLUS is putting two
/// bags together, and each stretch remembers its product.
/// </summary>
internal static class MarginalCurves
{
    private const int Energy = -1;

    // Only the negative part of a curve is kept, so all of it lies below this level.
    private const double AboveAll = 1;

    /// <summary>
    /// Steps 1 to 4 for a unit that is on. Returns the least that output above the minimum and the services add to the Lagrangian.
    /// </summary>
    /// <param name="energy">The marginal cost above the minimum, in order.</param>
    /// <param name="upward">Quickest first.</param>
    /// <param name="awards">Receives the MW of each upward service, and after them that of regulation down.</param>
    public static double On(
        ReadOnlySpan<Stretch> energy,
        double price,
        double headroom,
        ServiceCurve down,
        ReadOnlySpan<ServiceCurve> upward,
        Span<double> awards,
        out double above
    )
    {
        Span<Stretch> curve = stackalloc Stretch[upward.Length + energy.Length + 1];
        var count = Services(upward, curve);

        // YPLUS: each of the first MW above the minimum also makes room for a MW of regulation down.
        var regulation = new Stretch(0, Math.Min(down.MaxMw, down.SharedMw), down.Marginal, down.Slope).Below(0);
        var passed = 0.0;
        foreach (var (_, mw, from, slope) in energy)
        {
            var shared = Math.Clamp(regulation - passed, 0, mw);
            if (shared > 0)
                curve[count++] = Negative(
                    new(Energy, shared, from - price + down.Marginal + down.Slope * passed, slope + down.Slope)
                );
            if (shared < mw)
                curve[count++] = Negative(new(Energy, mw - shared, from - price + slope * shared, slope));
            passed += mw;
            if (mw > 0 && curve[count - 1].Mw == 0)
                break;
        }

        Truncate(curve[..count], headroom);
        var value = Read(curve[..count], awards, out above);
        awards[upward.Length] = Math.Min(regulation, above);
        return value;
    }

    /// <summary>Eq. 39 and 40, for a unit that is off.</summary>
    public static double Off(ReadOnlySpan<ServiceCurve> upward, Span<double> awards)
    {
        Span<Stretch> curve = stackalloc Stretch[upward.Length];
        return Read(curve[..Services(upward, curve)], awards, out _);
    }

    /// <summary>Eq. 35 to 37: each service joins those before it, and together they are cut to the ramp that they share.</summary>
    private static int Services(ReadOnlySpan<ServiceCurve> upward, Span<Stretch> curve)
    {
        var count = 0;
        for (var product = 0; product < upward.Length; product++)
        {
            var (marginal, slope, most, shared) = upward[product];
            if (marginal >= 0)
                continue;
            curve[count++] = Negative(new(product, Math.Min(most, shared), marginal, slope));
            Truncate(curve[..count], shared);
        }

        return count;
    }

    /// <summary>YNEG.</summary>
    private static Stretch Negative(Stretch stretch) => stretch with { Mw = stretch.Below(0) };

    /// <summary>Keeps the lowest <paramref name="most"/> MW of a curve.</summary>
    private static void Truncate(Span<Stretch> curve, double most)
    {
        static double Width(Span<Stretch> curve, double level, bool at)
        {
            var total = 0.0;
            foreach (var stretch in curve)
                total += stretch.Below(level, at);
            return total;
        }

        if (Width(curve, AboveAll, at: true) <= most)
            return;

        // The width is straight between two neighbouring corners, and jumps only at a flat stretch.
        var low = double.NegativeInfinity;
        var high = AboveAll;
        for (var corner = 0; corner < 2 * curve.Length; corner++)
        {
            var y = corner % 2 == 0 ? curve[corner / 2].From : curve[corner / 2].To;
            var isBetween = y > low && y < high;
            if (!isBetween)
                continue;
            if (Width(curve, y, at: false) <= most)
                low = y;
            else
                high = y;
        }

        var reached = Width(curve, low, at: true);
        var level = reached >= most ? low : low + (high - low) * (most - reached) / (Width(curve, high, at: false) - reached);
        var left = most - Width(curve, level, at: false);
        foreach (ref var stretch in curve)
        {
            var tied = Math.Clamp(left, 0, stretch.Below(level, at: true) - stretch.Below(level));
            stretch.Mw = stretch.Below(level) + tied;
            left -= tied;
        }
    }

    private static double Read(Span<Stretch> curve, Span<double> awards, out double above)
    {
        var value = 0.0;
        above = 0;
        awards.Clear();
        foreach (var stretch in curve)
        {
            value += stretch.Area;
            if (stretch.Product == Energy)
                above += stretch.Mw;
            else
                awards[stretch.Product] += stretch.Mw;
        }

        return value;
    }
}
