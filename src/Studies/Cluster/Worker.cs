using Akka.Actor;

namespace GridOps.Studies;

/// <summary>Asks a coordinator for work, does it off the mailbox, and keeps saying so meanwhile.</summary>
internal sealed class Worker : ReceiveActor, IWithTimers, IDisposable
{
    public static readonly TimeSpan Pulse = TimeSpan.FromSeconds(1);

    private readonly CancellationTokenSource _stopping = new();
    private Ticket? _doing;

    /// <param name="told">Given each piece of work that it finishes, and the end of the study.</param>
    public Worker(string coordinator, Action<IWireMessage>? told)
    {
        var bench = new Bench();
        var address = Context.ActorSelection(coordinator);
        Receive<Beat>(_ => address.Tell(new Asking(_doing), Self));
        Receive<Over>(over => told?.Invoke(over));
        Receive<Work>(
            _ => _doing is null,
            work =>
            {
                _doing = work.Ticket;
                var cancellation = _stopping.Token;
                Task.Factory.StartNew(
                        () => bench.Do(work, cancellation),
                        cancellation,
                        TaskCreationOptions.LongRunning,
                        TaskScheduler.Default
                    )
                    .PipeTo(Self);
            }
        );
        Receive<Outcome>(outcome =>
        {
            _doing = null;
            address.Tell(outcome, Self);
            told?.Invoke(outcome);
        });
    }

    public ITimerScheduler Timers { get; set; } = null!;

    public void Dispose() => _stopping.Dispose();

    protected override void PreStart() => Timers.StartPeriodicTimer(nameof(Beat), new Beat(), TimeSpan.Zero, Pulse / 4);

    protected override void PostStop() => _stopping.Cancel();

    private sealed record Beat;
}
