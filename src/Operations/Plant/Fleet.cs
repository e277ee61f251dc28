using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Operations;

/// <summary>Where one resource stands within an interval, and where it could. All in MW.</summary>
internal struct Station
{
    /// <summary>On the straight line to its setpoint.</summary>
    public double Base;

    /// <summary>What the dispatch counts on. It differs from the base for a unit that is still starting.</summary>
    public double Planned;

    /// <summary>What generation control can reach in this step.</summary>
    public double Low,
        High;

    /// <summary>What its governor can reach.</summary>
    public double Least,
        Most;

    public double Floor,
        Target,
        Control,
        Governor;

    /// <summary>MW for each Hz.</summary>
    public double Gain;

    public readonly double Output => Control + Governor;
}

/// <summary>The resources and links on their way from one point to the next.</summary>
internal sealed class Fleet
{
    private const double StepHours = DynamicPlant.StepSeconds / 3600.0;

    private readonly OperatingPoint _start;
    private readonly OperatingPoint _setpoint;
    private readonly HashSet<string> _lost = [];
    private readonly StorageMeter[] _meters;
    private readonly int _period;
    private OperatingPlan _plan;

    public Fleet(RunState state, OperatingPoint setpoint)
    {
        _plan = state.Grid.Plan;
        _start = state.Grid.Recent[^1];
        _setpoint = setpoint;
        _period = _plan.System.Horizon.PeriodOf(setpoint.Step);
        _meters =
        [
            .. _plan.System.Case.Storage.Select(
                (store, n) => new StorageMeter(store, _period, _start.Level[n], setpoint.Output[_plan.System.FirstStorage + n])
            ),
        ];
        LinkFlow = [.. _start.LinkFlow];
        Stations = [.. _start.Output.Select((mw, i) => new Station { Control = mw, Target = Target(_plan, setpoint, i) })];
        Overrides = state.Grid.Overrides;
        Change(_plan, 0);
    }

    public Station[] Stations { get; }

    public double[] LinkFlow { get; }

    /// <summary>An overridden resource goes to its setpoint as fast as it can, and takes no part in generation control.</summary>
    public ImmutableDictionary<int, double> Overrides { get; set; }

    /// <summary>Energy moved away from the straight lines between setpoints, up and down alike.</summary>
    public double RegulationMwh { get; private set; }

    /// <summary>At the interval's end, if each store keeps to its setpoint from here on.</summary>
    public ImmutableArray<double> Levels => [.. _meters.Select(meter => meter.Level)];

    public ImmutableArray<StorageEnergy> StorageEnergy => [.. _meters.Select(meter => meter.Energy)];

    /// <summary>Whether each unit is up, and each other resource in service.</summary>
    public static ImmutableArray<bool> Service(OperatingPlan plan, int point) =>
        [
            .. plan.System.Resources.Select(
                (resource, i) => i < plan.Paths.Length ? plan.Paths[i][point].Up : !plan.OutOfService.Contains(resource.Name)
            ),
        ];

    /// <summary>A setpoint as far as it can be met. Wind and sun that were not curtailed give whatever there really is.</summary>
    public static double Target(OperatingPlan plan, OperatingPoint setpoint, int index)
    {
        var mw = setpoint.Output[index];
        var k = setpoint.Step;
        var horizon = plan.System.Horizon;
        var period = horizon.PeriodOf(k);
        var perPeriod = horizon.PointsPerPeriod;
        switch (plan.System.Resources[index])
        {
            case Renewable plant:
                var available = Math.Max(0, plant.AvailableMw.At(k, perPeriod));
                var curtailed = mw < plant.AvailableMw.Expected(k, k - 1, perPeriod) - 1e-6;
                return curtailed ? Math.Clamp(mw, Math.Min(plant.MinMw.At(k, perPeriod), available), available) : available;
            case Storage store:
                return Math.Clamp(mw, -store.ChargeMw.Mean(period), store.DischargeMw.Mean(period));
            case FlexibleLoad load:
                return Math.Max(mw, -Math.Max(0, load.DemandMw.At(k, perPeriod)));
            default:
                return Math.Min(mw, plan.System.Case.Units[index].MaxMw.Mean(period));
        }
    }

    /// <summary>Takes in trips and derates, which cut output at once. What returns waits for its next setpoint.</summary>
    public void Change(OperatingPlan plan, double share)
    {
        _plan = plan;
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
        var system = _plan.System;
        foreach (var (i, resource) in system.Resources.Index())
        {
            var isLost = _lost.Contains(resource.Name);
            var output = Stations[i].Output;
            if (resource is Storage store)
            {
                var departure = output - double.Lerp(_start.Output[i], Stations[i].Target, share);
                RegulationMwh += _meters[i - system.FirstStorage].Book(store, isLost ? null : departure, StepHours);
            }
            else if (resource is not Renewable && !isLost)
            {
                RegulationMwh += StepHours * Math.Abs(output - Stations[i].Base);
            }
        }
    }

