using GridOps.Market;

namespace GridOps.Operations;

/// <summary>
/// Each bus's load on its way from one point to the next: what is wanted, what is shed by order, and what relays cut off.
/// </summary>
internal sealed class Feeders
{
    private readonly OperatingPoint _start;
    private readonly OperatingPoint _setpoint;
    private readonly double[] _cut;
    private double[] _first = [];
    private double[] _last = [];

    public Feeders(GridState state, OperatingPoint setpoint)
    {
        _start = state.Recent[^1];
        _setpoint = setpoint;
        _cut = new double[setpoint.Demand.Length];
        Demand = new double[_cut.Length];
        Shed = new double[_cut.Length];
        Surplus = new double[_cut.Length];
        Dark = [.. state.Dark];
        foreach (var bus in Dark)
            _cut[bus] = 1;
        Change(state.Plan);
    }

    public double[] Demand { get; }

    public double[] Shed { get; }

    /// <summary>Over-generation that the dispatch foresaw, and that the interconnection takes.</summary>
    public double[] Surplus { get; }

    public HashSet<int> Dark { get; }

    public double Served(int bus) => Demand[bus] - Shed[bus];

    public void Change(OperatingPlan plan)
    {
        _first = plan.System.DemandAt(_start.Step);
        _last = plan.System.DemandAt(_setpoint.Step);
    }

    public void Place(double share, Func<int, bool> isTied)
    {
        static double Ordered(OperatingPoint point, int bus, double demand) =>
            point.Shed[bus] == 0 ? 0 : demand * point.Shed[bus] / Math.Max(point.Shed[bus], point.Demand[bus]);
        for (var bus = 0; bus < _cut.Length; bus++)
        {
            Demand[bus] = double.Lerp(_first[bus], _last[bus], share);
            var wanted = Math.Max(0, Demand[bus]);
            var ordered = double.Lerp(Ordered(_start, bus, _first[bus]), Ordered(_setpoint, bus, _last[bus]), share);
            Shed[bus] = Math.Clamp(ordered + _cut[bus] * wanted, 0, wanted);
            if (Dark.Contains(bus))
                Surplus[bus] = wanted - Demand[bus];
            else if (isTied(bus))
                Surplus[bus] = double.Lerp(_start.Surplus[bus], _setpoint.Surplus[bus], share);
            else
                Surplus[bus] = 0;
        }
    }

    /// <summary>Cuts off a share of the load at each bus, and returns the MW.</summary>
    public double Cut(IEnumerable<int> buses, double share)
    {
        var mw = 0.0;
        foreach (var bus in buses)
        {
            _cut[bus] = share == 1 ? 1 : Math.Min(1, _cut[bus] + share);
            mw += Math.Max(0, Math.Min(Served(bus), share * Demand[bus]));
        }

        return mw;
    }

    /// <summary>Reconnects the same share of what is shed at each bus.</summary>
    public void PickUp(IEnumerable<int> buses, double share, double progress)
    {
        foreach (var bus in buses.Where(bus => Shed[bus] > 0))
        {
            var ordered = double.Lerp(_start.Shed[bus], _setpoint.Shed[bus], progress) / Demand[bus];
            _cut[bus] = (1 - share) * Shed[bus] / Demand[bus] - Math.Min(1, ordered);
        }
    }

    /// <summary>The shares that protection has cut off and that have not been reconnected by the interval's end.</summary>
    public ImmutableDictionary<int, double> Disconnected(GridState start) =>
        Enumerable
            .Range(0, _cut.Length)
            .Select(bus => (Bus: bus, Share: DisconnectedShare(start, bus)))
            .Where(cut => cut.Share > Tolerance.Rounding)
            .ToImmutableDictionary(cut => cut.Bus, cut => cut.Share);

    private double DisconnectedShare(GridState start, int bus)
    {
        var cut = start.StillDisconnected(bus, _setpoint.Step) + _cut[bus];
        var shed = Dark.Contains(bus) ? 1 : Shed[bus] / Math.Max(Tolerance.Rounding, Demand[bus]);
        return Math.Min(cut, shed);
    }
}
