using GridOps.Grid;

namespace GridOps.Audit;

/// <summary>A unit's commitment as spells of being up, in hours from the start, and the output that they dictate.</summary>
internal sealed class UnitHistory
{
    private readonly Unit _unit;
    private readonly Horizon _horizon;

    public UnitHistory(Unit unit, Horizon horizon, bool[] on)
    {
        (_unit, _horizon) = (unit, horizon);
        var step = horizon.PeriodHours;
        double Whole(double hours) => horizon.PeriodsIn(hours) * step;
        (Rise, Fall) = unit.FastStart ? (0, 0) : (Whole(unit.StartupHours), Whole(unit.ShutdownHours));
        var since = -Math.Max(step, Math.Floor(Math.Abs(unit.InitialHours) / step + 1e-9) * step);
        Spells = [unit.InitiallyOn ? (since, double.PositiveInfinity) : (double.NegativeInfinity, since)];
        for (var t = 1; t < on.Length; t++)
        {
            var up = double.IsPositiveInfinity(Spells[^1].Stop);
            if (on[t] && !up)
                Spells.Add(((t - 1) * step, double.PositiveInfinity));
            if (!on[t] && up)
                Spells[^1] = (Spells[^1].Start, (t - 1) * step);
        }
    }

    public List<(double Start, double Stop)> Spells { get; }

    /// <summary>Hours that a slow unit takes from 0 to its minimum.</summary>
    public double Rise { get; }

    public double Fall { get; }

    public double Rest => Math.Max(_unit.MinDownHours, Rise + Fall);

    public bool IsUp(int period) => Spells.Exists(spell => spell.Start < Middle(period) && Middle(period) < spell.Stop);

    /// <summary>Hours up (positive) or down (negative) at the end of a period.</summary>
    public double HoursAt(int period)
    {
        var (start, stop) = Spells.Last(spell => spell.Start < Middle(period));
        return IsUp(period) ? period * _horizon.PeriodHours - start : stop - period * _horizon.PeriodHours;
    }

    public bool IsFirstUp(int period) => period > 0 && IsUp(period) && !IsUp(period - 1);

    public bool IsLastUp(int period) => IsUp(period) && !IsUp(period + 1);

    /// <summary>Whether it is off in a period, and has been so for long enough to be called.</summary>
    public bool IsRested(int period) =>
        !IsUp(period)
        && !Spells.Exists(spell =>
            spell.Stop < Middle(period) && Middle(period) < spell.Stop + Math.Max(Rest, _horizon.PeriodHours)
        );

    /// <summary>A slow unit's share of its minimum at an instant: 1 while it is up, on straight lines before and after.</summary>
    public double SlowShare(double hour) =>
        Spells.Max(spell =>
            hour < spell.Start - 1e-9 ? Math.Max(0, 1 - (spell.Start - hour) / Rise)
            : hour > spell.Stop + 1e-9 ? Math.Max(0, 1 - (hour - spell.Stop) / Fall)
            : 1
        );

    public double Middle(int period) => (period - 0.5) * _horizon.PeriodHours;
}
