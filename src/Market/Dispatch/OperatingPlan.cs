using GridOps.Grid;

namespace GridOps.Market;

/// <summary>Starts an idle unit so that it is up at <paramref name="Point"/>, or keeps it up, until at least <paramref name="Until"/>.</summary>
/// <param name="Unit">Or an emergency resource, which may then deliver between the two points.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record UnitCall(int Unit, int Point, int Until);

/// <summary>An operator's schedule for an intertie. It ramps from the point <paramref name="After"/>, and then holds.</summary>
internal sealed record InterchangeOrder(int After, double FromMw, double ToMw)
{
    public const int RampPoints = 2;

    public double At(int point) => double.Lerp(FromMw, ToMw, Math.Min(1, (double)(point - After) / RampPoints));
}

/// <summary>The schedule as real time sees it: each unit's path, less what has tripped, plus what has been started since.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record OperatingPlan
{
    public OperatingPlan(PowerSystem system, Schedule schedule)
    {
        Rated = system;
        System = system;
        Schedule = schedule;
        Network = system.Network;
        Paths =
        [
            .. system.Case.Units.Select(
                (unit, index) =>
                    new UnitPath([.. schedule.Periods.Select(period => period.On[index])]).Lay(unit, system.Horizon, 0)
            ),
        ];
        Latest = schedule;
        Interchange = system
            .Case.Interties.Select(tie => system.ResourceNumber(tie.Name)!.Value)
            .ToImmutableDictionary(
                index => index,
                index => schedule.Periods.Select(period => period.Output[index]).ToImmutableArray()
            );
    }

    /// <summary>The system as its case gives it.</summary>
    public PowerSystem Rated { get; }

    /// <summary>The system under the present <see cref="Conditions"/>. The market is not told when they will end.</summary>
    public PowerSystem System { get; private init; }

    public Conditions Conditions { get; private init; } = Conditions.Normal;

    /// <summary>The current day's.</summary>
    public Schedule Schedule { get; private init; }

    public DcNetwork Network { get; private init; }

    /// <summary>The names of the resources, lines and links that have tripped.</summary>
    public ImmutableHashSet<string> OutOfService { get; private init; } = [];

    public ImmutableArray<UnitPath> Paths { get; private init; }

    /// <summary>For each intertie by its number, its MW in each period from 0, as the last commitment left them.</summary>
    internal ImmutableDictionary<int, ImmutableArray<double>> Interchange { get; private init; }

    internal ImmutableDictionary<int, InterchangeOrder> InterchangeOrders { get; init; } = [];

    /// <summary>The last call of each emergency resource, by its number.</summary>
    internal ImmutableDictionary<int, UnitCall> EmergencyCalls { get; private init; } = [];

    /// <summary>The last commitment's, be it day-ahead or intraday.</summary>
    private Schedule Latest { get; init; }

    /// <summary>The last period that has been committed.</summary>
    public int LastPeriod => Schedule.FirstPeriod + Schedule.Periods.Length - 1;

    public int LastPoint => LastPeriod * System.Horizon.PointsPerPeriod;

    /// <summary>Whether the grid differs from the one that the day was scheduled for.</summary>
    public bool IsDisturbed => !OutOfService.SetEquals(Foreseen.Outages) || Conditions != Foreseen.Conditions;

    private (ImmutableHashSet<string> Outages, Conditions Conditions) Foreseen { get; init; } = ([], Conditions.Normal);

    /// <summary>The trip wins over any status.</summary>
    public OperatingPlan Trip(string element, int point) =>
        (this with { OutOfService = OutOfService.Add(element) })
            .Reconnect(element)
            .Replan(element, point, path => path with { TrippedAt = point });

    public OperatingPlan Return(string element, int point) =>
        (this with { OutOfService = OutOfService.Remove(element) })
            .Reconnect(element)
            .Replan(element, point, path =>
                path with
                {
                    TrippedAt = null,
                    ReturnedAt = point,
                    HoursOut = (point - (path.TrippedAt ?? point)) * Horizon.PointHours,
                }
            );

    /// <summary>New conditions from a point on, which concern <paramref name="element"/>.</summary>
    public OperatingPlan Under(Conditions conditions, string element, int point) =>
        (
            this with
            {
                Conditions = conditions.IsNormal ? Conditions.Normal : conditions,
                System = conditions.Apply(Rated),
            }
        ).Replan(element, point, path => path);

    /// <summary>Takes up the next day's schedule at its midnight.</summary>
    public OperatingPlan NextDay(Schedule schedule)
    {
        var midnight = schedule.FirstPeriod * System.Horizon.PointsPerPeriod;
        var plan = this with
        {
            Paths = [.. Paths.Select(path => path.Forget(midnight))],
            Schedule = schedule,
            Foreseen = (OutOfService, Conditions),
        };

        // A start that was underway when its unit tripped stays in the commitment, which accounts for the output before the trip.
        bool WasUnderway(int unit, int period)
        {
            if (!OutOfService.Contains(System.Case.Units[unit].Name) || period > LastPeriod)
                return false;
            var logic = Paths[unit].Logic(System.Case.Units[unit], System.Horizon);
            return period <= schedule.FirstPeriod + logic.StartupPeriods && logic.Start(period).Constant == 1;
        }

        return plan.Commit(schedule, midnight + 1, WasUnderway);
    }

    /// <summary>Adds the starts and interchange of an intraday schedule. The day-ahead schedule stays the measure of redispatch.</summary>
    public OperatingPlan Recommit(Schedule schedule, int point) =>
        Commit(schedule, point, (unit, period) => Paths[unit].On[period]);

    public OperatingPlan Call(UnitCall call)
    {
        if (call.Unit >= Paths.Length)
            return this with { EmergencyCalls = EmergencyCalls.SetItem(call.Unit, call) };
        var unit = System.Case.Units[call.Unit];
        var horizon = System.Horizon;
        var path = Paths[call.Unit];
        var on = path.On.ToArray();
        var first = horizon.PeriodOf(call.Point);
        var starts = !path[call.Point].Up;
        var logic = path.Logic(unit, horizon);
        var last = Math.Min(LastPeriod, Math.Max(horizon.PeriodOf(call.Until), starts ? first + logic.MinUp : first));

        // It could not rest for its minimum down time before a scheduled start, so it runs through.
        var next = Array.IndexOf(on, true, last + 1);
        if (next > 0 && next - last <= logic.MinDown)
            last = next;
        for (var t = first; t <= last && unit.Status.Mean(t) != 0; t++)
            on[t] = true;
        return Replan(unit.Name, call.Point, _ => path with { On = [.. on], CalledAt = starts ? call.Point : path.CalledAt });
    }

    /// <summary>
    /// The schedule's value at a five-minute point: on the straight line under PW, and the period's block otherwise.
    /// </summary>
    public double Scheduled(int point, Func<OperatingPoint, double> quantity, bool? interpolate = null)
    {
        point -= Schedule.FirstPeriod * System.Horizon.PointsPerPeriod;
        var period = System.Horizon.PeriodOf(point);
        if (point == 0 || !(interpolate ?? Schedule.Formulation == Formulation.PW))
            return quantity(Schedule.Periods[period]);
        var share = (double)point / System.Horizon.PointsPerPeriod - (period - 1);
        return double.Lerp(quantity(Schedule.Periods[period - 1]), quantity(Schedule.Periods[period]), share);
    }

    /// <summary>
    /// The next point after one at which the schedule states its outputs: a period's end under PW, and otherwise its middle.
    /// </summary>
    internal int NextScheduledPoint(int point)
    {
        var count = System.Horizon.PointsPerPeriod;
        var offset = Schedule.Formulation == Formulation.PW ? 0 : count / 2;
        return ((point + offset) / count + 1) * count - offset;
    }

    /// <summary>What the last commitment expects of the period in which a point lies, or of its own first.</summary>
    internal OperatingPoint LatestPeriodAt(int point) =>
        Latest.Periods[Math.Clamp(System.Horizon.PeriodOf(point) - Latest.FirstPeriod, 1, Latest.Periods.Length - 1)];

    private OperatingPlan Commit(Schedule schedule, int from, Func<int, int, bool> kept)
    {
        UnitPath Committed(UnitPath path, int unit)
        {
            var later = schedule
                .Periods.Skip(1)
                .Select(period => period.On[unit] || kept(unit, schedule.FirstPeriod + period.Step));
            ImmutableArray<bool> on = [.. path.On[..(schedule.FirstPeriod + 1)], .. later];
            if (on.SequenceEqual(path.On))
                return path;
            return (path with { On = on }).Lay(System.Case.Units[unit], System.Horizon, from);
        }

        ImmutableArray<double> Rescheduled(int tie) =>
            [.. Interchange[tie][..(schedule.FirstPeriod + 1)], .. schedule.Periods.Skip(1).Select(period => period.Output[tie])];
        return this with
        {
            Paths = [.. Paths.Select(Committed)],
            Interchange = Interchange.Keys.ToImmutableDictionary(tie => tie, Rescheduled),
            Latest = schedule,
        };
    }

    private OperatingPlan Reconnect(string element)
    {
        if (!System.Case.Lines.Any(line => line.Name == element))
            return this;
        var linesOut = System.Case.Lines.Index().Where(line => OutOfService.Contains(line.Item.Name)).Select(line => line.Index);
        return this with { Network = new DcNetwork(System, Rated.Network.LinesOut.Union(linesOut)) };
    }

    internal OperatingPlan Replan(string element, int from, Func<UnitPath, UnitPath> change) =>
        System.ResourceNumber(element) is { } index && index < Paths.Length
            ? this with
            {
                Paths = Paths.SetItem(index, change(Paths[index]).Lay(System.Case.Units[index], System.Horizon, from)),
            }
            : this;
}
