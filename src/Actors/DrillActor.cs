using System.Diagnostics;
using System.Globalization;
using Akka.Actor;
using GridOps.Grid;
using GridOps.Operations;
using GridOps.Telemetry;

namespace GridOps.Actors;

/// <summary>How a drill's clock stands.</summary>
/// <param name="Busy">What the drill is waiting for, or null.</param>
public sealed record DrillStatus(bool Begun, bool Paused, double Speed, string? Busy = null, bool HasDebrief = false);

public sealed record Answer(bool Accepted, string Text);

/// <summary>Paces a drill and takes its commands. Solves, going back and the debrief run off the mailbox, so it always answers.</summary>
internal sealed class DrillActor : SolvingActor, IWithTimers
{
    private const string Solving = "Solving the next interval",
        Rewinding = "Going back",
        Debriefing = "Writing the debrief";
    private static readonly TimeSpan Beat = TimeSpan.FromMilliseconds(200);

    private readonly RunStore _store;
    private readonly DrillObserver _observer;
    private readonly Stopwatch _wall = Stopwatch.StartNew();
    private DrillRun _run;
    private DrillStatus _status;

    // Simulated seconds that are due and have not been played.
    private double _owed;

    public DrillActor(RunStore store, DrillRun run, double speed, DrillObserver observer)
    {
        _store = store;
        _run = run;
        _observer = observer;
        _status = new DrillStatus(false, true, speed);
        Receive<TimeSpan>(_ =>
        {
            // After a slow solve the clock catches up by a few seconds of real time at most.
            if (!_status.Paused)
                _owed = Math.Min(_owed + _wall.Elapsed.TotalSeconds * _status.Speed, 8 + 3 * _status.Speed);
            _wall.Restart();
            if (_owed >= DynamicPlant.StepSeconds)
                Advance();
        });
        Receive<ConsoleCommand>(command =>
        {
            var answer = Take(command);
            Advance();
            Sender.Tell(answer);
        });
        Receive<ForkRequest>(_ => Sender.Tell(_run.Forks()));
        Receive<Decided>(
            decided => decided.Run == _run && _status.Busy == Solving,
            decided => Resume(() => _run.Begin(decided.Decision))
        );
        Receive<Decided>(_ => { });
        Receive<DrillRun>(earlier =>
            Resume(() =>
            {
                DrillRecord.Save(_store, _run = earlier);
                _observer.WentBack(_store.LastPoint);
            })
        );
        Receive<Debrief>(debrief =>
            Resume(() =>
            {
                _status = _status with { HasDebrief = true, Paused = true };
                _observer.Debriefed(debrief);
            })
        );
    }

    public ITimerScheduler Timers { get; set; } = null!;

    public static bool IsControl(string verb) => verb is "run" or "pause" or "step" or "speed" or "back";

    protected override void PreStart()
    {
        Timers.StartPeriodicTimer(nameof(Beat), Beat, Beat);
        Advance();
    }

    private void Resume(Action finish)
    {
        _status = _status with { Busy = null };
        finish();
        Advance();
    }

    private void Advance()
    {
        for (
            ;
            _owed >= DynamicPlant.StepSeconds && _run.Plant is not null && _status.Busy is null;
            _owed -= DynamicPlant.StepSeconds
        )
        {
            if (_run.Step() is not null)
                DrillRecord.Save(_store, _run);
        }

        var run = _run;
        var state = _run.State;
        if (_status is { Busy: null, HasDebrief: false } && run.IsOver)
        {
            var prepare = Debrief.Prepare(run);
            Wait(
                Debriefing,
                token =>
                {
                    var debrief = prepare(token);
                    RunFolder.Export(_store, debrief);
                    return debrief;
                }
            );
        }
        else if (_status.Busy is null && run is { Plant: null, IsOver: false })
        {
            Wait(Solving, token => new Decided(run, DrillRun.Decide(state, run.Settings, token)));
        }

        _observer.Changed(_run, _status);
    }

    private void Wait<T>(string what, Func<CancellationToken, T> work)
    {
        _status = _status with { Busy = what };
        Solve(work);
    }

    private Answer Take(ConsoleCommand command)
    {
        try
        {
            if (_status.Busy == Rewinding)
                throw new InputException("The drill is going back. Try again in a moment.");
            if (IsControl(command.Verb) || command.Verb == "begin")
                return new Answer(true, Control(command));
            var text = _run.Submit(command);
            _store.Save(_run.Commands);
            if (command.Verb == DrillRun.End)
                _owed = Horizon.PointSeconds;
            return new Answer(true, text);
        }
        catch (InputException refusal)
        {
            return new Answer(false, refusal.Message);
        }
    }

    private string Control(ConsoleCommand command)
    {
        double Amount(double least, double most, double otherwise = double.NaN) =>
            (
                command.Amount is null ? otherwise
                : double.TryParse(command.Amount, CultureInfo.InvariantCulture, out var given) ? given
                : double.NaN
            )
                is var value
            && value >= least
            && value <= most
                ? value
                : throw new InputException($"Give an amount from {least} to {most}.");

        switch (command.Verb)
        {
            case "begin" when _status.Begun:
                throw new InputException("The drill has begun. Only the instructor can run or pause it now.");
            case "begin" or "run":
                _wall.Restart();
                _status = _status with { Begun = true, Paused = false };
                return "Running.";
            case "pause":
                _status = _status with { Begun = true, Paused = true };
                _owed = 0;
                return "Paused.";
            case "step":
                (_status, _owed) = (
                    _status with
                    {
                        Begun = true,
                        Paused = true,
                    },
                    (_status.Paused ? _owed : 0) + Amount(4, 3600, otherwise: 60)
                );
                return "Stepped.";
            case "speed":
                _status = _status with { Speed = Amount(0.1, 3600) };
                return $"{_status.Speed} times real time.";
            default:
                return GoBack(command.Target);
        }
    }

    /// <param name="snapshot">Its number from 1, 0 for the drill's start, or empty for the latest.</param>
    private string GoBack(string snapshot)
    {
        if (_status.Busy == Debriefing)
            throw new InputException("The debrief is being written. Try again in a moment.");
        var marks = _run
            .Commands.Index()
            .Where(command => command.Item.Verb == DrillRun.Snapshot)
            .Select(command => command.Index + 1)
            .Prepend(0)
            .ToList();
        var number =
            snapshot == "" ? marks.Count - 1
            : int.TryParse(snapshot, out var given) && given >= 0 && given < marks.Count ? given
            : throw new InputException($"There is no snapshot '{snapshot}'. Give 0 for the start, or up to {marks.Count - 1}.");
        var kept = _run.Commands.Take(marks[number]).ToList();
        var decisions = _run.Decisions.ToList();
        var fresh = _run.Again();
        _status = _status with { Paused = true, HasDebrief = false };
        _owed = 0;
        Wait(Rewinding, token => fresh.Play(kept, kept.Count == 0 ? 0 : kept[^1].Seconds, decisions, token));
        return "Going back.";
    }

    public sealed record ForkRequest;

    private sealed record Decided(DrillRun Run, Decision Decision);
}
