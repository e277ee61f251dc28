using GridOps.Grid;

namespace GridOps.Market;

/// <summary>
/// The Lagrangian of Li and Shahidehpour 2005, eq. 24, with multipliers also for line limits, quotas and each store's energy.
/// Outages are left out, and requirements are at their least. For any multipliers its value is a bound on the EN commitment's cost.
/// </summary>
internal sealed class Relaxation
{
    private readonly PowerSystem _system;
    private readonly Case _case;
    private readonly ResourceModels _resources;
    private readonly int _islands;
    private readonly RelaxedLimit[] _limited;
    private readonly int _width;
    private readonly double[][] _demand;
    private readonly ReserveNeeds[] _needs;

    public Relaxation(PowerSystem system)
    {
        _system = system;
        _case = system.Case;
        _resources = ResourceModels.Of(system);
        _islands = system.Network.Topology.References.Length;
        _limited = [.. RelaxedLimit.All(system)];
        _width = _islands + _case.Reserves.Length + 2 * _limited.Length;
        _demand = [.. Enumerable.Range(0, Periods + 1).Select(t => system.Demand(load => load.Mean(t)))];
        _needs =
        [
            .. _demand.Select((mw, t) => new ReserveNeeds(system, Moment.OfPeriod(_case.Horizon, t, Formulation.EN), mw.Sum())),
        ];
        Units = [.. _case.Units.Select(unit => new SingleUnit(_case, unit))];
    }

    public SingleUnit[] Units { get; }

    /// <summary>For each period its islands, services and line limits each way; then the quotas, and the stores.</summary>
    public int Size => FirstStore + _resources.WithStoredEnergy.Length;

    private int Periods => _case.Horizon.Periods;

    private int FirstQuota => Periods * _width;

    private int FirstStore => FirstQuota + _case.Quotas.Length;

    /// <summary>Energy priced at the full-load cost of the last unit that the load needs.</summary>
    public double[] FirstGuess()
    {
        var multipliers = new double[Size];
        for (var t = 1; t <= Periods; t++)
        {
            var missing = _demand[t].Sum() - _resources.All.Sum(resource => resource.ExpectedMw(t));
            var price = 0.0;
            (double Mw, double Price) AtFullLoad(Unit unit)
            {
                var mw = unit.MaxMw.Mean(t);
                return mw > 0 ? (mw, _case.CostOf(unit).At(mw, t) / mw) : (0, 0);
            }

            foreach (var unit in _case.Units.Select(AtFullLoad).OrderBy(unit => unit.Price))
            {
                if (missing <= 0)
                    break;
                missing -= unit.Mw;
                price = unit.Price;
            }

            multipliers.AsSpan((t - 1) * _width, _islands).Fill(price);
        }

        return multipliers;
    }

    /// <summary>A balance's multiplier is free, and a line's no higher than the cost of overloading it.</summary>
    public (double Least, double Most) Range(int index)
    {
        var place = index % _width;
        var firstLimit = _islands + _case.Reserves.Length;
        if (index < FirstQuota && place < _islands)
            return (double.NegativeInfinity, double.PositiveInfinity);
        if (index >= FirstQuota || place < firstLimit)
            return (0, double.PositiveInfinity);

        var limit = _limited[(place - firstLimit) / 2];
        var period = index / _width + 1;
        return (0, limit.OverloadCost?.Mean(period) ?? double.PositiveInfinity);
    }

    /// <summary>Returns the Lagrangian's least value, and fills in by how much that choice breaks each relaxed constraint.</summary>
    public double Evaluate(double[] multipliers, double[] violations)
    {
        var hours = _case.Horizon.PeriodHours;
        var (prices, services) = Prices(multipliers);
        var values = new double[Units.Length];
        void SolveUnit(int i)
        {
            var own = new double[Periods + 1];
            var adder = _case
                .Quotas.Select((quota, q) => multipliers[FirstQuota + q] * quota.UseOf(_case, _case.Units[i]).PerMwh)
                .Sum();
            for (var t = 1; t <= Periods; t++)
                own[t] = prices[t][_system.ResourceBus[i]] - adder;
            values[i] = Units[i].Solve(own, services);
        }

        Parallel.For(0, Units.Length, SolveUnit);

        Array.Clear(violations);
        var value = values.Sum();
        for (var t = 1; t <= Periods; t++)
            value += hours * Period(t, multipliers, prices[t], services, violations);
        foreach (var (q, quota) in _case.Quotas.Index())
        {
            var allowed = quota.PerDay * _case.Horizon.Hours / TimeSpan.HoursPerDay;
            var used = Units.Select((unit, i) => quota.UseOf(_case, _case.Units[i]).PerMwh * unit.Output.Sum()).Sum();
            violations[FirstQuota + q] = used - allowed / hours;
            value -= multipliers[FirstQuota + q] * allowed;
        }

        foreach (var (n, store) in _resources.WithStoredEnergy.Index())
        {
            violations[FirstStore + n] -= store.SpareMwh / hours;
            value -= multipliers[FirstStore + n] * store.SpareMwh;
        }

        return value;
    }

