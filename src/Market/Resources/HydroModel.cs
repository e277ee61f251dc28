using GridOps.Grid;

namespace GridOps.Market;

/// <summary>Dispatchable hydro. It needs no commitment and has no ramp limit, so only its water holds it back.</summary>
internal partial class HydroModel(Hydro plant, int index) : OfferedModel(plant, index)
{
    public override bool FollowsLoad => true;

    public override bool CanBeRejected => true;

    protected Hydro Plant => plant;

    public override (double Above, double Below) Room(OperatingPlan plan, OperatingPoint point, double highest, double lowest)
    {
        var (least, most) = RangeAt(plan.System.Horizon, point.Step);
        return (most - highest, lowest - least);
    }

    public override void AddToCommitment(Periods periods, Snapshot snapshot)
    {
        AddStep(snapshot, ScheduledRange(periods, snapshot));
        RequireDailyEnergy(periods, snapshot);
    }

    public override Resource CarriedOver(GridState state, int first, Horizon window) => Carried(state, first);

    public override double Respond(RelaxedPeriod period, ReserveRequirement service, double price)
    {
        if (plant.OfferFor(service) is not { } offer)
            return 0;
        var span = plant.MaxMw.Mean(period.Number) - plant.MinMw.Mean(period.Number);
        return period.Choose(offer.Price - price, 0, Math.Min(offer.MaxMw, span));
    }

    public override void AddToDispatch(DispatchModel dispatch, Snapshot snapshot)
    {
        if (IsOn(dispatch.Plan, snapshot.Moment.Step))
            AddStep(snapshot, Range(snapshot.Moment));
    }

    public override double Hold(GridState state)
    {
        var (low, high) = Reach(state);
        return IsOn(state.Plan, state.NextPoint) ? Math.Clamp(state.Recent[^1].Output[Index], low, high) : 0;
    }

    public override (double Low, double High) Reach(GridState state) => RangeAt(state.Plan.System.Horizon, state.NextPoint);

    public override void Place(ref Station station, in Instant now)
    {
        var (least, most) = RangeAt(now.Plan.System.Horizon, now.Point);
        station.Follow(Math.Min(now.Toward(station.Target), most));
        station.High = most;
        station.Low = Math.Min(station.Base, least);
        station.Most = station.High;
        station.Least = station.Low;
    }

    public override double GovernedMw(int period) => plant.MaxMw.Mean(period);

    protected override (double Least, double Most) Range(Func<Series, double> read) =>
        (Math.Max(0, read(plant.MinMw)), Math.Max(0, read(plant.MaxMw)));

    protected Hydro Carried(GridState state, int first)
    {
        var carried = WithDayCarriedOver(plant, state, first);
        return state.Plan.OutOfService.Contains(Name) ? carried with { MinMw = 0, MaxMw = 0 } : carried;
    }

    /// <summary>Its output within a range, and the reserve that its limits leave room for.</summary>
    private void AddStep(Snapshot snapshot, (double Least, double Most) range)
    {
        Offer(snapshot, range);
        var reserve = Reserves.Offer(snapshot, Index, on: 1);
        snapshot.Enter(Family.Limits, Index);
        RequireRoomForReserve(snapshot, reserve);
    }
}
