using System.Diagnostics;
using Akka.Actor;
using GridOps.Grid;
using GridOps.Operations;

namespace GridOps.Actors;

/// <summary>
/// Simulated time. A point begins when the one before it is recorded and, in a paced run, its wall-clock time has come, so the
/// clock waits for a slow solve and then catches up.
/// </summary>
internal sealed class ClockActor : ReceiveActor, IWithTimers
{
    private readonly Stopwatch _wall = new();
    private int _origin;

    public ClockActor(RunSettings settings, double? speed)
    {
        var team = new Team(Context);
        void At(int point, ActorSelection actor, object message)
        {
            if (point > 0 && !_wall.IsRunning)
            {
                _origin = point - 1;
                _wall.Start();
            }

            var wait =
                (point - _origin) * Horizon.PointMinutes * 60 / (speed ?? double.PositiveInfinity) - _wall.Elapsed.TotalSeconds;
            if (wait > 0)
                Timers.StartSingleTimer(nameof(Due), new Due(actor, message), TimeSpan.FromSeconds(wait));
            else
                actor.Tell(message);
        }

        Receive<Recorded>(recorded =>
        {
            if (recorded.State is { } state && (state.IsFinished || settings.Scope == RunScope.DayAheadOnly))
                Context.Parent.Tell(new Finished());
            else
                At(recorded.State?.NextPoint ?? 0, team.DayAhead, new Tick(recorded.State));
        });
        Receive<Playback>(playback =>
        {
            if (playback.Point == playback.Day.Count)
                Context.Parent.Tell(new Finished());
            else
                At(playback.Point, team.Recorder, playback);
        });
        Receive<Due>(due => due.Actor.Tell(due.Message));
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private sealed record Due(ActorSelection Actor, object Message);
}
