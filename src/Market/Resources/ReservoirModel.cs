using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>Hydro with a reservoir, which its inflow fills and which spills when it is full.</summary>
/// <param name="number">Its place among the resources that store energy.</param>
internal sealed class ReservoirModel(Hydro plant, int index, int number, Horizon horizon) : HydroModel(plant, index)
{
    // $/MWh of spill, which falls with time so that water is kept until the reservoir is full.
    private const double SpillNudge = 2e-3;

    // It runs below its minimum at this share of the weight of lost load, and so only for want of water.
    private const double DryShareOfShedding = 0.5;

    public override int? LevelNumber => number;

    public override double InitialMwh => Plant.InitialMwh;

    public override double SpareMwh
    {
        get
        {
            var inflow = horizon.PeriodHours * Enumerable.Range(1, horizon.Periods).Sum(Plant.InflowMw.Mean);
            return Plant.InitialMwh + inflow - Math.Max(Plant.MinMwh, Plant.EndMinMwh);
        }
    }

    private double FullMwh => Plant.ReservoirMwh ?? 0;

    /// <summary>For want of water it may give less than its minimum.</summary>
    public override (double Least, double Most) Limits(Horizon horizon, int point, double outputMw) =>
        (0, RangeAt(horizon, point).Most);

    public override double Gain(int period, double mw) => -mw;

    public override double Filled(int period, double levelMwh) =>
        Math.Min(FullMwh, levelMwh + Horizon.PointHours * Plant.InflowMw.Mean(period));

    public override (double Above, double Below) Room(OperatingPlan plan, OperatingPoint point, double highest, double lowest)
    {
        var (above, below) = base.Room(plan, point, highest, lowest);
        var sustained = (point.Level[number] - Plant.MinMwh) / Math.Max(Tolerance.Rounding, Plant.SustainHours);
        return (Math.Min(above, sustained), below);
    }

    public override void AddToCommitment(Periods periods, Snapshot snapshot)
    {
        base.AddToCommitment(periods, snapshot);
        var t = snapshot.Moment.Period;
        if (t == 0)
        {
            AddInitialState(snapshot);
            return;
        }

        var before = periods.Steps[t - 1];
        var output = snapshot.Output[Index];
        var meanMw = periods.Formulation == Formulation.PW ? 0.5 * (before.Output[Index] + output) : output;
        var least = t == snapshot.Case.Horizon.Periods ? Math.Max(Plant.MinMwh, Plant.EndMinMwh) : Plant.MinMwh;
        AddWaterBalance(snapshot, before.Stores[number].Level, meanMw, least, periods.Steps.Count);
    }

    /// <summary>A window is never asked for more water than it has.</summary>
    public override Resource CarriedOver(GridState state, int first, Horizon window)
    {
        var level = Math.Clamp(state.Recent[^1].Level[number], Plant.MinMwh, FullMwh);
        var carried = Carried(state, first) with { InitialMwh = level };
        if (LevelsAtMinimum(carried, window).Min() < Plant.MinMwh)
            carried = carried with { MinMw = 0, InitialMw = null };
        return carried with { EndMinMwh = Math.Min(Plant.EndMinMwh, LevelsAtMinimum(carried, window).Last()) };
    }

    /// <summary>Its water is priced by a multiplier of its own, in place of limits on its level.</summary>
    public override double Respond(RelaxedPeriod period, double price)
    {
        var mw = base.Respond(period, price - period.StoredEnergyPrice(number));
        period.DrawStoredEnergy(number, mw);
        return mw;
    }

    public override void AddToDispatch(DispatchModel dispatch, Snapshot snapshot)
    {
        var point = snapshot.Moment.Step;
        if (point == 0)
        {
            base.AddToDispatch(dispatch, snapshot);
            AddInitialState(snapshot);
            return;
        }

        var measured = dispatch.First == 0 ? Plant.InitialMwh : dispatch.State.Recent[^1].Level[number];
        var before = point == dispatch.First ? measured : dispatch.Points[^2].Stores[number].Level;
        var leastUseMwh = Plant.MinMw.Highest * Horizon.PointHours * dispatch.Points.Count;
        if (IsOn(dispatch.Plan, point))
            AddStep(snapshot, mayRunDry: measured - Plant.MinMwh < leastUseMwh);
        AddWaterBalance(snapshot, before, snapshot.Output[Index], Math.Min(Plant.MinMwh, measured), dispatch.Points.Count);
    }

