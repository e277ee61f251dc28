using GridOps.Grid;

namespace GridOps.Market;

/// <summary>A resource that needs no commitment and has no memory: in each step it has a range and a price, and nothing more.</summary>
internal abstract class CurtailableModel(Resource element, int index) : ResourceModel(element, index)
{
    public override int BuildOrder => 2;

    /// <summary>$/MWh of output.</summary>
    protected abstract Series Price { get; }

    public override double CostPerHour(int period, double mw) => mw * Price.Mean(period);

    public override void AddToCommitment(Periods periods, Snapshot snapshot) => Offer(snapshot);

    public override void AddToDispatch(DispatchModel dispatch, Snapshot snapshot)
    {
        if (IsOn(dispatch.Plan, snapshot.Moment.Step))
            Offer(snapshot);
    }

    public override void AddToOptimalPowerFlow(Snapshot snapshot, IReadOnlyList<bool> running) => Offer(snapshot);

    public override void LimitWithinHour(IntraHourSecurity security, Snapshot snapshot, double offset, Band reserve)
    {
        var (least, most) = Range(snapshot.Moment.Read);
        snapshot.Model.Require(snapshot.Output[Index].Within(least, most));
    }

    public override double Respond(RelaxedPeriod period, double price)
    {
        var (least, most) = Range(series => series.Mean(period.Number));
        return period.Choose(Price.Mean(period.Number) - price, least, most);
    }

    /// <summary>Its outputs in a step that reads its series so.</summary>
    protected abstract (double Least, double Most) Range(Func<Series, double> read);

    private void Offer(Snapshot snapshot)
    {
        var (least, most) = Range(snapshot.Moment.Read);
        snapshot.Enter(Family.Output, Index);
        snapshot.On[Index] = 1;
        snapshot.Output[Index] = snapshot.Model.Continuous(least, most);
        snapshot.PayForEnergy(Price.Mean(snapshot.Moment.Period) * snapshot.Output[Index]);
    }
}
