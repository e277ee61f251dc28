using GridOps.Grid;

namespace GridOps.Operations;

/// <summary>The network and its ratings as a run's events leave them.</summary>
internal sealed class GridFollower(PowerSystem rated)
{
    private readonly Dictionary<string, int> _lines = rated
        .Case.Lines.Index()
        .ToDictionary(line => line.Item.Name, line => line.Index);
    private readonly PowerSystem _rated = rated;
    private Conditions _conditions = Conditions.Normal;

    public PowerSystem System { get; private set; } = rated;

    public DcNetwork Network { get; private set; } = rated.Network;

    public void Follow(IEnumerable<GridEvent> events)
    {
        foreach (var happened in events)
        {
            var isLine = _lines.TryGetValue(happened.Element, out var line);
            if (!isLine && !_rated.Case.Interfaces.Any(path => path.Name == happened.Element))
                continue;
            if (isLine && happened.Kind is GridEvent.Trip or GridEvent.Return)
                Network = new DcNetwork(
                    _rated,
                    happened.Kind == GridEvent.Trip ? Network.LinesOut.Add(line) : Network.LinesOut.Remove(line)
                );
            if (happened.Kind is not (GridEvent.Derate or GridEvent.Rerate))
                continue;
            var others = _conditions.Derates.Remove(happened.Element);
            _conditions = _conditions with { Derates = happened.Setting is { } mw ? others.Add(happened.Element, mw) : others };
            System = _conditions.Apply(_rated);
        }
    }
}