    public override void AddToOptimalPowerFlow(Snapshot snapshot, IReadOnlyList<bool> running)
    {
        base.AddToOptimalPowerFlow(snapshot, running);
        snapshot.Stores[number] = StoreStep.AtRest(Plant.InitialMwh);
    }

    public override void KeepStoredEnergy(ScheduleGuide guide, Snapshot last)
    {
        var now = last.Moment.Step;
        if (!IsOn(guide.Plan, now))
            return;
        var scheduled = guide.Plan.Scheduled(now, period => period.Level[number], interpolate: true);
        last.Enter(Family.Guide, Index);
        last.Model.Require(last.Stores[number].Level + guide.Departure(guide.DeparturePrice) >= scheduled);
    }

    public override (double Low, double High) Reach(GridState state)
    {
        var (least, most) = base.Reach(state);
        var inflow = Plant.InflowMw.Mean(state.Plan.System.Horizon.PeriodOf(state.NextPoint));
        var high = Math.Min(most, inflow + Sustainable(state.Recent[^1].Level[number]));
        return (Math.Min(least, high), high);
    }

    /// <summary>It may rise above its base point by as much as its water could sustain for a whole interval.</summary>
    public override void Place(ref Station station, in Instant now)
    {
        base.Place(ref station, in now);
        station.High = Math.Min(station.High, station.Base + Sustainable(now.LevelMwh));
        station.Most = station.High;
    }

    private double Sustainable(double levelMwh) => Math.Max(0, levelMwh - Plant.MinMwh) / Horizon.PointHours;

    /// <summary>No more than the levels that its least output leaves, under any formulation.</summary>
    private IEnumerable<double> LevelsAtMinimum(Hydro carried, Horizon window)
    {
        double LeastMw(int t) => Math.Max(carried.MinMw.Mean(t), carried.MinMw.End(t));
        var level = carried.InitialMwh;
        var before = Math.Max(LeastMw(0), carried.InitialMw ?? 0);
        for (var t = 1; t <= window.Periods; t++)
        {
            var gain = carried.InflowMw.Mean(t) - Math.Max(before, LeastMw(t));
            level = Math.Min(FullMwh, level + window.PeriodHours * gain);
            before = LeastMw(t);
            yield return level;
        }
    }

    private void AddInitialState(Snapshot snapshot)
    {
        snapshot.Stores[number] = StoreStep.AtRest(Plant.InitialMwh);
        snapshot.Enter(Family.Limits, Index, Part.StateOfCharge);
        snapshot.Model.Require(Plant.InitialMwh - Plant.SustainHours * snapshot.Bands[Index].Up >= Plant.MinMwh);
    }

    private void AddStep(Snapshot snapshot, bool mayRunDry)
    {
        var (least, most) = Range(snapshot.Moment);
        Offer(snapshot, (0, most));
        var reserve = Reserves.Offer(snapshot, Index, on: 1);
        snapshot.Enter(Family.Limits, Index);
        var lack = snapshot.Slack(DryShareOfShedding * snapshot.Penalties.Shed, mayRunDry ? least : 0);
        snapshot.Model.Require(snapshot.Output[Index] + reserve.Up <= most);
        snapshot.Model.Require(snapshot.Output[Index] - reserve.Down + lack >= least);
    }

    /// <param name="place">Of the step in its model, from 1.</param>
    private void AddWaterBalance(Snapshot snapshot, Linear before, Linear meanMw, double leastMwh, int place)
    {
        var model = snapshot.Model;
        snapshot.Enter(Family.Limits, Index, Part.StateOfCharge);
        var level = model.Continuous(leastMwh, FullMwh);
        var spilled = model.Slack(SpillNudge * (1 + 1.0 / place));
        var gain = snapshot.Moment.Hours * (Plant.InflowMw.Mean(snapshot.Moment.Period) - meanMw);
        model.Require(level.EqualTo(before + gain - spilled));
        model.Require(level - Plant.SustainHours * snapshot.Bands[Index].Up >= Math.Min(leastMwh, Plant.MinMwh));
        snapshot.Stores[number] = StoreStep.AtRest(level);
    }
}
