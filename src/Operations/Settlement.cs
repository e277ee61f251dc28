using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Operations;

[EditorBrowsable(EditorBrowsableState.Never)]
public enum AccountKind
{
    Unit,
    Load,

    /// <summary>What it lends, what damping spares, and the over-generation that it takes. An isolated system has no such account.</summary>
    Interconnection,

    /// <summary>Congestion rent.</summary>
    Network,
}

/// <summary>One party's money for one day, in $. What it receives is positive.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Account(string Name, AccountKind Kind)
{
    public double DayAhead { get; init; }

    /// <summary>For the deviation from the day-ahead position.</summary>
    public double RealTime { get; init; }

    public double Services { get; init; }

    public double MakeWhole { get; init; }

    public double Total => DayAhead + RealTime + Services + MakeWhole;

    /// <summary>A unit's cost as it offered it.</summary>
    public double Cost { get; init; }

    /// <summary>Whether a unit went through the day without a trip or a derate, and so is made whole.</summary>
    public bool Followed { get; init; } = true;
}

/// <summary>Two-settlement accounts. docs/market.md gives the rules.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Settlement
{
    private const double Hours = Horizon.PointHours;

    // What rounding can leave of a day on which all load was shed.
    private const double NothingServedMwh = 1e-3;

    private readonly PowerSystem _system;
    private readonly Schedule _schedule;
    private readonly Account[] _accounts;
    private readonly double[] _servedMwh;
    private readonly int _firstLoad;
    private readonly bool _isFirstRelease;
    private readonly bool _isIsolated;

    // What positions on branches to dark buses leave over, in $. It is no congestion rent, and goes to the load that was served.
    private double _stranded;

    private Settlement(PowerSystem system, Schedule schedule, bool isFirstRelease)
    {
        _system = system;
        _schedule = schedule;
        _firstLoad = system.Resources.Length;
        _servedMwh = new double[system.Case.Buses.Length];
        _isFirstRelease = isFirstRelease;
        _isIsolated = system.Case.Dynamics.InterconnectionMwPerHz == 0 && !isFirstRelease;
        _accounts =
        [
            .. ResourceModels
                .Of(system)
                .All.Select(resource => new Account(resource.Name, resource.IsLoad ? AccountKind.Load : AccountKind.Unit)),
            .. system.Case.Buses.Select(bus => new Account($"{EventOrder.BusPrefix}{bus.Name}", AccountKind.Load)),
            new Account("interconnection", AccountKind.Interconnection),
            new Account("congestion rent", AccountKind.Network),
        ];
    }

    /// <summary>Each day's accounts, with the last point that they cover. The resources come first, in their order.</summary>
    /// <param name="schedule">Of the whole run, from its hour 0.</param>
    public static IEnumerable<(int LastPoint, ImmutableArray<Account> Accounts)> Of(
        PowerSystem system,
        Schedule schedule,
        IEnumerable<IntervalFacts> intervals
    ) => Of(system, schedule, intervals, isFirstRelease: false);

    /// <param name="isFirstRelease">Whether to settle as release 0.1 did, with no rules for dark buses and isolated systems.</param>
    internal static IEnumerable<(int LastPoint, ImmutableArray<Account> Accounts)> Of(
        PowerSystem system,
        Schedule schedule,
        IEnumerable<IntervalFacts> intervals,
        bool isFirstRelease
    )
    {
        var day = (Settlement?)null;
        var days = 1;
        var last = 0;
        var grid = new GridFollower(system);
        foreach (var facts in intervals.Where(facts => facts.Point.Step > 0))
        {
            grid.Follow(facts.Events);
            day ??= new Settlement(system, schedule, isFirstRelease);
            day.Add(facts, grid.Network.Topology);
            last = facts.Point.Step;
            if (last < system.Horizon.Midnight(days))
                continue;
            yield return (last, day.Close());
            day = null;
            days++;
        }

        if (day is not null)
            yield return (last, day.Close());
    }

    private void Add(IntervalFacts facts, Topology topology)
    {
        var point = facts.Point;
        var period = _system.Horizon.PeriodOf(facts.Point.Step);

        // Under PW a period's position and price are the means of its two ends.
        var hasTwoEnds = _schedule.Formulation == Formulation.PW && !_schedule.Periods[period - 1].Price.IsEmpty;
        var firstEnd = hasTwoEnds ? period - 1 : period;
        var ends = _schedule.Periods[firstEnd..(period + 1)];
        double[] ahead =
        [
            .. Enumerable.Range(0, point.Demand.Length).Select(bus => ends.Average(end => end.Price.ElementAtOrDefault(bus))),
        ];

        // What was bought for a dark bus is refunded at the price that was paid.
        var isDark = _isFirstRelease ? new bool[ahead.Length] : DarkBuses.At(_system, topology, point);
        double[] now = point.Price.IsEmpty ? ahead : [.. point.Price.Select((price, bus) => isDark[bus] ? ahead[bus] : price)];
        var bought = ends.Select(end => Worth(end, ahead)).ToList();
        var boughtNow = ends.Select(end => Worth(end, now)).ToList();
        var actual = Worth(point, now);
        for (var i = 0; i < _accounts.Length; i++)
        {
            _accounts[i] = _accounts[i] with
            {
                DayAhead = _accounts[i].DayAhead + Hours * bought.Average(worth => worth[i]),
                RealTime = _accounts[i].RealTime + Hours * (actual[i] - boughtNow.Average(worth => worth[i])),
            };
        }

        if (isDark.Contains(true))
        {
            var stranded = Hours * ends.Average(end => Rent(end, ahead, isDark) - Rent(end, now, isDark));
            _accounts[^1] = _accounts[^1] with { RealTime = _accounts[^1].RealTime - stranded };
            _stranded += stranded;
        }

        var services = Services(_schedule.Periods[period], point);
        var failed = facts
            .Events.Where(happened => happened.Kind is GridEvent.Trip or GridEvent.Derate && happened.Cause != Causes.Operator)
            .Select(happened => happened.Element)
            .ToHashSet();
        foreach (var (i, (running, outageReserve)) in facts.Costs.ByResource.Index())
        {
            var account = _accounts[i];
            _accounts[i] = account with
            {
                Services = account.Services + Hours * services[i] + outageReserve,
                Cost = account.Cost + running + outageReserve,
                Followed = account.Followed && !failed.Contains(account.Name),
            };
        }

        for (var bus = 0; bus < _servedMwh.Length; bus++)
            _servedMwh[bus] += Hours * Math.Max(0, point.Demand[bus] - point.Shed[bus]);
    }

    /// <summary>What each account's part in a state is worth at some prices, in $/h. The rent is worked out from the flows.</summary>
    private double[] Worth(OperatingPoint state, double[] prices)
    {
        double[] worth =
        [
            .. state.Output.Select((mw, i) => mw * prices[_system.ResourceBus[i]]),
            .. prices.Select((price, bus) => price * (state.Shed[bus] - state.Demand[bus])),
            prices.Select((price, bus) => price * (state.Relief.ElementAtOrDefault(bus) - state.Surplus[bus])).Sum(),
            Rent(state, prices),
        ];
        if (!_isIsolated)
            return worth;

        // With no neighbour, what damping spares is load that was not taken, and over-generation is output that was not delivered.
        worth[^2] = 0;
        var generated = new double[prices.Length];
        foreach (var (i, bus) in _system.ResourceBus.Index())
            generated[bus] += Math.Max(0, state.Output[i]);
        foreach (var (i, bus) in _system.ResourceBus.Index().Where(resource => state.Output[resource.Index] > 0))
            worth[i] -= prices[bus] * Math.Min(state.Surplus[bus], generated[bus]) * state.Output[i] / generated[bus];
        foreach (var (bus, price) in prices.Index())
            worth[_firstLoad + bus] +=
                price * (state.Relief.ElementAtOrDefault(bus) - Math.Max(0, state.Surplus[bus] - generated[bus]));
        return worth;
    }

    /// <summary>$/h, on every branch or on those with an end at some buses.</summary>
    private double Rent(OperatingPoint state, double[] prices, bool[]? touching = null) =>
        state
            .Flow.Concat(state.LinkFlow)
            .Zip(_system.LineEnds.Concat(_system.LinkEnds), (mw, ends) => (Mw: mw, ends.From, ends.To))
            .Where(branch => touching is null || touching[branch.From] || touching[branch.To])
            .Sum(branch => branch.Mw * (prices[branch.To] - prices[branch.From]));

    /// <summary>$/h for each resource: its day-ahead awards at their prices, and the change since at the real-time ones.</summary>
    private double[] Services(OperatingPoint ahead, OperatingPoint now)
    {
        var paid = new double[_firstLoad];
        var spot = now.ServicePrice.IsEmpty ? ahead.ServicePrice : now.ServicePrice;
        double Spot(int service) => _system.Case.Reserves[service].DayAheadOnly ? 0 : spot.ElementAtOrDefault(service);
        foreach (var (service, resource, mw) in ahead.Awards)
            paid[resource] += mw * (ahead.ServicePrice.ElementAtOrDefault(service) - Spot(service));
        foreach (var (service, resource, mw) in now.Awards)
            paid[resource] += mw * Spot(service);
        return paid;
    }

    /// <summary>Makes the units whole, and charges that and the services to the load, by the energy that it took.</summary>
    private ImmutableArray<Account> Close()
    {
        for (var i = 0; i < _firstLoad; i++)
        {
            if (_accounts[i] is { Kind: AccountKind.Unit, Followed: true } unit)
                _accounts[i] = unit with { MakeWhole = Math.Max(0, unit.Cost - unit.Total) };
        }

        var services = _accounts.Sum(account => account.Services);
        var uplift = _accounts.Sum(account => account.MakeWhole);
        var served = _servedMwh.Sum();
        var isAnyServed = served > (_isFirstRelease ? 0 : NothingServedMwh);
        foreach (var (bus, mwh) in _servedMwh.Index())
        {
            var share = isAnyServed ? mwh / served : 1.0 / _servedMwh.Length;
            _accounts[_firstLoad + bus] = _accounts[_firstLoad + bus] with
            {
                RealTime = _accounts[_firstLoad + bus].RealTime + share * _stranded,
                Services = -share * services,
                MakeWhole = -share * uplift,
            };
        }

        return [.. _accounts.Where(account => !(_isIsolated && account.Kind == AccountKind.Interconnection))];
    }
}
