using Akka.Actor;
using GridOps.Actors;

namespace GridOps.Tests;

public class RecorderActorTests : ActorTest
{
    private IActorRef Recorder() => Sys.ActorOf(Props.Create(() => new RecorderActor(Store, new PipelineOptions())));

    [Fact]
    public async Task An_interval_is_stored_before_the_clock_hears_of_it()
    {
        var clock = StandIn<ClockActor>();
        Recorder().Tell(TurnAt(0, Stage.Recorder));
        Assert.Null((await Next<Turn>(clock)).Next);
        Assert.Equal(100, Assert.Single(Store.Intervals).Point.Output.Sum(), 4);
    }

    [Fact]
    public async Task The_first_schedule_is_stored_and_starts_the_clock()
    {
        var clock = StandIn<ClockActor>();
        Recorder().Tell(new Committed(new Commitment(0, TwoUnits.Commit(), Store.System.Case)));
        await Next<Start>(clock);
        Assert.Equal([40, 40, 40], Store.Schedule.Outputs(1));
    }
}