    private void Place(double share, double hours)
    {
        var system = _plan.System;
        var k = _setpoint.Step;
        var perPeriod = system.Horizon.PointsPerPeriod;
        double Now(Series series) => Math.Max(0, double.Lerp(series.At(k - 1, perPeriod), series.At(k, perPeriod), share));
        foreach (var (i, resource) in system.Resources.Index())
        {
            ref var station = ref Stations[i];
            if (_lost.Contains(resource.Name))
            {
                station = default;
                continue;
            }

            var line = double.Lerp(_start.Output[i], station.Target, share);
            var capacity = 0.0;
            switch (resource)
            {
                case Unit unit:
                    PlaceUnit(ref station, unit, i, share, hours);
                    capacity = unit.MaxMw.Mean(_period);
                    break;
                case Renewable plant:
                    station.Base = Math.Min(line, station.High = Now(plant.AvailableMw));
                    station.Low = Math.Min(station.Base, Now(plant.MinMw));
                    capacity = plant.CapacityMw;
                    break;
                case Storage store:
                    var level = _meters[i - system.FirstStorage].Level;
                    capacity = store.DischargeMw.Mean(_period);
                    station.Base = Math.Clamp(line, -store.ChargeMw.Mean(_period), capacity);
                    var spare = Math.Max(0, level - store.MinMwh.Mean(_period));
                    var room = Math.Max(0, store.MaxMwh.Mean(_period) - level);
                    station.Most = station.High = Math.Min(
                        capacity,
                        station.Base + spare * store.DischargeEfficiency.Mean(_period) / Horizon.PointHours
                    );
                    station.Least = station.Low = Math.Max(
                        -store.ChargeMw.Mean(_period),
                        station.Base - room / store.ChargeEfficiency.Mean(_period) / Horizon.PointHours
                    );
                    break;
                default:
                    station.Least =
                        station.Most =
                        station.Low =
                        station.High =
                        station.Base =
                            Math.Max(line, -Now(((FlexibleLoad)resource).DemandMw));
                    break;
            }

            if (resource is not Unit)
                station.Planned = station.Base;
            if (hours > 0 && Overrides.TryGetValue(i, out var held))
                station.Planned = station.Base = station.Low = station.High = Math.Clamp(held, station.Low, station.High);
            station.Control = Math.Clamp(hours > 0 ? station.Base : station.Control, station.Low, station.High);
            station.Gain = capacity / (resource.Droop * system.Case.Dynamics.FrequencyHz);
        }

        foreach (var (i, link) in system.Case.Links.Index())
        {
            var flow = double.Lerp(_start.LinkFlow[i], _setpoint.LinkFlow[i], share);
            LinkFlow[i] = _lost.Contains(link.Name) ? 0 : Math.Clamp(flow, Math.Min(0, link.MinMw), Math.Max(0, link.MaxMw));
        }
    }

    /// <summary>The floor moves as the commitment dictates, and the ramp limits what lies above it.</summary>
    private void PlaceUnit(ref Station station, Unit unit, int index, double share, double hours)
    {
        var from = _plan.Paths[index][_setpoint.Step - 1];
        var to = _plan.Paths[index][_setpoint.Step];
        var most = unit.MaxMw.Mean(_period);
        if (to.Jumps)
        {
            station.Planned = share * Math.Min(station.Target, most);
            station.Least = station.Most = station.Low = station.High = station.Base = share < 1 ? 0 : station.Planned;
            return;
        }

        // A unit whose step is spread out is below its floor, or gives power while it is off. Neither is subject to its ramp.
        var first = from.AboveFloor(_start.Output[index]);
        var last = to.AboveFloor(station.Target);
        var firstFloor = _start.Output[index] - first;
        var lastFloor = station.Target - last;
        var above = station.Control - (share == 0 ? firstFloor : station.Floor);
        var floor = Math.Min(most, double.Lerp(firstFloor, lastFloor, share));
        double Limit(double before, double after) =>
            Math.Min(most, floor + double.Lerp(Math.Max(before, first), Math.Max(after, last), share));
        double Reach(double ramp) =>
            Math.Clamp(floor + above + (hours == 0 ? 0 : ramp * hours), floor, Limit(from.Ceiling, to.Ceiling));

        station.Floor = floor;
        station.Least = floor;
        station.Most = Limit(from.Headroom, to.Headroom);
        station.Low = Reach(-unit.RampDown);
        station.High = Reach(unit.RampUp);
        station.Planned = station.Base = Math.Min(most, floor + double.Lerp(first, last, share));
    }
}
