using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>EN, ENs and PW as compositions of the constraint families.</summary>
internal sealed class CommitmentModel
{
    private readonly PowerSystem _system;
    private readonly Formulation _formulation;
    private readonly List<Snapshot> _periods = [];
    private readonly List<Linear> _commitmentCosts = [];
    private readonly List<Linear> _minimumCosts = [];
    private readonly Row[] _quotas;

    public CommitmentModel(PowerSystem system, Formulation formulation, SolveMethod method, Penalties penalties, IEnumerable<AcCut>? cuts = null)
    {
        (_system, _formulation) = (system, formulation);
        var source = system.Case;
        Logic = [.. source.Units.Select(unit => CommitmentLogic.Decide(Model, unit, source.Horizon))];
        var initialIsGiven = source.Units.Any(unit => unit.InitialMw is not null);
        for (var t = 0; t <= source.Horizon.Periods; t++)
        {
            // Under PW hour 0 is one end of the first hour's trajectory, so it is secured too.
            var secured = t > 0 || (formulation == Formulation.PW && !initialIsGiven);
            var snapshot = new Snapshot(Model, system, system.Network, Moment.OfPeriod(source.Horizon, t, formulation), penalties)
            {
                CoversOutages = secured && Outage.AnyCorrective(source),
                Requirements = secured ? [.. Enumerable.Range(0, source.Reserves.Length)] : [],
            };
            _periods.Add(snapshot);
            for (var unit = 0; unit < Logic.Length; unit++) AddUnit(snapshot, unit, t);
            for (var store = 0; store < source.Storage.Length; store++) AddStore(snapshot, store, t);
            Curtailables.Offer(snapshot);
            Reserves.MeetRequirements(snapshot);
            if (t == 0 && initialIsGiven) continue;
            Balance.Require(snapshot);
            if (secured && penalties is { Shed: null, Exposure: null }) RequireCapacity(snapshot, t);
            Security.Add(new StepSecurity(snapshot, secured, wholeStarts: true));
            Security[^1].Prepare(method);
        }

        _quotas = Quotas.Require(_periods);
        foreach (var cut in cuts ?? []) cut.AddTo(_periods[cut.Period]);
        foreach (var cost in _commitmentCosts.Concat(_minimumCosts)) Model.AddCost(cost);
    }

    public Model Model { get; } = new();

    public ImmutableArray<CommitmentLogic> Logic { get; }

    public List<StepSecurity> Security { get; } = [];

    /// <summary>Reserve that many units hold for each other makes the simplex stall, where an interior-point method does not.</summary>
    public bool IsDegenerate => Logic.Length > 20 && _system.Case.Units.Any(unit => unit.Contingency);

    /// <summary>The commitment variables.</summary>
    public IEnumerable<Linear> Statuses => Logic.SelectMany(logic => Enumerable.Range(1, _system.Horizon.Periods).Select(logic.On));

    /// <summary>Reads a solution of the linear program that is left once every whole choice is fixed.</summary>
    public Schedule Read(Solution solution)
    {
        var (source, hours) = (_system.Case, _system.Horizon.PeriodHours);
        double Total(IEnumerable<Linear> costs) => costs.Sum(cost => solution[cost]);
        var periods = _periods.Select(period => period.Read(solution)).ToImmutableArray();
        double Penalty(OperatingPoint period) =>
            (source.DayAheadShedding ? source.LoadShedCost * period.Shed.Sum() : 0) + period.Shortfalls.Sum(shortfall => shortfall.Mw * shortfall.Kind switch
            {
                ShortfallKind.Overload => source.Lines.First(line => line.Name == shortfall.Element).OverloadCost?.Mean(period.Step) ?? 0,
                ShortfallKind.ReserveShortfall => ScarcityCost(source.Reserves.First(reserve => reserve.Name == shortfall.Element), shortfall.Mw) / shortfall.Mw,
                _ => 0,
            });
        // Under PW a period's energy is the mean of its two ends, each of which is paid for once in all.
        double Running(int t) => Total(_periods[t].EnergyCosts) * hours / _periods[t].Moment.EnergyHours;
        PeriodCosts CostsOf(int t) => new(
            Total(_commitmentCosts.GetRange((t - 1) * Logic.Length, Logic.Length)),
            Total(_minimumCosts.GetRange((t - 1) * Logic.Length, Logic.Length)) + (_formulation == Formulation.PW ? (Running(t - 1) + Running(t)) / 2 : Running(t)),
            Total(_periods[t].ReserveCosts),
            hours * Penalty(periods[t]),
            hours * (periods[t].ReserveUp.Sum() + periods[t].ReserveDown.Sum() + periods[t].NonSpin.Sum()),
            (int)Math.Round(Total(Logic.Select(logic => logic.Start(t)))));

        return new Schedule(_formulation, periods) { Costs = [.. Enumerable.Range(1, source.Horizon.Periods).Select(CostsOf)], Rows = Model.Rows, QuotaPrices = [.. _quotas.Select(row => -solution.Dual(row))] };
    }

