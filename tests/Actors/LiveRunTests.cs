using GridOps.Actors;
using GridOps.Telemetry;

namespace GridOps.Tests;

/// <summary>The whole team, paced at real time by a clock that the test moves.</summary>
public class LiveRunTests : Scratch
{
    private static readonly LiveEvent Trip = new(EventVerb.Trip, "cheap") { For = "2h" };

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    /// <summary>Runs to 00:10, sends the trip, and lets some more intervals pass. Where that is not all of them, it interrupts.</summary>
    private async Task TripWhilePaced(string name, int intervals, RunObserver observer)
    {
        using var store = RunStore.Create(In(name), ActorTest.TwoUnits, new RunSettings());
        using var interrupt = CancellationTokenSource.CreateLinkedTokenSource(Cancellation);
        var time = new HeldTime();
        var run = Pipeline.Start(
            store,
            new()
            {
                Speed = 1,
                Time = time,
                Observer = observer,
            },
            interrupt.Token
        );
        await time.UntilWait(1);
        time.Advance(TimeSpan.FromMinutes(10));
        await time.UntilWait(2);

        await Assert.ThrowsAsync<InputException>(() => run.InjectAsync(Trip with { Target = "nothing" }));
        Assert.Equal([604, 7804], (await run.InjectAsync(Trip)).Select(effect => effect.Seconds));
        if (2 + intervals < store.LastPlannedPoint)
        {
            time.Advance(TimeSpan.FromMinutes(5 * intervals));
            await Wait.Until(() => store.LastPoint == 2 + intervals);
            await interrupt.CancelAsync();
            await Assert.ThrowsAnyAsync<OperationCanceledException>(() => run.Completion);
        }
        else
        {
            await Wait.Until(() =>
            {
                time.Advance(TimeSpan.FromHours(3));
                return run.Completion.IsCompleted;
            });
            await run.Completion;
            RunFolder.Export(store);
        }

        Assert.Contains("has stopped", (await Assert.ThrowsAsync<InputException>(() => run.InjectAsync(Trip))).Message);
    }

    private async Task AssertLikeTheUnbrokenRun(string name)
    {
        await TripWhilePaced("unbroken", 34, new RunObserver());
        var events = File.ReadAllLines(In("unbroken/events.csv"));
        Assert.Single(events, line => line.Contains("00:10:04") && line.Contains(",trip,cheap,60"));
        Assert.Single(events, line => line.Contains("02:10:04") && line.Contains(",return,cheap,"));
        AssertPasses(In("unbroken"));
        foreach (var table in Directory.GetFiles(In("unbroken"), "*.csv", SearchOption.AllDirectories))
            Assert.Equal(
                File.ReadAllText(table),
                File.ReadAllText(Path.Combine(In(name), Path.GetRelativePath(In("unbroken"), table)))
            );
    }

    // Before the trip has struck, after it, and after the checkpoint at 02:00 up to which the store is replayed.
    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(23)]
    public async Task A_trip_sent_to_a_paced_run_strikes_is_stored_and_is_repeated_by_a_resume(int intervals)
    {
        await TripWhilePaced("broken", intervals, new RunObserver());
        Assert.Equal(0, (await Gridops("resume", In("broken"))).Exit);
        await AssertLikeTheUnbrokenRun("broken");
    }

    [Theory]
    [InlineData(4)]
    [InlineData(25)]
    public async Task A_live_trip_is_repeated_by_a_restart(int point)
    {
        var observer = new FailingOnce(point);
        await TripWhilePaced("restarted", 34, observer);
        Assert.Equal(1, observer.Restarts);
        await AssertLikeTheUnbrokenRun("restarted");
    }

    [Theory]
    [InlineData(EventVerb.Trip, "bus:A", null)]
    [InlineData(EventVerb.LoadStep, "", "9000000")]
    [InlineData(EventVerb.LoadStep, "", "-100")]
    [InlineData(EventVerb.Derate, "cheap", "0.001")]
    public async Task A_run_outlives_an_extreme_event(EventVerb verb, string target, string? amount)
    {
        using var store = RunStore.Create(In("run"), ActorTest.TwoUnits, new RunSettings());
        var time = new HeldTime();
        var run = Pipeline.Start(store, new() { Speed = 1, Time = time }, Cancellation);
        await run.InjectAsync(new(verb, target) { Amount = amount });
        await time.UntilWait(1);
        time.Advance(TimeSpan.FromHours(3));
        await run.Completion.WaitAsync(Wait.Patience, Cancellation);
        Assert.Contains(store.Intervals.SelectMany(facts => facts.Events), happened => happened.Cause == Causes.Instructor);
    }

    private sealed class FailingOnce(int point) : RunObserver
    {
        public int Restarts { get; private set; }

        public override void Restarting(Exception cause) => Restarts++;

        public override void Recorded(IntervalFacts facts)
        {
            if (facts.Point.Step == point && Restarts == 0)
                throw new InvalidOperationException("It broke.");
        }
    }
}
