using System.Diagnostics;
using Akka.Actor;

namespace GridOps.Studies;

/// <summary>Lends work to whoever asks, and takes it back from a worker that falls silent.</summary>
internal sealed class Coordinator : ReceiveActor
{
    public const string Name = "coordinator";

    private static readonly TimeSpan Patience = 8 * Worker.Pulse;

    private readonly Dictionary<IActorRef, (Ticket Ticket, TimeSpan Heard)> _loans = [];
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly Ledger _ledger;
    private readonly TaskCompletionSource _done;

    public Coordinator(Ledger ledger, Action<StudyProgress>? progress, TaskCompletionSource done)
    {
        _ledger = ledger;
        _done = done;
        var before = ledger.Finished;
        Receive<Asking>(asking =>
        {
            if (_loans.TryGetValue(Sender, out var loan) && loan.Ticket == asking.Doing)
                _loans[Sender] = loan with { Heard = _clock.Elapsed };
            if (asking.Doing is null || ledger.IsComplete)
                Lend();
        });
        Receive<Outcome>(outcome =>
        {
            ledger.Record(outcome);
            if (_loans.GetValueOrDefault(Sender).Ticket == outcome.Ticket)
                _loans.Remove(Sender);
            progress?.Invoke(StudyProgress.Of(ledger.Finished, ledger.Runs.Count, ledger.Finished - before, _clock.Elapsed));
            Lend();
        });
    }

    protected override void PreRestart(Exception reason, object message) => _done.TrySetException(reason);

    private void Lend()
    {
        foreach (var (worker, loan) in _loans.Where(loan => _clock.Elapsed - loan.Value.Heard > Patience).ToList())
        {
            _loans.Remove(worker);
            _ledger.Return(loan.Ticket);
        }

        // A worker that has a loan and asks again has not received it yet, or has lost it. Then the loan runs out.
        if (_ledger.IsComplete)
        {
            Sender.Tell(new Over());
            _done.TrySetResult();
        }
        else if (!_loans.ContainsKey(Sender) && _ledger.Take() is { } work)
        {
            _loans[Sender] = (work.Ticket, _clock.Elapsed);
            Sender.Tell(work);
        }
    }
}
