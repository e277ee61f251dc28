using Akka.Actor;
using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;

namespace GridOps.Actors;

/// <summary>
/// Restarts the team from the store when any of it fails. A failure that trying again cannot cure, or that keeps coming, stops
/// the run with its cause.
/// </summary>
internal sealed class RunSupervisor : ReceiveActor
{
    private readonly PipelineOptions _options;
    private readonly TaskCompletionSource _done;

    // A restart empties the injector's mailbox, so live events are kept here until they have their answer.
    private readonly List<Injection> _unanswered = [];
    private int _restarts;

    public RunSupervisor(Props teamProps, PipelineOptions options, TaskCompletionSource done)
    {
        _options = options;
        _done = done;
        var team = Context.Watch(Context.ActorOf(teamProps, nameof(TeamActor)));
        Receive<Injection>(injection =>
        {
            _unanswered.RemoveAll(earlier => earlier.IsAnswered);
            _unanswered.Add(injection);
            team.Tell(injection);
        });
        Receive<TeamActor.Assembled>(_ =>
        {
            foreach (var injection in _unanswered)
                team.Tell(injection);
        });
        Receive<Finished>(_ => done.TrySetResult());
        Receive<Terminated>(_ => done.TrySetException(new InvalidOperationException("The run's actors stopped.")));
    }

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(Decide);

    private Directive Decide(Exception error)
    {
        var isIncurable = error is InputException or NoScheduleException or DispatchException or ActorInitializationException;
        if (isIncurable || _restarts == _options.MostRestarts)
        {
            _done.TrySetException(error is ActorInitializationException ? error.GetBaseException() : error);
            return Directive.Stop;
        }

        _restarts++;
        StageLog.Restarting(_options.Log, error, _restarts, _options.MostRestarts);
        _options.Observer.Restarting(error);
        return Directive.Restart;
    }
}
