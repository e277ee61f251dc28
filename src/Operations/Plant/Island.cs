using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Operations;

/// <summary>One island within an interval: its area control error (ACE), its automatic generation control (AGC) and its frequency.</summary>
internal sealed class Island
{
    // AGC closes a quarter of what is missing in each step, as far as ramps allow.
    private const double ControlGain = 0.25;

    private readonly PowerSystem _system;
    private readonly Fleet _fleet;
    private readonly Feeders _feeders;
    private double _adjustment;

    private Island(OperatingPlan plan, int number, Fleet fleet, Feeders feeders)
    {
        _system = plan.System;
        _fleet = fleet;
        _feeders = feeders;
        var topology = plan.Network.Topology;
        bool Contains(int bus) => topology.IslandOf[bus] == number;
        int Count(int bus) => Contains(bus) ? 1 : 0;
        Buses = [.. Enumerable.Range(0, topology.IslandOf.Length).Where(Contains)];
        Resources = [.. Enumerable.Range(0, _system.Resources.Length).Where(resource => Contains(_system.ResourceBus[resource]))];
        Links = [.. _system.LinkEnds.Select((ends, link) => (link, Count(ends.To) - Count(ends.From)))];
        IsMain = number == topology.MainIsland;
        TieMwPerHz = IsMain ? _system.Case.Dynamics.InterconnectionMwPerHz : 0;
    }

    public int[] Buses { get; }

    public int[] Resources { get; }

    /// <summary>Each link, with 1 where it ends here, -1 where it begins here, and 0 otherwise.</summary>
    public (int Link, int Sign)[] Links { get; }

    public bool IsMain { get; }

    public double TieMwPerHz { get; }

    public bool IsDark => _feeders.Dark.Contains(Buses[0]);

    /// <summary>The under-frequency stages that have acted in this interval.</summary>
    public int StagesFired { get; set; }

    /// <summary>How far the frequency is below nominal. Infinite where nothing can balance the island.</summary>
    public double FallHz { get; private set; }

    public double ControlError { get; private set; }

    /// <summary>The ACE as the stations stand, before the frequency has settled.</summary>
    public double Imbalance => Resources.Sum(i => _fleet.Stations[i].Control) - Burden;

    public double Inflow { get; private set; }

    public double Damping { get; private set; }

    public double Served => Buses.Sum(bus => Math.Max(0, _feeders.Served(bus)));

    /// <summary>Whether anything can give it voltage: a source of its own, or an HVDC link from an island that has one.</summary>
    public bool HasSource { get; private set; }

    /// <summary>Whether anything in it draws power.</summary>
    public bool HasLoad => Served > Tolerance.Solver || Resources.Any(i => _fleet.Stations[i].Control < -Tolerance.Solver);

    /// <summary>A unit that is synchronised holds the voltage even at 0 MW, and so does a battery with energy.</summary>
    private bool HasOwnSource =>
        TieMwPerHz > 0
        || Resources.Any(i => _fleet.Stations[i].Control > Tolerance.Solver || _fleet.Stations[i].Most > Tolerance.Solver)
        || Buses.Any(bus => _feeders.Demand[bus] < -Tolerance.Solver && !IsDark && Served > Tolerance.Solver);

    /// <summary>Load and exports, which the resources must meet.</summary>
    private double Burden =>
        Buses.Sum(bus => _feeders.Served(bus) + _feeders.Surplus[bus])
        - Links.Sum(link => link.Sign * _fleet.LinkFlow[link.Link]);

    /// <summary>The main island comes first.</summary>
    public static List<Island> All(OperatingPlan plan, Fleet fleet, Feeders feeders) =>
        [
            .. Enumerable
                .Range(0, plan.Network.Topology.References.Length)
                .Select(number => new Island(plan, number, fleet, feeders))
                .OrderBy(island => !island.IsMain),
        ];

    /// <summary>
    /// Finds the islands that have a source. The HVDC links that feed one without a source of its own hold its frequency, and so
    /// take up its ACE as far as their limits allow.
    /// </summary>
    public static void TraceSources(List<Island> islands)
    {
        foreach (var island in islands)
            island.HasSource = island.HasOwnSource;
        if (islands.Count == 1)
            return;

        var feeding = new Stack<(Island Island, List<(int Link, int Sign)> Links)>();
        while (islands.Find(island => !island.HasSource && island.Infeeds(islands).Count > 0) is { } next)
        {
            feeding.Push((next, next.Infeeds(islands)));
            next.HasSource = true;
        }

        // The island furthest from a source goes first, since what it draws passes through the others.
        foreach (var (island, infeeds) in feeding.Where(fed => !fed.Island.IsDark))
            island.DrawOn(infeeds);
    }

