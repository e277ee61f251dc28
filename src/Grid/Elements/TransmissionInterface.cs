namespace GridOps.Grid;

/// <summary>A limit on the sum of the flows of some lines and HVDC links, such as a path's rating. It applies to the intact grid.</summary>
/// <param name="ForwardMw">The most that the sum may be.</param>
/// <param name="ReverseMw">The most that it may be in the other direction, as a positive number.</param>
public sealed record TransmissionInterface(string Name, Series ForwardMw, Series ReverseMw)
{
    /// <summary>The lines and links whose flow counts from their from-bus to their to-bus.</summary>
    public ImmutableArray<string> Lines { get; init; } = [];

    /// <summary>Those whose flow counts the other way.</summary>
    public ImmutableArray<string> ReversedLines { get; init; } = [];

    /// <summary>$/MWh at which the day-ahead stage may exceed the limits. They are hard where this is absent.</summary>
    public Series? OverloadCost { get; init; }

    /// <summary>The limit in the direction of a flow.</summary>
    public double LimitOn(double flowMw, int period) => (flowMw < 0 ? ReverseMw : ForwardMw).Mean(period);

    /// <summary>By how much a flow is over its limit. Negative where there is room.</summary>
    internal double Excess(double flowMw, int period) => Math.Abs(flowMw) - LimitOn(flowMw, period);

    internal TransmissionInterface SelectSeries(Func<Series, Series> change) =>
        SelectLimits(change) with
        {
            OverloadCost = OverloadCost is null ? null : change(OverloadCost),
        };

    internal TransmissionInterface SelectLimits(Func<Series, Series> change) =>
        this with
        {
            ForwardMw = change(ForwardMw),
            ReverseMw = change(ReverseMw),
        };
}

/// <summary>An interface's lines and links by their numbers, each with 1 or -1 for the way in which it counts.</summary>
internal sealed record InterfaceMembers(ImmutableArray<(int Line, int Sign)> Lines, ImmutableArray<(int Link, int Sign)> Links)
{
    public static InterfaceMembers Of(TransmissionInterface path, Case source)
    {
        ImmutableArray<(int, int)> Among(IEnumerable<string> names) =>
            [.. names.Select((name, number) => (Number: number, Sign: SignOf(name))).Where(member => member.Sign != 0)];
        int SignOf(string name) => (path.Lines.Contains(name) ? 1 : 0) - (path.ReversedLines.Contains(name) ? 1 : 0);
        return new(Among(source.Lines.Select(line => line.Name)), Among(source.Links.Select(link => link.Name)));
    }

    public double Flow(IReadOnlyList<double> lineFlows, IReadOnlyList<double> linkFlows) =>
        Lines.Sum(member => member.Sign * lineFlows[member.Line]) + Links.Sum(member => member.Sign * linkFlows[member.Link]);
}
