using GridOps.Grid;

namespace GridOps.Audit;

/// <summary>
/// What each party is paid for energy, and the congestion rent, worked out again from prices, outputs and flows. Nobody pays for
/// energy that a dark bus did not get, and a branch to one earns no rent.
/// </summary>
internal sealed class AccountChecks(RunRecord run, Findings findings)
{
    private const string Rent = "congestion rent";

    // Power and prices are each rounded to 1e-6 in the tables.
    private const double Rounding = 1e-6;

    // What that rounding can leave of a day on which all load was shed.
    private const double NothingServedMwh = 1e-3;

    private readonly PowerSystem _system = run.System;
    private readonly List<(string Name, int From, int To)> _branches =
    [
        .. run.System.Case.Lines.Zip(run.System.LineEnds, (line, ends) => (line.Name, ends.From, ends.To)),
        .. run.System.Case.Links.Zip(run.System.LinkEnds, (link, ends) => (link.Name, ends.From, ends.To)),
    ];

    private readonly bool _hasNoNeighbour = !run.Accounts.Exists(account => account.Name == "interconnection");

    private int Buses => _system.Case.Buses.Length;

    public void Check()
    {
        string[] names =
        [
            .. _system.Resources.Select(resource => resource.Name),
            .. _system.Case.Buses.Select(bus => $"bus:{bus.Name}"),
            Rent,
        ];
        var listed = run.Accounts.ToLookup(account => (account.Date, account.Name));
        foreach (var day in run.Points.GroupBy(point => $"{_system.Horizon.TimeOf(point.Step - 1):yyyy-MM-dd}"))
        {
            var (dayAhead, realTime, leeway) = Settle([.. day], names.Length);
            foreach (var (i, name) in names.Index())
            {
                var account = listed[(day.Key, name)].FirstOrDefault();
                void Compare(double? said, double expected, string column) =>
                    findings.Within(
                        Audit.Check.Prices,
                        said ?? double.NaN,
                        expected - leeway,
                        expected + leeway,
                        day.Last(),
                        name,
                        $"{column} in accounts.csv"
                    );
                Compare(account?.DayAhead, dayAhead[i], "day_ahead");
                Compare(account?.RealTime, realTime[i], "real_time");
            }
        }
    }

    private (double[] DayAhead, double[] RealTime, double Leeway) Settle(List<State> day, int accounts)
    {
        var dayAhead = new double[accounts];
        var realTime = new double[accounts];
        var servedMwh = new double[Buses];
        var stranded = 0.0;
        var leeway = 0.0;
        foreach (var point in day)
        {
            var earlier = run.Periods[point.Period - 1];
            State[] ends =
                run.Formulation == "pw" && earlier.Prices.Count > 0
                    ? [earlier, run.Periods[point.Period]]
                    : [run.Periods[point.Period]];
            var bought = Each(bus => ends.Average(end => end.Prices.GetValueOrDefault(bus).Price));
            var spot = Each(bus =>
                point.Prices.Count == 0 || point.Dark.Contains(bus) ? bought[bus] : point.Prices.GetValueOrDefault(bus).Price
            );
            var demand = point.Actual.Demand(point.Read);
            var served = Each(bus => demand[bus] - Reported(point, "load-shed", bus));
            Add(realTime, point.Hours, Worth(point, served, spot));
            foreach (var end in ends)
            {
                var hours = point.Hours / ends.Length;
                var scheduled = ScheduledLoad(end);
                Add(dayAhead, hours, Worth(end, scheduled, bought));
                Add(realTime, -hours, Worth(end, scheduled, spot));
                var toDark = _branches
                    .Where(branch => point.Dark.Contains(branch.From) || point.Dark.Contains(branch.To))
                    .ToList();
                stranded += hours * (RentOn(toDark, end, bought) - RentOn(toDark, end, spot));
            }

            Add(servedMwh, point.Hours, Each(bus => Math.Max(0, served[bus])));
            var highestPrice = bought.Concat(spot).Max(Math.Abs);
            leeway +=
                point.Hours
                * Rounding
                * (highestPrice * (_branches.Count + accounts) + point.Flows.Values.Concat(demand).Sum(Math.Abs));
        }

        realTime[^1] -= stranded;
        var total = servedMwh.Sum();
        for (var bus = 0; bus < Buses; bus++)
            realTime[_system.Resources.Length + bus] +=
                stranded * (total > NothingServedMwh ? servedMwh[bus] / total : 1.0 / Buses);
        return (dayAhead, realTime, leeway);
    }

    private static void Add(double[] sums, double factor, double[] values)
    {
        for (var i = 0; i < sums.Length; i++)
            sums[i] += factor * values[i];
    }

    private static double RentOn(IEnumerable<(string Name, int From, int To)> branches, State state, double[] prices) =>
        branches.Sum(branch => state.Flows.GetValueOrDefault(branch.Name) * (prices[branch.To] - prices[branch.From]));

    private double[] Each(Func<int, double> ofBus) => [.. Enumerable.Range(0, Buses).Select(ofBus)];

    private double Reported(State state, string kind, int bus) => state.Reported(kind, _system.Case.Buses[bus].Name);

    /// <summary>The load that a period served at each bus, from what flows there, since it may have been a forecast.</summary>
    private double[] ScheduledLoad(State period)
    {
        var load = Each(bus => -Reported(period, "overgeneration", bus));
        foreach (var (i, bus) in _system.ResourceBus.Index())
            load[bus] += period.Output[i];
        foreach (var (name, from, to) in _branches)
        {
            load[from] -= period.Flows.GetValueOrDefault(name);
            load[to] += period.Flows.GetValueOrDefault(name);
        }

        return load;
    }

    /// <summary>$/h for each resource, each bus's load, and the network.</summary>
    private double[] Worth(State state, double[] served, double[] prices)
    {
        var delivered = state.Output.ToArray();
        var taken = served.ToArray();
        for (var bus = 0; _hasNoNeighbour && bus < Buses; bus++)
        {
            // Without an interconnection, over-generation is not paid for, and nor is load that damping spares.
            taken[bus] -= state.Relief.ElementAtOrDefault(bus);
            var surplus = Reported(state, "overgeneration", bus);
            if (surplus == 0)
                continue;
            var generating = Enumerable
                .Range(0, delivered.Length)
                .Where(i => _system.ResourceBus[i] == bus && state.Output[i] > 0)
                .ToList();
            var generated = generating.Sum(i => state.Output[i]);
            foreach (var i in generating)
                delivered[i] *= 1 - Math.Min(1, surplus / generated);
            taken[bus] += Math.Max(0, surplus - generated);
        }

        return
        [
            .. delivered.Select((mw, i) => mw * prices[_system.ResourceBus[i]]),
            .. taken.Select((mw, bus) => -mw * prices[bus]),
            RentOn(_branches, state, prices),
        ];
    }
}