    /// <summary>
    /// AGC. It brings units to their setpoints early, then draws on regulation, then on reserve, then on
    /// any other room, and last on wind and sun. A gap that the dispatch itself left is not pressed on the units that it held back.
    /// </summary>
    public void Regulate(OperatingPoint setpoint, double gapLeft, double[] regulationUp, double[] regulationDown)
    {
        var stations = _fleet.Stations;
        var needed = Burden - Resources.Sum(i => stations[i].Planned);
        _adjustment = Math.Clamp(_adjustment + ControlGain * (needed - _adjustment), Math.Min(0, needed), Math.Max(0, needed));
        var missing = _adjustment + Resources.Sum(i => stations[i].Base - stations[i].Control);
        if (Math.Abs(missing) < Tolerance.Rounding)
            return;

        var sign = Math.Sign(missing);
        void Draw(Func<int, double> limit)
        {
            double Room(int i) =>
                Math.Max(0, sign * (Math.Clamp(limit(i), stations[i].Low, stations[i].High) - stations[i].Control));
            var room = sign * missing > Tolerance.Rounding ? Resources.Sum(Room) : 0;
            if (room <= 0)
                return;
            var share = Math.Min(1, sign * missing / room);
            foreach (var i in Resources)
                stations[i].Control += sign * share * Room(i);
            missing -= sign * share * room;
        }

        bool IsWeather(int i) => _fleet.Models[i].FollowsWeather;
        void DrawOnDispatchable(Func<int, double> limit) => Draw(i => IsWeather(i) ? stations[i].Control : limit(i));
        double Regulation(int i) => sign > 0 ? regulationUp[i] : -regulationDown[i];
        double Reserve(int i) => sign > 0 ? setpoint.ReserveUp[i] : -setpoint.ReserveDown[i];

        DrawOnDispatchable(i => stations[i].Target);
        if (IsMain && sign * gapLeft > 0)
            missing -= gapLeft;
        Draw(i => stations[i].Base + Regulation(i));
        DrawOnDispatchable(i => stations[i].Target + Reserve(i));
        DrawOnDispatchable(_ => sign * double.MaxValue);
        Draw(_ => sign * double.MaxValue);
    }

    /// <summary>Finds the frequency at which governors, load damping and the interconnection make up the ACE.</summary>
    public void Settle()
    {
        var stations = _fleet.Stations;
        var dynamics = _system.Case.Dynamics;
        foreach (var i in Resources)
            stations[i].Governor = 0;
        ControlError = Imbalance;
        FallHz = 0;
        Inflow = 0;
        Damping = 0;
        if (Math.Abs(ControlError) < Tolerance.Rounding)
            return;

        // Wind and sun give all they are allowed, so their governors only lower them.
        var sign = -Math.Sign(ControlError);
        double Room(int i) =>
            Math.Max(0, sign > 0 ? stations[i].Most - stations[i].Control : stations[i].Control - stations[i].Least);
        var damping = dynamics.LoadDamping * Served / dynamics.FrequencyHz;
        var responding = Resources
            .Where(i => stations[i].Gain > 0 && Room(i) > 0)
            .OrderBy(i => Room(i) / stations[i].Gain)
            .ToList();

        // Governors reach their limits one after another, each leaving the rest to the others.
        var missing = Math.Abs(ControlError);
        var full = 0;
        double Slope() => damping + TieMwPerHz + responding.Skip(full).Sum(i => stations[i].Gain);
        while (full < responding.Count && missing / Slope() * stations[responding[full]].Gain > Room(responding[full]))
        {
            missing -= Room(responding[full]);
            full++;
        }

        var deviation = missing < Tolerance.Rounding && Slope() == 0 ? 0 : missing / Slope();
        foreach (var (place, i) in responding.Index())
            stations[i].Governor = sign * (place < full ? Room(i) : deviation * stations[i].Gain);
        FallHz = sign * deviation;
        if (double.IsFinite(deviation))
        {
            Inflow = TieMwPerHz * FallHz;
            Damping = damping * FallHz;
        }
    }

    /// <summary>Adds what damping and the interconnection make up, spread as the demand is.</summary>
    public void Relieve(double[] injections)
    {
        var load = Buses.Sum(bus => Math.Max(0, _feeders.Demand[bus]));
        foreach (var bus in Buses)
        {
            var share = load > 0 ? Math.Max(0, _feeders.Demand[bus]) / load : 1.0 / Buses.Length;
            injections[bus] += share * (Inflow + Damping);
        }
    }

    public IslandState Describe() =>
        new(Buses[0], IsDark || !HasSource ? 0 : _system.Case.Dynamics.FrequencyHz - FallHz, ControlError, Damping);

    /// <summary>The links in service from islands that have a source and voltage.</summary>
    private List<(int Link, int Sign)> Infeeds(List<Island> islands) =>
        [
            .. Links.Where(link =>
                link.Sign != 0
                && _fleet.Carries(link.Link)
                && islands.Exists(other =>
                    other is { HasSource: true, IsDark: false } && other.Links[link.Link].Sign == -link.Sign
                )
            ),
        ];

    private void DrawOn(List<(int Link, int Sign)> infeeds)
    {
        var missing = Burden - Resources.Sum(i => _fleet.Stations[i].Control);
        double Room((int Link, int Sign) infeed)
        {
            var (least, most) = _fleet.RangeOf(infeed.Link);
            var flow = _fleet.LinkFlow[infeed.Link];
            return Math.Max(0, infeed.Sign * missing > 0 ? most - flow : flow - least);
        }

        var rooms = infeeds.ConvertAll(Room);
        if (Math.Abs(missing) < Tolerance.Solver || rooms.Sum() == 0)
            return;
        var share = Math.Min(1, Math.Abs(missing) / rooms.Sum());
        foreach (var ((link, sign), room) in infeeds.Zip(rooms))
            _fleet.LinkFlow[link] += Math.Sign(missing) * sign * share * room;
    }
}
