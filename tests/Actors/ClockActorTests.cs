using Akka.Actor;
using GridOps.Actors;

namespace GridOps.Tests;

public class ClockActorTests : ActorTest
{
    [Fact]
    public async Task A_run_without_a_schedule_begins_with_its_commitment()
    {
        var scuc = StandIn<ScucActor>();
        Sys.ActorOf(Props.Create(() => new ClockActor(Store, new PipelineOptions()))).Tell(new Start());
        await Next<CommitFirstDay>(scuc);
    }

    [Fact]
    public async Task At_sixty_times_real_time_an_interval_takes_five_seconds_and_a_slow_solve_is_made_up()
    {
        var time = new HeldTime();
        var options = new PipelineOptions { Speed = 60, Time = time };
        var sced = StandIn<ScedActor>();
        var clock = Sys.ActorOf(Props.Create(() => new ClockActor(Store, options)));
        clock.Tell(TurnAt(0, Stage.Recorder).Complete(Cancellation));
        await time.UntilWait(1);

        // The clock answers in order, so anything that it had sent would be there by now.
        time.Advance(TimeSpan.FromSeconds(4.9));
        await clock.Ask<ActorIdentity>(new Identify(0), Wait.Patience, Cancellation);
        Assert.False(sced.HasMessages);

        time.Advance(TimeSpan.FromSeconds(0.1));
        var first = await Next<Turn>(sced);
        Assert.Equal(1, first.Point);

        time.Advance(TimeSpan.FromSeconds(6));
        clock.Tell(first.Complete(Cancellation));
        Assert.Equal(2, (await Next<Turn>(sced)).Point);
    }
}
