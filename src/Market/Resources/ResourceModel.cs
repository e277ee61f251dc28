using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>
/// All that the market and the grid know of one resource: its range, its cost, its room for reserve, how its state moves, and its
/// rows in a step of any model. The defaults are those of a resource without commitment, reserve or stored energy.
/// </summary>
/// <param name="index">Its number in the system.</param>
internal abstract class ResourceModel(Resource element, int index)
{
    public int Index => index;

    public string Name => element.Name;

    /// <summary>
    /// Kinds enter a model in this order. A dispatch has many equal optima and the order of its variables picks one, so a stored run
    /// resumes as it began only while the order stays.
    /// </summary>
    public abstract int BuildOrder { get; }

    /// <summary>Whether it is settled as load.</summary>
    public virtual bool IsLoad => false;

    /// <summary>Whether it gives all that it can unless curtailed. AGC moves it last, and its swings are not regulation.</summary>
    public virtual bool FollowsWeather => false;

    /// <summary>Whether it shares the load's movement under manual dispatch, and takes an operator's setpoint.</summary>
    public virtual bool FollowsLoad => false;

    /// <summary>Whether its output may be rejected together with the load that an outage sheds.</summary>
    public virtual bool CanBeRejected => false;

    /// <summary>Whether manual dispatch takes all that it can give, in place of following its schedule.</summary>
    public virtual bool IsTakenInFull => FollowsWeather;

    /// <summary>The share of its output that one failure takes. It is 0 for what stands for many small plants.</summary>
    public virtual double SingleLossShare => 0;

    // Range and cost.

    /// <summary>Its limits at a point, as an operator is shown them.</summary>
    public abstract (double Least, double Most) Limits(Horizon horizon, int point, double outputMw);

    /// <summary>$/h while it runs at an output. A load's bid counts as a negative cost.</summary>
    public abstract double CostPerHour(int period, double mw);

    /// <summary>What the interval that ends at a point cost, in $.</summary>
    public virtual (double Commitment, double Dispatch) IntervalCost(OperatingPlan plan, OperatingPoint point)
    {
        var period = plan.System.Horizon.PeriodOf(point.Step);
        return (0, Horizon.PointHours * CostPerHour(period, point.Output[Index]));
    }

    /// <summary>Whether it is up, or in service where it has no commitment.</summary>
    public virtual bool IsOn(OperatingPlan plan, int point) => !plan.OutOfService.Contains(Name);

    // Reserve.

    public virtual double NonSpinMaxMw => 0;

    public virtual double NonSpinCost => 0;

    /// <summary>MW a minute, where its reserve has a ramp apart from that of its energy.</summary>
    public virtual double? OwnReserveRamp => null;

    public virtual double ReserveRampPerMinute(bool upward) => double.PositiveInfinity;

    /// <summary>Whether it is off and could be started, as non-spinning reserve must be.</summary>
    public virtual bool IsRested(OperatingPlan plan, int point) => false;

    /// <summary>The room for reserve above one output and below another. Either may be negative.</summary>
    public virtual (double Above, double Below) Room(OperatingPlan plan, OperatingPoint point, double highest, double lowest) =>
        (0, 0);

    /// <summary>What it could add within the deployment time, while it is in service.</summary>
    public virtual double Spare(OperatingPlan plan, OperatingPoint point)
    {
        var output = point.Output[Index];
        return Math.Max(0, Room(plan, point, output, output).Above);
    }

    /// <summary>The reserve that it happens to have at a point that no dispatch chose.</summary>
    public virtual HeldReserve ReserveAt(GridState state, OperatingPoint point, double spare) => new(spare, 0, 0);

    // Stored energy.

    /// <summary>Its place in <see cref="OperatingPoint.Level"/>, if it stores energy.</summary>
    public virtual int? LevelNumber => null;

    public virtual double InitialMwh => 0;

    /// <summary>Its stored energy with what flows in of itself during one interval.</summary>
    public virtual double Filled(int period, double levelMwh) => levelMwh;

    /// <summary>The share of its stored energy that is left after some hours.</summary>
    public virtual double Retention(int period, double hours) => 1;

    /// <summary>The rate at which its stored energy rises at an output.</summary>
    public virtual double Gain(int period, double mw) => 0;

