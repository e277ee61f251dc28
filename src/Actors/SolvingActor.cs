using System.Runtime.ExceptionServices;
using Akka.Actor;

namespace GridOps.Actors;

/// <summary>An actor whose solves run off its mailbox, so that it always answers, and end when it does.</summary>
internal abstract class SolvingActor : ReceiveActor, IDisposable
{
    private readonly CancellationTokenSource _stopping = new();
    private Task _solve = Task.CompletedTask;

    protected SolvingActor() =>
        Receive<Status.Failure>(failure =>
            ExceptionDispatchInfo.Throw(failure.Cause is AggregateException all ? all.GetBaseException() : failure.Cause)
        );

    public void Dispose() => _stopping.Dispose();

    /// <summary>The result comes back as a message. A failure is thrown in the actor, for its supervisor.</summary>
    protected void Solve<T>(Func<CancellationToken, T> solve)
    {
        var token = _stopping.Token;
        _solve = Task.Run(() => solve(token), token).PipeTo(Self);
    }

    protected override void PostStop()
    {
        // A native solver must not outlive the run, but it looks for an interrupt only now and then.
        _stopping.Cancel();
        Task.WaitAny([_solve], TimeSpan.FromSeconds(1));
        Dispose();
    }
}
