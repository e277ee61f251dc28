using Akka.Actor;
using GridOps.Actors;

namespace GridOps.Tests;

public class ScedActorTests : ActorTest
{
    private IActorRef Sced() => Sys.ActorOf(Props.Create(() => new ScedActor(Store, new PipelineOptions())));

    [Fact]
    public async Task Setpoints_in_merit_order_go_to_the_injector()
    {
        var injector = StandIn<InjectorActor>();
        Sced().Tell(TurnAt(1, Stage.Sced));
        var setpoint = (await Next<Turn>(injector)).Dispatch.Setpoint;
        Assert.Equal([60, 40], setpoint.Output.Select(mw => Math.Round(mw, 4)));
    }

    [Fact]
    public async Task A_drills_setpoints_go_back_to_its_clock()
    {
        var clock = StandIn<ClockActor>();
        Sced().Tell(new MarketTurn(TurnAt(1, Stage.Sced).State, Settings));
        Assert.Equal(1, (await Next<MarketTurn>(clock)).Decision.Dispatch.Setpoint.Step);
    }
}
