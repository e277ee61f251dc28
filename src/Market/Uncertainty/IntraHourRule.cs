using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>
/// A dispatch for every five-minute point, written in the hourly schedule's variables. Each unit follows its straight line, and
/// takes a share of what the net load departs from its own: one share of a rise and one of a fall, chosen for each hour.
/// </summary>
internal sealed class IntraHourRule
{
    private readonly CommitmentModel _commitment;
    private readonly PowerSystem _system;
    private readonly List<Snapshot> _periods;
    private readonly double[] _departure;
    private readonly List<(Linear[] Rise, Linear[] Fall, Linear[] Step)> _shares = [default];

    public IntraHourRule(CommitmentModel commitment, double margin)
    {
        _commitment = commitment;
        _periods = commitment.Periods.Steps;
        _system = commitment.System;
        _departure =
        [
            .. Enumerable
                .Range(0, _system.Horizon.Points + 1)
                .Select(point =>
                    _system.DemandAt(point).Sum()
                    - Line(point, step => step.Demand.Sum()).Constant
                    - _system.Case.Renewables.Sum(plant => Windfall(plant, point))
                ),
        ];
        for (var t = 1; t < _periods.Count; t++)
            AddShares(t, margin);
    }

    /// <summary>The offset from the forecast at which a rise turns into a fall.</summary>
    public double Kink(int point) => -_departure[point];

    public (int Period, double Share) Place(int point)
    {
        var period = Math.Max(1, _system.Horizon.PeriodOf(point));
        return (period, (double)point / _system.Horizon.PointsPerPeriod - (period - 1));
    }

    /// <summary>A quantity of the schedule, on its straight line.</summary>
    public Linear Line(int point, Func<Snapshot, Linear> quantity)
    {
        var (t, share) = Place(point);
        return (1 - share) * quantity(_periods[t - 1]) + share * quantity(_periods[t]);
    }

    /// <summary>How much more wind or sun there is than on the straight line.</summary>
    public double Windfall(Renewable plant, int point) =>
        Math.Max(0, plant.AvailableMw.At(point, _system.Horizon.PointsPerPeriod))
        - Line(point, step => Math.Max(0, step.Moment.Read(plant.AvailableMw))).Constant;

    /// <param name="offset">MW by which the load is above its forecast.</param>
    public Linear AboveMinimum(int unit, int point, double offset)
    {
        var line = Line(point, step => step.AboveMinimum[unit]);
        if (point == 0 && _commitment.Periods.InitialIsGiven)
            return line;
        var shares = _shares[Place(point).Period];
        var departure = _departure[point] + offset;
        return line + departure * (departure > 0 ? shares.Rise[unit] : shares.Fall[unit]) + Early(point) * shares.Step[unit];
    }

    public Linear Floor(int unit, int point)
    {
        var logic = _commitment.Logic[unit];
        return Line(point, step => Trajectories.Floor(logic, step.Moment.Period, Formulation.PW))
            + Early(point) * Trajectories.Jump(logic, Place(point).Period);
    }

    private void AddShares(int t, double margin)
    {
        var count = _system.Horizon.PointsPerPeriod;
        var firstPoint = t == 1 ? 0 : (t - 1) * count + 1;
        var departures = _departure[firstPoint..(t * count + 1)];
        var jumps = Linear.Sum(_commitment.Logic.Select(logic => Trajectories.Jump(logic, t)));

        // A given initial state need not balance, and the first point must.
        if (t == 1 && _commitment.Periods.InitialIsGiven)
            jumps += Linear.Sum(_periods[0].Output) - _periods[0].Demand.Sum();
        var largest = _system.Case.Units.Select(unit => unit.MaxMw.Highest).DefaultIfEmpty().Max();
        var rise = Shares(t, needed: departures.Max() + margin > Tolerance.Solver, least: 0, most: 1, total: 1);
        var fall = Shares(t, needed: departures.Min() - margin < -Tolerance.Solver, least: 0, most: 1, total: 1);
        var step = Shares(t, needed: !jumps.IsZero, least: -largest, most: largest, total: -jumps);
        _shares.Add((rise, fall, step));
    }

    /// <summary>Participation factors: one for each unit that may be on, which add up to a total.</summary>
    private Linear[] Shares(int t, bool needed, double least, double most, Linear total)
    {
        var model = _commitment.Model;
        bool TakesPart(CommitmentLogic logic) => needed && !(logic.On(t) + logic.On(t - 1)).IsZero;
        Linear[] shares = [.. _commitment.Logic.Select(logic => TakesPart(logic) ? model.Continuous(least, most) : 0)];
        if (needed)
            model.Require(Linear.Sum(shares).EqualTo(total));
        return shares;
    }

    /// <summary>A unit that steps is ahead of its line by most at the period's start. The others make up for it.</summary>
    private double Early(int point) => point == 0 ? 0 : 1 - Place(point).Share;
}
