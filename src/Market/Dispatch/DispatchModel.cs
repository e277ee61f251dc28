using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>The five-minute dispatch over a window of points, as a composition of the constraint families.</summary>
internal sealed class DispatchModel
{
    // While reserve deploys, a gap or an overload is urgent, but no reason to shed load.
    private const double WhileDeploying = 0.1;

    private readonly GridState _state;
    private readonly OperatingPlan _plan;
    private readonly Case _case;
    private readonly int _first;
    private readonly int _deployment;
    private readonly UnitSteps _steps;

    /// <param name="isRolling">False for the evaluation of a whole day, which has no hours beyond its look-ahead.</param>
    /// <param name="spreadsSteps">See <see cref="UnitSteps"/>.</param>
    public DispatchModel(
        GridState state,
        int last,
        DispatchOptions options,
        Penalties penalties,
        WarmStart? warm,
        bool isRolling = true,
        bool spreadsSteps = false
    )
    {
        _steps = new UnitSteps(state, Points, isRolling, spreadsSteps);
        _state = state;
        _plan = state.Plan;
        _case = state.Plan.System.Case;
        _first = state.NextPoint;
        _deployment = _case.ReserveDeploymentMinutes / Horizon.PointMinutes;
        var covers = Outage.AnyCorrective(_case);
        var requirements = RealTime.Requirements(_case);
        for (var point = _first; point <= last; point++)
        {
            // Of two equal ways to shed, the later one leaves time for something better.
            var weights = penalties with
            {
                Shed = penalties.Shed * (1 - 1e-4 * Math.Min(point - _first, 24)),
            };
            var deploying = point < state.DeployedAt;
            if (deploying)
                weights = weights with
                {
                    Overload = WhileDeploying * weights.Shed,
                    OverloadScale = WhileDeploying * WhileDeploying * weights.OverloadScale,
                };
            var snapshot = new Snapshot(
                Model,
                _plan.System,
                _plan.Network,
                Moment.OfPoint(_case.Horizon, point, Math.Max(0, _first - 1)),
                weights
            )
            {
                CoversOutages = covers,
                Requirements = requirements,
            };
            Points.Add(snapshot);
            for (var unit = 0; unit < _case.Units.Length; unit++)
                AddUnit(snapshot, unit, point);
            for (var store = 0; store < _case.Storage.Length; store++)
                AddStore(snapshot, store, point);
            Curtailables.Offer(snapshot, _plan.OutOfService);
            Reserves.MeetRequirements(snapshot);
            if (point == 0)
                KeepInitialOutputs(snapshot);
            foreach (var (resource, mw) in state.Overrides.OrderBy(entry => entry.Key))
                Override(snapshot, resource, mw);

            // Reserve is released once its contingency has come, and is then rebuilt wherever it can be.
            if (options.Reserves == ReserveMode.Fixed && !_plan.IsDisturbed)
                HoldScheduledReserves(snapshot, point);
            if (deploying && snapshot.Demand.Where((_, bus) => IsInMainIsland(bus)).Any(mw => mw > 0))
                AllowInflow(snapshot, state.Recent[^1].Inflow);
            foreach (var bus in state.Disconnected.Keys.Union(state.HeldOff.Keys))
                snapshot.Shed[bus] = state.StillDisconnected(bus, point) * Math.Max(0, snapshot.Demand[bus]);
            Balance.Require(snapshot);
            Security.Add(new StepSecurity(snapshot, outages: true, wholeStarts: false));
            Security[^1].Prepare(options.Method, warm?.LimitsAt(point));
        }

        Guide = new ScheduleGuide(state, Points);
        Guide.Require(isRolling);
    }

    public ScheduleGuide Guide { get; }

    public bool HasStep => _steps.HasStep;

    public Model Model { get; } = new();

    public List<Snapshot> Points { get; } = [];

    public List<StepSecurity> Security { get; } = [];

    /// <summary>Forbids what a linear program cannot, where a solution does it. False means that the solution stands.</summary>
    public bool Repair(Solution solution) => SeparateStorage(solution) || ReleaseStorage(solution) || _steps.Separate(solution);

