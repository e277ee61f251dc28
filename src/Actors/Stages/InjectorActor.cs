using Akka.Actor;
using GridOps.Grid;
using GridOps.Operations;
using GridOps.Telemetry;

namespace GridOps.Actors;

/// <summary>Tells the grid what strikes: scripted, random and live events alike. A live event is stored before it is accepted.</summary>
internal sealed class InjectorActor : ReceiveActor
{
    private readonly RunStore _store;
    private readonly PipelineOptions _options;
    private int _lastPassed;

    public InjectorActor(RunStore store, PipelineOptions options)
    {
        _store = store;
        _options = options;
        var team = new Team(Context.System);
        Receive<Turn>(turn =>
        {
            _lastPassed = turn.Point;
            var withLiveEvents = turn with { Settings = store.Settings };
            team.Pass(withLiveEvents.Take());
        });
        Receive<Injection>(injection =>
        {
            if (!injection.IsAnswered)
                Answer(injection);
        });
    }

    private void Answer(Injection injection)
    {
        try
        {
            var effects = Accept(injection.Event);
            injection.Answer.SetResult(effects);
            foreach (var effect in effects)
                StageLog.Accepted(_options.Log, _store.System.Horizon, effect);
        }
        catch (InputException refusal)
        {
            injection.Answer.SetException(refusal);
        }
    }

    private List<Disturbance> Accept(LiveEvent live)
    {
        if (_store.Settings.Scope != RunScope.Rolling)
            throw live.Refuse("this run does not dispatch interval by interval. Give the event to one that does.");

        // A resumed run plays forward from a checkpoint, and must reach what it has already recorded.
        var settled = Math.Max(_lastPassed, _store.LastPoint);
        var effects = live.Effects(_store.System, _store.Settings.Disturbances, settled);
        _store.AddLiveEvents(effects, atOnce: live.At is null);
        return effects;
    }
}
