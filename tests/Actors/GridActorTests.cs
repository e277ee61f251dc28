using Akka.Actor;
using GridOps.Actors;

namespace GridOps.Tests;

public class GridActorTests : ActorTest
{
    [Fact]
    public async Task A_unit_that_trips_makes_nothing_in_the_facts_that_go_to_the_recorder()
    {
        Settings = Settings with { Disturbances = [new(600, DisturbanceKind.Trip, "cheap")] };
        var recorder = StandIn<RecorderActor>();
        Sys.ActorOf(Props.Create(() => new GridActor())).Tell(TurnAt(2, Stage.Grid));
        var facts = (await Next<Turn>(recorder)).Facts;
        Assert.Equal(0, facts.Point.Output[0]);
        Assert.Equal(60, facts.Events.Single(happened => happened.Kind == GridEvent.Trip).Mw, 4);
    }
}
