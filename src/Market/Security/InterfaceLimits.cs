using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>The limits of one step's interfaces, which hold in the intact grid.</summary>
/// <param name="lines">The lines' flows, whose rows carry an interface's shadow price into the LMPs.</param>
internal sealed class InterfaceLimits(Snapshot snapshot, FlowLimits lines)
{
    private readonly int _first = snapshot.Case.Lines.Length;

    /// <summary>Interfaces are numbered after the lines.</summary>
    public IEnumerable<Limit> All =>
        Enumerable.Range(_first, snapshot.Case.Interfaces.Length).Select(number => new Limit(Outage.None, number));

    public bool Owns(Limit limit) => limit.Line >= _first;

    public void Add(Limit limit)
    {
        var path = snapshot.Case.Interfaces[limit.Line - _first];
        var members = snapshot.System.InterfaceMembers[limit.Line - _first];
        var period = snapshot.Moment.Period;
        var onLines = Linear.Sum(members.Lines.Select(member => member.Sign * lines.Flow(member.Line)));
        var onLinks = Linear.Sum(members.Links.Select(member => member.Sign * snapshot.LinkFlow[member.Link]));
        var flow = onLines + onLinks;

        snapshot.Enter(Family.Overload, limit.Line);
        var overload = snapshot.Shortfall(
            ShortfallKind.Overload,
            path.Name,
            snapshot.Penalties.OverloadAt(path.OverloadCost, period)
        );
        snapshot.Enter(Family.Rating, limit.Outage.Code, limit.Line);
        void Require(Linear mw, double most)
        {
            if (double.IsFinite(most))
                snapshot.RatingRows.Add((limit, snapshot.Model.RequirePriced(mw - overload <= most)));
        }

        Require(flow, path.ForwardMw.Mean(period));
        Require(-flow, path.ReverseMw.Mean(period));
    }

    /// <summary>Those that a solution's flows exceed, whether or not it has paid for that.</summary>
    public IEnumerable<Limit> Exceeded(Solution solution, double[] lineFlows)
    {
        var interfaces = snapshot.Case.Interfaces;
        if (interfaces.IsEmpty)
            return [];
        var flows = snapshot.System.InterfaceFlows(lineFlows, solution[snapshot.LinkFlow]);
        return All.Where((_, n) => interfaces[n].Excess(flows[n], snapshot.Moment.Period) > StepSecurity.Tolerance);
    }
}
