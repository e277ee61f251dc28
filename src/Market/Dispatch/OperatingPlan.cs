using GridOps.Grid;

namespace GridOps.Market;

/// <summary>The schedule as real time sees it: each unit's path, less what has tripped, plus what has been called to start.</summary>
public sealed record OperatingPlan
{
    public OperatingPlan(PowerSystem system, Schedule schedule)
    {
        (System, Schedule, Network) = (system, schedule, system.Network);
        Commitment = [.. system.Case.Units.Select((_, unit) => schedule.Periods.Select(period => period.On[unit]).ToImmutableArray())];
        Paths = [.. system.Case.Units.Select((unit, index) => UnitPath.WithCeilings(unit, UnitPath.Follow(unit, system.Horizon, Commitment[index])))];
    }

    public PowerSystem System { get; }

    public Schedule Schedule { get; }

    public DcNetwork Network { get; private init; }

    /// <summary>The names of the resources, lines and links that have tripped.</summary>
    public ImmutableHashSet<string> OutOfService { get; private init; } = [];

    /// <summary>For each unit, for each five-minute point.</summary>
    public ImmutableArray<ImmutableArray<UnitPoint>> Paths { get; private init; }

    private ImmutableArray<ImmutableArray<bool>> Commitment { get; init; }

    /// <summary>The trip wins over any status. The dispatch is not told when the element will return.</summary>
    public OperatingPlan Trip(string element, int point)
    {
        var plan = (this with { OutOfService = OutOfService.Add(element) }).Reconnect(element);
        return UnitNamed(element) is { } unit ? plan.Replan(unit, point, path => path.AsSpan(point).Clear()) : plan;
    }

    public OperatingPlan Return(string element, int point)
    {
        var plan = (this with { OutOfService = OutOfService.Remove(element) }).Reconnect(element);
        return UnitNamed(element) is { } unit ? plan.Replan(unit, point, path => UnitPath.Resynchronise(System.Case.Units[unit], path, point)) : plan;
    }

    /// <summary>Whether the unit runs at a point though the schedule has it off.</summary>
    public bool IsCalled(int unit, int point) => Paths[unit][point].Up && !Schedule.Periods[System.Horizon.PeriodOf(point)].On[unit];

    /// <summary>The schedule's value at a five-minute point: on the straight line under PW, and the period's block otherwise.</summary>
    public double Scheduled(int point, Func<OperatingPoint, double> quantity, bool? interpolate = null)
    {
        var period = System.Horizon.PeriodOf(point);
        if (point == 0 || !(interpolate ?? Schedule.Formulation == Formulation.PW)) return quantity(Schedule.Periods[period]);
        var share = (double)point / System.Horizon.PointsPerPeriod - (period - 1);
        return double.Lerp(quantity(Schedule.Periods[period - 1]), quantity(Schedule.Periods[period]), share);
    }

    /// <summary>Starts a non-spinning unit so that it is up at <paramref name="point"/>, or keeps it up, until at least <paramref name="until"/>.</summary>
    internal OperatingPlan Call(int index, int point, int until)
    {
        var (unit, horizon) = (System.Case.Units[index], System.Horizon);
        var (on, first, starts) = (Commitment[index].ToArray(), horizon.PeriodOf(point), !Paths[index][point].Up);
        var logic = CommitmentLogic.Given(unit, horizon, on);
        var last = Math.Min(horizon.Periods, Math.Max(horizon.PeriodOf(until), starts ? first + logic.MinUp : first));

        // It could not rest for its minimum down time before a scheduled start, so it runs through.
        var next = Array.IndexOf(on, true, last + 1);
        if (next > 0 && next - last <= logic.MinDown) last = next;
        for (var t = first; t <= last && unit.Status.Mean(t) != 0; t++) on[t] = true;
        return (this with { Commitment = Commitment.SetItem(index, [.. on]) }).Replan(index, point, path =>
        {
            var (least, most) = (unit.MinMw.Mean(first), unit.MaxMw.Mean(first));
            for (var k = point; k <= first * horizon.PointsPerPeriod; k++) path[k] = new UnitPoint(true, least, most - least, 0, false);
            if (starts) path[point] = path[point] with { Headroom = unit.NonSpinMaxMw - least, Jumps = true };
        });
    }

    private int? UnitNamed(string name) => System.Case.Units.Index().Where(unit => unit.Item.Name == name).Select(unit => (int?)unit.Index).FirstOrDefault();

    private OperatingPlan Reconnect(string element)
    {
        if (!System.Case.Lines.Any(line => line.Name == element)) return this;
        var linesOut = System.Case.Lines.Index().Where(line => OutOfService.Contains(line.Item.Name)).Select(line => line.Index);
        return this with { Network = new DcNetwork(System, [.. linesOut]) };
    }

    /// <summary>Lays the unit's path out again from a point on. What lies before it has happened, and stays.</summary>
    private OperatingPlan Replan(int index, int from, Action<UnitPoint[]> change)
    {
        var unit = System.Case.Units[index];
        var path = UnitPath.Follow(unit, System.Horizon, Commitment[index]);
        change(path);
        Paths[index].CopyTo(0, path, 0, from);
        return this with { Paths = Paths.SetItem(index, UnitPath.WithCeilings(unit, path)) };
    }
}
