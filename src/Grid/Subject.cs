namespace GridOps.Grid;

/// <summary>An element under check, by which a failed check is named.</summary>
internal readonly record struct Subject(object? Element, string Name)
{
    private const int MaxNameLength = 200;

    public static Subject Named(object element, string name, HashSet<string> taken)
    {
        var subject = new Subject(element, name.Length > MaxNameLength ? name[..20] + "..." : name);
        subject.Require(
            name.Length is > 0 and <= MaxNameLength && !name.Any(char.IsControl),
            $"a name has 1 to {MaxNameLength} printable characters. Rename it."
        );
        subject.Require(taken.Add(name), "this name is used twice. Rename one of them.");
        return subject;
    }

    public void Require(bool holds, string cause)
    {
        if (!holds)
            throw new CaseException(Element, Name, cause);
    }

    public void At(string field, string bus, HashSet<string> buses, string plural = "buses") =>
        Require(buses.Contains(bus), $"{field} '{bus}' is not among the {plural}. Add it, or correct the name.");

    public Subject Between(string from, string to, HashSet<string> buses, string noun = "bus", string plural = "buses")
    {
        At($"from_{noun}", from, buses, plural);
        At($"to_{noun}", to, buses, plural);
        Require(from != to, $"from_{noun} and to_{noun} are both '{from}'. Connect two different {plural}.");
        return this;
    }

    public void Within(string field, double value, double least, double most) =>
        Require(
            value >= least && value <= most,
            $"{field} is {value}. Give from {least} to {most}{(most <= 1 && value > 1 ? ", as a share: 0.3 for 30%" : "")}."
        );

    public void Fails(Reliability reliability) =>
        Require(
            reliability is { MttfHours: >= 0.1, MttrHours: >= 0.1 },
            "mttf_h and mttr_h must be at least 0.1. Write inf as mttf_h for no failures."
        );

    public void NotNegative(params (string Field, Series Value)[] fields)
    {
        foreach (var (field, value) in fields)
            Require(value.Lowest >= 0, $"{field} is {value.Lowest}. Give 0 or more.");
    }

    public void Ordered((string Field, Series Value) low, (string Field, Series Value) high)
    {
        for (var period = Math.Max(low.Value.Means.Length, high.Value.Means.Length) - 1; period >= 0; period--)
        {
            var (a, b) = (low.Value.Mean(period), high.Value.Mean(period));
            if (a > b + 1e-9)
                Require(
                    false,
                    $"{low.Field} {a} is above {high.Field} {b}{(period > 0 ? $" in period {period}" : "")}. Correct one of them."
                );
        }
    }
}
