namespace GridOps.Optimization;

/// <param name="Margin">An expression that must not be negative.</param>
/// <param name="Violation">The share, up to 1, by which the relaxation breaks it.</param>
internal sealed record RoundingCut(Linear Margin, double Violation);

/// <summary>
/// Complemented mixed-integer rounding (Marchand and Wolsey 2001): from an inequality that every solution keeps, a tighter one that
/// every integer solution keeps and a relaxation does not.
/// </summary>
internal sealed class RoundingCuts(Model model, Solution relaxation)
{
    // A value further than this from a whole number is fractional.
    private const double Fractional = 1e-4;

    // The remainder of the right-hand side is kept this far from 0 and 1, where rounding errors would decide.
    private const double LeastRemainder = 0.01;

    // A cut must be broken by this share of its remainder.
    private const double LeastViolation = 0.05;

    /// <summary>How far the continuous variables of an expression are from their nearest bounds, which weakens a cut by as much.</summary>
    public double Looseness(Linear expression)
    {
        var distance = 0.0;
        foreach (var (column, coefficient) in expression.Terms)
        {
            var value = relaxation.Values[column];
            if (model.Integrality[column] == 0)
                distance += Math.Abs(coefficient) * Math.Min(value - model.Lower[column], model.Upper[column] - value);
        }

        return distance;
    }

    /// <summary>The most broken cut, if there is one.</summary>
    /// <param name="margin">An expression that no solution makes negative.</param>
    public RoundingCut? Find(Linear margin)
    {
        // Every variable is measured from its nearest bound, so that the inequality reads: whole terms + surplus >= need.
        var need = -margin.Constant;
        var whole = new List<(Linear Distance, double Size, double Value)>();
        var surplus = new List<Linear>();
        foreach (var (column, coefficient) in Merged(margin))
        {
            var value = relaxation.Values[column];
            var isNearUpper = model.Upper[column] - value < value - model.Lower[column];
            var bound = isNearUpper ? model.Upper[column] : model.Lower[column];
            if (double.IsInfinity(bound))
                return null;
            var sign = isNearUpper ? -1 : 1;
            var distance = new Linear([new Term(column, sign)], -sign * bound);
            need -= coefficient * bound;
            if (model.Integrality[column] == 1)
                whole.Add((distance, sign * coefficient, relaxation[distance]));
            else if (sign * coefficient > 0)
                surplus.Add(sign * coefficient * distance);
        }

        var spare = surplus.Sum(term => relaxation[term]);
        var fractional = whole.FindAll(term => term.Value > Fractional);
        var best = (Divisor: 0.0, Remainder: 0.0, Violation: LeastViolation);
        foreach (var divisor in fractional.Select(term => Math.Abs(term.Size)).Distinct())
        {
            var remainder = need - divisor * Math.Floor(need / divisor);
            if (remainder < LeastRemainder * divisor || remainder > (1 - LeastRemainder) * divisor)
                continue;
            var given = spare + fractional.Sum(term => Rounded(term.Size, divisor, remainder) * term.Value);
            var violation = (Rounded(need, divisor, remainder) - given) / remainder;
            if (violation > best.Violation)
                best = (divisor, remainder, violation);
        }

        if (best.Divisor == 0)
            return null;
        var rounded = whole.Select(term => Rounded(term.Size, best.Divisor, best.Remainder) * term.Distance);
        var supply = Linear.Sum(rounded.Concat(surplus));
        return new RoundingCut(supply - Rounded(need, best.Divisor, best.Remainder), best.Violation);
    }

    /// <summary>Each whole divisor counts as one remainder, and what is left over as no more than one.</summary>
    private static double Rounded(double size, double divisor, double remainder)
    {
        var times = Math.Floor(size / divisor);
        return times * remainder + Math.Min(remainder, size - times * divisor);
    }

    private static IEnumerable<Term> Merged(Linear expression)
    {
        var sums = new OrderedDictionary<int, double>();
        foreach (var (column, coefficient) in expression.Terms)
            sums[column] = sums.GetValueOrDefault(column) + coefficient;
        return sums.Where(sum => Math.Abs(sum.Value) > Model.Negligible).Select(sum => new Term(sum.Key, sum.Value));
    }
}
