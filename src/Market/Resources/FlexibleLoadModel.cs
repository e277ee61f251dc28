using GridOps.Grid;

namespace GridOps.Market;

/// <summary>Price-responsive demand. Its output is negative, so its bid is a negative cost.</summary>
internal sealed class FlexibleLoadModel(FlexibleLoad load, int index) : CurtailableModel(load, index)
{
    public override bool IsLoad => true;

    protected override Series Price => load.Bid;

    public override (double Least, double Most) Limits(Horizon horizon, int point, double outputMw) => (outputMw, 0);

    public override Resource CarriedOver(GridState state, int first, Horizon window) =>
        state.Plan.OutOfService.Contains(Name) ? load with { DemandMw = 0 } : load;

    public override (double Low, double High) Reach(GridState state) => RangeAt(state.Plan.System.Horizon, state.NextPoint);

    public override double Target(Horizon horizon, int point, double setpointMw) =>
        Math.Max(setpointMw, RangeAt(horizon, point).Least);

    public override void Place(ref Station station, in Instant now) =>
        station.Lock(Math.Max(now.Toward(station.Target), -now.Read(load.DemandMw)));

    protected override (double Least, double Most) Range(Func<Series, double> read) => (-Math.Max(0, read(load.DemandMw)), 0);

    private (double Least, double Most) RangeAt(Horizon horizon, int point) =>
        Range(series => series.At(point, horizon.PointsPerPeriod));
}
