using System.Diagnostics;
using Akka.Actor;
using GridOps.Grid;

namespace GridOps.Actors;

/// <summary>
/// Simulated time. A point begins when the one before it is recorded and, in a paced run, its wall-clock time has come, so the
/// clock waits for a slow solve and then catches up.
/// </summary>
internal sealed class ClockActor : ReceiveActor, IWithTimers
{
    private readonly Stopwatch _wall = new();

    /// <param name="lastPoint">-1 where there is no real time to run.</param>
    public ClockActor(int lastPoint, double? speed)
    {
        var team = new Team(Context);
        void Continue(int point)
        {
            if (point == 1) _wall.Restart();
            var wait = point * Horizon.PointMinutes * 60 / (speed ?? double.PositiveInfinity) - _wall.Elapsed.TotalSeconds;
            if (point > lastPoint) Context.Parent.Tell(new Finished());
            else if (wait > 0) Timers.StartSingleTimer(nameof(Tick), new Tick(point), TimeSpan.FromSeconds(wait));
            else Self.Tell(new Tick(point));
        }

        Receive<Scheduled>(_ => Continue(0));
        Receive<Recorded>(recorded => Continue(recorded.Point + 1));
        Receive<Tick>(tick =>
        {
            team.Injector.Tell(tick);
            team.RealTime.Tell(tick);
        });
    }

    public ITimerScheduler Timers { get; set; } = null!;
}
