using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

// Its variables and rows in the SCUC, and its state at the start of a later one.
internal sealed partial class ThermalModel
{
    // Hours off, for a unit that no minimum down time or start-up category can still concern.
    private const double LongAgo = 1e4;

    public override void AddToCommitment(Periods periods, Snapshot snapshot)
    {
        var t = snapshot.Moment.Period;
        var logic = periods.Logics[Index];
        var formulation = periods.Formulation;
        snapshot.Enter(Family.Output, Index);
        snapshot.On[Index] = logic.On(t);
        if (!logic.On(t).IsZero)
            AddOutputAboveMinimum(snapshot, logic, formulation);
        snapshot.Output[Index] = Trajectories.Floor(logic, t, formulation) + snapshot.AboveMinimum[Index];

        if (snapshot.Holds is { } holds)
            snapshot.NonSpin[Index] = holds.NonSpin[Index];
        else
            AddNonSpinningReserve(snapshot, logic, formulation);
        Reserves.OfferQuickStart(snapshot, Index, logic.Rested(t));
        if (t == 0)
            return;

        var before = UnitStep.Of(periods.Steps[t - 1], Index);
        var now = UnitStep.Of(snapshot, Index);
        Ramping.LimitPeriod(snapshot.Model, logic, t, formulation, before, now, snapshot.Case.ReserveDeploymentMinutes);
        if (snapshot.Holds is not null)
            return;
        periods.CommitmentCosts.Add(UnitCosts.Commitment(snapshot.Model, snapshot.Case, logic, t));
        periods.MinimumCosts.Add(UnitCosts.Minimum(snapshot.Case, logic, t, formulation));
    }

    public override void LimitWithinHour(IntraHourSecurity security, Snapshot snapshot, double offset, Band reserve)
    {
        var rule = security.Rule;
        var point = snapshot.Moment.Step;
        var (t, share) = rule.Place(point);
        var above = rule.AboveMinimum(Index, point, offset);
        snapshot.AboveMinimum[Index] = above;
        snapshot.Output[Index] = rule.Floor(Index, point) + above;
        Capacity.Limit(snapshot.Model, above, reserve, Capacity.HeadroomWithin(security.Commitment.Logic[Index], t, share));

        // The moves cover every offset, so they are written once for the point.
        if (offset != security.Margin)
            return;
        LimitRampWithinHour(security, snapshot, overDeployment: false);
        LimitRampWithinHour(security, snapshot, overDeployment: true);
    }

    /// <summary>Its hours on or off, and a start-up trajectory in progress.</summary>
    public override Resource CarriedOver(GridState state, int first, Horizon window)
    {
        var plan = state.Plan;
        if (plan.OutOfService.Contains(Name))
            return unit with { InitialHours = -LongAgo, InitialMw = null, Status = 0, NonSpinMaxMw = 0 };

        var path = plan.Paths[Index];
        var whole = plan.System.Case.Units[Index];
        var logic = path.Logic(whole, plan.System.Horizon);
        var hours = path.HoursAt(whole, plan.System.Horizon, first);
        var carried = unit with { InitialHours = hours, InitialMw = null, StartUnderway = false };
        if (carried.InitiallyOn)
            return carried;

        var start = Enumerable.Range(1, logic.StartupPeriods).FirstOrDefault(t => logic.Start(first + t).Constant == 1);
        if (start > 0)
        {
            double Starting(int t, double status)
            {
                if (t > start)
                    return status;
                return t == start ? 1 : 0;
            }

            return (carried with { StartUnderway = true }).WithStatus(window, Starting);
        }

        // A must-run unit that has been out is not bound to be up before it can be.
        var soonest = Math.Max(logic.StartupPeriods + 1, logic.MinDown + 1 - window.PeriodsIn(-hours));
        return carried.WithStatus(window, (t, status) => status == 1 && t <= soonest ? Unit.Free : status);
    }

    /// <summary>A unit's choices span the periods, so <see cref="SingleUnit"/> has made them already.</summary>
    public override double Respond(RelaxedPeriod period, double price) => period.Units[Index].Output[period.Number];

    private void AddOutputAboveMinimum(Snapshot snapshot, CommitmentLogic logic, Formulation formulation)
    {
        var model = snapshot.Model;
        var t = snapshot.Moment.Period;
        var least = unit.MinMw.Mean(t);
        Linear[] Headroom(double from, double to) => Capacity.Headroom(logic, t, formulation, from, to);
        void LimitPiece(Linear piece, double from, double to)
        {
            var limits = Headroom(from, to);
            Capacity.Limit(model, piece, default, limits);
            snapshot.Pieces.Add(new OutputPiece(Index, piece, limits));
        }

        var above = UnitCosts.AboveMinimum(snapshot, Index, LimitPiece);
        snapshot.AboveMinimum[Index] = above;
        if (t == 0 && unit.InitialMw is { } initial)
            model.Require(above.EqualTo(initial - least));
        var reserve = Reserves.Offer(snapshot, Index, logic.On(t));
        var most = unit.MaxMw.Mean(t);
        Capacity.Limit(model, above, reserve with { Up = reserve.Up - reserve.UpNextPeriod }, Headroom(least, most));

        // A unit that is about to stop has no next period to ramp into.
        if (reserve.UpNextPeriod.IsZero)
            return;
        model.Require(above + reserve.Up <= (most - least) * logic.On(t));
        model.Require(reserve.UpNextPeriod <= (most - least) * (logic.On(t) - logic.Stop(t + 1)));
    }

    private void AddNonSpinningReserve(Snapshot snapshot, CommitmentLogic logic, Formulation formulation)
    {
        var model = snapshot.Model;
        var t = snapshot.Moment.Period;
        var held = Reserves.OfferNonSpinning(snapshot, Index, logic.Rested(t));
        if (held.IsZero)
            return;

        // Less than the minimum could never be deployed. Saying so here spares the search most outage states.
        var offered = model.Binary();
        model.Require(held >= unit.MinMw.Mean(t) * offered);
        model.Require(held <= unit.NonSpinMaxMw * offered);

        // Nycander et al. 2021, eq. 40: the reserve fades out over the next hour, so the unit cannot start in it.
        if (formulation == Formulation.PW && t < snapshot.Case.Horizon.Periods)
            model.Require(offered + logic.On(t + 1) <= 1);
    }

    /// <param name="overDeployment">Whether the move is that of a deployment time, and not of one interval.</param>
    private void LimitRampWithinHour(IntraHourSecurity security, Snapshot snapshot, bool overDeployment)
    {
        var rule = security.Rule;
        var point = snapshot.Moment.Step;
        var minutes = snapshot.Case.ReserveDeploymentMinutes;
        var back = overDeployment ? minutes / Horizon.PointMinutes : 1;
        if (back > point)
            return;

        var held = UnitStep.Of(snapshot, Index);
        foreach (var (now, then) in security.Moves(point, back))
        {
            var isRising = rule.Kink(point - back) - rule.Kink(point) + now - then > 0;
            snapshot.Enter(Family.Limits, Index, Part.RampWithinHour(overDeployment, isRising));
            var earlier = rule.AboveMinimum(Index, point - back, then);
            var step = held with { AboveMinimum = rule.AboveMinimum(Index, point, now) };
            if (overDeployment)
                Ramping.LimitPoint(snapshot.Model, unit, null, earlier, step, minutes);
            else
                Ramping.LimitPoint(snapshot.Model, unit, earlier, null, step, minutes);
        }
    }
}
