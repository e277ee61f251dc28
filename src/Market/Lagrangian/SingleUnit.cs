using GridOps.Grid;

namespace GridOps.Market;

/// <summary>
/// One unit's best day at given prices (Li and Shahidehpour 2005, eq. 25): marginal curves for each period, and a dynamic program
/// over its on-periods. Ramps count only at the start, so its value is never above the true one, as a bound needs.
/// </summary>
internal sealed class SingleUnit
{
    // $. The cost of a period whose fixed status is broken.
    private const double Barred = 1e13;

    // In place of the period in which an on-period ended, where there was none.
    private const int NoOnPeriod = -1;

    // In place of the period in which an on-period started, where it is the one that the day began with.
    private const int InitialOnPeriod = 0;

    private readonly Case _case;
    private readonly Unit _unit;
    private readonly int _periods;
    private readonly CommitmentLogic _logic;
    private readonly Stretch[][] _energy;
    private readonly (double AtMinimum, double Span)[] _range;
    private readonly (int Number, ReserveOffer Offer)[] _up;
    private readonly (int Number, ReserveOffer Offer)[] _down;
    private readonly double[] _startCosts;
    private readonly double[] _startFuel;
    private readonly int _before;
    private readonly int _heldUntil;

    public SingleUnit(Case source, Unit unit)
    {
        _case = source;
        _unit = unit;
        _periods = source.Horizon.Periods;
        var horizon = source.Horizon;
        var steps = Enumerable.Range(0, _periods + 1).ToList();
        _logic = CommitmentLogic.Given(unit, horizon, new bool[_periods + 1]);
        var cost = source.CostOf(unit);
        _startFuel = [.. steps.Select(t => source.FuelCostOf(unit, t).PerStart)];
        _range = [.. steps.Select(t => (cost.At(unit.MinMw.Mean(t), t), unit.MaxMw.Mean(t) - unit.MinMw.Mean(t)))];
        _energy = [.. steps.Select(t => MarginalCost(unit, t, source.FuelCostOf(unit, t).PerMwh))];
        var offers = source
            .Reserves.Select((service, number) => (Number: number, Offer: unit.OfferFor(service)!))
            .Where(entry => entry.Offer is not null)
            .OrderBy(entry => source.MinutesOf(entry.Number))
            .ToLookup(entry => source.Reserves[entry.Number].Upward);
        _up = [.. offers[true]];
        _down = [.. offers[false]];

        _before = CommitmentLogic.InitialPeriods(unit, horizon);
        _startCosts = [.. steps.Select(off => unit.StartupCostAfter(off * horizon.PeriodHours))];
        var descent =
            unit.InitialMw is { } initial && initial > unit.ShutdownMw + Tolerance.Solver
                ? Math.Max(1, horizon.PeriodsIn((initial - unit.ShutdownMw) / unit.RampDown))
                : 0;
        _heldUntil = Math.Max(_logic.MinUp - _before, descent);
        On = new bool[_periods + 1];
        Output = new double[_periods + 1];
        Awards = new double[_periods + 1, source.Reserves.Length];
    }

    public bool[] On { get; }

    public double[] Output { get; }

    public double[,] Awards { get; }

    /// <summary>Returns the unit's part of the Lagrangian, in $, and leaves its choices in the properties.</summary>
    /// <param name="energy">$/MWh for each period.</param>
    /// <param name="services">For each period and requirement.</param>
    public double Solve(double[] energy, double[,] services)
    {
        var size = _periods + 1;
        var table = new Table(stackalloc double[Table.CostColumns * size], stackalloc int[Table.PeriodColumns * size], size);
        PricePeriods(table, energy, services);
        table.Ended[0] = _unit.InitiallyOn && _heldUntil <= 0 ? _unit.ShutdownCost : double.PositiveInfinity;
        for (var t = 1; t <= _periods; t++)
        {
            FindCheapestStart(table, t);
            FindCheapestEnd(table, t);
        }

        var (cost, lastEnd) = CheapestDay(table);
        TraceBack(table, lastEnd);
        Redispatch(energy, services);
        return cost;
    }

    private static Stretch[] MarginalCost(Unit unit, int t, double fuel)
    {
        var least = unit.MinMw.Mean(t);
        var most = unit.MaxMw.Mean(t);
        if (unit.Cost is PolynomialCost cost)
            return [new Stretch(0, most - least, cost.Linear + 2 * cost.Quadratic * least + fuel, 2 * cost.Quadratic)];
        return [.. unit.Cost.Segments(least, most, t, 0).Select(segment => new Stretch(0, segment.Mw, segment.Price + fuel, 0))];
    }

