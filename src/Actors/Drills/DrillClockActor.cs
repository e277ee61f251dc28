using Akka.Actor;
using GridOps.Grid;
using GridOps.Operations;
using GridOps.Telemetry;

namespace GridOps.Actors;

/// <summary>
/// A drill's clock, and its operator's way in. It sends the stages a turn every four seconds, and takes commands between turns, so
/// that only one actor at a time touches the drill. Solves, going back and the debrief hold up no command.
/// </summary>
internal sealed class DrillClockActor : SolvingActor, IWithUnboundedStash
{
    private const string Solving = "Solving the next interval",
        Rewinding = "Going back",
        Debriefing = "Writing the debrief";
    private static readonly TimeSpan BeatLength = TimeSpan.FromMilliseconds(200);

    private readonly Team _team = new(Context.System);
    private readonly RunStore _store;
    private readonly DrillObserver _observer;
    private readonly DrillPace _pace;
    private readonly DrillJournal? _journal;
    private readonly ITimer _beats;
    private DrillRun _run;
    private string? _busy;
    private bool _hasDebrief;
    private bool _isStepping;

    // A command is answered once the steps that it calls for are shown.
    private (IActorRef Giver, Answer Answer)? _reply;

    public DrillClockActor(RunStore store, DrillRun run, double speed, DrillObserver observer, TimeProvider time)
    {
        _store = store;
        _run = run;
        _observer = observer;
        _pace = new DrillPace(speed, time);
        _journal = double.IsFinite(speed) ? new DrillJournal(store, time) : null;
        _journal?.Opened(run);
        var self = Self;
        _beats = time.CreateTimer(_ => self.Tell(new Beat()), null, BeatLength, BeatLength);

        Receive<StepTurn>(_ =>
        {
            _isStepping = false;
            Advance();
        });
        Receive<Beat>(_ =>
        {
            if (_isStepping)
                return;
            _pace.Beat();
            if (_pace.OwesStep)
                Advance();
        });
        Receive<object>(_ => _isStepping, _ => Stash.Stash());
        Receive<Start>(_ => Advance());
        Receive<ConsoleCommand>(command =>
        {
            _reply = (Sender, Noted(command, Take(command)));
            Advance();
        });
        Receive<CautionRequest>(request => Sender.Tell(CautionOf(request.Command)));
        Receive<ForkRequest>(_ => Sender.Tell(_run.Forks()));
        Receive<MarketTurn>(Decided);
        Receive<DrillRun>(WentBack);
        Receive<Debrief>(Debriefed);
    }

    public IStash Stash { get; set; } = null!;

    public static bool IsControl(string verb) => verb is "run" or "pause" or "step" or "speed" or "back";

    protected override void PostStop()
    {
        _beats.Dispose();
        base.PostStop();
    }

    private void Advance()
    {
        if (_busy is null && _run.Plant is not null && _pace.OwesStep)
        {
            _pace.TakeStep();
            _isStepping = true;
            _team.Pass(_run.NextStep());
            return;
        }

        if (_busy is null && _run.IsOver && !_hasDebrief)
        {
            WriteDebrief();
        }
        else if (_busy is null && _run is { Plant: null, IsOver: false })
        {
            _busy = Solving;
            _team.Pass(_run.NextDecision());
        }

        _observer.Changed(_run, new DrillStatus(_pace.HasBegun, _pace.IsPaused, _pace.Speed, _busy, _hasDebrief));
        _reply?.Giver.Tell(_reply.Value.Answer);
        _reply = null;
        Stash.UnstashAll();
    }

    private Answer Take(ConsoleCommand command)
    {
        try
        {
            if (_busy == Rewinding)
                throw new InputException("The drill is going back. Try again in a moment.");
            if (command.Verb == "back")
                return new Answer(true, GoBack(command.Target));
            return new Answer(true, _pace.Control(command) ?? Submit(command));
        }
        catch (InputException refusal)
        {
            return new Answer(false, refusal.Message);
        }
    }

    private Answer Noted(ConsoleCommand command, Answer answer)
    {
        _journal?.Given(_run.Seconds, command, answer.Accepted, answer.Text);
        if (_hasDebrief && answer.Accepted && command.Verb is DrillRun.Note or DrillRun.LogEntry)
        {
            ResultFolder.Fill(_store.Folder, staging => TrainingRecord.Write([_store], staging));
            _observer.RecordChanged();
        }

        return answer;
    }

    /// <summary>An order that would be refused needs no question. It is refused, and recorded, when it is given.</summary>
    private Answer CautionOf(ConsoleCommand command)
    {
        try
        {
            return _run.CautionOf(command) is { } caution ? new Answer(false, caution) : new Answer(true, "");
        }
        catch (InputException)
        {
            return new Answer(true, "");
        }
    }

    private string Submit(ConsoleCommand command)
    {
        var text = _run.Submit(command);
        _store.Save(_run.Commands);
        if (command.Verb == DrillRun.End)
            _pace.FinishInterval();
        return text;
    }

    private void Decided(MarketTurn turn)
    {
        if (turn.For != _run || _busy != Solving)
            return;
        _busy = null;
        _run.Begin(turn.Decision);
        Advance();
    }

    private string GoBack(string snapshot)
    {
        if (_busy == Debriefing)
            throw new InputException("The debrief is being written. Try again in a moment.");
        var replay = Snapshots.PrepareReturn(_run, snapshot);
        _pace.Halt();
        _hasDebrief = false;
        _busy = Rewinding;
        Solve(replay);
        return "Going back.";
    }

    private void WentBack(DrillRun earlier)
    {
        _busy = null;
        _journal?.WentBack(_run, earlier);
        _run = earlier;
        DrillRecord.Save(_store, earlier);
        _observer.WentBack(_store.LastPoint);
        Advance();
    }

    private void WriteDebrief()
    {
        var prepare = Debrief.Prepare(_run, _observer.Yardsticks);
        var end = _run.Seconds;
        _busy = Debriefing;
        Solve(token =>
        {
            var debrief = prepare(token);
            _journal?.Finished(debrief, end);
            RunFolder.Export(_store, debrief);
            _observer.RecordChanged();
            return debrief;
        });
    }

    private void Debriefed(Debrief debrief)
    {
        _busy = null;
        _hasDebrief = true;
        _pace.Halt();
        _observer.Debriefed(debrief);
        Advance();
    }

    private sealed record Beat;
}
