using GridOps.Grid;

namespace GridOps.Telemetry;

/// <summary>The LMPs and the loadings on the one-line diagram, at each of the times that a reader can choose.</summary>
/// <param name="Opening">The frame that is shown first, which has the highest LMP.</param>
internal sealed record NetworkMap(
    IReadOnlyList<MapBus> Buses,
    IReadOnlyList<MapLine> Lines,
    IReadOnlyList<MapFrame> Frames,
    int Opening
)
{
    public const string Heading = "LMPs and loading on the network";

    private const int MostBuses = 3000;

    // A large system gets fewer frames, so that the page stays small.
    private const int MostValues = 120_000;

    public string Title { get; } = Heading;

    public string Anchor { get; } = Chart.AnchorOf(Heading);

    /// <summary>Null for a system with nothing to draw, or too much.</summary>
    /// <param name="loadingsOf">For each line and then each interface, its percentage at each point.</param>
    public static NetworkMap? Of(
        PowerSystem system,
        double[] minutes,
        IReadOnlyList<ImmutableArray<double>> prices,
        Func<List<Trace>> loadingsOf
    )
    {
        var source = system.Case;
        var priced = Enumerable.Range(0, prices.Count).Where(point => !prices[point].IsEmpty).ToList();
        if (source.Lines.IsEmpty || source.Buses.Length > MostBuses || priced.Count == 0)
            return null;

        var loadings = loadingsOf();

        // A line shows the loading of an interface that it alone makes up, where that is the higher.
        var lines = source
            .Lines.Select(
                (line, index) =>
                {
                    var paths = source
                        .Interfaces.Index()
                        .Where(path => system.InterfaceMembers[path.Index].Lines is [var only] && only.Line == index);
                    var own = paths.Select(path => loadings[source.Lines.Length + path.Index]).Append(loadings[index]);
                    return own.MaxBy(trace => trace.Values.Max())!;
                }
            )
            .ToList();
        var highest = priced.MaxBy(point => prices[point].Max());
        var every = 1 + priced.Count * (source.Buses.Length + source.Lines.Length) / MostValues;
        var shown = priced.FindAll(point => point % every == highest % every);
        MapFrame Frame(int point) =>
            new(
                minutes[point],
                [.. prices[point].Select(price => Math.Round(price, 2))],
                [.. lines.Select(line => Math.Round(line.Values[point]))]
            );
        return new NetworkMap(
            [
                .. source.Buses.Zip(Layout.Of(system), (bus, place) =>
                    new MapBus(bus.Name, Math.Round(place.X, 3), Math.Round(place.Y, 3))
                ),
            ],
            [.. lines.Zip(system.LineEnds, (line, ends) => new MapLine(line.Name, ends.From, ends.To))],
            shown.ConvertAll(Frame),
            shown.IndexOf(highest)
        );
    }
}

internal sealed record MapBus(string Name, double X, double Y);

internal sealed record MapLine(string Name, int From, int To);

internal sealed record MapFrame(double Minute, double[] Prices, double[] Loadings);
