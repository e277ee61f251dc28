using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>
/// The flow limits of one step, before and after outages (Nycander et al. 2021, eq. 20 to 22 and 44 to 46). A line's flow is one
/// variable, so that its dense row of PTDFs (shift factors) is written once however many outages bear on it.
/// </summary>
/// <param name="inline">Whether to write the PTDFs into each limit instead.</param>
internal sealed class FlowLimits(Snapshot snapshot, bool inline = false)
{
    // Shedding nearly always relieves a line, and must be chosen where it can; this leaves an answer where it cannot.
    public const double LastResort = 100;

    private const int CorrectiveOverloadPart = 1;
    private const int PreventiveOverloadPart = 2;

    private readonly Dictionary<int, Linear> _flows = [];
    private readonly Dictionary<int, Linear> _overloads = [];
    private readonly Dictionary<(int Line, bool Corrective), Linear> _outageOverloads = [];

    /// <param name="change">How injections change after the outage, or null where nothing is redispatched.</param>
    public void Add(Limit limit, Linear[]? change)
    {
        var (outage, line) = limit;
        var flow = FlowAfter(outage, line, change);
        var split = line == outage.Line;
        var rating = split ? 0 : snapshot.Case.Lines[line].Rating(snapshot.Moment.Period, outage != Outage.None);
        var overload = split ? 0 : Overload(line);
        var outageOverload = outage == Outage.None ? 0 : OutageOverload(line, corrective: change is not null);
        var excess = overload + outageOverload;
        snapshot.Enter(Family.Rating, outage.Code, line);
        Constraint[] sides = excess.IsZero ? [flow.Within(-rating, rating)] : [flow - excess <= rating, flow + excess >= -rating];
        foreach (var side in sides)
            snapshot.RatingRows.Add((limit, snapshot.Model.RequirePriced(side)));
    }

    /// <summary>What each line may carry in a solution, with the overloads that it has paid for.</summary>
    public double[] Ratings(Solution solution, bool afterOutage, bool corrective = false)
    {
        var ratings = new double[snapshot.Case.Lines.Length];
        for (var line = 0; line < ratings.Length; line++)
            ratings[line] = snapshot.Case.Lines[line].Rating(snapshot.Moment.Period, afterOutage);
        foreach (var (line, overload) in _overloads)
            ratings[line] += solution[overload];
        foreach (var (key, overload) in _outageOverloads)
        {
            if (afterOutage && key.Corrective == corrective)
                ratings[key.Line] += solution[overload];
        }

        return ratings;
    }

    /// <summary>The intact flow, the lost line's flow by its LODF, and the redispatch by the post-contingency PTDFs.</summary>
    private Linear FlowAfter(Outage outage, int line, Linear[]? change)
    {
        var flow = Flow(line);
        if (outage.Line >= 0)
            flow += snapshot.Network.OutageFactors(outage.Line)[line] * Flow(outage.Line);
        if (change is not null)
            flow += Linear.Dot(outage.ShiftFactors(snapshot.Network, line), change);
        return flow;
    }

    public Linear Flow(int line)
    {
        if (_flows.TryGetValue(line, out var flow))
            return flow;
        snapshot.Enter(Family.Flow, line);
        var caused = Linear.Dot(snapshot.Network.ShiftFactors(line), snapshot.Injection) + snapshot.Network.LoopFlow(line);
        if (inline)
            return caused;
        flow = snapshot.Model.Free();
        _flows[line] = flow;
        snapshot.FlowRows[line] = snapshot.Model.RequirePriced(caused.EqualTo(flow));
        return flow;
    }

    private Linear Overload(int line)
    {
        if (_overloads.TryGetValue(line, out var overload))
            return overload;
        var data = snapshot.Case.Lines[line];
        snapshot.Enter(Family.Overload, line);
        var price = snapshot.Penalties.OverloadAt(data.OverloadCost, snapshot.Moment.Period);
        overload = snapshot.Shortfall(ShortfallKind.Overload, data.Name, price);
        _overloads[line] = overload;
        return overload;
    }

    private Linear OutageOverload(int line, bool corrective)
    {
        if (_outageOverloads.TryGetValue((line, corrective), out var overload))
            return overload;
        snapshot.Enter(Family.Overload, line, corrective ? CorrectiveOverloadPart : PreventiveOverloadPart);
        var price = snapshot.Penalties.Exposure * (corrective ? LastResort : 1);
        overload = snapshot.Shortfall(ShortfallKind.ContingencyOverload, snapshot.Case.Lines[line].Name, price);
        _outageOverloads[(line, corrective)] = overload;
        return overload;
    }
}