    /// <summary>Stops any store that charges and discharges at once from doing the lesser. False means that none did.</summary>
    private bool SeparateStorage(Solution solution)
    {
        var both = Points
            .SelectMany(point => point.Stores)
            .Where(store => Math.Min(solution[store.Charge], solution[store.Discharge]) > 1e-6)
            .ToList();
        foreach (var store in both)
            Model.Require((solution[store.Charge] > solution[store.Discharge] ? store.Discharge : store.Charge) <= 0);
        return both.Count > 0;
    }

    /// <summary>
    /// A store that will be emptied anyway counts as reserve for longer if load is shed first, though the shortage may be over by
    /// then. This takes such a store's reserve away, so that it serves first. False means that there was none.
    /// </summary>
    private bool ReleaseStorage(Solution solution)
    {
        var now = Points[0];
        var first = _plan.System.FirstStorage;
        if (_first == 0 || now.Shed.Sum(mw => solution[mw] - mw.Constant) < 1e-6)
            return false;
        var waiting = Enumerable
            .Range(first, _case.Storage.Length)
            .Where(store => solution[now.ReserveUp[store]] > 1e-6)
            .Where(store => Points.Exists(later => solution[later.Output[store] - now.Output[store]] > 1e-6))
            .ToList();
        foreach (var reserve in waiting.SelectMany(store => Points.Select(point => point.ReserveUp[store])))
            Model.Require(reserve <= 0);
        return waiting.Count > 0;
    }

    private void AddUnit(Snapshot snapshot, int index, int point)
    {
        var unit = _case.Units[index];
        var path = _plan.Paths[index][point];
        snapshot.On[index] = path.Up ? 1 : 0;
        snapshot.Output[index] = path.Floor + _steps.Spread(snapshot, index);
        Reserves.OfferNonSpinning(snapshot, index, path.Rested ? 1 : 0);
        Reserves.OfferQuickStart(snapshot, index, path.Rested ? 1 : 0);
        if (path.Headroom <= 0)
            return;

        snapshot.Enter(Family.Output, index);
        var above = snapshot.AboveMinimum[index] = UnitCosts.AboveMinimum(snapshot, index);
        snapshot.Output[index] += above;
        var reserve = Reserves.Offer(snapshot, index, on: 1);

        // A unit that is really above its limit comes back inside at its ramp.
        var lowest = _first == 0 ? 0 : Measured(index, _first - 1) - unit.RampDown * Horizon.PointHours * (point - _first + 1);
        lowest = Math.Min(lowest, Model.Highest(above));
        snapshot.Enter(Family.Limits, index);
        Capacity.Limit(Model, above, reserve, [Math.Max(path.Headroom, lowest)]);
        var ceiling = Math.Max(path.Ceiling, lowest);
        if (path.Ceiling < path.Headroom)
            Model.Require(above - _steps.Delay(snapshot, index, ceiling) <= ceiling);
        snapshot.Enter(Family.Limits, index, 1);
        Ramping.LimitPoint(
            Model,
            unit,
            Earlier(index, point, 1),
            Earlier(index, point, _deployment),
            UnitStep.Of(snapshot, index),
            _case.ReserveDeploymentMinutes
        );
    }

    /// <summary>Output above the minimum some points back, if the unit has moved by its ramp since then.</summary>
    private Linear? Earlier(int unit, int point, int back)
    {
        var then = point - back;
        if (then < 0)
            return null;
        for (var between = then + 1; between <= point; between++)
        {
            if (_plan.Paths[unit][between].Jumps)
                return null;
        }

        if (then >= _first)
            return Points[then - _first].AboveMinimum[unit];

        // Measurements that moved faster than the ramp must not make the next point impossible.
        var latest = Measured(unit, _first - 1);
        var hours = (_first - 1 - then) * Horizon.PointHours;
        var data = _case.Units[unit];
        return hours == 0
            ? latest
            : Math.Clamp(Measured(unit, then), latest - data.RampUp * hours, latest + data.RampDown * hours);
    }

