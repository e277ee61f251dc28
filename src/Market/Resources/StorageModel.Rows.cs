using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>A storage resource's variables in one step.</summary>
internal readonly record struct StoreStep(Linear Charge, Linear Discharge, Linear Level)
{
    public static StoreStep AtRest(Linear level) => new(0, 0, level);
}

// Its variables and rows in the SCUC and the SCED.
internal sealed partial class StorageModel
{
    public override void AddToCommitment(Periods periods, Snapshot snapshot)
    {
        var t = snapshot.Moment.Period;
        var mayRun = true;
        if (t == 0)
            mayRun = AddInitialState(snapshot, balances: false);
        else
            AddStep(snapshot, periods.Steps[t - 1].Stores[number], trapezoid: periods.Formulation == Formulation.PW);
        if (mayRun && snapshot.Holds is null)
            ForbidSimultaneousChargeAndDischarge(snapshot);
        if (t == snapshot.Case.Horizon.Periods)
            snapshot.Model.Require(snapshot.Stores[number].Level.Within(storage.EndMinMwh, storage.EndMaxMwh));
    }

    public override void AddToDispatch(DispatchModel dispatch, Snapshot snapshot)
    {
        var point = snapshot.Moment.Step;
        if (point == 0)
        {
            AddInitialState(snapshot, balances: HasGivenOutputs(snapshot.Case));
            return;
        }

        var measured = dispatch.First == 0 ? storage.InitialMwh : dispatch.State.Recent[^1].Level[number];
        var before = point == dispatch.First ? StoreStep.AtRest(measured) : dispatch.Points[^2].Stores[number];
        if (!IsOn(dispatch.Plan, point))
        {
            snapshot.Stores[number] = StoreStep.AtRest(Retention(snapshot.Moment.Period, Horizon.PointHours) * before.Level);
            return;
        }

        var resting = measured;
        foreach (var step in dispatch.Points.Where(step => step.Moment.Step > 0))
            resting *= Retention(step.Moment.Period, Horizon.PointHours);
        AddStep(snapshot, before, trapezoid: false, resting);
    }

    public override void AddToOptimalPowerFlow(Snapshot snapshot, IReadOnlyList<bool> running) =>
        snapshot.Stores[number] = StoreStep.AtRest(storage.InitialMwh);

    public override void LimitWithinHour(IntraHourSecurity security, Snapshot snapshot, double offset, Band reserve)
    {
        var point = snapshot.Moment.Step;
        if (point == 0)
            return;

        // A dispatch books each interval at its end, so its state of charge runs half an interval ahead of the trapezoid's.
        var t = security.Rule.Place(point).Period;
        var before = security.Commitment.Periods.Steps[t - 1].Stores[number];
        var level = before.Level + Horizon.PointHours / 2 * Gain(t, before);
        var firstOfPeriod = (t - 1) * snapshot.Case.Horizon.PointsPerPeriod + 1;
        for (var k = firstOfPeriod; k <= point; k++)
        {
            var gain = security.Rule.Line(k, step => Gain(t, step.Stores[number]));
            level = Retention(t, Horizon.PointHours) * level + Horizon.PointHours * gain;
        }

        RequireRoomForReserve(snapshot, level, reserve, storage.MinMwh.Mean(t), storage.MaxMwh.Mean(t));
    }

    /// <summary>Where it charges and discharges at once, it is stopped from doing the lesser.</summary>
    public override bool Repair(Snapshot point, Solution solution)
    {
        var step = point.Stores[number];
        var charge = solution[step.Charge];
        var discharge = solution[step.Discharge];
        if (Math.Min(charge, discharge) <= Tolerance.Solver)
            return false;
        var lesser = charge > discharge ? step.Discharge : step.Charge;
        point.Model.Require(lesser <= 0);
        return true;
    }

    /// <summary>
    /// Storage that will be emptied anyway counts as reserve for longer if load is shed first, though the shortage may be over by
    /// then. Its reserve is taken away, so that it serves first.
    /// </summary>
    public override bool ReleaseForLoad(IReadOnlyList<Snapshot> points, Solution solution)
    {
        var now = points[0];
        var holdsReserve = solution[now.ReserveUp[Index]] > Tolerance.Solver;
        if (!holdsReserve || !points.Any(later => solution[later.Output[Index] - now.Output[Index]] > Tolerance.Solver))
            return false;
        foreach (var point in points)
            point.Model.Require(point.ReserveUp[Index] <= 0);
        return true;
    }

    private static bool HasGivenOutputs(Case source) => source.Units.Any(unit => unit.InitialMw is not null);

