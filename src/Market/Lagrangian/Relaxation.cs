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
    private readonly int _islands;
    private readonly int[] _limited;
    private readonly int _width;
    private readonly double[][] _demand;

    public Relaxation(PowerSystem system)
    {
        _system = system;
        _case = system.Case;
        _islands = system.Network.Topology.References.Length;
        _limited = [.. Enumerable.Range(0, _case.Lines.Length).Where(line => double.IsFinite(_case.Lines[line].LimitMw.Highest))];
        _width = _islands + _case.Reserves.Length + 2 * _limited.Length;
        _demand = [.. Enumerable.Range(0, Periods + 1).Select(t => system.Demand(load => load.Mean(t)))];
        Units = [.. _case.Units.Select(unit => new SingleUnit(_case, unit))];
    }

    public SingleUnit[] Units { get; }

    /// <summary>For each period its islands, services and line limits each way; then the quotas, and the stores.</summary>
    public int Size => Periods * _width + _case.Quotas.Length + _case.Storage.Length;

    private int Periods => _case.Horizon.Periods;

    /// <summary>Energy priced at the full-load cost of the last unit that the load needs.</summary>
    public double[] FirstGuess()
    {
        var multipliers = new double[Size];
        for (var t = 1; t <= Periods; t++)
        {
            var missing = _demand[t].Sum() - _case.Renewables.Sum(plant => plant.AvailableMw.Mean(t));
            var price = 0.0;
            var merit = _case
                .Units.Select(unit => unit.MaxMw.Mean(t) is var mw and > 0 ? (Mw: mw, Price: unit.Cost.At(mw, t) / mw) : default)
                .OrderBy(unit => unit.Price);
            foreach (var unit in merit.TakeWhile(_ => missing > 0))
            {
                missing = missing - unit.Mw;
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
        var line = (index % _width - _islands - _case.Reserves.Length) / 2;
        return index >= Periods * _width ? (0, double.PositiveInfinity)
            : place < _islands ? (double.NegativeInfinity, double.PositiveInfinity)
            : (
                0,
                place < _islands + _case.Reserves.Length
                    ? double.PositiveInfinity
                    : _case.Lines[_limited[line]].OverloadCost?.Mean(index / _width + 1) ?? double.PositiveInfinity
            );
    }

    /// <summary>Returns the Lagrangian's least value, and fills in by how much that choice breaks each relaxed constraint.</summary>
    public double Evaluate(double[] multipliers, double[] violations)
    {
        var hours = _case.Horizon.PeriodHours;
        var quotas = Periods * _width;
        var (prices, services) = Prices(multipliers);
        var values = new double[Units.Length];
        Parallel.For(
            0,
            Units.Length,
            i =>
            {
                var own = new double[Periods + 1];
                var adder = _case.Quotas.Select((quota, q) => multipliers[quotas + q] * quota.RateOf(_case.Units[i])).Sum();
                for (var t = 1; t <= Periods; t++)
                    own[t] = prices[t][_system.ResourceBus[i]] - adder;
                values[i] = Units[i].Solve(own, services);
            }
        );

        Array.Clear(violations);
        var value = values.Sum();
        for (var t = 1; t <= Periods; t++)
            value += hours * Period(t, multipliers, prices[t], services, violations);
        foreach (var (q, quota) in _case.Quotas.Index())
        {
            var allowed = quota.PerDay * _case.Horizon.Hours / 24;
            violations[quotas + q] =
                Units.Select((unit, i) => quota.RateOf(_case.Units[i]) * unit.Output.Sum()).Sum() - allowed / hours;
            value -= multipliers[quotas + q] * allowed;
        }

        foreach (var (n, store) in _case.Storage.Index())
        {
            var index = quotas + _case.Quotas.Length + n;
            var spare = store.InitialMwh - store.EndMinMwh;
            violations[index] = violations[index] - spare / hours;
            value = value - multipliers[index] * spare;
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
        var injections = _demand[t].Select(mw => -mw).ToArray();
        var at = (t - 1) * _width;
        var value = prices.Zip(_demand[t], (price, mw) => price * mw).Sum();
        double Choose(double marginal, double least, double most)
        {
            value += marginal * (marginal < 0 ? most : least);
            return marginal < 0 ? most : least;
        }

        foreach (var (i, bus) in _system.ResourceBus.Index())
        {
            injections[bus] += _system.Resources[i] switch
            {
                Renewable plant => Choose(
                    plant.EnergyCost.Mean(t) - prices[bus],
                    plant.MinMw.Mean(t),
                    Math.Max(0, plant.AvailableMw.Mean(t))
                ),
                FlexibleLoad load => Choose(load.Bid.Mean(t) - prices[bus], -load.DemandMw.Mean(t), 0),
                Storage store => Store(store, Size - _case.Storage.Length + i - _system.FirstStorage, prices[bus]),
                _ => Units[i].Output[t],
            };
        }

        double Store(Storage store, int index, double price)
        {
            var inward = store.ChargeEfficiency.Mean(t);
            var outward = 1 / store.DischargeEfficiency.Mean(t);
            var charge = Choose(store.ChargeCost.Mean(t) + price - multipliers[index] * inward, 0, store.ChargeMw.Mean(t));
            var discharge = Choose(
                store.DischargeCost.Mean(t) - price + multipliers[index] * outward,
                0,
                store.DischargeMw.Mean(t)
            );
            violations[index] += outward * discharge - inward * charge;
            return discharge - charge;
        }

        foreach (var (link, (from, to)) in _case.Links.Zip(_system.LinkEnds))
        {
            var mw = Choose(prices[from] - prices[to], link.MinMw, link.MaxMw);
            (injections[from], injections[to]) = (injections[from] - mw, injections[to] + mw);
        }

        for (var bus = 0; bus < injections.Length; bus++)
        {
            if (_case.DayAheadShedding)
                injections[bus] += Choose(_case.LoadShedCost - prices[bus], 0, Math.Max(0, _demand[t][bus]));
            violations[at + _system.Network.Topology.IslandOf[bus]] -= injections[bus];
        }

        foreach (var (r, service) in _case.Reserves.Index())
        {
            var required = Math.Max(0, service.Mw.Mean(t));
            var price = services[t, r];
            var held =
                Units.Sum(unit => unit.Awards[t, r])
                + service.Scarcity(required, service.ShortfallCost).Sum(step => Choose(step.Price - price, 0, step.Mw))
                + _case.Storage.Sum(store =>
                    store.OfferFor(service) is { } offer
                        ? Choose(offer.Price - price, 0, store.ChargeMw.Mean(t) + store.DischargeMw.Mean(t))
                        : 0
                );
            value += price * required;
            foreach (var row in _case.Substituted(r).Prepend(r))
                violations[at + _islands + row] += required - held;
        }

        var flows = _limited.Length == 0 ? [] : _system.Network.Flows(injections);
        foreach (var (n, line) in _limited.Index())
        {
            var index = Limit(t, n);
            var most = _case.Lines[line].LimitMw.Mean(t);
            violations[index] = flows[line] - most;
            violations[index + 1] = -flows[line] - most;
            value +=
                (multipliers[index] - multipliers[index + 1]) * _system.Network.LoopFlow(line)
                - (multipliers[index] + multipliers[index + 1]) * most;
        }

        return value;
    }
}