    private static double ScarcityCost(ReserveRequirement service, double missing) => service.Scarcity(missing, service.ShortfallCost).Sum(step => step.Mw * step.Price);

    private void AddUnit(Snapshot snapshot, int index, int t)
    {
        var (logic, unit) = (Logic[index], Logic[index].Unit);
        var (least, most) = (unit.MinMw.Mean(t), unit.MaxMw.Mean(t));
        Linear[] Headroom(double from, double to) => Capacity.Headroom(logic, t, _formulation, from, to);
        void LimitPiece(Linear piece, double from, double to) => Capacity.Limit(Model, piece, default, Headroom(from, to));

        snapshot.On[index] = logic.On(t);
        if (!logic.On(t).IsZero)
        {
            var above = snapshot.AboveMinimum[index] = UnitCosts.AboveMinimum(snapshot, index, LimitPiece);
            if (t == 0 && unit.InitialMw is { } initial) Model.Require(above.EqualTo(initial - least));
            Capacity.Limit(Model, above, Reserves.Offer(snapshot, index, logic.On(t)), Headroom(least, most));
        }

        snapshot.Output[index] = Trajectories.Floor(logic, t, _formulation) + snapshot.AboveMinimum[index];
        AddNonSpinning(snapshot, index, t);
        Reserves.OfferQuickStart(snapshot, index, logic.Rested(t));
        if (t == 0) return;
        Ramping.LimitPeriod(Model, logic, t, _formulation, UnitStep.Of(_periods[t - 1], index), UnitStep.Of(snapshot, index), snapshot.Case.ReserveDeploymentMinutes);
        _commitmentCosts.Add(UnitCosts.Commitment(Model, logic, t));
        _minimumCosts.Add(UnitCosts.Minimum(logic, t, _formulation));
    }

    /// <summary>
    /// The load can be met without the largest secured unit. The other rows imply this, but as one row of whole choices it gives
    /// the solver strong cuts.
    /// </summary>
    private void RequireCapacity(Snapshot snapshot, int t)
    {
        var largest = Logic.Where(logic => logic.Unit.Contingency).MaxBy(logic => logic.Unit.MaxMw.Mean(t));
        var units = Logic.Where(logic => logic != largest).Select(logic => Trajectories.Floor(logic, t, _formulation)
            + Capacity.Headroom(logic, t, _formulation, logic.Unit.MinMw.Mean(t), logic.Unit.MaxMw.Mean(t))[0] + logic.Unit.NonSpinMaxMw * (1 - logic.On(t)));
        Model.Require(Linear.Sum(units) + snapshot.Output.Skip(Logic.Length).Sum(Model.Highest) >= snapshot.Demand.Sum());
    }

    private void AddNonSpinning(Snapshot snapshot, int index, int t)
    {
        var (logic, unit) = (Logic[index], Logic[index].Unit);
        var held = Reserves.OfferNonSpinning(snapshot, index, logic.Rested(t));
        if (held.IsZero) return;

        // Less than the minimum could never be deployed. Saying so here spares the search most outage states.
        var offered = Model.Binary();
        Model.Require(held >= unit.MinMw.Mean(t) * offered);
        Model.Require(held <= unit.NonSpinMaxMw * offered);

        // Eq. 40: the reserve fades out over the next hour, so the unit cannot start in it.
        if (_formulation == Formulation.PW && t < _system.Horizon.Periods) Model.Require(offered + logic.On(t + 1) <= 1);
    }

    private void AddStore(Snapshot snapshot, int number, int t)
    {
        var store = _system.Case.Storage[number];
        if (t == 0)
        {
            StorageLimits.Idle(snapshot, number, store.InitialMwh);
            snapshot.On[_system.FirstStorage + number] = 1;
            return;
        }

        StorageLimits.Follow(snapshot, number, _periods[t - 1].Stores[number], trapezoid: _formulation == Formulation.PW);
        StorageLimits.ChooseDirection(snapshot, number);
        if (t == _system.Horizon.Periods) Model.Require(snapshot.Stores[number].Level.Within(store.EndMinMwh, store.EndMaxMwh));
    }
}
