using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>
/// When a unit is up, starts and stops: variables in a commitment, constants in a dispatch. Before period 1 it follows from the
/// initial hours, so that those count toward minimum times, start-up categories and trajectories with no rows of their own.
/// </summary>
internal sealed class CommitmentLogic
{
    // Longer than any minimum time, and short enough to count in periods.
    private const double LongestInitialHours = 1e6;

    private readonly Linear[] _on;
    private readonly Linear[] _start;
    private readonly Linear[] _stop;
    private readonly int _lastChange;

    private CommitmentLogic(Unit unit, Horizon horizon)
    {
        Unit = unit;
        Horizon = horizon;
        _on = new Linear[horizon.Periods + 1];
        _start = new Linear[horizon.Periods + 1];
        _stop = new Linear[horizon.Periods + 1];
        _on[0] = unit.InitiallyOn ? 1 : 0;
        _lastChange = 1 - InitialPeriods(unit, horizon);
        StartupPeriods = unit.FastStart ? 0 : horizon.PeriodsIn(unit.StartupHours);
        ShutdownPeriods = unit.FastStart ? 0 : horizon.PeriodsIn(unit.ShutdownHours);
        MinUp = Math.Max(1, horizon.PeriodsIn(unit.MinUpHours));
        MinDown = Math.Max(Math.Max(1, horizon.PeriodsIn(unit.MinDownHours)), StartupPeriods + ShutdownPeriods);
    }

    public Unit Unit { get; }

    public Horizon Horizon { get; }

    /// <summary>The periods that a slow unit spends below its minimum before it is up.</summary>
    public int StartupPeriods { get; }

    public int ShutdownPeriods { get; }

    public int MinUp { get; }

    /// <summary>Never shorter than the two trajectories, which cannot overlap.</summary>
    public int MinDown { get; }

    /// <summary>The whole periods for which a unit has had its initial status, and at least one.</summary>
    public static int InitialPeriods(Unit unit, Horizon horizon)
    {
        var hours = Math.Min(Math.Abs(unit.InitialHours), LongestInitialHours);
        return Math.Max(1, (int)(hours / horizon.PeriodHours + Tolerance.Rounding));
    }

    public static CommitmentLogic Given(Unit unit, Horizon horizon, IReadOnlyList<bool> on)
    {
        var logic = new CommitmentLogic(unit, horizon);
        for (var t = 1; t <= horizon.Periods; t++)
        {
            var before = logic._on[t - 1].Constant == 1;
            logic._on[t] = on[t] ? 1 : 0;
            logic._start[t] = on[t] && !before ? 1 : 0;
            logic._stop[t] = !on[t] && before ? 1 : 0;
        }

        return logic;
    }

    /// <summary>Nycander et al. 2021, eq. 5 to 7.</summary>
    public static CommitmentLogic Decide(Model model, Unit unit, int index, Horizon horizon)
    {
        var logic = new CommitmentLogic(unit, horizon);
        for (var t = 1; t <= horizon.Periods; t++)
        {
            model.Enter(t, (int)Family.Logic, index);
            logic.AddVariables(model, t);
            logic.RequireStateTransition(model, t);
            logic.RequireMinimumUpTime(model, t);
            logic.RequireMinimumDownTime(model, t);
        }

        return logic;
    }

    public Linear On(int t) => _on[Math.Clamp(t, 0, Horizon.Periods)];

    public Linear Start(int t) => Starts(t, t);

    public Linear Stop(int t) => Stops(t, t);

    /// <summary>1 where the unit is off and has been so for its minimum down time.</summary>
    public Linear Rested(int t) => 1 - On(t) - Stops(t - MinDown + 1, t);

    public Linear Stops(int first, int last) => Count(_stop, !Unit.InitiallyOn, first, last);

    /// <summary>The status, start-up and shut-down of a period: binary variables, or constants where the case fixes them.</summary>
    private void AddVariables(Model model, int t)
    {
        var status = Unit.Status.Mean(t);
        _on[t] = status == Unit.Free ? model.Binary() : status;
        var rise = On(t) - On(t - 1);

        // A trajectory cannot begin before hour 0.
        if (t <= StartupPeriods && !Unit.StartUnderway)
            _start[t] = 0;
        else
            _start[t] = rise.IsConstant ? Math.Max(0, rise.Constant) : model.Binary();
        _stop[t] = rise.IsConstant ? Math.Max(0, -rise.Constant) : model.Binary();
    }

    /// <summary>The status changes only by a start-up or a shut-down (Nycander et al. 2021, eq. 5).</summary>
    private void RequireStateTransition(Model model, int t) => model.Require((On(t) - On(t - 1)).EqualTo(Start(t) - Stop(t)));

    /// <summary>A unit that has started within its minimum up time is on (Nycander et al. 2021, eq. 6).</summary>
    private void RequireMinimumUpTime(Model model, int t) => model.Require(Starts(t - MinUp + 1, t) <= On(t));

    /// <summary>A unit that has stopped within its minimum down time is off (Nycander et al. 2021, eq. 7).</summary>
    private void RequireMinimumDownTime(Model model, int t) => model.Require(Rested(t) >= 0);

    private Linear Starts(int first, int last) => Count(_start, Unit.InitiallyOn, first, last);

    private Linear Count(Linear[] changes, bool wasLastChange, int first, int last)
    {
        var earlier = wasLastChange && first <= _lastChange && _lastChange <= last ? 1 : 0;
        first = Math.Max(first, 1);
        last = Math.Min(last, Horizon.Periods);
        if (first > last)
            return earlier;
        var within = first == last ? changes[first] : Linear.Sum(changes[first..(last + 1)]);
        return earlier + within;
    }
}
