using Akka.Actor;
using GridOps.Actors;

namespace GridOps.Tests;

public class InjectorActorTests : ActorTest
{
    private IActorRef Injector => field ??= Sys.ActorOf(Props.Create(() => new InjectorActor(Store, new PipelineOptions())));

    private Task<IReadOnlyList<Disturbance>> Inject(LiveEvent live)
    {
        var injection = new Injection(live);
        Injector.Tell(injection);
        return injection.Answer.Task.WaitAsync(Wait.Patience, Cancellation);
    }

    [Fact]
    public async Task Scripted_and_live_events_strike_in_the_order_of_time_and_only_in_their_own_interval()
    {
        Settings = Settings with { Disturbances = [new(500, DisturbanceKind.Trip, "cheap")] };
        var grid = StandIn<GridActor>();
        var second = TurnAt(2, Stage.Injector);
        Injector.Tell(TurnAt(1, Stage.Injector));
        Assert.Empty((await Next<Turn>(grid)).Due);

        await Inject(new(EventVerb.Trip, "spare") { For = "1h" });
        Injector.Tell(second);
        Assert.Equal([(304, "spare"), (500, "cheap")], (await Next<Turn>(grid)).Due.Select(due => (due.Seconds, due.Element)));
    }

    [Fact]
    public async Task An_event_that_is_sent_again_is_stored_once()
    {
        var step = new Injection(new(EventVerb.LoadStep, "") { Amount = "5" });
        Injector.Tell(step);
        Injector.Tell(step);
        await Inject(new(EventVerb.Trip, "cheap"));
        Assert.Equal([DisturbanceKind.LoadStep, DisturbanceKind.Trip], Store.Settings.Disturbances.Select(due => due.Kind));
    }

    [Fact]
    public async Task What_is_recorded_stays_as_it_is_while_a_resumed_run_catches_up()
    {
        var grid = StandIn<GridActor>();
        foreach (var facts in TwoUnits.Operate().Take(6))
            Store.Save(facts);
        Injector.Tell(TurnAt(1, Stage.Injector));
        await Next<Turn>(grid);
        Assert.Equal(6, Assert.Single(await Inject(new(EventVerb.Trip, "cheap"))).Point);
    }

    [Theory]
    [InlineData(EventVerb.Trip, "chep", null, null, "The nearest are cheap")]
    [InlineData(EventVerb.Trip, null, null, null, "no target")]
    [InlineData((EventVerb)99, "cheap", null, null, "no such event")]
    [InlineData(EventVerb.Trip, "cheap", null, "00:10", "has reached 00:10")]
    [InlineData(EventVerb.Trip, "cheap", null, "09:00", "the run ends after 3 hours")]
    [InlineData(EventVerb.Trip, "cheap", null, "soon", "is not a time")]
    [InlineData(EventVerb.Trip, "spare", null, "01:30", "already out")]
    [InlineData(EventVerb.Return, "spare", null, "00:30", "Trip it first")]
    [InlineData(EventVerb.LoadStep, "", "-101", null, "below 0 by 00:15")]
    [InlineData(EventVerb.Derate, "cheap", "NaN", null, "is not an amount")]
    public async Task A_bad_event_is_refused_and_leaves_no_trace(
        EventVerb verb,
        string? target,
        string? amount,
        string? at,
        string why
    )
    {
        Settings = Settings with { Disturbances = [new(3600, DisturbanceKind.Trip, "spare")] };
        StandIn<GridActor>();
        Injector.Tell(TurnAt(2, Stage.Injector));
        var refusal = await Assert.ThrowsAsync<InputException>(() => Inject(new(verb, target) { Amount = amount, At = at }));
        Assert.Contains(why, refusal.Message);
        Assert.Single(Store.Settings.Disturbances);
    }

    [Fact]
    public async Task A_whole_day_evaluation_takes_no_events()
    {
        Settings = Settings with { Scope = RunScope.WholeDay };
        var refusal = await Assert.ThrowsAsync<InputException>(() => Inject(new(EventVerb.Trip, "cheap")));
        Assert.Contains("interval by interval", refusal.Message);
    }
}
