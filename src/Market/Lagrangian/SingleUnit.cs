using GridOps.Grid;

namespace GridOps.Market;

/// <summary>
/// One unit's best day at given prices (Li and Shahidehpour 2005, eq. 25): marginal curves for each period, and a dynamic program
/// over its spells of being up. Ramps count only at the start, so its value is never above the true one, as a bound needs.
/// </summary>
internal sealed class SingleUnit
{
    private const double Barred = 1e13;

    private readonly Case _case;
    private readonly Unit _unit;
    private readonly int _periods;
    private readonly CommitmentLogic _logic;
    private readonly Stretch[][] _energy;
    private readonly (double AtMinimum, double Span)[] _range;
    private readonly (int Number, ReserveOffer Offer)[] _up;
    private readonly (int Number, ReserveOffer Offer)[] _down;
    private readonly double[] _startCosts;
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
        _range = [.. steps.Select(t => (unit.Cost.At(unit.MinMw.Mean(t), t), unit.MaxMw.Mean(t) - unit.MinMw.Mean(t)))];
        _energy =
        [
            .. steps.Select(t =>
                unit.Cost is PolynomialCost cost
                    ? [new Stretch(0, _range[t].Span, cost.Linear + 2 * cost.Quadratic * unit.MinMw.Mean(t), 2 * cost.Quadratic)]
                    : unit
                        .Cost.Segments(unit.MinMw.Mean(t), unit.MaxMw.Mean(t), t, 0)
                        .Select(segment => new Stretch(0, segment.Mw, segment.Price, 0))
                        .ToArray()
            ),
        ];
        var offers = source
            .Reserves.Select((service, number) => (Number: number, Offer: unit.OfferFor(service)!))
            .Where(entry => entry.Offer is not null)
            .OrderBy(entry => source.MinutesOf(entry.Number))
            .ToLookup(entry => source.Reserves[entry.Number].Upward);
        _up = [.. offers[true]];
        _down = [.. offers[false]];

        _before = Math.Max(1, (int)(Math.Min(Math.Abs(unit.InitialHours), 1e6) / horizon.PeriodHours + 1e-9));
        _startCosts = [.. steps.Select(off => unit.StartupCostAfter(off * horizon.PeriodHours))];
        var descent =
            unit.InitialMw is { } initial && initial > unit.ShutdownMw + 1e-6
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
        var last = _periods;
        var hours = _case.Horizon.PeriodHours;
        var unit = _unit;
        Span<double> up = stackalloc double[last + 1],
            off = stackalloc double[last + 1],
            first = stackalloc double[last + 1],
            final = stackalloc double[last + 1];
        for (var t = 1; t <= last; t++)
        {
            var status = unit.Status.Mean(t);
            var running = Period(t, true, double.PositiveInfinity, energy[t], services);
            double Narrowed(double most) =>
                most >= unit.MaxMw.Mean(t) || Output[t] + Held(t) <= most
                    ? 0
                    : Period(t, true, most, energy[t], services, keep: false) - running;
            first[t] = hours * Narrowed(unit.StartupMw);
            final[t] = unit.ShutdownMw == unit.StartupMw ? first[t] : hours * Narrowed(unit.ShutdownMw);
            up[t] = up[t - 1] + (status == 0 ? Barred : hours * running);
            off[t] = off[t - 1] + (status == 1 ? Barred : hours * Period(t, false, 0, 0, services, keep: false));
        }

        // started[a]: the least cost up to a start in period a. ended[b]: the same up to the end of a spell in period b.
        Span<double> started = stackalloc double[last + 1],
            ended = stackalloc double[last + 1];
        Span<int> endBefore = stackalloc int[last + 1],
            startOf = stackalloc int[last + 1];
        ended[0] = unit.InitiallyOn && _heldUntil <= 0 ? unit.ShutdownCost : double.PositiveInfinity;
        for (var t = 1; t <= last; t++)
        {
            var rested = !unit.InitiallyOn && _before + t - 1 >= _logic.MinDown;
            started[t] = rested ? off[t - 1] + unit.StartupCostAfter((_before + t - 1) * hours) : double.PositiveInfinity;
            endBefore[t] = -1;
            for (var stop = 0; stop <= t - 1 - _logic.MinDown; stop++)
            {
                var cost = ended[stop] + off[t - 1] - off[stop] + _startCosts[t - 1 - stop];
                if (cost < started[t])
                {
                    started[t] = cost;
                    endBefore[t] = stop;
                }
            }

            if (t <= _logic.StartupPeriods && !unit.StartUnderway)
                started[t] = double.PositiveInfinity;
            var closing = t == last ? 0 : final[t] + unit.ShutdownCost;
            ended[t] = unit.InitiallyOn && (t >= _heldUntil || t == last) ? up[t] + closing : double.PositiveInfinity;
            startOf[t] = 0;
            for (var start = 1; start <= (t == last ? t : t - _logic.MinUp + 1); start++)
            {
                var cost =
                    started[start]
                    + up[t]
                    - up[start - 1]
                    + first[start]
                    + closing
                    - (start == t && t < last ? Math.Min(first[t], final[t]) : 0);
                if (cost < ended[t])
                {
                    ended[t] = cost;
                    startOf[t] = start;
                }
            }
        }

        var best = unit.InitiallyOn ? double.PositiveInfinity : off[last];
        var end = -1;
        for (var t = 0; t <= last; t++)
        {
            if (ended[t] + off[last] - off[t] < best)
            {
                best = ended[t] + off[last] - off[t];
                end = t;
            }
        }

        Array.Clear(On);
        On[0] = unit.InitiallyOn;
        for (; end > 0; end = startOf[end] == 0 ? -1 : endBefore[startOf[end]])
            On.AsSpan(startOf[end]..(end + 1)).Fill(true);
        for (var t = 1; t <= last; t++)
        {
            var most = Math.Min(
                On[t - 1] ? double.PositiveInfinity : unit.StartupMw,
                t == last || On[t + 1] ? double.PositiveInfinity : unit.ShutdownMw
            );
            if (!On[t] || double.IsFinite(most))
                Period(t, On[t], most, energy[t], services);
        }

        return best;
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
            var shared =
                on ? Math.Min(span, service.Minutes * _unit.ReserveRampPerMinute(service.Upward) ?? span)
                : service.Offline ? _unit.QuickStartWithin(_case.MinutesOf(entry.Number))
                : 0;
            return new ServiceCurve(
                shared > 0 ? offer.Price - services[t, entry.Number] : 0,
                2 * offer.Quadratic,
                offer.MaxMw,
                shared
            );
        }

        for (var i = 0; i < upward.Length; i++)
            upward[i] = Curve(_up[i]);
        var value = !on
            ? MarginalCurves.Off(upward, awards)
            : _range[t].AtMinimum
                - price * least
                + MarginalCurves.On(
                    _energy[t],
                    price,
                    Math.Clamp(most - least, 0, span),
                    _down.Length > 0 ? Curve(_down[0]) : default,
                    upward,
                    awards,
                    out above
                );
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
}
