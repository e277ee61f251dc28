using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>
/// The SCED's constraints on an <see cref="IntraHourRule"/>, with the scheduled reserves held, generated as they are
/// found violated. docs/uncertainty.md has the argument.
/// </summary>
internal sealed class IntraHourSecurity : IConstraintSource
{
    /// <summary>The share of the margin by which the load may move inside it from one point to the next.</summary>
    public const double MarginRate = 0.25;

    private readonly Case _case;
    private readonly List<(DeferredRows Rows, List<StepSecurity> Points)> _hours = [];

    public IntraHourSecurity(CommitmentModel commitment, double margin)
    {
        Commitment = commitment;
        _case = commitment.System.Case;
        Margin = margin;
        if (_case.Units.FirstOrDefault(unit => !unit.FastStart && unit.StartupHours == 0) is { } sudden)
            throw new InputException(
                $"--intra-hour-secure cannot follow {sudden.Name}, which starts slowly but in no time. Give it a startup_h, or make it fast_start."
            );
        Rule = new IntraHourRule(commitment, margin);
        var hours = Enumerable
            .Range(0, _case.Horizon.Points + 1)
            .Skip(commitment.Periods.InitialIsGiven ? 1 : 0)
            .GroupBy(point => Rule.Place(point).Period);
        foreach (var hour in hours)
        {
            var added = hour.SelectMany(point => Offsets(point).Select(offset => AddPoint(point, offset)));
            var points = new List<StepSecurity>();
            var rows = commitment.Model.Defer(() => points.AddRange(added));
            _hours.Add((rows, points));
        }
    }

    public CommitmentModel Commitment { get; }

    public IntraHourRule Rule { get; }

    /// <summary>MW by which the load may be off its forecast, either way.</summary>
    public double Margin { get; }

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

    /// <summary>The corners of the pairs of offsets that the load can have at two points.</summary>
    public IEnumerable<(double Now, double Then)> Moves(int point, int back)
    {
        var reach = back * MarginRate * Margin;
        double Within(double offset) => Math.Clamp(offset, -Margin, Margin);
        return (
            from now in Offsets(point)
            from then in Offsets(point - back)
            from side in new[] { reach, -reach }
            from move in new (double Now, double Then)[] { (now, then), (now, Within(now + side)), (Within(then + side), then) }
            where Math.Abs(move.Now - move.Then) <= reach + Tolerance.Rounding
            select move
        ).Distinct();
    }

    /// <summary>The rule is linear between these offsets, so what holds at them holds throughout the margin.</summary>
    private IEnumerable<double> Offsets(int point) =>
        new[] { Margin, -Margin, Math.Clamp(Rule.Kink(point), -Margin, Margin) }.Distinct();

    private StepSecurity AddPoint(int point, double offset)
    {
        var system = Commitment.System;
        var t = Rule.Place(point).Period;
        var snapshot = new Snapshot(
            Commitment.Model,
            system,
            system.Network,
            Moment.OfPoint(_case.Horizon, point, point),
            new Penalties()
        );
        var load = Math.Max(Tolerance.Rounding, snapshot.Demand.Sum(mw => Math.Max(0, mw)));
        for (var bus = 0; bus < snapshot.Demand.Length; bus++)
            snapshot.Demand[bus] += offset * Math.Max(0, snapshot.Demand[bus]) / load;
        for (var link = 0; link < snapshot.LinkFlow.Length; link++)
            snapshot.LinkFlow[link] = Rule.Line(point, step => step.LinkFlow[link]);
        foreach (var resource in snapshot.Resources.All)
        {
            var index = resource.Index;
            Linear Line(Func<Snapshot, Linear[]> quantity) => Rule.Line(point, step => quantity(step)[index]);
            snapshot.On[index] = Commitment.Periods.Steps[t].On[index];
            snapshot.Output[index] = Line(step => step.Output);
            snapshot.ReserveUp[index] = Line(step => step.ReserveUp);
            snapshot.ReserveDown[index] = Line(step => step.ReserveDown);
            snapshot.NonSpin[index] = Line(step => step.NonSpin);
            var band = new Band(Rule.Line(point, step => step.Bands[index].Up), Rule.Line(point, step => step.Bands[index].Down));
            snapshot.Enter(Family.Limits, index);
            resource.LimitWithinHour(this, snapshot, offset, band);
        }

        Balance.Require(snapshot);
        var security = new StepSecurity(snapshot, outages: point > 0, wholeStarts: false);
        security.Prepare(SolveMethod.Generation);
        return security;
    }
}
