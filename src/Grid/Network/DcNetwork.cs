using CSparse.Double.Factorization;
using CSparse.Storage;

namespace GridOps.Grid;

/// <summary>
/// The DC power flow of one topology, on a sparse factorisation. Each island's imbalance is taken at its reference bus.
/// Safe to share between threads.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class DcNetwork
{
    // Stands in for a closed breaker: small enough to hold two angles together, large enough to factorise.
    private const double LeastReactance = 1e-7;
    private const long MostCachedFactors = 20_000_000;

    private readonly ImmutableArray<(int From, int To)> _ends;
    private readonly double[] _susceptance;
    private readonly int _buses;
    private readonly SparseLU _factors;
    private readonly double[]?[] _shiftFactors;
    private readonly double[]?[] _outageFactors;
    private readonly double[] _loopFlows;
    private long _cached;

    /// <exception cref="CaseException">Negative reactances cancel the positive ones, so that flows are undefined.</exception>
    public DcNetwork(PowerSystem system, ImmutableHashSet<int> linesOut)
    {
        var lines = system.Case.Lines;
        (_ends, _buses, LinesOut) = (system.LineEnds, system.Case.Buses.Length, linesOut);
        Topology = new Topology(system.BusSizes, _ends, linesOut);
        _susceptance =
        [
            .. lines.Select(
                (line, i) =>
                    linesOut.Contains(i)
                        ? 0
                        : 1 / (Math.Abs(line.ReactancePu) < LeastReactance ? LeastReactance : line.ReactancePu * line.Tap)
            ),
        ];
        _factors =
            Factorise()
            ?? throw new CaseException(
                null,
                system.Case.Name,
                "the reactances cancel out, so flows are undefined. Check the negative ones."
            );
        (_shiftFactors, _outageFactors) = (new double[lines.Length][], new double[lines.Length][]);
        Screening = new OutageScreening(this, lines.Length);

        // A phase shift drives a flow through its own branch, which returns through the rest of the network.
        var driven = lines
            .Select((line, i) => -_susceptance[i] * double.DegreesToRadians(line.ShiftDegrees) * system.Case.BaseMva)
            .ToArray();
        var injections = new double[_buses];
        foreach (var (line, (from, to)) in _ends.Index())
        {
            injections[from] -= driven[line];
            injections[to] += driven[line];
        }

        _loopFlows = [.. FlowChanges(injections).Zip(driven, (returning, own) => returning + own)];
    }

    public Topology Topology { get; }

    public ImmutableHashSet<int> LinesOut { get; }

    public OutageScreening Screening { get; }

    /// <summary>The flow that phase shifters drive on a line when nothing is injected.</summary>
    public double LoopFlow(int line) => _loopFlows[line];

    /// <summary>MW on each line, from its first bus to its second.</summary>
    public double[] Flows(double[] injections)
    {
        var flows = FlowChanges(injections);
        for (var line = 0; line < flows.Length; line++)
            flows[line] += _loopFlows[line];
        return flows;
    }

    /// <summary>How flows change when injections do.</summary>
    public double[] FlowChanges(double[] injections)
    {
        var angles = Angles(injections);
        var flows = new double[_ends.Length];
        for (var line = 0; line < flows.Length; line++)
            flows[line] = _susceptance[line] * (angles[_ends[line].From] - angles[_ends[line].To]);
        return flows;
    }

    /// <summary>The flow on one line for each MW injected at each bus.</summary>
    public ReadOnlySpan<double> ShiftFactors(int line) =>
        _shiftFactors[line] ?? Keep(_shiftFactors, line, Angles(Transfer(line, _susceptance[line])));

    /// <summary>
    /// The share of a lost line's flow that moves to each line, by a rank-one update. A radial line's flow has nowhere to go,
    /// so its factors are 0.
    /// </summary>
    public ReadOnlySpan<double> OutageFactors(int lost)
    {
        if (_outageFactors[lost] is { } known)
            return known;
        var factors = FlowChanges(Transfer(lost, 1));
        var elsewhere = 1 - factors[lost];
        if (Topology.IsRadial(lost) || Math.Abs(elsewhere) < 1e-13)
            return Keep(_outageFactors, lost, new double[factors.Length]);
        for (var line = 0; line < factors.Length; line++)
            factors[line] /= elsewhere;
        factors[lost] = -1;
        return Keep(_outageFactors, lost, factors);
    }

    /// <summary>For each line, the most that it would carry after any one of the outages, and which; -1 where none adds to its flow.</summary>
    public (double Mw, int Outage)[] WorstOutages(ReadOnlySpan<double> flows, IEnumerable<int> outages)
    {
        var worst = new (double Mw, int Outage)[flows.Length];
        for (var line = 0; line < worst.Length; line++)
            worst[line] = (Math.Abs(flows[line]), -1);
        foreach (var lost in outages.Where(lost => !LinesOut.Contains(lost)))
        {
            var factors = OutageFactors(lost);
            for (var line = 0; line < worst.Length; line++)
            {
                var after = Math.Abs(flows[line] + factors[line] * flows[lost]);
                if (after > worst[line].Mw + 1e-9)
                    worst[line] = (after, lost);
            }
        }

        return worst;
    }

    private double[] Keep(double[]?[] cache, int line, double[] factors)
    {
        if (Interlocked.Add(ref _cached, factors.Length) <= MostCachedFactors)
            cache[line] = factors;
        return factors;
    }

    private double[] Transfer(int line, double mw)
    {
        var injections = new double[_buses];
        (injections[_ends[line].From], injections[_ends[line].To]) = (mw, -mw);
        return injections;
    }

    private double[] Angles(double[] injections)
    {
        var (target, angles) = ((double[])injections.Clone(), new double[_buses]);
        foreach (var reference in Topology.References)
            target[reference] = 0;

        // The factorisation keeps one scratch vector.
        lock (_factors)
            _factors.Solve(target, angles);
        return angles;
    }

    private SparseLU? Factorise()
    {
        var entries = new CoordinateStorage<double>(_buses, _buses, 4 * _ends.Length + _buses);
        var references = Topology.References.ToHashSet();
        void Add(int row, int column, double value)
        {
            if (!references.Contains(row) && !references.Contains(column))
                entries.At(row, column, value);
        }

        foreach (var (line, (from, to)) in _ends.Index())
        {
            Add(from, from, _susceptance[line]);
            Add(to, to, _susceptance[line]);
            Add(from, to, -_susceptance[line]);
            Add(to, from, -_susceptance[line]);
        }

        foreach (var reference in Topology.References)
            entries.At(reference, reference, 1);
        return Factorisation.Of(entries);
    }
}
