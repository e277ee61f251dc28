using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Studies;

/// <summary>A technology at one node, and the most of it that may be built there.</summary>
internal sealed record Candidate(int Number, Technology Technology, int Node, double Most);

/// <summary>How much of a candidate there is. For an engine, the amount is the units beyond the first.</summary>
internal readonly record struct Size(Linear Built, Linear Amount)
{
    public bool IsAbsent => Built.IsZero;
}

/// <summary>A site and an objective: so many times the cost, and a price on CO2.</summary>
internal sealed class DesignProblem(Feeder feeder, bool secure, double costWeight, double co2Price)
{
    public Feeder Feeder => feeder;

    public Site Site => feeder.Site;

    public bool Secure => secure;

    public double CostWeight => costWeight;

    public ImmutableArray<Candidate> Candidates { get; } =
    [
        .. feeder
            .Site.Technologies.SelectMany(technology =>
            {
                var most = technology.MaxSize ?? Ample(feeder.Site, technology);
                return technology.Nodes.Where(_ => most > 0).Select(node => (technology, Node: feeder.NodeNumber(node), most));
            })
            .Select((place, number) => new Candidate(number, place.technology, place.Node, place.most)),
    ];

    /// <summary>For each kWh of output (Mashayekh et al. 2018, eq. 1 and 2).</summary>
    public double RunningObjective(Producer producer) => costWeight * producer.CostPerKwh + co2Price * producer.Co2TonnesPerKwh;

    /// <summary>The annuity of what is built (eq. 1).</summary>
    public Linear Investment(Candidate candidate, Size size)
    {
        var technology = candidate.Technology;
        var capacity = technology is Engine engine ? engine.UnitKw * (size.Built + size.Amount) : size.Amount;
        return costWeight * Site.Annuity(technology) * (technology.FixedCost * size.Built + technology.SizeCost * capacity);
    }

    /// <summary>A size to be chosen, of at least <paramref name="least"/>, and paid for (eq. 19).</summary>
    /// <param name="unit">The kW or kWh that its variable counts in.</param>
    public Size Choose(Model model, Candidate candidate, Size least = default, double unit = 1)
    {
        var (built, most) = (least.IsAbsent ? model.Binary() : 1, MostAmount(candidate));
        var amount = candidate.Technology is Engine ? model.Count((int)most) : unit * model.Continuous(0, most / unit);
        model.Require(amount >= least.Amount);
        model.Require(1 / unit * amount <= most / unit * built);
        model.AddCost(Investment(candidate, new(built, amount)));
        return new(built, amount);
    }

    /// <summary>A size as constants, without the solver's noise.</summary>
    public static Size Read(Candidate candidate, Size size, Solution solution) =>
        solution[size.Built] < 0.5 ? default
        : candidate.Technology is Engine ? new(1, Math.Round(solution[size.Amount]))
        : solution[size.Amount] > 1e-5 ? new(1, solution[size.Amount])
        : default;

    public static double MostAmount(Candidate candidate) => candidate.Technology is Engine ? candidate.Most - 1 : candidate.Most;

    /// <summary>The paper's M: more than a site could want, yet small enough to keep the program well scaled.</summary>
    private static double Ample(Site site, Technology technology)
    {
        var all = Enum.GetValues<Carrier>().Sum(site.PeakKw);
        var coldest = site.Technologies.Where(other => other.Yield(Carrier.Cooling) > 0).ToList();
        double Peak(Carrier carrier) =>
            site.PeakKw(carrier)
            + site.PeakKw(Carrier.Cooling) * coldest.Select(chiller => -chiller.Yield(carrier)).Append(0).Max();
        return technology switch
        {
            Engine engine => Math.Min(
                100,
                Math.Ceiling(Peak(Carrier.Electric) / engine.UnitKw)
                    + Math.Ceiling(engine.UnitKw / engine.RiseKw(site.RampSeconds))
                    + 2
            ),
            Store store => Math.Max(48, 2 / store.DischargePerHour) * Peak(store.Carrier) / store.DischargeEfficiency,
            Converter { NeedsSun: true } array => 50 * Peak(array.Gives),
            _ => 5 * all,
        };
    }
}
