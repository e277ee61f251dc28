using Akka.Actor;
using GridOps.Actors;

namespace GridOps.Tests;

public class ScucActorTests : ActorTest
{
    private IActorRef Scuc() => Sys.ActorOf(Props.Create(() => new ScucActor(Store, new PipelineOptions())));

    [Fact]
    public async Task The_first_days_schedule_goes_to_the_recorder()
    {
        var recorder = StandIn<RecorderActor>();
        Scuc().Tell(new CommitFirstDay());
        var committed = await Next<Committed>(recorder);
        Assert.Equal([60, 60, 60], committed.Commitment.Schedule.Outputs(0));
    }

    [Fact]
    public async Task An_intraday_commitment_is_recorded_and_passed_on_to_the_dispatch()
    {
        Settings = Settings with { Recommit = RecommitMode.Periodic };
        var recorder = StandIn<RecorderActor>();
        var sced = StandIn<ScedActor>();
        Scuc().Tell(TurnAt(13, Stage.Scuc));
        Assert.Equal(13, (await Next<Committed>(recorder)).Commitment.Point);
        Assert.NotNull((await Next<Turn>(sced)).Commitment.Schedule);
    }

    [Fact]
    public async Task A_stored_commitment_is_not_solved_again()
    {
        Settings = Settings with { Recommit = RecommitMode.Periodic };
        var sced = StandIn<ScedActor>();

        // A solve would find a schedule.
        Store.Save(new Commitment(13, null, null));
        Scuc().Tell(TurnAt(13, Stage.Scuc));
        Assert.Null((await Next<Turn>(sced)).Commitment.Schedule);
    }
}
