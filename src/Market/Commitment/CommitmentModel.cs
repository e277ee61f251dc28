using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>The security-constrained unit commitment (SCUC) program: a commitment, its periods, and their security.</summary>
internal sealed class CommitmentModel
{
    // Up to this many units the simplex does not stall.
    private const int MostUnitsForSimplex = 20;

    private readonly Row[] _quotas;

    public CommitmentModel(
        PowerSystem system,
        Formulation formulation,
        SolveMethod method,
        Penalties penalties,
        IEnumerable<AcCut>? cuts = null
    )
    {
        System = system;
        Formulation = formulation;
        Logic = [.. system.Case.Units.Select((unit, index) => CommitmentLogic.Decide(Model, unit, index, system.Horizon))];
        Periods = new Periods(Model, system, formulation, Logic);
        for (var t = 0; t <= system.Horizon.Periods; t++)
        {
            var snapshot = Periods.Add(penalties);
            var secured = Periods.IsSecured(t);
            if (t == 0 && Periods.InitialIsGiven)
                continue;
            Balance.Require(snapshot);
            if (secured && penalties is { Shed: null, Exposure: null })
                RequireCapacity(snapshot, t);
            Security.Add(new StepSecurity(snapshot, secured, wholeStarts: true));
            Security[^1].Prepare(method);
        }

        _quotas = Quotas.Require(Periods.Steps);
        foreach (var cut in cuts ?? [])
            cut.AddTo(Periods.Steps[cut.Period]);
        foreach (var cost in Periods.CommitmentCosts.Concat(Periods.MinimumCosts))
            Model.AddCost(cost);
    }

    public PowerSystem System { get; }

    public Formulation Formulation { get; }

    public Periods Periods { get; }

    public List<IConstraintSource> Additions { get; } = [];

    public Model Model { get; } = new();

    public ImmutableArray<CommitmentLogic> Logic { get; }

    public List<StepSecurity> Security { get; } = [];

    /// <summary>
    /// Reserve that many units hold for each other makes the simplex stall, where an interior-point method does not.
    /// </summary>
    public bool IsDegenerate => Logic.Length > MostUnitsForSimplex && System.Case.Units.Any(unit => unit.Contingency);

    /// <summary>The commitment variables.</summary>
    public IEnumerable<Linear> Statuses =>
        Logic.SelectMany(logic => Enumerable.Range(1, System.Horizon.Periods).Select(logic.On));

    public SolveResult SolveSecurely(Func<SolveResult> solve, bool relaxed = false) =>
        Security.SolveSecurely(solve, relaxed, Additions);

    /// <summary>Reads a solution of the linear program that is left once every integer variable is fixed.</summary>
    public Schedule Read(Solution solution)
    {
        var periods = Periods.Steps.Select(period => period.Read(solution)).ToImmutableArray();
        return new Schedule(Formulation, periods)
        {
            Costs = [.. Enumerable.Range(1, System.Horizon.Periods).Select(t => CostsOf(solution, periods[t], t))],
            Rows = Model.Rows,
            QuotaPrices = [.. _quotas.Select(row => -solution.Dual(row))],
        };
    }

    private PeriodCosts CostsOf(Solution solution, OperatingPoint period, int t)
    {
        var hours = System.Horizon.PeriodHours;
        double Total(IEnumerable<Linear> costs) => costs.Sum(cost => solution[cost]);
        double OfUnits(List<Linear> costs) => Total(costs.GetRange((t - 1) * Logic.Length, Logic.Length));
        double Running(int end) => Total(Periods.Steps[end].EnergyCosts) * hours / Periods.Steps[end].Moment.EnergyHours;

        // Under PW a period's energy is the mean of its two ends, each of which is paid for once in all.
        var running = Formulation == Formulation.PW ? (Running(t - 1) + Running(t)) / 2 : Running(t);
        return new PeriodCosts(
            Commitment: OfUnits(Periods.CommitmentCosts),
            Dispatch: OfUnits(Periods.MinimumCosts) + running,
            Reserve: Total(Periods.Steps[t].ReserveCosts),
            Penalty: hours * PenaltyPerHour(period),
            ReservesMwh: hours * (period.ReserveUp.Sum() + period.ReserveDown.Sum() + period.NonSpin.Sum()),
            Startups: (int)Math.Round(Total(Logic.Select(logic => logic.Start(t))))
        );
    }

    private double PenaltyPerHour(OperatingPoint period)
    {
        var shedding = System.Case.DayAheadShedding ? System.Case.LoadShedCost * period.Shed.Sum() : 0;
        return shedding + period.Shortfalls.Sum(shortfall => shortfall.Mw * PriceOf(shortfall, period.Step));
    }

    /// <summary>The mean $/MWh that the case itself puts on a shortfall.</summary>
    private double PriceOf(Shortfall shortfall, int t)
    {
        switch (shortfall.Kind)
        {
            case ShortfallKind.Overload:
                var ofLine = System.Case.Lines.FirstOrDefault(line => line.Name == shortfall.Element)?.OverloadCost;
                var ofInterface = System.Case.Interfaces.FirstOrDefault(path => path.Name == shortfall.Element)?.OverloadCost;
                return (ofLine ?? ofInterface)?.Mean(t) ?? 0;
            case ShortfallKind.ReserveShortfall or ShortfallKind.RampShortfall:
                var service = System.Case.Reserves.First(reserve => reserve.Name == shortfall.Element);
                return ScarcityCost(service, shortfall.Mw) / shortfall.Mw;
            case ShortfallKind.DailyEnergy:
                var offered = System.Resources.OfType<OfferedResource>().First(resource => resource.Name == shortfall.Element);
                return offered.DailyDeviationCost ?? 0;
            default:
                return 0;
        }
    }

    private static double ScarcityCost(ReserveRequirement service, double missing) =>
        service.Scarcity(missing, service.ShortfallCost).Sum(step => step.Mw * step.Price);

    /// <summary>
    /// The load can be met without the largest secured unit. The other rows imply this, but as one row of integer variables it gives
    /// the solver strong cuts.
    /// </summary>
    private void RequireCapacity(Snapshot snapshot, int t)
    {
        var largest = Logic.Where(logic => logic.Unit.Contingency).MaxBy(logic => logic.Unit.MaxMw.Mean(t));
        var units = Logic
            .Where(logic => logic != largest)
            .Select(logic =>
                Trajectories.Floor(logic, t, Formulation)
                + Capacity.Headroom(logic, t, Formulation, logic.Unit.MinMw.Mean(t), logic.Unit.MaxMw.Mean(t))[0]
                + logic.Unit.NonSpinMaxMw * (1 - logic.On(t))
            );
        Model.Require(Linear.Sum(units) + snapshot.Output.Skip(Logic.Length).Sum(Model.Highest) >= snapshot.Demand.Sum());
    }
}