    /// <summary>Eq. 27: a service earns its own multiplier and those of all that it stands in for.</summary>
    private (double[][] Buses, double[,] Services) Prices(double[] multipliers)
    {
        var prices = new double[Periods + 1][];
        var services = new double[Periods + 1, _case.Reserves.Length];
        for (var t = 1; t <= Periods; t++)
        {
            var at = (t - 1) * _width;
            prices[t] = [.. _system.Network.Topology.IslandOf.Select(island => multipliers[at + island])];
            for (var r = 0; r < _case.Reserves.Length; r++)
                services[t, r] = _case.Substituted(r).Prepend(r).Sum(lower => multipliers[at + _islands + lower]);
            foreach (var (n, limit) in _limited.Index())
            {
                var net = multipliers[Limit(t, n)] - multipliers[Limit(t, n) + 1];
                foreach (var (line, sign) in net == 0 ? [] : limit.Members.Lines)
                {
                    var factors = _system.Network.ShiftFactors(line);
                    for (var bus = 0; bus < factors.Length; bus++)
                        prices[t][bus] -= sign * net * factors[bus];
                }
            }
        }

        return (prices, services);
    }

    private int Limit(int t, int n) => (t - 1) * _width + _islands + _case.Reserves.Length + 2 * n;

    /// <summary>All of a period's terms but the units', in $/h.</summary>
    private double Period(int t, double[] multipliers, double[] prices, double[,] services, double[] violations)
    {
        var period = new RelaxedPeriod(t, Units, multipliers, violations, FirstStore)
        {
            Value = prices.Zip(_demand[t], (price, mw) => price * mw).Sum(),
        };
        var injections = RelaxBalance(period, prices, violations);
        RelaxRequirements(period, services, multipliers, violations);
        RelaxLineLimits(period, injections, multipliers, violations);
        return period.Value;
    }

    /// <summary>Returns the buses' injections.</summary>
    private double[] RelaxBalance(RelaxedPeriod period, double[] prices, double[] violations)
    {
        var t = period.Number;
        var injections = _demand[t].Select(mw => -mw).ToArray();
        foreach (var (i, bus) in _system.ResourceBus.Index())
            injections[bus] += _resources[i].Respond(period, prices[bus]);
        foreach (var (link, (from, to)) in _case.Links.Zip(_system.LinkEnds))
        {
            var mw = period.Choose(prices[from] - prices[to], link.MinMw, link.MaxMw);
            injections[from] -= mw;
            injections[to] += mw;
        }

        for (var bus = 0; bus < injections.Length; bus++)
        {
            if (_case.DayAheadShedding)
                injections[bus] += period.Choose(_case.LoadShedCost - prices[bus], 0, Math.Max(0, _demand[t][bus]));
            violations[(t - 1) * _width + _system.Network.Topology.IslandOf[bus]] -= injections[bus];
        }

        return injections;
    }

    private void RelaxRequirements(RelaxedPeriod period, double[,] services, double[] multipliers, double[] violations)
    {
        var t = period.Number;
        foreach (var (r, service) in _case.Reserves.Index())
        {
            // A total counts the awards of the services within it, but not their requirements or shortfalls.
            var first = (t - 1) * _width + _islands;
            bool Adds(int row) => row == r || !_case.Reserves[row].IsTotal;
            var rows = _case.Substituted(r).Prepend(r).ToList();
            var price = rows.Where(Adds).Sum(row => multipliers[first + row]);
            var required = _needs[t].Least(r);
            var byUnits = Units.Sum(unit => unit.Awards[t, r]);
            var scarcity = service.Scarcity(required, service.ShortfallCost);
            var shortfall = scarcity.Sum(step => period.Choose(step.Price - price, 0, step.Mw));
            var byOthers = _resources.All.Sum(resource => resource.Respond(period, service, services[t, r]));
            period.Value += price * required;
            foreach (var row in rows)
                violations[first + row] += Adds(row) ? required - (byUnits + shortfall + byOthers) : -(byUnits + byOthers);
        }
    }

    private void RelaxLineLimits(RelaxedPeriod period, double[] injections, double[] multipliers, double[] violations)
    {
        if (_limited.Length == 0)
            return;
        var flows = _system.Network.Flows(injections);
        foreach (var (n, limit) in _limited.Index())
        {
            var forward = Limit(period.Number, n);
            var backward = forward + 1;
            var flow = limit.Members.Flow(flows, []);
            var mostForward = limit.ForwardMw.Mean(period.Number);
            var mostBackward = limit.ReverseMw.Mean(period.Number);
            violations[forward] = flow - mostForward;
            violations[backward] = -flow - mostBackward;
            var net = multipliers[forward] - multipliers[backward];
            var loopFlow = limit.Members.Lines.Sum(member => member.Sign * _system.Network.LoopFlow(member.Line));
            var allowed =
                (multipliers[forward] + multipliers[backward]) * mostForward
                + multipliers[backward] * (mostBackward - mostForward);
            period.Value += net * loopFlow - allowed;
        }
    }
}
