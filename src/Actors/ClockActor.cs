using Akka.Actor;
using GridOps.Grid;
using GridOps.Operations;
using GridOps.Telemetry;

namespace GridOps.Actors;

/// <summary>
/// Simulated time. An interval begins when the one before it is recorded and, in a paced run, its wall-clock time has come, so the
/// clock waits for a slow solve and then catches up.
/// </summary>
internal sealed class ClockActor : ReceiveActor
{
    private readonly Team _team = new(Context.System);
    private readonly RunStore _store;
    private readonly PipelineOptions _options;
    private (int Point, long Timestamp)? _origin;
    private ITimer? _timer;

    public ClockActor(RunStore store, PipelineOptions options)
    {
        _store = store;
        _options = options;
        Receive<Start>(_ => Open());
        Receive<Turn>(turn => Begin(turn.Following()));
        Receive<Playback>(playback =>
        {
            if (playback.Point == playback.Day.Count)
                Context.Parent.Tell(new Finished());
            else
                At(playback.Point, () => _team[Stage.Recorder].Tell(playback));
        });
        Receive<Due>(due => due.Send());
    }

    protected override void PostStop() => _timer?.Dispose();

    private void Open()
    {
        var settings = _store.Settings;
        if (_store.Recover() is not { } state)
            _team[Stage.Scuc].Tell(new CommitFirstDay());
        else if (settings.Scope == RunScope.DayAheadOnly)
            Context.Parent.Tell(new Finished());
        else if (settings.Scope == RunScope.WholeDay)
            _team[Stage.Sced].Tell(new EvaluateDay(state));
        else
            Begin(new Turn(state, settings) { Log = _options.Log });
    }

    private void Begin(Turn turn)
    {
        if (turn.State.IsFinished)
            Context.Parent.Tell(new Finished());
        else
            At(turn.Point, () => _team.Pass(turn));
    }

    private void At(int point, Action send)
    {
        var wait = SecondsUntil(point);
        if (wait <= 0)
        {
            send();
            return;
        }

        var self = Self;
        _timer?.Dispose();
        _timer = _options.Time.CreateTimer(
            _ => self.Tell(new Due(send)),
            null,
            TimeSpan.FromSeconds(wait),
            Timeout.InfiniteTimeSpan
        );
    }

    private double SecondsUntil(int point)
    {
        if (point == 0 || _options.Speed is not { } speed)
            return 0;
        _origin ??= (point - 1, _options.Time.GetTimestamp());
        var simulated = (point - _origin.Value.Point) * Horizon.PointSeconds;
        var elapsed = _options.Time.GetElapsedTime(_origin.Value.Timestamp);
        return simulated / speed - elapsed.TotalSeconds;
    }

    private sealed record Due(Action Send);
}
