using GridOps.Grid;

namespace GridOps.Market;

/// <summary>Demand response or an emergency purchase: nothing until <see cref="EmergencyCalls"/> calls it, and then a range at its price.</summary>
internal sealed class EmergencyModel(EmergencyResource resource, int index) : ResourceModel(resource, index)
{
    public override int BuildOrder => 4;

    public override bool TracksDailyEnergy => true;

    public override bool IsTakenInFull => true;

    public double Price => resource.Price;

    /// <summary>The call that would be made in the dispatch of a point.</summary>
    public UnitCall CallAt(int point)
    {
        var ready = point - 1 + Math.Max(1, (int)Math.Ceiling(resource.NoticeMinutes / Horizon.PointMinutes));
        var intervals = (int)(resource.DurationHours / Horizon.PointHours + Tolerance.Solver);
        return new UnitCall(Index, ready, ready + intervals - 1);
    }

    public double MostMw(Horizon horizon, int point) => resource.MaxMw.Mean(horizon.PeriodOf(point));

    /// <summary>What it can give at a point, under its last call.</summary>
    public double CalledMw(OperatingPlan plan, int point)
    {
        var isCalled = plan.EmergencyCalls.TryGetValue(Index, out var call) && call.Point <= point && point <= call.Until;
        return isCalled && IsOn(plan, point) ? MostMw(plan.System.Horizon, point) : 0;
    }

    public override (double Least, double Most) Limits(Horizon horizon, int point, double outputMw) =>
        (0, MostMw(horizon, point));

    public override double CostPerHour(int period, double mw) => mw * resource.Price;

    public override void AddToCommitment(Periods periods, Snapshot snapshot) => snapshot.On[Index] = 1;

    public override void LimitWithinHour(IntraHourSecurity security, Snapshot snapshot, double offset, Band reserve) { }

    public override Resource CarriedOver(GridState state, int first, Horizon window) => resource;

    public override double Respond(RelaxedPeriod period, double price) => 0;

    public override void AddToDispatch(DispatchModel dispatch, Snapshot snapshot)
    {
        var point = snapshot.Moment.Step;
        snapshot.Enter(Family.Output, Index);
        snapshot.On[Index] = IsOn(dispatch.Plan, point) ? 1 : 0;
        snapshot.Output[Index] = snapshot.Model.Continuous(0, CalledMw(dispatch.Plan, point));
        snapshot.PayForEnergy(resource.Price * snapshot.Output[Index]);
    }

    public override void AddToOptimalPowerFlow(Snapshot snapshot, IReadOnlyList<bool> running) => snapshot.On[Index] = 1;

    public override double Hold(GridState state) =>
        Math.Min(state.Recent[^1].Output[Index], CalledMw(state.Plan, state.NextPoint));

    public override (double Low, double High) Reach(GridState state) => (0, CalledMw(state.Plan, state.NextPoint));

    public override double Target(Horizon horizon, int point, double setpointMw) => Math.Min(setpointMw, MostMw(horizon, point));

    public override void Place(ref Station station, in Instant now) =>
        station.Lock(Math.Min(now.Toward(station.Target), MostMw(now.Plan.System.Horizon, now.Point)));
}
