using Akka.Actor;
using GridOps.Actors;

namespace GridOps.Tests;

public class RunSupervisorTests : ActorTest
{
    private readonly TaskCompletionSource _done = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int _received;

    private Injection Send(Exception failure, int times)
    {
        Func<Exception> fail = () => Interlocked.Increment(ref _received) <= times ? failure : null;
        var team = Props.Create(() => new FailingTeam(fail));
        var injection = new Injection(new(EventVerb.Trip, "cheap"));
        Sys.ActorOf(Props.Create(() => new RunSupervisor(team, new PipelineOptions(), _done))).Tell(injection);
        return injection;
    }

    [Fact]
    public async Task A_live_event_that_a_restart_has_lost_is_sent_again()
    {
        // It may arrive twice before any restart, so the third failure needs one.
        var injection = Send(new InvalidOperationException(), times: 3);
        await injection.Answer.Task.WaitAsync(Wait.Patience, Cancellation);
        Assert.False(_done.Task.IsCompleted);
    }

    [Fact]
    public async Task Bad_input_stops_the_run_with_no_restart()
    {
        Send(new InputException("It is bad."), times: 1);
        var error = await Assert.ThrowsAsync<InputException>(() => _done.Task.WaitAsync(Wait.Patience, Cancellation));
        Assert.Equal("It is bad.", error.Message);
    }

    private sealed class FailingTeam : ReceiveActor
    {
        public FailingTeam(Func<Exception> fail)
        {
            Context.Parent.Tell(new TeamActor.Assembled());
            Receive<Injection>(injection =>
            {
                if (fail() is { } failure)
                    throw failure;
                injection.Answer.TrySetResult([]);
            });
        }
    }
}