    /// <summary>The MWh that it may draw from its store over the horizon.</summary>
    public virtual double SpareMwh => 0;

    // Daily energy.

    /// <summary>Whether real time must count what it gives each day.</summary>
    public virtual bool TracksDailyEnergy => false;

    /// <summary>The limits on its net MWh of a day, or of as much of that as lies before a point.</summary>
    public virtual (double Least, double Most) DailyEnergy(Horizon horizon, int day, int lastPoint) =>
        (double.NegativeInfinity, double.PositiveInfinity);

    // SCUC.

    /// <summary>Adds its variables, rows and costs to the last of the periods.</summary>
    public abstract void AddToCommitment(Periods periods, Snapshot snapshot);

    /// <summary>Holds it to its limits at a five-minute point of an intra-hour secure commitment.</summary>
    /// <param name="offset">MW by which the load is off its forecast.</param>
    public abstract void LimitWithinHour(IntraHourSecurity security, Snapshot snapshot, double offset, Band reserve);

    /// <summary>Its element in a later commitment's window, which begins at the end of period <paramref name="first"/>.</summary>
    public abstract Resource CarriedOver(GridState state, int first, Horizon window);

    /// <summary>Its most profitable output at an LMP of the Lagrangian relaxation.</summary>
    public abstract double Respond(RelaxedPeriod period, double price);

    /// <summary>Its most profitable award at a service's price, unless that is chosen together with its commitment.</summary>
    public virtual double Respond(RelaxedPeriod period, ReserveRequirement service, double price) => 0;

    /// <summary>What it is expected to give ahead of any unit, for a first guess at prices.</summary>
    public virtual double ExpectedMw(int period) => 0;

    // SCED.

    /// <summary>Adds its variables, rows and costs to the last of the dispatch's points.</summary>
    public abstract void AddToDispatch(DispatchModel dispatch, Snapshot snapshot);

    /// <summary>Adds it to one period that stands alone, with no ramps or reserves.</summary>
    /// <param name="running">For each unit.</param>
    public abstract void AddToOptimalPowerFlow(Snapshot snapshot, IReadOnlyList<bool> running);

    /// <summary>Keeps it able to return to its scheduled output after a point, at a price for each MW that it cannot.</summary>
    public virtual void KeepWithinReach(ScheduleGuide guide, Snapshot point, double price) { }

    /// <summary>Keeps the energy that its schedule needs after the dispatch's last point.</summary>
    public virtual void KeepStoredEnergy(ScheduleGuide guide, Snapshot last) { }

    /// <summary>Holds it to what else its schedule asks of the dispatch's points.</summary>
    public virtual void FollowSchedule(ScheduleGuide guide, IReadOnlyList<Snapshot> points) { }

    /// <summary>Forbids what a solution has it do that a linear program cannot rule out. False means that it did nothing such.</summary>
    public virtual bool Repair(Snapshot point, Solution solution) => false;

    /// <summary>While load is shed, frees what it holds back for no lasting gain. False means that there was nothing.</summary>
    public virtual bool ReleaseForLoad(IReadOnlyList<Snapshot> points, Solution solution) => false;

    /// <summary>Its part in a start whose units' outputs are given: so much, and then a range from which the load takes its share.</summary>
    public virtual (double Given, double Least, double Most) AtGivenStart(Horizon horizon, double scheduledMw) => (0, 0, 0);

    /// <summary>Its setpoint for the next point where no dispatch could be solved.</summary>
    public virtual double Hold(GridState state) => state.Recent[^1].Output[Index];

    /// <summary>The outputs that it can reach by the next point, while it is in service.</summary>
    public abstract (double Low, double High) Reach(GridState state);

    // The four-second simulation.

    /// <summary>A setpoint as far as it can really be met.</summary>
    public abstract double Target(Horizon horizon, int point, double setpointMw);

    /// <summary>Sets its base point, and how far AGC and its governor can move it.</summary>
    public abstract void Place(ref Station station, in Instant now);

    /// <summary>The capacity of which its droop is a share.</summary>
    public virtual double GovernedMw(int period) => 0;
}

internal readonly record struct HeldReserve(double Up, double Down, double NonSpin);
