using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>A piece of a unit's cost curve, with what its commitment limits it to.</summary>
internal readonly record struct OutputPiece(int Unit, Linear Mw, Linear[] Limits);

/// <summary>The variables of one step of any model: a day-ahead period or a five-minute point. The families fill it in.</summary>
internal sealed class Snapshot
{
    // MW. A slack is reported from here on, which is well clear of what solvers leave in it.
    private const double LeastShortfall = 1e-5;

    public Snapshot(Model model, PowerSystem system, DcNetwork network, Moment moment, Penalties penalties)
    {
        Model = model;
        System = system;
        Network = network;
        Moment = moment;
        Penalties = penalties;
        Resources = ResourceModels.Of(system);
        Demand = system.Demand(moment.Read);
        Needs = new ReserveNeeds(system, moment, Demand.Sum());
        Linear[] ByResource() => new Linear[system.Resources.Length];
        On = ByResource();
        Output = ByResource();
        AboveMinimum = ByResource();
        ReserveUp = ByResource();
        ReserveDown = ByResource();
        NonSpin = ByResource();
        Shed = new Linear[Demand.Length];
        Surplus = new Linear[Demand.Length];
        Injection = new Linear[Demand.Length];
        Relief = new Linear[Demand.Length];
        Bands = new Band[system.Resources.Length];
        Stores = new StoreStep[Resources.WithStoredEnergy.Length];
        LinkFlow = new Linear[Case.Links.Length];
    }

    public Model Model { get; }

    public PowerSystem System { get; }

    public Case Case => System.Case;

    public ResourceModels Resources { get; }

    public DcNetwork Network { get; }

    public Moment Moment { get; }

    public Penalties Penalties { get; }

    /// <summary>Whether reserve is bought against outages, beyond any stated requirement.</summary>
    public bool CoversOutages { get; init; }

    /// <summary>The requirements in force, by their place in the case.</summary>
    public IReadOnlyList<int> Requirements { get; init; } = [];

    public ReserveNeeds Needs { get; }

    /// <summary>A step whose reserves this one holds, in place of buying its own.</summary>
    public Snapshot? Holds { get; init; }

    public double[] Demand { get; }

    public Linear[] On { get; }

    public Linear[] Output { get; }

    public Linear[] AboveMinimum { get; }

    /// <summary>Reserve that can be delivered within the deployment time.</summary>
    public Linear[] ReserveUp { get; }

    public Linear[] ReserveDown { get; }

    public Linear[] NonSpin { get; }

    public Band[] Bands { get; }

    public StoreStep[] Stores { get; }

    public Linear[] LinkFlow { get; }

    public Linear[] Shed { get; }

    public Linear[] Surplus { get; }

    public Linear Inflow { get; set; }

    public Linear[] Relief { get; }

    public Linear[] Injection { get; }

    /// <summary>One for each island. Empty where the step is a given state, which need not balance.</summary>
    public Row[] BalanceRows { get; set; } = [];

    /// <summary>The rows that define line flows, whose duals are the congestion part of prices.</summary>
    public Dictionary<int, Row> FlowRows { get; } = [];

    /// <summary>The other rows that bear on prices: cuts on the injections, line ratings, and requirements by their place in the case.</summary>
    public List<(double[] Factors, Row Row)> CutRows { get; } = [];

    public List<(Limit Limit, Row Row)> RatingRows { get; } = [];

    public Dictionary<int, Row> RequirementRows { get; } = [];

    /// <summary>For each requirement in force, how much that is, and by how much it goes short.</summary>
    public Dictionary<int, (Linear Mw, Linear ShortMw)> Required { get; } = [];

    public List<(int Requirement, int Resource, Linear Mw)> Awards { get; } = [];

    /// <summary>In a SCUC, those of units whose curve has several.</summary>
    public List<OutputPiece> Pieces { get; } = [];

    public List<(ShortfallKind Kind, string Element, Linear Mw)> Shortfalls { get; } = [];

    /// <summary>The quadratic costs that are refined as the step is solved.</summary>
    public List<CostTangents> Tangents { get; } = [];

    public List<Linear> EnergyCosts { get; } = [];

    public List<Linear> ReserveCosts { get; } = [];

    public void Enter(Family family, int element = 0, int part = 0) => Model.Enter(Moment.Step, (int)family, element, part);

    public void PayForEnergy(Linear perHour) => Pay(EnergyCosts, Moment.EnergyHours * perHour);

    public void PayForReserve(Linear perHour) => Pay(ReserveCosts, Moment.ReserveHours * perHour);

    public Linear Slack(double? price, double most = double.PositiveInfinity) => Model.Slack(price * Moment.Hours, most);

    /// <summary>A slack that is reported when it is used.</summary>
    public Linear Shortfall(ShortfallKind kind, string element, double? price)
    {
        var slack = Slack(price);
        if (!slack.IsZero)
            Shortfalls.Add((kind, element, slack));
        return slack;
    }

    public OperatingPoint Read(Solution solution)
    {
        // Solvers return values a few 1e-9 off, which would show as -0 or as a trace of shedding.
        static double Clean(double value) => Math.Abs(value) < Tolerance.Solver ? 0 : value;
        ImmutableArray<double> Values(Linear[] expressions) => [.. expressions.Select(expression => Clean(solution[expression]))];
        var balanced = BalanceRows.Length > 0;
        var priced = balanced && Moment.EnergyHours > 0;
        var point = new OperatingPoint
        {
            Step = Moment.Step,
            On = [.. On.Select(on => solution[on] > 0.5)],
            Output = Values(Output),
            ReserveUp = Values(ReserveUp),
            ReserveDown = Values(ReserveDown),
            NonSpin = Values(NonSpin),
            Level = [.. Stores.Select(store => Clean(solution[store.Level]))],
            Demand = [.. Demand],
            Shed = Values(Shed),
            Surplus = Values(Surplus),
            Price = priced ? Prices.AtBuses(this, solution) : [],
            ServicePrice = priced ? Prices.OfServices(this, solution) : [],
            ShadowPrices = priced ? Prices.OfLines(this, solution) : [],
            Relief = Relief.All(mw => mw.IsZero) ? [] : [.. solution[Relief]],
            Flow = [.. balanced ? Network.Flows(solution[Injection]) : new double[Case.Lines.Length]],
            LinkFlow = Values(LinkFlow),
            Inflow = Clean(solution[Inflow]),
            Awards =
            [
                .. Awards
                    .GroupBy(award => (award.Requirement, award.Resource))
                    .Select(own => new Award(own.Key.Requirement, own.Key.Resource, own.Sum(award => solution[award.Mw])))
                    .Where(award => award.Mw > Tolerance.Solver),
            ],
            Shortfalls =
            [
                .. Shortfalls
                    .Select(slack => new Shortfall(slack.Kind, slack.Element, solution[slack.Mw]))
                    .Where(slack => slack.Mw > LeastShortfall),
            ],
        };
        if (!Case.Reserves.Any(service => service.FollowsTheGrid))
            return point;
        return point with
        {
            Required = [.. Case.Reserves.Select(service => Needs.At(service, point.On, point.Output, point.ReserveUp))],
        };
    }

    private void Pay(List<Linear> account, Linear cost)
    {
        if (cost.IsZero)
            return;
        account.Add(cost);
        Model.AddCost(cost);
    }
}
