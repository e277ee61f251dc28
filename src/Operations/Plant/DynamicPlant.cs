using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Operations;

/// <summary>The plant at one four-second step. The frequency and the ACE are the main island's.</summary>
/// <param name="LowestHz">The lowest frequency of any island that has voltage, or at which a relay acted.</param>
/// <param name="Overloaded">Whether any line is above its normal limit.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct PlantSample(
    int Seconds,
    double FrequencyHz,
    double LowestHz,
    double ControlErrorMw,
    double ShedMw,
    bool Overloaded
);

/// <summary>
/// The grid through one five-minute interval, in four-second steps. It is made from a state and gives a new one, and changes
/// neither. docs/plant.md describes the model.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed partial class DynamicPlant
{
    public const int StepSeconds = 4;
    public const int Steps = Horizon.PointSeconds / StepSeconds;

    /// <summary>An ACE within this many MW counts as recovered.</summary>
    public const double RecoveredMw = 1;

    private readonly GridState _start;
    private readonly OperatingPoint _setpoint;
    private readonly RunSettings _settings;
    private readonly Fleet _fleet;
    private readonly Feeders _feeders;
    private readonly List<GridEvent> _events = [];
    private readonly List<PlantSample> _trace = [];
    private readonly List<ResourceLoss> _losses = [];
    private readonly double[] _regulationUp;
    private readonly double[] _regulationDown;
    private List<Island> _islands = [];
    private GridState _orders;
    private Switchyard _yard;
    private double[] _flows;
    private double _deepestFall;
    private bool _wasStruck;

    public DynamicPlant(RunState state, Dispatch dispatch, RunSettings settings)
    {
        state = state.Under(dispatch);
        _start = state.Grid;
        Plan = state.Grid.Plan;
        _yard = state.Yard;
        _setpoint = dispatch.Setpoint;
        _settings = settings;
        _fleet = new Fleet(state, _setpoint);
        _feeders = new Feeders(state.Grid, _setpoint);
        _flows = [.. state.Grid.Recent[^1].Flow];
        _regulationUp = new double[_fleet.Stations.Length];
        _regulationDown = new double[_fleet.Stations.Length];
        foreach (var award in _setpoint.Awards.Where(award => Plan.System.Case.Reserves[award.Requirement].IsRegulation))
        {
            var regulation = Plan.System.Case.Reserves[award.Requirement].Upward ? _regulationUp : _regulationDown;
            regulation[award.Resource] += award.Mw;
        }

        _orders = _start;
        FindIslands();
        Island.TraceSources(_islands);
        foreach (var island in _islands)
            island.Settle();
    }

    public OperatingPlan Plan { get; private set; }

    /// <summary>The interval's starting state, with the plan, the orders and the dark buses as they stand.</summary>
    public GridState Grid => _orders with { Plan = Plan, Dark = [.. _feeders.Dark] };

    public Switchyard Yard => _yard;

    /// <summary>Since the run's first midnight.</summary>
    public int Seconds => (_setpoint.Step - 1) * Steps * StepSeconds + _trace.Count * StepSeconds;

    public bool HasArrived => _trace.Count == Steps;

    public IReadOnlyList<GridEvent> Events => _events;

    public IReadOnlyList<PlantSample> Trace => _trace;

    internal IReadOnlyList<ResourceLoss> Losses => _losses;

    /// <summary>The grid as it stands, with the reserves and shortfalls of the dispatch that it is on its way to.</summary>
    public OperatingPoint Now =>
        _setpoint with
        {
            On = Fleet.Service(Plan, _setpoint.Step),
            Output = [.. _fleet.Stations.Select(station => station.Output)],
            Governor = [.. _fleet.Stations.Select(station => station.Governor)],
            Level = _fleet.Levels,
            Demand = [.. _feeders.Demand],
            Shed = [.. _feeders.Shed],
            Surplus = [.. _feeders.Surplus],
            Flow = [.. _flows],
            LinkFlow = [.. _fleet.LinkFlow],
            Inflow = _islands[0].Inflow,
            Islands = [.. _islands.Select(island => island.Describe())],
        };

    private double Share { get; set; }

    /// <summary>One step. Units move first; then what is <paramref name="due"/> strikes, and only governors and relays can answer it.</summary>
    public void Step(IEnumerable<Disturbance> due)
    {
        var seconds = Seconds + StepSeconds;
        Share = (_trace.Count + 1.0) / Steps;
        _deepestFall = 0;
        _wasStruck = false;
        var (yard, released) = _yard.Release(Plan, _setpoint.Step, seconds);
        _yard = yard;
        _fleet.Move(Share);
        PlaceLoads();
        foreach (var island in _islands.Where(island => !island.IsDark && _yard.IsRegulating))
            island.Regulate(_setpoint, _yard.IsManual ? 0 : _setpoint.Inflow, _regulationUp, _regulationDown);

        // What strikes does so at the step's end, so the step's energy is that of the outputs before it.
        _fleet.Integrate(Share);
        var known = _events.Count;
        var striking = released.Concat(due).ToList();
        var before = striking.Exists(disturbance => disturbance.Kind < DisturbanceKind.Deploy) ? BeforeLoss(seconds) : null;
        foreach (var disturbance in striking.Concat(Restarts(seconds)))
        {
            if (disturbance.Kind >= DisturbanceKind.Deploy)
                Obey(disturbance with { Seconds = seconds });
            else
                Strike(disturbance with { Seconds = seconds });
        }

        if (before is not null)
            NoteLoss(before, known);
        Protect(seconds);

        var main = _islands[0].Describe();
        var nominal = Plan.System.Case.Dynamics.FrequencyHz;
        var recovered = Math.Abs(main.ControlErrorMw) <= RecoveredMw && !_islands[0].IsDark;
        if (recovered && _yard.Recovering)
        {
            _events.Add(new GridEvent(seconds, GridEvent.Recovered, Conditions.Everywhere, 0));
            _yard = _yard with { Recovering = false };
        }
        else if (!recovered && _events.Skip(known).Any(happened => happened.IsDisturbance))
        {
            _yard = _yard with { Recovering = true };
        }

        var lowest =
            nominal - _islands.Where(island => !island.IsDark).Select(island => island.FallHz).Append(_deepestFall).Max();
        var period = Plan.System.Horizon.PeriodOf(_setpoint.Step);
        var overloaded = Plan
            .System.Case.Lines.Where((line, i) => Math.Abs(_flows[i]) > line.LimitMw.Mean(period) + Tolerance.NoticeableMw)
            .Any();
        overloaded |= Plan
            .System.Case.Interfaces.Zip(Plan.System.InterfaceFlows(_flows, _fleet.LinkFlow), (path, mw) =>
                path.Excess(mw, period)
            )
            .Any(excess => excess > Tolerance.NoticeableMw);
        _trace.Add(new PlantSample(seconds, main.FrequencyHz, lowest, main.ControlErrorMw, _feeders.Shed.Sum(), overloaded));
    }

    /// <summary>Whether stepping would only follow straight lines to the setpoints, as it does for most of a day.</summary>
    internal static bool IsAtRest(RunState state, Dispatch dispatch)
    {
        var grid = state.Grid;
        var setpoint = dispatch.Setpoint;
        static bool IsPlain(OperatingPoint point) =>
            point is { Inflow: 0, Islands.IsEmpty: true }
            && point.Shed.Sum() + point.Surplus.Sum() + point.Total(ShortfallKind.Overload) == 0;
        return state.Yard.IsCalm
            && !dispatch.Held
            && IsPlain(setpoint)
            && IsPlain(grid.Recent[^1])
            && grid.Dark.IsEmpty
            && grid.Overrides.IsEmpty
            && !grid.Plan.System.Case.HasForecasts
            && grid.Plan.Network.Topology.References.Length == 1
            && !grid.Plan.Paths.Any(path => path[setpoint.Step].Jumps);
    }

    internal Arrival Arrive()
    {
        var now = Now;
        static bool Same(ImmutableArray<double> one, ImmutableArray<double> other) =>
            one.Zip(other).All(pair => Math.Abs(pair.First - pair.Second) < Tolerance.Solver);
        var met =
            !_events.Exists(happened => happened.Kind != GridEvent.Recovered)
            && _islands is [{ ControlError: > -Tolerance.Solver and < Tolerance.Solver }]
            && _setpoint.Inflow == 0
            && Same(now.Output, _setpoint.Output)
            && Same(now.Demand, _setpoint.Demand)
            && Same(now.Shed, _setpoint.Shed)
            && Same(now.Surplus, _setpoint.Surplus)
            && Same(now.Level, _setpoint.Level)
            && !_setpoint.Price.IsEmpty;
        var grid = Grid with { Disconnected = _feeders.Disconnected(_start) };
        var isOffBalance = _islands.Exists(island => Math.Abs(island.ControlError) > RecoveredMw);

        // A unit that is still on its way to a held setpoint would open the gap again.
        var isMoving = !_settings.KeepsFirstRules && IsAnyOnItsWay(grid, now);
        var deploying = _yard.IsDeploying && (isOffBalance || isMoving);
        var yard = _yard with { IsDeploying = deploying };
        var point = met ? _setpoint : Holdings.Left(Plan, _setpoint, now);
        return new Arrival(grid, yard, point, _events)
        {
            Trace = [.. _trace],
            Losses = [.. _losses],
            RegulationMwh = _fleet.RegulationMwh,
            StorageEnergy = _fleet.StorageEnergy,
        };
    }

    internal static bool IsAnyOnItsWay(GridState grid, OperatingPoint now) =>
        grid.Overrides.Any(held =>
            now.On[held.Key]
            && Math.Abs(now.Output[held.Key] - now.Governor.ElementAtOrDefault(held.Key) - held.Value) > RecoveredMw
        );

    private ResourceLoss BeforeLoss(int seconds)
    {
        var outputs = _setpoint with { Output = [.. _fleet.Stations.Select(station => station.Control)] };
        return new ResourceLoss(seconds, 0, ContingencyReserve.Of(Grid, outputs).MsscMw, _islands[0].Imbalance);
    }

    /// <summary>A fall of the ACE that no load step explains is a loss of resource, be it tripped or cut off.</summary>
    private void NoteLoss(ResourceLoss before, int knownEvents)
    {
        var steps = _events.Skip(knownEvents).Where(happened => happened.Kind == GridEvent.LoadStep).ToList();
        var struck = _events.Skip(knownEvents).Except(steps).Any(happened => happened.IsDisturbance);
        var mw = before.AceBeforeMw - _islands[0].Imbalance - steps.Sum(step => step.Mw);
        if (struck && mw > RecoveredMw)
            _losses.Add(before with { Mw = mw });
    }

    private void Strike(Disturbance disturbance)
    {
        var network = Plan.Network;
        (_yard, Plan) = _yard.Apply(Plan, disturbance, Now, _events);
        _fleet.Change(Plan, Share);
        _feeders.Change(Plan);
        _wasStruck = true;
        if (Plan.Network != network)
            FindIslands();
        else
            PlaceLoads();
    }

    private void FindIslands()
    {
        PlaceLoads();
        _islands = Island.All(Plan, _fleet, _feeders);
    }

    private void PlaceLoads()
    {
        var topology = Plan.Network.Topology;
        var tied = Plan.System.Case.Dynamics.InterconnectionMwPerHz > 0;
        _feeders.Place(Share, bus => tied && topology.IslandOf[bus] == topology.MainIsland);
    }

    private void FindFlows()
    {
        var system = Plan.System;
        var injections = _feeders.Demand.Select((_, bus) => -_feeders.Served(bus) - _feeders.Surplus[bus]).ToArray();
        foreach (var (i, bus) in system.ResourceBus.Index())
            injections[bus] += _fleet.Stations[i].Output;
        foreach (var (i, (from, to)) in system.LinkEnds.Index())
        {
            injections[from] -= _fleet.LinkFlow[i];
            injections[to] += _fleet.LinkFlow[i];
        }

        foreach (var island in _islands)
            island.Relieve(injections);
        _flows = Plan.Network.Flows(injections);
    }
}