    private void PricePeriods(in Table table, double[] energy, double[,] services)
    {
        var hours = _case.Horizon.PeriodHours;
        for (var t = 1; t <= _periods; t++)
        {
            var status = _unit.Status.Mean(t);
            var running = Period(t, true, double.PositiveInfinity, energy[t], services);
            double Narrowed(double most) =>
                most >= _unit.MaxMw.Mean(t) || Output[t] + Held(t) <= most
                    ? 0
                    : Period(t, true, most, energy[t], services, keep: false) - running;
            table.First[t] = hours * Narrowed(_unit.StartupMw);
            table.Final[t] = _unit.ShutdownMw == _unit.StartupMw ? table.First[t] : hours * Narrowed(_unit.ShutdownMw);
            var upCost = status == 0 ? Barred : hours * running;
            var offCost = status == 1 ? Barred : hours * Period(t, false, 0, 0, services, keep: false);
            table.Up[t] = table.Up[t - 1] + upCost;
            table.Off[t] = table.Off[t - 1] + offCost;
        }
    }

    /// <summary>A start follows the initial state or an on-period, by the minimum down time at least.</summary>
    private void FindCheapestStart(in Table table, int t)
    {
        var off = table.Off;
        var periodsOff = _before + t - 1;
        var best = double.PositiveInfinity;
        if (!_unit.InitiallyOn && periodsOff >= _logic.MinDown)
            best = off[t - 1] + _unit.StartupCostAfter(periodsOff * _case.Horizon.PeriodHours);
        table.EndBefore[t] = NoOnPeriod;
        for (var stop = 0; stop <= t - 1 - _logic.MinDown; stop++)
        {
            var cost = table.Ended[stop] + off[t - 1] - off[stop] + _startCosts[t - 1 - stop];
            if (cost < best)
            {
                best = cost;
                table.EndBefore[t] = stop;
            }
        }

        var isTooSoon = t <= _logic.StartupPeriods && !_unit.StartUnderway;
        table.Started[t] = isTooSoon ? double.PositiveInfinity : best + _startFuel[t];
    }

    /// <summary>An on-period lasts for the minimum up time, unless the day ends first.</summary>
    private void FindCheapestEnd(in Table table, int t)
    {
        var up = table.Up;
        var isLast = t == _periods;
        var closing = isLast ? 0 : table.Final[t] + _unit.ShutdownCost;
        var best = _unit.InitiallyOn && (t >= _heldUntil || isLast) ? up[t] + closing : double.PositiveInfinity;
        table.StartOf[t] = InitialOnPeriod;
        var latestStart = isLast ? t : t - _logic.MinUp + 1;
        for (var start = 1; start <= latestStart; start++)
        {
            // A period that is both first and last pays only for the tighter of its two limits.
            var countedTwice = start == t && !isLast ? Math.Min(table.First[t], table.Final[t]) : 0;
            var cost = table.Started[start] + up[t] - up[start - 1] + table.First[start] + closing - countedTwice;
            if (cost < best)
            {
                best = cost;
                table.StartOf[t] = start;
            }
        }

        table.Ended[t] = best;
    }

    private (double Cost, int LastEnd) CheapestDay(in Table table)
    {
        var best = _unit.InitiallyOn ? double.PositiveInfinity : table.Off[_periods];
        var lastEnd = NoOnPeriod;
        for (var t = 0; t <= _periods; t++)
        {
            var cost = table.Ended[t] + table.Off[_periods] - table.Off[t];
            if (cost < best)
            {
                best = cost;
                lastEnd = t;
            }
        }

        return (best, lastEnd);
    }

    private void TraceBack(in Table table, int lastEnd)
    {
        Array.Clear(On);
        On[0] = _unit.InitiallyOn;
        var end = lastEnd;
        while (end > 0)
        {
            var start = table.StartOf[end];
            On.AsSpan(start..(end + 1)).Fill(true);
            end = start == InitialOnPeriod ? NoOnPeriod : table.EndBefore[start];
        }
    }

