using GridOps.Grid;

namespace GridOps.Market;

/// <summary>
/// The Lagrangian of Li and Shahidehpour 2005, eq. 24, with multipliers also for line limits, quotas and each store's energy.
/// Outages are left out. For any multipliers its value is a bound on the EN commitment's cost.
/// </summary>
internal sealed class Relaxation
{
    private readonly PowerSystem _system;
    private readonly Case _case;
    private readonly ResourceModels _resources;
    private readonly int _islands;
    private readonly int[] _limited;
    private readonly int _width;
    private readonly double[][] _demand;

    public Relaxation(PowerSystem system)
    {
        _system = system;
        _case = system.Case;
        _resources = ResourceModels.Of(system);
        _islands = system.Network.Topology.References.Length;
        _limited = [.. Enumerable.Range(0, _case.Lines.Length).Where(line => double.IsFinite(_case.Lines[line].LimitMw.Highest))];
        _width = _islands + _case.Reserves.Length + 2 * _limited.Length;
        _demand = [.. Enumerable.Range(0, Periods + 1).Select(t => system.Demand(load => load.Mean(t)))];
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
                return mw > 0 ? (mw, unit.Cost.At(mw, t) / mw) : (0, 0);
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

        var line = _case.Lines[_limited[(place - firstLimit) / 2]];
        var period = index / _width + 1;
        return (0, line.OverloadCost?.Mean(period) ?? double.PositiveInfinity);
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
            var adder = _case.Quotas.Select((quota, q) => multipliers[FirstQuota + q] * quota.RateOf(_case.Units[i])).Sum();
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
            var used = Units.Select((unit, i) => quota.RateOf(_case.Units[i]) * unit.Output.Sum()).Sum();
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
            foreach (var (n, line) in _limited.Index())
            {
                var net = multipliers[Limit(t, n)] - multipliers[Limit(t, n) + 1];
                var factors = net == 0 ? [] : _system.Network.ShiftFactors(line);
                for (var bus = 0; bus < factors.Length; bus++)
                    prices[t][bus] -= net * factors[bus];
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
        RelaxRequirements(period, services, violations);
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

    private void RelaxRequirements(RelaxedPeriod period, double[,] services, double[] violations)
    {
        var t = period.Number;
        foreach (var (r, service) in _case.Reserves.Index())
        {
            var required = Math.Max(0, service.Mw.Mean(t));
            var price = services[t, r];
            var byUnits = Units.Sum(unit => unit.Awards[t, r]);
            var scarcity = service.Scarcity(required, service.ShortfallCost);
            var shortfall = scarcity.Sum(step => period.Choose(step.Price - price, 0, step.Mw));
            var byOthers = _resources.All.Sum(resource => resource.Respond(period, service, price));
            var held = byUnits + shortfall + byOthers;
            period.Value += price * required;
            foreach (var row in _case.Substituted(r).Prepend(r))
                violations[(t - 1) * _width + _islands + row] += required - held;
        }
    }

    private void RelaxLineLimits(RelaxedPeriod period, double[] injections, double[] multipliers, double[] violations)
    {
        if (_limited.Length == 0)
            return;
        var flows = _system.Network.Flows(injections);
        foreach (var (n, line) in _limited.Index())
        {
            var forward = Limit(period.Number, n);
            var backward = forward + 1;
            var most = _case.Lines[line].LimitMw.Mean(period.Number);
            violations[forward] = flows[line] - most;
            violations[backward] = -flows[line] - most;
            var net = multipliers[forward] - multipliers[backward];
            period.Value += net * _system.Network.LoopFlow(line) - (multipliers[forward] + multipliers[backward]) * most;
        }
    }
}
