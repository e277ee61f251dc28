using GridOps.Grid;

namespace GridOps.Market;

/// <summary>Where one resource stands within an interval, and where it could. All in MW.</summary>
internal struct Station
{
    /// <summary>On the straight line to its setpoint.</summary>
    public double Base;

    /// <summary>What the dispatch counts on. It differs from the base for a unit that is still starting.</summary>
    public double Planned;

    /// <summary>What AGC can reach in this step.</summary>
    public double Low;

    /// <inheritdoc cref="Low"/>
    public double High;

    /// <summary>What its governor can reach.</summary>
    public double Least;

    /// <inheritdoc cref="Least"/>
    public double Most;

    /// <summary>The part of its output that its commitment dictates.</summary>
    public double Floor;

    /// <summary>Its setpoint, as far as that can be met.</summary>
    public double Target;

    /// <summary>Where AGC has put it.</summary>
    public double Control;

    /// <summary>What its governor adds to that.</summary>
    public double Governor;

    /// <summary>MW for each Hz.</summary>
    public double Gain;

    public readonly double Output => Control + Governor;

    /// <summary>Follows the straight line to its setpoint.</summary>
    public void Follow(double mw)
    {
        Base = mw;
        Planned = mw;
    }

    /// <summary>Leaves AGC nothing to move.</summary>
    public void Fix(double mw)
    {
        Follow(mw);
        Low = mw;
        High = mw;
    }

    /// <summary>Leaves neither AGC nor its governor anything to move.</summary>
    public void Lock(double mw)
    {
        Fix(mw);
        Least = mw;
        Most = mw;
    }
}

/// <summary>One resource's circumstances at a step of the four-second simulation.</summary>
/// <param name="Point">The point at which the interval ends.</param>
/// <param name="Share">How much of the interval has passed.</param>
/// <param name="Hours">The time that it has had to ramp since it was last placed.</param>
/// <param name="StartMw">Its output as the interval began.</param>
/// <param name="LevelMwh">Its state of charge at the interval's end if it keeps to its setpoint, or 0.</param>
internal readonly record struct Instant(
    OperatingPlan Plan,
    int Point,
    double Share,
    double Hours,
    double StartMw,
    double LevelMwh
)
{
    public int Period => Plan.System.Horizon.PeriodOf(Point);

    /// <summary>On the straight line from its output at the start to a target.</summary>
    public double Toward(double targetMw) => double.Lerp(StartMw, targetMw, Share);

    /// <summary>A series between its values at the interval's ends, and never below 0.</summary>
    public double Read(Series series)
    {
        var perPeriod = Plan.System.Horizon.PointsPerPeriod;
        return Math.Max(0, double.Lerp(series.At(Point - 1, perPeriod), series.At(Point, perPeriod), Share));
    }
}
