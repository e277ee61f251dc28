using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Operations;

/// <summary>An event that an operator must acknowledge. Its number is its place on the board.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record Alarm(GridEvent Event, bool Acknowledged = false);

[EditorBrowsable(EditorBrowsableState.Never)]
public readonly record struct TrendPoint(
    int Seconds,
    double LoadMw,
    double ForecastMw,
    double FrequencyHz,
    double ControlErrorMw,
    double ReserveMw,
    double LargestMw
);

/// <summary>What the control room keeps of a drill: its alarms, its trends, and the recovery clocks.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Board(DrillRun run)
{
    public const string Overload = "overload";

    private readonly List<Alarm> _alarms = [];
    private readonly List<TrendPoint> _trend = [];
    private readonly HashSet<int> _overloaded = [];

    public IReadOnlyList<Alarm> Alarms => _alarms;

    /// <summary>One for each step.</summary>
    public IReadOnlyList<TrendPoint> Trend => _trend;

    /// <summary>When the control error that is still to be made up arose.</summary>
    public int? RecoveringSince { get; private set; }

    /// <summary>When the last one was made up, while reserve is still short.</summary>
    public int? RestoringSince { get; private set; }

    public TrendPoint Read()
    {
        var plan = run.Grid.Plan;
        var now = run.Now;
        var between = 1 - ((double)Horizon.PointSeconds * now.Step - run.Seconds) / Horizon.PointSeconds;
        double Forecast(int point) =>
            plan.Rated.Demand(load => (load.DayAhead ?? load).At(point, plan.System.Horizon.PointsPerPeriod)).Sum();
        return new TrendPoint(
            run.Seconds,
            now.Demand.Sum(),
            double.Lerp(Forecast(Math.Max(0, now.Step - 1)), Forecast(now.Step), between),
            now.Islands.IsEmpty ? plan.System.Case.Dynamics.FrequencyHz : now.Islands[0].FrequencyHz,
            now.ControlError,
            plan.System.Resources.Select((_, i) => ManualDispatch.Spare(plan, now, i)).Sum(),
            EmergencyAlert.LargestOutage(plan.System.Case, now)
        );
    }

    /// <param name="sample">Null for the events that the end of an interval adds.</param>
    internal void Follow(IEnumerable<GridEvent> events, PlantSample? sample)
    {
        foreach (var happened in events)
        {
            if (happened.Kind == GridEvent.Recovered)
            {
                if (RecoveringSince is not null)
                    RestoringSince = happened.Seconds;
                RecoveringSince = null;
            }

            if (IsAlarming(happened))
                _alarms.Add(new Alarm(happened));
        }

        if (sample is not { } step)
        {
            if (run.State.Last!.ReserveDeficit <= DisturbanceMeasures.RestoredDeficit)
                RestoringSince = null;
            return;
        }

        if (run.Yard.Recovering)
            RecoveringSince ??= step.Seconds;
        _trend.Add(Read());
        if (!step.Overloaded && _overloaded.Count == 0)
            return;

        // A line must fall well back before it alarms again.
        var now = run.Now;
        var system = run.Grid.Plan.System;
        foreach (var (i, line) in system.Case.Lines.Index())
        {
            var flow = Math.Abs(now.Flow[i]);
            var limit = line.LimitMw.Mean(system.Horizon.PeriodOf(now.Step));
            if (flow < 0.95 * limit)
                _overloaded.Remove(i);
            else if (flow > 1.005 * limit && _overloaded.Add(i))
                _alarms.Add(new Alarm(new GridEvent(step.Seconds, Overload, line.Name, flow)));
        }
    }

    /// <param name="number">Empty for all.</param>
    internal void Acknowledge(string number)
    {
        var chosen = Enumerable
            .Range(0, _alarms.Count)
            .Where(i => !_alarms[i].Acknowledged && (number == "" || number == $"{i}"))
            .ToList();
        if (chosen.Count == 0)
            throw new InputException("There is no such alarm to acknowledge.");
        foreach (var i in chosen)
            _alarms[i] = _alarms[i] with { Acknowledged = true };
    }

    private static bool IsAlarming(GridEvent happened) =>
        happened.Cause != Causes.Operator
        && happened switch
        {
            { Kind: GridEvent.Alert } => false,
            { IsDisturbance: true } => true,
            _ => happened.Kind
                is GridEvent.Dark
                    or GridEvent.RelayShed
                    or GridEvent.Island
                    or GridEvent.Cleared
                    or GridEvent.DispatchFailed,
        };
}
