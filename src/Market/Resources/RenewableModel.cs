using GridOps.Grid;

namespace GridOps.Market;

/// <summary>Wind, solar or run-of-river hydro: anything from its minimum to what is available.</summary>
internal sealed class RenewableModel(Renewable plant, int index) : CurtailableModel(plant, index)
{
    public override bool FollowsWeather => true;

    public override bool CanBeRejected => true;

    protected override Series Price => plant.EnergyCost;

    public override (double Least, double Most) Limits(Horizon horizon, int point, double outputMw) =>
        (0, Math.Max(outputMw, plant.AvailableMw.At(point, horizon.PointsPerPeriod)));

    public override void LimitWithinHour(IntraHourSecurity security, Snapshot snapshot, double offset, Band reserve)
    {
        snapshot.Output[Index] += security.Rule.Windfall(plant, snapshot.Moment.Step);
        base.LimitWithinHour(security, snapshot, offset, reserve);
    }

    public override Resource CarriedOver(GridState state, int first, Horizon window) =>
        state.Plan.OutOfService.Contains(Name) ? plant with { AvailableMw = 0, MinMw = 0 } : plant;

    public override double ExpectedMw(int period) => plant.AvailableMw.Mean(period);

    public override (double Given, double Least, double Most) AtGivenStart(Horizon horizon, double scheduledMw)
    {
        var (least, most) = Range(series => series.At(0, horizon.PointsPerPeriod));
        return (0, least, most);
    }

    /// <summary>A reactor that runs as it was recorded is still one machine.</summary>
    public override double SingleLossShare => plant.Fuel.Equals("nuclear", StringComparison.OrdinalIgnoreCase) ? 1 : 0;

    public override (double Low, double High) Reach(GridState state) =>
        (0, Math.Max(0, Forecast(state.Plan.System.Horizon, state.NextPoint)));

    /// <summary>Unless it was curtailed, it gives whatever there really is.</summary>
    public override double Target(Horizon horizon, int point, double setpointMw)
    {
        var (least, available) = Range(series => series.At(point, horizon.PointsPerPeriod));
        var isCurtailed = setpointMw < Forecast(horizon, point) - Tolerance.Solver;
        return isCurtailed ? Math.Clamp(setpointMw, least, available) : available;
    }

    /// <summary>It gives all that it is allowed, so its governor can only lower it.</summary>
    public override void Place(ref Station station, in Instant now)
    {
        station.High = now.Read(plant.AvailableMw);
        station.Follow(Math.Min(now.Toward(station.Target), station.High));
        station.Low = Math.Min(station.Base, now.Read(plant.MinMw));
    }

    public override double GovernedMw(int period) => plant.CapacityMw;

    protected override (double Least, double Most) Range(Func<Series, double> read)
    {
        var available = Math.Max(0, read(plant.AvailableMw));
        return (Math.Min(read(plant.MinMw), available), available);
    }

    /// <summary>What was expected at a point one interval before it.</summary>
    private double Forecast(Horizon horizon, int point) => plant.AvailableMw.Expected(point, point - 1, horizon.PointsPerPeriod);
}