    /// <summary>Returns whether it may run in the initial state.</summary>
    /// <param name="balances">Whether it may help to balance given outputs that do not meet the load.</param>
    private bool AddInitialState(Snapshot snapshot, bool balances)
    {
        snapshot.On[Index] = 1;
        snapshot.Stores[number] = StoreStep.AtRest(storage.InitialMwh);
        var runsAtStart = storage.RunsAtStart && !HasGivenOutputs(snapshot.Case);
        if (!balances && !runsAtStart)
            return false;

        snapshot.Enter(Family.Output, Index);
        var charge = snapshot.Model.Continuous(0, storage.ChargeMw.Mean(0));
        var discharge = snapshot.Model.Continuous(0, storage.DischargeMw.Mean(0));
        snapshot.Stores[number] = new StoreStep(charge, discharge, storage.InitialMwh);
        snapshot.Output[Index] = discharge - charge;

        var reserve = Reserves.Offer(snapshot, Index, on: 1);
        var least = Math.Min(storage.MinMwh.Mean(0), storage.InitialMwh);
        var most = Math.Max(storage.MaxMwh.Mean(0), storage.InitialMwh);
        snapshot.Enter(Family.Limits, Index);
        RequireRoomForReserve(snapshot, storage.InitialMwh, reserve, least, most);
        return true;
    }

    /// <summary>
    /// The energy balance of one step. Where the state of charge would be outside its limits at rest, it is brought back unless that
    /// would shed load.
    /// </summary>
    /// <param name="trapezoid">Whether the rates are values at the step's end, and not its means.</param>
    /// <param name="resting">In a dispatch, the state of charge that the measured one leaks to by this step.</param>
    private void AddStep(Snapshot snapshot, StoreStep before, bool trapezoid, double? resting = null)
    {
        var model = snapshot.Model;
        var t = snapshot.Moment.Period;
        var hours = snapshot.Moment.Hours;
        var least = Math.Min(storage.MinMwh.Mean(t), resting ?? double.PositiveInfinity);
        var most = Math.Max(storage.MaxMwh.Mean(t), resting ?? 0);

        snapshot.Enter(Family.Output, Index);
        var charge = model.Continuous(0, storage.ChargeMw.Mean(t));
        var discharge = model.Continuous(0, storage.DischargeMw.Mean(t));
        var now = new StoreStep(charge, discharge, model.Continuous(least, most));
        var gain = trapezoid ? 0.5 * (Gain(t, before) + Gain(t, now)) : Gain(t, now);
        model.Require(now.Level.EqualTo(Retention(t, hours) * before.Level + hours * gain));
        snapshot.PayForEnergy(storage.ChargeCost.Mean(t) * charge + storage.DischargeCost.Mean(t) * discharge);
        snapshot.Stores[number] = now;
        snapshot.On[Index] = 1;
        snapshot.Output[Index] = discharge - charge;

        var reserve = Reserves.Offer(snapshot, Index, on: 1);
        snapshot.Enter(Family.Limits, Index);
        RequireRoomForReserve(snapshot, now.Level, reserve, least, most);

        var outsidePrice = snapshot.Case.LoadShedCost / 2;
        snapshot.Enter(Family.Limits, Index, Part.StateOfCharge);
        if (least < storage.MinMwh.Mean(t))
            model.Require(now.Level + model.Slack(outsidePrice) >= storage.MinMwh.Mean(t));
        if (most > storage.MaxMwh.Mean(t))
            model.Require(now.Level - model.Slack(outsidePrice) <= storage.MaxMwh.Mean(t));
    }

    private Linear Gain(int t, StoreStep step) =>
        storage.ChargeEfficiency.Mean(t) * step.Charge - 1 / storage.DischargeEfficiency.Mean(t) * step.Discharge;

    /// <summary>Its rates leave room for its reserve, and its state of charge can sustain that.</summary>
    private void RequireRoomForReserve(Snapshot snapshot, Linear level, Band reserve, double least, double most)
    {
        var model = snapshot.Model;
        var t = snapshot.Moment.Period;
        var output = snapshot.Output[Index];
        var inward = storage.ChargeEfficiency.Mean(t);
        var outward = 1 / storage.DischargeEfficiency.Mean(t);
        model.Require(output + reserve.Up <= storage.DischargeMw.Mean(t));
        model.Require(output - reserve.Down >= -storage.ChargeMw.Mean(t));
        model.Require(level - storage.SustainHours * outward * reserve.Up >= least);
        model.Require(level + storage.SustainHours * inward * reserve.Down <= most);
    }

    /// <summary>Under negative prices both at once would burn energy for pay.</summary>
    private void ForbidSimultaneousChargeAndDischarge(Snapshot snapshot)
    {
        var model = snapshot.Model;
        var t = snapshot.Moment.Period;
        var step = snapshot.Stores[number];
        var hasMinimumRate = storage.MinChargeMw.Mean(t) > 0 || storage.MinDischargeMw.Mean(t) > 0;
        var charging = model.Binary();
        var discharging = hasMinimumRate ? model.Binary() : 1 - charging;
        model.Require(charging + discharging <= 1);
        model.Require(step.Charge <= storage.ChargeMw.Mean(t) * charging);
        model.Require(step.Charge >= storage.MinChargeMw.Mean(t) * charging);
        model.Require(step.Discharge <= storage.DischargeMw.Mean(t) * discharging);
        model.Require(step.Discharge >= storage.MinDischargeMw.Mean(t) * discharging);
    }
}
