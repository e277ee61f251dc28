using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>The SCED over a window of five-minute points, as a composition of the resources' rows and the constraint families.</summary>
internal sealed class DispatchModel
{
    // While reserve deploys, a gap or an overload is urgent, but no reason to shed load.
    private const double WhileDeploying = 0.1;

    // Of two equal ways to shed, the later one leaves time for something better. Each point takes this share off the price.
    private const double ShedDiscount = 1e-4;
    private const int MostDiscountedPoints = 24;

    private readonly Case _case;
    private readonly ResourceModels _resources;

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
        State = state;
        First = state.NextPoint;
        Steps = new UnitSteps(state, Points, isRolling, spreadsSteps);
        _case = Plan.System.Case;
        _resources = ResourceModels.Of(Plan.System);
        var covers = Outage.AnyCorrective(_case);
        var requirements = RealTime.Requirements(_case);
        for (var point = First; point <= last; point++)
        {
            var moment = Moment.OfPoint(_case.Horizon, point, Math.Max(0, First - 1));
            var snapshot = new Snapshot(Model, Plan.System, Plan.Network, moment, PenaltiesAt(point, penalties))
            {
                CoversOutages = covers,
                Requirements = requirements,
            };
            AddPoint(snapshot, options);

            var security = new StepSecurity(snapshot, outages: true, wholeStarts: false);
            Security.Add(security);
            security.Prepare(options.Method, warm?.LimitsAt(point));
        }

        Guide = new ScheduleGuide(state, Points);
        Guide.Require(isRolling);
        foreach (var point in Points)
            MinimumReserve.Keep(point, Guide, state.ReserveUses);
    }

    public GridState State { get; }

    public OperatingPlan Plan => State.Plan;

    /// <summary>The point that is being dispatched. The others are its look-ahead.</summary>
    public int First { get; }

    public UnitSteps Steps { get; }

    public ScheduleGuide Guide { get; }

    public Model Model { get; } = new();

    public List<Snapshot> Points { get; } = [];

    public List<StepSecurity> Security { get; } = [];

    /// <summary>Forbids what a linear program cannot, where a solution does it. False means that the solution stands.</summary>
    public bool Repair(Solution solution) => RepairResources(solution) || ReleaseForLoad(solution) || Steps.Separate(solution);

    private bool RepairResources(Solution solution)
    {
        var changed = false;
        foreach (var point in Points)
        {
            foreach (var resource in _resources.All)
                changed |= resource.Repair(point, solution);
        }

        return changed;
    }

    private bool ReleaseForLoad(Solution solution)
    {
        var shed = Points[0].Shed.Sum(mw => solution[mw] - mw.Constant);

        // Where load is shed to keep reserve, taking that reserve away would only shed more.
        if (First == 0 || shed < Tolerance.Solver || MinimumReserve.IsKeptIn(_case))
            return false;
        var changed = false;
        foreach (var resource in _resources.All)
            changed |= resource.ReleaseForLoad(Points, solution);
        return changed;
    }

    private Penalties PenaltiesAt(int point, Penalties penalties)
    {
        var shed = penalties.Shed * (1 - ShedDiscount * Math.Min(point - First, MostDiscountedPoints));
        if (point >= State.DeployedAt)
            return penalties with { Shed = shed };
        return penalties with
        {
            Shed = shed,
            Overload = WhileDeploying * shed,
            OverloadScale = WhileDeploying * WhileDeploying * penalties.OverloadScale,
        };
    }

    private void AddPoint(Snapshot snapshot, DispatchOptions options)
    {
        var point = snapshot.Moment.Step;
        Points.Add(snapshot);
        foreach (var resource in _resources.InBuildOrder)
            resource.AddToDispatch(this, snapshot);
        Links.Offer(snapshot, Plan.OutOfService);
        Reserves.MeetRequirements(snapshot);
        if (point == 0)
            KeepInitialOutputs(snapshot);
        foreach (var (resource, mw) in State.Overrides.OrderBy(entry => entry.Key))
            Override(snapshot, resource, mw);

        // Reserve is released once its contingency has come, and is then rebuilt wherever it can be.
        if (options.Reserves == ReserveMode.Fixed && !Plan.IsDisturbed)
            HoldScheduledReserves(snapshot, point);
        var isDeploying = point < State.DeployedAt;
        if (isDeploying && snapshot.Demand.Where((_, bus) => IsInMainIsland(bus)).Any(mw => mw > 0))
            AllowUnscheduledInterchange(snapshot, State.Recent[^1].Inflow);
        foreach (var bus in State.Disconnected.Keys.Union(State.HeldOff.Keys))
            snapshot.Shed[bus] = State.StillDisconnected(bus, point) * Math.Max(0, snapshot.Demand[bus]);
        Balance.Require(snapshot);
    }

    /// <summary>The initial outputs that the case gives are moved only as far as the load requires.</summary>
    private void KeepInitialOutputs(Snapshot snapshot)
    {
        foreach (var (index, unit) in _case.Units.Index())
        {
            if (unit is not { InitiallyOn: true, InitialMw: { } given })
                continue;
            snapshot.Enter(Family.Limits, index, Part.InitialOutput);
            var price = snapshot.Penalties.Shed / 4;
            Model.Require((snapshot.Output[index] + snapshot.Slack(price) - snapshot.Slack(price)).EqualTo(given));
        }
    }

    private bool IsInMainIsland(int bus) => Plan.Network.Topology.IslandOf[bus] == Plan.Network.Topology.MainIsland;

    private void HoldScheduledReserves(Snapshot snapshot, int point)
    {
        foreach (var (index, resource) in Plan.System.Resources.Index())
        {
            snapshot.Enter(Family.Reserve, index, Part.ScheduledReserve);
            Linear Missing(Linear[] held, Func<OperatingPoint, ImmutableArray<double>> scheduled)
            {
                var missing = Plan.Scheduled(point, period => scheduled(period)[index]) - held[index];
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
        snapshot.Enter(Family.Limits, resource, Part.Override);
        var price = 2 * snapshot.Penalties.Overload;
        snapshot.Model.Require((snapshot.Output[resource] + snapshot.Slack(price) - snapshot.Slack(price)).EqualTo(mw));
        snapshot.Model.Require(snapshot.ReserveUp[resource] + snapshot.ReserveDown[resource] <= 0);
    }

    private static void AllowUnscheduledInterchange(Snapshot snapshot, double gap)
    {
        snapshot.Enter(Family.Balance, -1);
        snapshot.Inflow = Math.Sign(gap) * snapshot.Slack(WhileDeploying * snapshot.Penalties.Shed, Math.Abs(gap));
    }
}
