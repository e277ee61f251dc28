using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Operations;

/// <param name="ReserveMw">The contingency reserve.</param>
/// <param name="LargestMw">What is required of it.</param>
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
public sealed class Board
{
    public const string Overload = "overload";

    // The ACE alarms after a minute beyond this share of the load, and again once it has been within half of that.
    private const double AceShareOfLoad = 0.01;
    private const int AceDelaySeconds = 60;

    private readonly IGridNow _grid;
    private readonly List<Alarm> _alarms = [];
    private readonly List<TrendPoint> _trend = [];
    private readonly DisturbanceLog _disturbances = new();
    private readonly OverloadWatch _overloads = new();

    // The conditions that have alarmed, each with the time at which it arose.
    private readonly HashSet<(string Kind, string Element, int Since)> _raised = [];
    private int? _aceOffSince;
    private int? _shortSince;

    public Board(DrillRun run)
        : this((IGridNow)run) { }

    internal Board(IGridNow grid) => _grid = grid;

    public IReadOnlyList<Alarm> Alarms => _alarms;

    /// <summary>One for each step.</summary>
    public IReadOnlyList<TrendPoint> Trend => _trend;

    /// <summary>The time of the first reportable event from which the ACE has not recovered.</summary>
    public int? RecoveringSince => Timed.FirstOrDefault(measures => measures.RecoveryMinutes is null)?.Seconds;

    /// <summary>The end of the 15 minutes of the first reportable event after which reserve is not yet whole.</summary>
    public int? RestoringSince => UnrestoredSince + SecondsIn(DisturbanceMeasures.RecoveryLimitMinutes);

    /// <summary>The time of that event.</summary>
    internal int? UnrestoredSince => Timed.FirstOrDefault(measures => measures.RestorationMinutes is null)?.Seconds;

    internal IReadOnlyList<Overload> Overloads => _overloads.Now;

    private IEnumerable<DisturbanceMeasures> Timed => _disturbances.All.Where(measures => measures.IsTimed);

    public TrendPoint Read()
    {
        var plan = _grid.Grid.Plan;
        var now = _grid.Now;
        var between = 1 - ((double)Horizon.PointSeconds * now.Step - _grid.Seconds) / Horizon.PointSeconds;
        double Forecast(int point) =>
            plan.Rated.Demand(load => (load.DayAhead ?? load).At(point, plan.System.Horizon.PointsPerPeriod)).Sum();
        var reserve = ContingencyReserve.Of(_grid.Grid, now);
        return new TrendPoint(
            _grid.Seconds,
            now.Demand.Sum(),
            double.Lerp(Forecast(Math.Max(0, now.Step - 1)), Forecast(now.Step), between),
            now.Islands.IsEmpty ? plan.System.Case.Dynamics.FrequencyHz : now.Islands[0].FrequencyHz,
            now.ControlError,
            reserve.AvailableMw,
            reserve.RequiredMw
        );
    }

    /// <summary>Takes in a four-second step.</summary>
    internal void Follow(IEnumerable<GridEvent> events, DynamicPlant plant)
    {
        if (!plant.HasArrived)
            _disturbances.Follow(plant, _grid.Settings.KeepsFirstRules);
        Announce(events);
        Watch(plant.Trace[^1].Overloaded);
    }

    /// <summary>Takes in the end of an interval, with the events that it adds.</summary>
    internal void Follow(IEnumerable<GridEvent> events, IntervalFacts facts)
    {
        _disturbances.Follow(facts);
        Announce(events);
        if (_trend.Count == 0 || _trend[^1].Seconds < _grid.Seconds)
            Watch(isOverloaded: true);
        if (facts.ReserveDeficit <= DisturbanceMeasures.RestoredDeficit)
            _shortSince = null;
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

    private static int SecondsIn(int minutes) => minutes * (int)TimeSpan.SecondsPerMinute;

    private void Announce(IEnumerable<GridEvent> events) =>
        _alarms.AddRange(events.Where(IsAlarming).Select(happened => new Alarm(happened)));

    private bool IsAlarming(GridEvent happened)
    {
        if (happened.Cause == Causes.Operator)
            return happened.Kind == GridEvent.Island && !_grid.Settings.KeepsFirstRules;
        return happened.IsDisturbance
            || happened.Kind
                is GridEvent.Dark
                    or GridEvent.RelayShed
                    or GridEvent.Island
                    or GridEvent.Cleared
                    or GridEvent.DispatchFailed;
    }

    private void Watch(bool isOverloaded)
    {
        var reading = Read();
        _trend.Add(reading);
        if (isOverloaded || !_overloads.IsQuiet)
        {
            foreach (var overload in _overloads.Follow(_grid))
                _alarms.Add(new Alarm(new GridEvent(reading.Seconds, Overload, overload.Name, overload.FlowMw)));
        }

        // Stored orders acknowledge alarms by their numbers.
        if (_grid.Settings.KeepsFirstRules)
            return;
        WatchBalance(reading);
        WatchClocks();
    }

    private void WatchBalance(TrendPoint reading)
    {
        var aceLimit = Math.Max(DynamicPlant.RecoveredMw, AceShareOfLoad * reading.LoadMw);
        if (Math.Abs(reading.ControlErrorMw) > aceLimit)
            _aceOffSince ??= reading.Seconds;
        else if (Math.Abs(reading.ControlErrorMw) < aceLimit / 2)
            _aceOffSince = null;
        if (Math.Abs(reading.ControlErrorMw) > aceLimit)
            RaiseAfter(AceDelaySeconds, _aceOffSince, Alarm.Ace, Conditions.Everywhere, reading.ControlErrorMw);

        var missing = reading.LargestMw - reading.ReserveMw;
        if (missing > DisturbanceMeasures.RestoredDeficit * reading.LargestMw + Tolerance.NoticeableMw)
            _shortSince ??= reading.Seconds;
        RaiseAfter(0, _shortSince, Alarm.ReserveShort, Conditions.Everywhere, missing);
    }

    private void WatchClocks()
    {
        // A clock has run out at the first step past its limit.
        const int Past = DynamicPlant.StepSeconds;
        var recovery = SecondsIn(DisturbanceMeasures.RecoveryLimitMinutes);
        var restoration = SecondsIn(DisturbanceMeasures.RestorationLimitMinutes);
        RaiseAfter(recovery + Past, RecoveringSince, Alarm.RecoveryExpired, Conditions.Everywhere, 0);
        RaiseAfter(restoration + Past, RestoringSince, Alarm.RestorationExpired, Conditions.Everywhere, 0);
        foreach (var overload in Overloads)
        {
            RaiseAfter(Operations.Overload.LimitSeconds + Past, overload.Since, Alarm.OverloadExpired, overload.Name, 0);
            if (overload.TripsIn is not null)
                RaiseAfter(0, overload.Since, Alarm.RelayDue, overload.Name, 0);
        }
    }

    /// <summary>Alarms once, when a condition has lasted for so many seconds.</summary>
    private void RaiseAfter(int seconds, int? since, string kind, string element, double mw)
    {
        if (since is { } arose && _grid.Seconds >= arose + seconds && _raised.Add((kind, element, arose)))
            _alarms.Add(new Alarm(new GridEvent(_grid.Seconds, kind, element, mw)));
    }
}