    /// <summary>
    /// Every period was dispatched as if on and unlimited. Those that are off, first or last are dispatched again.
    /// </summary>
    private void Redispatch(double[] energy, double[,] services)
    {
        for (var t = 1; t <= _periods; t++)
        {
            var startupLimit = On[t - 1] ? double.PositiveInfinity : _unit.StartupMw;
            var shutdownLimit = t == _periods || On[t + 1] ? double.PositiveInfinity : _unit.ShutdownMw;
            var most = Math.Min(startupLimit, shutdownLimit);
            if (!On[t] || double.IsFinite(most))
                Period(t, On[t], most, energy[t], services);
        }
    }

    private double Held(int t)
    {
        var held = 0.0;
        foreach (var (number, _) in _up)
            held += Awards[t, number];
        return held;
    }

    /// <summary>Eq. 28 and 32, in $/h.</summary>
    private double Period(int t, bool on, double most, double price, double[,] services, bool keep = true)
    {
        Span<ServiceCurve> upward = stackalloc ServiceCurve[_up.Length];
        Span<double> awards = stackalloc double[_up.Length + 1];
        var least = _unit.MinMw.Mean(t);
        var span = _range[t].Span;
        var above = 0.0;
        ServiceCurve Curve((int Number, ReserveOffer Offer) entry)
        {
            var service = _case.Reserves[entry.Number];
            var offer = entry.Offer;
            var shared = 0.0;
            if (on)
                shared = Math.Min(span, service.Minutes * _unit.ReserveRampPerMinute(service.Upward) ?? span);
            else if (service.Offline)
                shared = _unit.QuickStartWithin(_case.MinutesOf(entry.Number));
            return new ServiceCurve(
                shared > 0 ? offer.Price - services[t, entry.Number] : 0,
                2 * offer.Quadratic,
                offer.MaxMw,
                shared
            );
        }

        for (var i = 0; i < upward.Length; i++)
            upward[i] = Curve(_up[i]);
        double value;
        if (on)
        {
            var headroom = Math.Clamp(most - least, 0, span);
            var down = _down.Length > 0 ? Curve(_down[0]) : default;
            var aboveMinimum = MarginalCurves.On(_energy[t], price, headroom, down, upward, awards, out above);
            value = _range[t].AtMinimum - price * least + aboveMinimum;
        }
        else
        {
            value = MarginalCurves.Off(upward, awards);
        }

        for (var i = 0; i < _down.Length; i++)
        {
            // Further downward services are taken as if they needed no room, which keeps the bound.
            var (marginal, slope, limit, shared) = Curve(_down[i]);
            var mw = i == 0 ? awards[_up.Length] : new Stretch(0, Math.Min(limit, shared), marginal, slope).Below(0);
            value += i == 0 ? 0 : new Stretch(0, mw, marginal, slope).Area;
            if (keep)
                Awards[t, _down[i].Number] = mw;
        }

        if (!keep)
            return value;
        Output[t] = on ? least + above : 0;
        for (var i = 0; i < upward.Length; i++)
            Awards[t, _up[i].Number] = awards[i];
        return value;
    }

    /// <summary>
    /// The dynamic program's columns, each by period. They are on the stack, since every iteration solves every unit.
    /// </summary>
    private readonly ref struct Table(Span<double> costs, Span<int> periods, int size)
    {
        public const int CostColumns = 6;
        public const int PeriodColumns = 2;

        /// <summary>The cost of being on in every period up to this one.</summary>
        public Span<double> Up { get; } = costs[..size];

        /// <summary>The same for being off.</summary>
        public Span<double> Off { get; } = costs.Slice(size, size);

        /// <summary>What the start-up limit adds, if an on-period starts here.</summary>
        public Span<double> First { get; } = costs.Slice(2 * size, size);

        /// <summary>What the shut-down limit adds, if one ends here.</summary>
        public Span<double> Final { get; } = costs.Slice(3 * size, size);

        /// <summary>The least cost up to a start in this period.</summary>
        public Span<double> Started { get; } = costs.Slice(4 * size, size);

        /// <summary>The least cost up to the end of an on-period in this period.</summary>
        public Span<double> Ended { get; } = costs.Slice(5 * size, size);

        /// <summary>For the cheapest start in this period, where the on-period before it ended.</summary>
        public Span<int> EndBefore { get; } = periods[..size];

        /// <summary>For the cheapest on-period that ends here, where it started.</summary>
        public Span<int> StartOf { get; } = periods[size..];
    }
}
