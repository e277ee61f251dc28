using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Operations;

/// <summary>The resources and links on their way from one point to the next.</summary>
internal sealed class Fleet
{
    private const double StepHours = DynamicPlant.StepSeconds / (double)TimeSpan.SecondsPerHour;

    private readonly OperatingPoint _start;
    private readonly OperatingPoint _setpoint;
    private readonly HashSet<string> _lost = [];
    private readonly StorageMeter[] _meters;
    private readonly int _period;
    private OperatingPlan _plan;

    public Fleet(RunState state, OperatingPoint setpoint)
    {
        _plan = state.Grid.Plan;
        Models = ResourceModels.Of(_plan.System);
        _start = state.Grid.Recent[^1];
        _setpoint = setpoint;
        _period = _plan.System.Horizon.PeriodOf(setpoint.Step);
        _meters =
        [
            .. Models.WithStoredEnergy.Select(
                (store, n) => new StorageMeter(store, _period, _start.Level[n], setpoint.Output[store.Index])
            ),
        ];
        LinkFlow = [.. _start.LinkFlow];
        Stations = [.. _start.Output.Select((mw, i) => new Station { Control = mw, Target = Target(_plan, setpoint, i) })];
        Overrides = state.Grid.Overrides;
        Change(_plan, 0);
    }

    /// <summary>With the derates that are in force.</summary>
    public ResourceModels Models { get; private set; }

    public Station[] Stations { get; }

    public double[] LinkFlow { get; }

    /// <summary>An overridden resource goes to its setpoint as fast as it can, and takes no part in AGC.</summary>
    public ImmutableDictionary<int, double> Overrides { get; set; }

    /// <summary>Energy moved away from the straight lines between setpoints, up and down alike.</summary>
    public double RegulationMwh { get; private set; }

    /// <summary>At the interval's end, if each store keeps to its setpoint from here on.</summary>
    public ImmutableArray<double> Levels => [.. _meters.Select(meter => meter.Level)];

    public ImmutableArray<StorageEnergy> StorageEnergy => [.. _meters.Select(meter => meter.Energy)];

    /// <summary>Whether each unit is up, and each other resource in service.</summary>
    public static ImmutableArray<bool> Service(OperatingPlan plan, int point) =>
        [.. ResourceModels.Of(plan.System).All.Select(resource => resource.IsOn(plan, point))];

    /// <summary>A resource's setpoint as far as it can be met.</summary>
    public static double Target(OperatingPlan plan, OperatingPoint setpoint, int index) =>
        ResourceModels.Of(plan.System)[index].Target(plan.System.Horizon, setpoint.Step, setpoint.Output[index]);

    /// <summary>A link's flow within its limits, which never force it to carry more than it is asked to.</summary>
    public static double Carried(Link link, double mw) => Math.Clamp(mw, Math.Min(0, link.MinMw), Math.Max(0, link.MaxMw));

    /// <summary>Takes in trips and derates, which cut output at once. What returns waits for its next setpoint.</summary>
    public void Change(OperatingPlan plan, double share)
    {
        _plan = plan;
        Models = ResourceModels.Of(plan.System);
        _lost.UnionWith(plan.OutOfService);
        Place(share, 0);
    }

    /// <summary>Moves each resource as near its base as it can get, a <paramref name="share"/> of the way through the interval.</summary>
    public void Move(double share) => Place(share, StepHours);

    /// <summary>Whether a link has been in service throughout the interval.</summary>
    public bool Carries(int link) => !_lost.Contains(_plan.System.Case.Links[link].Name);

    public (double Least, double Most) RangeOf(int link) =>
        (_plan.System.Case.Links[link].MinMw, _plan.System.Case.Links[link].MaxMw);

    /// <summary>Books the energy of the step that is ending, at the outputs that held during it.</summary>
    public void Integrate(double share)
    {
        foreach (var resource in Models.All)
        {
            var station = Stations[resource.Index];
            var isLost = _lost.Contains(resource.Name);
            if (resource.LevelNumber is { } number)
            {
                var departure = station.Output - double.Lerp(_start.Output[resource.Index], station.Target, share);
                var rates = isLost ? (0, 0) : resource.Limits(_plan.System.Horizon, _setpoint.Step, station.Output);
                RegulationMwh += _meters[number].Book(rates, departure, StepHours);
            }
            else if (!resource.FollowsWeather && !isLost)
            {
                RegulationMwh += StepHours * Math.Abs(station.Output - station.Base);
            }
        }
    }

    private void Place(double share, double hours)
    {
        foreach (var resource in Models.All)
        {
            if (_lost.Contains(resource.Name))
                Stations[resource.Index] = default;
            else
                Place(resource, share, hours);
        }

        foreach (var (i, link) in _plan.System.Case.Links.Index())
        {
            var flow = double.Lerp(_start.LinkFlow[i], _setpoint.LinkFlow[i], share);
            LinkFlow[i] = _lost.Contains(link.Name) ? 0 : Carried(link, flow);
        }
    }

    private void Place(ResourceModel resource, double share, double hours)
    {
        var system = _plan.System;
        var index = resource.Index;
        ref var station = ref Stations[index];
        var level = resource.LevelNumber is { } number ? _meters[number].Level : 0;
        resource.Place(ref station, new Instant(_plan, _setpoint.Step, share, hours, _start.Output[index], level));

        var hasMoved = hours > 0;
        if (hasMoved && Overrides.TryGetValue(index, out var held))
            station.Fix(Math.Clamp(held, station.Low, station.High));
        station.Control = Math.Clamp(hasMoved ? station.Base : station.Control, station.Low, station.High);
        station.Gain = resource.GovernedMw(_period) / (system.Resources[index].Droop * system.Case.Dynamics.FrequencyHz);
    }
}
