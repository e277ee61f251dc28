using GridOps.Grid;

namespace GridOps.Market;

/// <summary>A line or an interface whose limits have multipliers.</summary>
internal sealed record RelaxedLimit(InterfaceMembers Members, Series ForwardMw, Series ReverseMw, Series? OverloadCost)
{
    /// <summary>An interface with a link, or without a limit in some direction, is left out, which only weakens the bound.</summary>
    public static IEnumerable<RelaxedLimit> All(PowerSystem system)
    {
        var lines = system.Case.Lines.Select(
            (line, i) => new RelaxedLimit(new([(i, 1)], []), line.LimitMw, line.LimitMw, line.OverloadCost)
        );
        var interfaces = system.Case.Interfaces.Zip(system.InterfaceMembers, (path, members) =>
            new RelaxedLimit(members, path.ForwardMw, path.ReverseMw, path.OverloadCost)
        );
        return lines
            .Concat(interfaces)
            .Where(limit => limit.Members.Links.IsEmpty && double.IsFinite(limit.ForwardMw.Highest + limit.ReverseMw.Highest));
    }
}
