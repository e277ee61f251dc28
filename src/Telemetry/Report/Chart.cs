using GridOps.Grid;

namespace GridOps.Telemetry;

/// <summary>What charts.js draws. X is minutes from the run's start.</summary>
/// <param name="Kind">"lines", or "heat" for one shaded row for each trace.</param>
internal sealed record Chart(
    string Title,
    string Note,
    string Unit,
    string Kind,
    IReadOnlyList<double> X,
    IReadOnlyList<Trace> Traces
)
{
    public string Anchor => AnchorOf(Title);

    /// <summary>For a heat chart: the value from which a cell is drawn as trouble.</summary>
    public double? Alarm { get; init; }

    /// <summary>Where X is no time: how a value of it reads, with # for the number.</summary>
    public string? Axis { get; init; }

    /// <summary>The <see cref="Page.Place"/> where it stands, two abreast. Null is with the page's other charts.</summary>
    public string? Place { get; init; }

    /// <summary>Charts with the same name here have the same vertical scale.</summary>
    public string? Scale { get; init; }

    /// <summary>Whether it is drawn taller than the others, with its axis close around its values.</summary>
    public bool IsTall { get; init; }

    /// <summary>The axis reaches at least this high, so that next to nothing looks so.</summary>
    public double? LeastTop { get; init; }

    /// <summary>The id by which a link finds a chart or a table.</summary>
    public static string AnchorOf(string title) =>
        "see-" + string.Concat(title.Select(letter => char.IsAsciiLetterOrDigit(letter) ? char.ToLowerInvariant(letter) : '-'));

    /// <summary>Each series from its highest value to its lowest, over 0 to 100%.</summary>
    public static Chart Duration(
        string title,
        string note,
        string unit,
        string axis,
        IEnumerable<(string Name, IEnumerable<double> Values)> series
    )
    {
        List<double> shares = [.. Enumerable.Range(0, 201).Select(step => step / 2.0)];
        var sorted = series
            .Select(each => (each.Name, Values: each.Values.OrderDescending().ToList()))
            .Where(each => each.Values.Count > 0);
        return new(
            title,
            note,
            unit,
            "lines",
            shares,
            [
                .. sorted.Select(each =>
                    Trace.Of(each.Name, "line", shares, share =>
                        each.Values[Math.Min(each.Values.Count - 1, (int)(share / 100 * each.Values.Count))]
                    )
                ),
            ]
        )
        {
            Axis = axis,
        };
    }
}

/// <param name="Style">"area" (stacked), "line" or "dash".</param>
/// <param name="Group">Traces with a group are shown one group at a time.</param>
internal sealed record Trace(string Name, string Style, double[] Values, string? Colour = null, string? Group = null)
{
    public const string Ink = "#1b2330",
        Red = "#c8322b",
        Amber = "#c77700",
        Blue = "#2764ae",
        Grey = "#7b8594",
        Green = "#2e8256";

    public static Trace Of<T>(
        string name,
        string style,
        IEnumerable<T> points,
        Func<T, double> value,
        string? colour = null,
        string? group = null
    ) => new(name, style, [.. points.Select(point => Math.Round(value(point), 4) + 0.0)], colour, group);
}

internal sealed record Marker(double X, string Label);

/// <summary>A page's charts, with the clock time of each five-minute point.</summary>
internal sealed record ChartSet(IReadOnlyList<string> Clock, IReadOnlyList<Marker> Markers, IReadOnlyList<Chart> Charts)
{
    /// <summary>The minute at which the charts begin.</summary>
    public int From { get; init; }

    public NetworkMap? Network { get; init; }

    public static ChartSet Of(Horizon horizon, IEnumerable<Marker> markers, IEnumerable<Chart> charts) =>
        new(
            [.. Enumerable.Range(0, horizon.Points + 1).Select(point => $"{horizon.TimeOf(point):MMM d HH:mm}")],
            [.. markers],
            [.. charts]
        );
}
