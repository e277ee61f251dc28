using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>The day-ahead periods of EN, ENs or PW under one commitment, as a composition of the constraint families.</summary>
internal sealed class Periods(Model model, PowerSystem system, Formulation formulation, ImmutableArray<CommitmentLogic> logics)
{
    public List<Snapshot> Steps { get; } = [];

    /// <summary>For each period from 1, and within it for each unit.</summary>
    public List<Linear> CommitmentCosts { get; } = [];

    /// <inheritdoc cref="CommitmentCosts"/>
    public List<Linear> MinimumCosts { get; } = [];

    public bool InitialIsGiven { get; } = system.Case.Units.Any(unit => unit.InitialMw is not null);

    /// <summary>Under PW hour 0 is one end of the first hour's trajectory, so it is secured too.</summary>
    public bool IsSecured(int t) => t > 0 || (formulation == Formulation.PW && !InitialIsGiven);

    /// <summary>The next period's resources, without its balance.</summary>
    /// <param name="holds">A step whose reserves this one holds. It then buys none, and makes no whole choice.</param>
    public Snapshot Add(Penalties penalties, Snapshot? holds = null)
    {
        var source = system.Case;
        var t = Steps.Count;
        var snapshot = new Snapshot(model, system, system.Network, Moment.OfPeriod(source.Horizon, t, formulation), penalties)
        {
            CoversOutages = IsSecured(t) && Outage.AnyCorrective(source),
            Requirements = IsSecured(t) && holds is null ? [.. Enumerable.Range(0, source.Reserves.Length)] : [],
            Holds = holds,
        };
        Steps.Add(snapshot);
        for (var unit = 0; unit < logics.Length; unit++)
            AddUnit(snapshot, unit, t);
        for (var store = 0; store < source.Storage.Length; store++)
            AddStore(snapshot, store, t);
        Curtailables.Offer(snapshot);
        Reserves.MeetRequirements(snapshot);
        return snapshot;
    }

    private void AddUnit(Snapshot snapshot, int index, int t)
    {
        var logic = logics[index];
        var unit = logics[index].Unit;
        var least = unit.MinMw.Mean(t);
        var most = unit.MaxMw.Mean(t);
        Linear[] Headroom(double from, double to) => Capacity.Headroom(logic, t, formulation, from, to);
        void LimitPiece(Linear piece, double from, double to) => Capacity.Limit(model, piece, default, Headroom(from, to));

        snapshot.Enter(Family.Output, index);
        snapshot.On[index] = logic.On(t);
        if (!logic.On(t).IsZero)
        {
            var above = snapshot.AboveMinimum[index] = UnitCosts.AboveMinimum(snapshot, index, LimitPiece);
            if (t == 0 && unit.InitialMw is { } initial)
                model.Require(above.EqualTo(initial - least));
            Capacity.Limit(model, above, Reserves.Offer(snapshot, index, logic.On(t)), Headroom(least, most));
        }

        snapshot.Output[index] = Trajectories.Floor(logic, t, formulation) + snapshot.AboveMinimum[index];
        if (snapshot.Holds is { } holds)
            snapshot.NonSpin[index] = holds.NonSpin[index];
        else
            AddNonSpinning(snapshot, index, t);
        Reserves.OfferQuickStart(snapshot, index, logic.Rested(t));
        if (t == 0)
            return;
        Ramping.LimitPeriod(
            model,
            logic,
            t,
            formulation,
            UnitStep.Of(Steps[t - 1], index),
            UnitStep.Of(snapshot, index),
            snapshot.Case.ReserveDeploymentMinutes
        );
        if (snapshot.Holds is not null)
            return;
        CommitmentCosts.Add(UnitCosts.Commitment(model, logic, t));
        MinimumCosts.Add(UnitCosts.Minimum(logic, t, formulation));
    }

    private void AddNonSpinning(Snapshot snapshot, int index, int t)
    {
        var logic = logics[index];
        var unit = logics[index].Unit;
        var held = Reserves.OfferNonSpinning(snapshot, index, logic.Rested(t));
        if (held.IsZero)
            return;

        // Less than the minimum could never be deployed. Saying so here spares the search most outage states.
        var offered = model.Binary();
        model.Require(held >= unit.MinMw.Mean(t) * offered);
        model.Require(held <= unit.NonSpinMaxMw * offered);

        // Eq. 40: the reserve fades out over the next hour, so the unit cannot start in it.
        if (formulation == Formulation.PW && t < system.Horizon.Periods)
            model.Require(offered + logic.On(t + 1) <= 1);
    }

    private void AddStore(Snapshot snapshot, int number, int t)
    {
        var store = system.Case.Storage[number];
        if (t == 0)
        {
            if (StorageLimits.Start(snapshot, number) && snapshot.Holds is null)
                StorageLimits.ChooseDirection(snapshot, number);
            return;
        }

        StorageLimits.Follow(snapshot, number, Steps[t - 1].Stores[number], trapezoid: formulation == Formulation.PW);
        if (snapshot.Holds is null)
            StorageLimits.ChooseDirection(snapshot, number);
        if (t == system.Horizon.Periods)
            model.Require(snapshot.Stores[number].Level.Within(store.EndMinMwh, store.EndMaxMwh));
    }
}
