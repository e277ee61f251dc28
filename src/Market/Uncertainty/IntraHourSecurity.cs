using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>
/// The five-minute dispatch's constraints on an <see cref="IntraHourRule"/>, with the scheduled reserves held, generated as they are
/// found violated. docs/uncertainty.md has the argument.
/// </summary>
internal sealed class IntraHourSecurity : IConstraintSource
{
    /// <summary>The share of the margin by which the load may move inside it from one point to the next.</summary>
    public const double MarginRate = 0.25;

    private readonly CommitmentModel _commitment;
    private readonly Case _case;
    private readonly IntraHourRule _rule;
    private readonly double _margin;
    private readonly List<(DeferredRows Rows, List<StepSecurity> Points)> _hours = [];

    public IntraHourSecurity(CommitmentModel commitment, double margin)
    {
        _commitment = commitment;
        _case = commitment.System.Case;
        _margin = margin;
        if (_case.Units.FirstOrDefault(unit => !unit.FastStart && unit.StartupHours == 0) is { } sudden)
            throw new InputException(
                $"--intra-hour-secure cannot follow {sudden.Name}, which starts slowly but in no time. Give it a startup_h, or make it fast_start."
            );
        _rule = new IntraHourRule(commitment, margin);
        foreach (
            var hour in Enumerable
                .Range(0, _case.Horizon.Points + 1)
                .Skip(commitment.Periods.InitialIsGiven ? 1 : 0)
                .GroupBy(point => _rule.Place(point).Period)
        )
        {
            var points = new List<StepSecurity>();
            _hours.Add(
                (
                    commitment.Model.Defer(() =>
                        points.AddRange(hour.SelectMany(point => Offsets(point).Select(offset => AddPoint(point, offset))))
                    ),
                    points
                )
            );
        }
    }

    public bool AddViolated(Solution solution, bool relaxed)
    {
        // Rows are far cheaper than outage states, and one point's states often cure the rest of its hour.
        var added = false;
        foreach (var (rows, points) in _hours)
        {
            added |= rows.AddViolated(solution) || points.Exists(point => new[] { point }.AddViolated(solution));
        }

        return added;
    }

    /// <summary>The rule is linear between these offsets, so what holds at them holds throughout the margin.</summary>
    private IEnumerable<double> Offsets(int point) =>
        new[] { _margin, -_margin, Math.Clamp(_rule.Kink(point), -_margin, _margin) }.Distinct();

    /// <summary>The corners of the pairs of offsets that the load can have at two points.</summary>
    private IEnumerable<(double Now, double Then)> Moves(int point, int back)
    {
        var reach = back * MarginRate * _margin;
        double Within(double offset) => Math.Clamp(offset, -_margin, _margin);
        return (
            from now in Offsets(point)
            from then in Offsets(point - back)
            from side in new[] { reach, -reach }
            from move in new (double Now, double Then)[] { (now, then), (now, Within(now + side)), (Within(then + side), then) }
            where Math.Abs(move.Now - move.Then) <= reach + 1e-9
            select move
        ).Distinct();
    }

    private StepSecurity AddPoint(int point, double offset)
    {
        var system = _commitment.System;
        var t = _rule.Place(point).Period;
        var snapshot = new Snapshot(
            _commitment.Model,
            system,
            system.Network,
            Moment.OfPoint(_case.Horizon, point, point),
            new Penalties()
        );
        var load = Math.Max(1e-9, snapshot.Demand.Sum(mw => Math.Max(0, mw)));
        for (var bus = 0; bus < snapshot.Demand.Length; bus++)
            snapshot.Demand[bus] += offset * Math.Max(0, snapshot.Demand[bus]) / load;
        for (var link = 0; link < snapshot.LinkFlow.Length; link++)
            snapshot.LinkFlow[link] = _rule.Line(point, step => step.LinkFlow[link]);
        foreach (var (index, resource) in system.Resources.Index())
        {
            Linear Line(Func<Snapshot, Linear[]> quantity) => _rule.Line(point, step => quantity(step)[index]);
            snapshot.On[index] = _commitment.Periods.Steps[t].On[index];
            snapshot.Output[index] = Line(step => step.Output);
            snapshot.ReserveUp[index] = Line(step => step.ReserveUp);
            snapshot.ReserveDown[index] = Line(step => step.ReserveDown);
            snapshot.NonSpin[index] = Line(step => step.NonSpin);
            var band = new Band(
                _rule.Line(point, step => step.Bands[index].Up),
                _rule.Line(point, step => step.Bands[index].Down)
            );
            snapshot.Enter(Family.Limits, index);
            if (resource is Unit)
                LimitUnit(snapshot, index, offset, band);
            else if (resource is Storage)
                LimitStore(snapshot, index - system.FirstStorage, band);
            else
                Curtailables.Limit(
                    snapshot,
                    index,
                    snapshot.Output[index] += resource is Renewable plant ? _rule.Windfall(plant, point) : 0
                );
        }

        Balance.Require(snapshot);
        var security = new StepSecurity(snapshot, outages: point > 0, wholeStarts: false);
        security.Prepare(SolveMethod.Generation);
        return security;
    }

    private void LimitUnit(Snapshot snapshot, int index, double offset, Band band)
    {
        var model = snapshot.Model;
        var logic = _commitment.Logic[index];
        var point = snapshot.Moment.Step;
        var (t, share) = _rule.Place(point);
        var above = snapshot.AboveMinimum[index] = _rule.AboveMinimum(index, point, offset);
        snapshot.Output[index] = _rule.Floor(index, point) + above;
        Capacity.Limit(model, above, band, Capacity.HeadroomWithin(logic, t, share));
        if (offset != _margin)
            return;

        // The moves cover every offset, so they are written once for the point.
        var minutes = _case.ReserveDeploymentMinutes;
        var held = UnitStep.Of(snapshot, index);
        foreach (var (part, back) in new[] { 1, minutes / Horizon.PointMinutes }.Index().Where(lag => lag.Item <= point))
        {
            foreach (var (now, then) in Moves(point, back))
            {
                snapshot.Enter(
                    Family.Limits,
                    index,
                    1 + 2 * part + (_rule.Kink(point - back) - _rule.Kink(point) + now - then > 0 ? 1 : 0)
                );
                var earlier = _rule.AboveMinimum(index, point - back, then);
                var step = held with { AboveMinimum = _rule.AboveMinimum(index, point, now) };
                Ramping.LimitPoint(
                    model,
                    logic.Unit,
                    part == 0 ? earlier : (Linear?)null,
                    part == 1 ? earlier : (Linear?)null,
                    step,
                    minutes
                );
            }
        }
    }

    private void LimitStore(Snapshot snapshot, int number, Band band)
    {
        var point = snapshot.Moment.Step;
        var store = _case.Storage[number];
        if (point == 0)
            return;

        // A dispatch books each interval at its end, so its level runs half an interval ahead of the trapezoid's.
        var t = _rule.Place(point).Period;
        var count = _case.Horizon.PointsPerPeriod;
        var before = _commitment.Periods.Steps[t - 1].Stores[number];
        var level = before.Level + Horizon.PointHours / 2 * StorageLimits.Stored(store, t, before);
        for (var k = (t - 1) * count + 1; k <= point; k++)
            level =
                StorageLimits.Kept(store, t, Horizon.PointHours) * level
                + Horizon.PointHours * _rule.Line(k, step => StorageLimits.Stored(store, t, step.Stores[number]));
        StorageLimits.Sustain(snapshot, number, level, band, store.MinMwh.Mean(t), store.MaxMwh.Mean(t));
    }
}
