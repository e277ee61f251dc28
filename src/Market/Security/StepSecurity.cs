using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>The network and outage constraints of one step, and the screening pass that decides which of them it needs.</summary>
internal sealed class StepSecurity
{
    /// <summary>MW.</summary>
    public const double Tolerance = 1e-4;

    // A few of the worst violations usually cure the rest, and keep the model small.
    private const int MostNewOutages = 2;
    private const int MostNewLimits = 8;

    private readonly Snapshot _snapshot;
    private readonly bool _wholeStarts;
    private readonly FlowLimits _limits;
    private readonly InterfaceLimits _interfaces;
    private readonly List<Outage> _corrective = [];
    private readonly List<int> _preventive = [];
    private readonly Dictionary<Outage, Linear[]> _states = [];
    private readonly Dictionary<Outage, Linear> _postContingencyShed = [];
    private readonly HashSet<Limit> _added = [];

    /// <param name="outages">False where only the intact grid's limits apply.</param>
    public StepSecurity(Snapshot snapshot, bool outages, bool wholeStarts)
    {
        _snapshot = snapshot;
        _wholeStarts = wholeStarts;
        _limits = new FlowLimits(snapshot);
        _interfaces = new InterfaceLimits(snapshot, _limits);
        if (!outages)
            return;
        foreach (var (index, unit) in snapshot.Case.Units.Index())
        {
            if (unit.Contingency && !snapshot.Output[index].IsZero)
                _corrective.Add(Outage.OfUnit(index));
        }

        foreach (var (index, line) in snapshot.Case.Lines.Index())
        {
            if (!line.Contingency || snapshot.Network.LinesOut.Contains(index))
                continue;
            if (!snapshot.Case.PreventiveLines)
                _corrective.Add(Outage.OfLine(index));
            else if (!snapshot.Network.Topology.IsRadial(index))
                _preventive.Add(index);
        }
    }

    /// <summary>The limits in the model, in the order in which they came.</summary>
    public List<Limit> Added { get; } = [];

    public List<UnitCover> Covers { get; } = [];

    /// <summary>Makes the model ready for its first solve.</summary>
    public void Prepare(SolveMethod method, IEnumerable<Limit>? expected = null)
    {
        if (method != SolveMethod.Extensive && _corrective.Count > 0)
            Covers.AddRange(UnitCover.Of(_snapshot, PostContingencyShed));
        var limits = method == SolveMethod.Extensive ? Everything() : expected;
        foreach (var limit in limits ?? [])
            Add(limit);
    }

    public bool Add(Limit limit)
    {
        var corrective = _corrective.Contains(limit.Outage);
        var applies = corrective || limit.Outage == Outage.None || _preventive.Contains(limit.Outage.Line);
        if (!applies || !_added.Add(limit))
            return false;
        Added.Add(limit);
        if (corrective && !_states.ContainsKey(limit.Outage))
            _states[limit.Outage] = OutageState.Add(_snapshot, limit.Outage, PostContingencyShed(limit.Outage), _wholeStarts);
        if (_interfaces.Owns(limit))
            _interfaces.Add(limit);
        else if (limit.Line != Limit.NoLine)
            _limits.Add(limit, corrective ? _states[limit.Outage] : null);
        return true;
    }

    /// <summary>The worst limits that a solution breaks. It is secure if there are none.</summary>
    public List<Limit> Screen(Solution solution, bool relaxed)
    {
        var flows = _snapshot.Network.Flows(solution[_snapshot.Injection]);
        var intact = Violated(Outage.None, flows, _limits.Ratings(solution, afterOutage: false)).Take(MostNewLimits).ToList();
        intact.AddRange(_interfaces.Exceeded(solution, flows).Where(limit => !_added.Contains(limit)));
        if (intact.Count > 0)
            return intact;
        return [.. ScreenPreventive(solution, flows), .. ScreenCorrective(solution, flows, relaxed)];
    }

    private IEnumerable<Limit> ScreenPreventive(Solution solution, double[] flows)
    {
        if (_preventive.Count == 0)
            return [];
        var ratings = _limits.Ratings(solution, afterOutage: true);
        return _snapshot
            .Network.Screening.Overloads(flows, ratings, _preventive, Tolerance, (outage, line) =>
                _added.Contains(new Limit(Outage.OfLine(outage), line))
            )
            .OrderByDescending(overload => overload.Excess)
            .Take(MostNewLimits)
            .Select(overload => new Limit(Outage.OfLine(overload.Outage), overload.Line));
    }

    private IEnumerable<Limit> ScreenCorrective(Solution solution, double[] flows, bool relaxed)
    {
        if (_corrective.Count == 0)
            return [];
        var ratings = _limits.Ratings(solution, afterOutage: true, corrective: true);
        var deployment = new Deployment(_snapshot, solution, flows, ratings, _wholeStarts && !relaxed);
        var known = new List<Limit>();
        var unknown = new List<(Limit Limit, double Excess)>();
        foreach (var outage in _corrective)
        {
            if (_states.TryGetValue(outage, out var change))
            {
                var after = _snapshot.Network.FlowChanges(solution[change]);
                for (var line = 0; line < after.Length; line++)
                    after[line] += flows[line];
                known.AddRange(Violated(outage, outage.Redistribute(_snapshot.Network, after), ratings).Take(MostNewLimits));
            }
            else if (
                deployment.Obstacle(outage, solution[_postContingencyShed.GetValueOrDefault(outage)]) is { Excess: > 0 } obstacle
            )
            {
                unknown.Add((new Limit(outage, obstacle.Line), obstacle.Excess));
            }
        }

        return known.Concat(unknown.OrderByDescending(found => found.Excess).Take(MostNewOutages).Select(found => found.Limit));
    }

    private IEnumerable<Limit> Violated(Outage outage, double[] flows, double[] ratings)
    {
        if (Deployment.Worst(flows, ratings, outage).Excess <= Tolerance)
            return [];
        double Excess(int line) => Math.Abs(flows[line]) - (line == outage.Line ? 0 : ratings[line]);
        return Enumerable
            .Range(0, flows.Length)
            .Where(line => Excess(line) > Tolerance)
            .OrderByDescending(Excess)
            .Select(line => new Limit(outage, line))
            .Where(limit => !_added.Contains(limit));
    }

    /// <summary>One variable for each outage, which all of its rows share.</summary>
    private Linear PostContingencyShed(Outage outage)
    {
        if (_postContingencyShed.TryGetValue(outage, out var shed))
            return shed;
        _snapshot.Enter(Family.Exposure, outage.Code);
        shed = _snapshot.Shortfall(ShortfallKind.ContingencyShed, outage.NameIn(_snapshot.Case), _snapshot.Penalties.Exposure);
        _postContingencyShed[outage] = shed;
        return shed;
    }

    private IEnumerable<Limit> Everything()
    {
        var network = _snapshot.Network;
        var lines = _snapshot.Case.Lines;
        bool Applies(Outage outage, int line) =>
            line == outage.Line
                ? outage.Splits(network)
                : !network.LinesOut.Contains(line)
                    && double.IsFinite(lines[line].Rating(_snapshot.Moment.Period, outage != Outage.None));
        return _corrective
            .Select(outage => new Limit(outage, Limit.NoLine))
            .Concat(
                from outage in _corrective.Concat(_preventive.Select(Outage.OfLine)).Prepend(Outage.None)
                from line in Enumerable.Range(0, lines.Length)
                where Applies(outage, line)
                select new Limit(outage, line)
            )
            .Concat(_interfaces.All);
    }
}
