using Akka.Actor;
using GridOps.Actors;
using GridOps.Telemetry;

namespace GridOps.Tests;

public class DrillClockActorTests : ActorTest
{
    private IActorRef Clock()
    {
        Settings = new RunSettings();
        Script = new StoredDrill(
            "drill",
            "case: case\nstart: '00:10'\nlength: 1h\nobjectives: [{unserved_at_most: 0}]",
            false,
            false
        );
        var run = DrillRecord.Restore(Store, null, Cancellation);
        var time = new HeldTime();
        return Sys.ActorOf(Props.Create(() => new DrillClockActor(Store, run, 10, new DrillObserver(), time)));
    }

    private static Task<Answer> Give(IActorRef clock, string verb, string amount = null) =>
        clock.Ask<Answer>(new ConsoleCommand(verb) { Amount = amount }, Wait.Patience, Cancellation);

    [Fact]
    public async Task A_command_waits_for_the_steps_that_are_under_way()
    {
        var injector = StandIn<InjectorActor>();
        var clock = Clock();
        _ = Give(clock, "step", "8");
        var snapshot = Give(clock, "snapshot");
        for (var step = 0; step < 2; step++)
            clock.Tell((await Next<StepTurn>(injector)).Complete(Cancellation));
        Assert.True((await snapshot).Accepted);
        Assert.Equal(608, Assert.Single(Store.Commands).Seconds);
    }

    [Fact]
    public async Task A_command_does_not_wait_for_a_solve()
    {
        var injector = StandIn<InjectorActor>();
        var sced = StandIn<ScedActor>();
        var clock = Clock();
        _ = Give(clock, "step", "600");
        for (var step = 0; step < DynamicPlant.Steps; step++)
            clock.Tell((await Next<StepTurn>(injector)).Complete(Cancellation));
        Assert.Equal(4, (await Next<MarketTurn>(sced)).Point);
        Assert.Equal("Paused.", (await Give(clock, "pause")).Text);
    }
}
