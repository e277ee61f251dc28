using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>
/// A relaxation meets load and reserve with just the fraction of a large unit that it needs. These cuts say that one period needs
/// either the whole unit, or as much from others. They are rounded from sums of the period's balance and requirements.
/// </summary>
internal sealed class CapacityCuts(CommitmentModel commitment, Snapshot step, Solution relaxation)
{
    // Every set of the services of one direction is tried, so only so many are taken.
    private const int MostServices = 6;

    private const int MostCuts = 3;

    // $/MW. A requirement with a lower price is met with room to spare.
    private const double LeastPrice = 0.01;

    // A status further than this from 0 and 1 is fractional.
    private const double Fractional = 1e-4;

    // Limits whose slack agrees to this many decimals of a MW are as near.
    private const int SlackDecimals = 6;

    private readonly RoundingCuts _rounding = new(commitment.Model, relaxation);
    private readonly int _period = step.Moment.Period;
    private readonly ILookup<int, OutputPiece> _pieces = step.Pieces.ToLookup(piece => piece.Unit);

    /// <summary>Those that the relaxation breaks most, as expressions that must not be negative.</summary>
    public List<Linear> Find()
    {
        var hasFraction = commitment.Logic.Any(logic => relaxation[logic.On(_period)] is > Fractional and < 1 - Fractional);
        if (!hasFraction || step.BalanceRows.Length == 0 || !step.BalanceRows.All(relaxation.HasDual))
            return [];
        var withLoad = Sets(upward: true).Select(services => Margin(services, withLoad: true));
        var reserveAlone = Sets(upward: true)
            .Concat(Sets(upward: false))
            .Where(services => services.Count > 0)
            .Select(services => Margin(services, withLoad: false));
        var cuts = reserveAlone.Concat(withLoad).Select(_rounding.Find).OfType<RoundingCut>();
        return [.. cuts.OrderByDescending(cut => cut.Violation).Take(MostCuts).Select(cut => cut.Margin)];
    }

    private IEnumerable<List<int>> Sets(bool upward)
    {
        // A ramp into the next period is not held to this period's headroom.
        var services = step
            .RequirementRows.Where(row => relaxation.HasDual(row.Value) && relaxation.Dual(row.Value) > LeastPrice)
            .Select(row => row.Key)
            .Where(number => step.Case.Reserves[number].Upward == upward)
            .Where(number => !Band.IsForNextPeriod(step.Case.Reserves[number], step.Case.Horizon))
            .Take(MostServices)
            .ToList();
        return Enumerable
            .Range(0, 1 << services.Count)
            .Select(set => services.Where((_, place) => (set >> place & 1) == 1).ToList());
    }

    /// <summary>What is supplied beyond the need, with each unit's part raised to the limit that its status sets.</summary>
    private Linear Margin(List<int> services, bool withLoad)
    {
        var rows = services.Select(number => step.RequirementRows[number]).Concat(withLoad ? step.BalanceRows : []);
        var parts = rows.Select(commitment.Model.MarginOf).ToList();
        var spinning = step
            .Awards.Where(award => services.Contains(award.Requirement) && !MayBeOffline(award.Requirement, award.Resource))
            .ToLookup(award => award.Resource, award => (award.Requirement, award.Mw));
        foreach (var (index, logic) in commitment.Logic.Index().Where(unit => !unit.Item.On(_period).IsZero))
        {
            var amount = Linear.Sum(spinning[index].Select(award => award.Mw));
            var limit = amount.IsZero ? 0 : ReserveLimit(logic, amount, [.. spinning[index].Select(award => award.Requirement)]);
            if (withLoad)
            {
                var above = step.AboveMinimum[index];
                var pieces = _pieces[index].Select(piece => Nearest(piece.Mw, piece.Limits));
                limit += _pieces.Contains(index) ? Linear.Sum(pieces) : above;
                amount += above;
                limit = Nearest(amount, [limit, .. Headroom(logic)]);
            }

            parts.Add(limit - amount);
        }

        return Linear.Sum(parts);
    }

    private Linear ReserveLimit(CommitmentLogic logic, Linear held, List<int> numbers)
    {
        var unit = logic.Unit;
        var services = numbers.ConvertAll(number => step.Case.Reserves[number]);
        var upward = services[0].Upward;
        var most = Math.Min(commitment.Model.Highest(held), unit.MaxMw.Mean(_period) - unit.MinMw.Mean(_period));
        if (services.TrueForAll(service => service.Minutes > 0))
            most = Math.Min(most, unit.ReserveRampPerMinute(upward) * services.Max(service => service.Minutes!.Value));
        var reach = most * logic.On(_period);
        return Nearest(held, upward ? [reach, .. Headroom(logic)] : [reach]);
    }

    private bool MayBeOffline(int service, int resource) =>
        step.Case.Reserves[service].Offline
        && resource < step.Case.Units.Length
        && step.Case.Units[resource].QuickStartWithin(double.PositiveInfinity) > 0;

    private Linear[] Headroom(CommitmentLogic logic) =>
        Capacity.Headroom(logic, _period, commitment.Formulation, logic.Unit.MinMw.Mean(_period), logic.Unit.MaxMw.Mean(_period));

    /// <summary>The limit that gives away least in the relaxation, or else the amount itself.</summary>
    private Linear Nearest(Linear amount, Linear[] limits) =>
        limits
            .Append(amount)
            .MinBy(limit => Math.Round(relaxation[limit] - relaxation[amount] + _rounding.Looseness(limit), SlackDecimals));
}