    private double Measured(int unit, int point)
    {
        var data = _case.Units[unit];
        var period = _case.Horizon.PeriodOf(_first);
        var output = _state.Recent[Math.Max(0, _state.Recent.Length - (_first - point))].Output[unit];
        return Math.Min(_plan.Paths[unit][point].AboveFloor(output), data.MaxMw.Mean(period) - data.MinMw.Mean(period));
    }

    private void AddStore(Snapshot snapshot, int number, int point)
    {
        var store = _case.Storage[number];
        var measured = _first == 0 ? store.InitialMwh : _state.Recent[^1].Level[number];
        var before = point == _first ? new StoreStep(0, 0, measured) : Points[^2].Stores[number];
        var kept = StorageLimits.Kept(store, snapshot.Moment.Period, Horizon.PointHours);
        if (point == 0)
        {
            StorageLimits.Start(snapshot, number, balances: _case.Units.Any(unit => unit.InitialMw is not null));
            return;
        }

        if (_plan.OutOfService.Contains(store.Name))
        {
            StorageLimits.Idle(snapshot, number, kept * before.Level);
            snapshot.On[_plan.System.FirstStorage + number] = 0;
            return;
        }

        var resting = measured;
        foreach (var step in Points.Where(step => step.Moment.Step > 0))
            resting *= StorageLimits.Kept(store, step.Moment.Period, Horizon.PointHours);
        StorageLimits.Follow(snapshot, number, before, trapezoid: false, resting);
    }

    /// <summary>The initial outputs that the case gives are moved only as far as the load requires.</summary>
    private void KeepInitialOutputs(Snapshot snapshot)
    {
        foreach (var (index, unit) in _case.Units.Index())
        {
            if (unit is not { InitiallyOn: true, InitialMw: { } given })
                continue;
            snapshot.Enter(Family.Limits, index, 3);
            var price = snapshot.Penalties.Shed / 4;
            Model.Require((snapshot.Output[index] + snapshot.Slack(price) - snapshot.Slack(price)).EqualTo(given));
        }
    }

    private bool IsInMainIsland(int bus) => _plan.Network.Topology.IslandOf[bus] == _plan.Network.Topology.MainIsland;

    private void HoldScheduledReserves(Snapshot snapshot, int point)
    {
        foreach (var (index, resource) in _plan.System.Resources.Index())
        {
            snapshot.Enter(Family.Reserve, index, 3);
            Linear Missing(Linear[] held, Func<OperatingPoint, ImmutableArray<double>> scheduled)
            {
                var missing = _plan.Scheduled(point, period => scheduled(period)[index]) - held[index];
                Model.Require(missing >= 0);
                return missing;
            }

            var missing =
                Missing(snapshot.ReserveUp, period => period.ReserveUp)
                + Missing(snapshot.ReserveDown, period => period.ReserveDown)
                + Missing(snapshot.NonSpin, period => period.NonSpin);
            if (point == 0 || missing.IsZero)
                continue;
            Model.AddCost(_case.InfeasibleReserveCost * Horizon.PointHours * missing);
            snapshot.Shortfalls.Add((ShortfallKind.InfeasibleReserve, resource.Name, missing));
        }
    }

    /// <summary>An operator's setpoint outweighs even lost load, but not the resource's own ramp and limits.</summary>
    private static void Override(Snapshot snapshot, int resource, double mw)
    {
        snapshot.Enter(Family.Limits, resource, 2);
        var price = 2 * snapshot.Penalties.Overload;
        snapshot.Model.Require((snapshot.Output[resource] + snapshot.Slack(price) - snapshot.Slack(price)).EqualTo(mw));
        snapshot.Model.Require(snapshot.ReserveUp[resource] + snapshot.ReserveDown[resource] <= 0);
    }

    private static void AllowInflow(Snapshot snapshot, double gap)
    {
        snapshot.Enter(Family.Balance, -1);
        snapshot.Inflow = Math.Sign(gap) * snapshot.Slack(WhileDeploying * snapshot.Penalties.Shed, Math.Abs(gap));
    }
}
