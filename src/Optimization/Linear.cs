namespace GridOps.Optimization;

/// <summary>An immutable linear expression. A variable and a constant are both special cases, and the default is 0.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct Linear
{
    private readonly Term[]? _terms;

    internal Linear(Term[]? terms, double constant) => (_terms, Constant) = (terms, constant);

    public double Constant { get; }

    public bool IsConstant => Terms.IsEmpty;

    public bool IsZero => IsConstant && Constant == 0;

    internal ReadOnlySpan<Term> Terms => _terms;

    public static implicit operator Linear(double constant) => new(null, constant);

    public static Linear operator +(Linear a, Linear b) =>
        new(
            a.IsConstant ? b._terms
                : b.IsConstant ? a._terms
                : [.. a.Terms, .. b.Terms],
            a.Constant + b.Constant
        );

    public static Linear operator -(Linear a, Linear b) => a + -1 * b;

    public static Linear operator -(Linear a) => -1 * a;

    public static Linear operator *(double factor, Linear a)
    {
        if (factor == 0 || a.IsZero)
            return default;
        if (factor == 1 || a.IsConstant)
            return new(a._terms, factor * a.Constant);
        var terms = a.Terms.ToArray();
        foreach (ref var term in terms.AsSpan())
            term = term with { Coefficient = factor * term.Coefficient };
        return new(terms, a.Constant == 0 ? 0 : factor * a.Constant);
    }

    public static Constraint operator <=(Linear a, Linear b) => new(a - b, double.NegativeInfinity, 0);

    public static Constraint operator >=(Linear a, Linear b) => new(a - b, 0, double.PositiveInfinity);

    public static Linear Sum(IEnumerable<Linear> parts)
    {
        var (terms, constant) = (new List<Term>(), 0.0);
        foreach (var part in parts)
        {
            terms.AddRange(part.Terms);
            constant += part.Constant;
        }

        return new([.. terms], constant);
    }

    /// <summary>The sum of products, without those whose factor is only rounding noise.</summary>
    public static Linear Dot(ReadOnlySpan<double> factors, ReadOnlySpan<Linear> parts)
    {
        var (terms, constant) = (new List<Term>(), 0.0);
        for (var i = 0; i < parts.Length; i++)
        {
            if (Math.Abs(factors[i]) < 1e-9)
                continue;
            foreach (var term in parts[i].Terms)
                terms.Add(term with { Coefficient = factors[i] * term.Coefficient });
            constant += factors[i] * parts[i].Constant;
        }

        return new([.. terms], constant);
    }

    public Constraint EqualTo(Linear other) => new(this - other, 0, 0);

    public Constraint Within(double lower, double upper) => new(this, lower, upper);
}

[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct Constraint(Linear Expression, double Lower, double Upper);

/// <summary>A row of a model, by which its dual is read.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct Row(int Index);

internal readonly record struct Term(int Column, double Coefficient);
