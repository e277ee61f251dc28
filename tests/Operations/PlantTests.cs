using static GridOps.Tests.Synthetic;

namespace GridOps.Tests;

/// <summary>The dynamic plant against hand calculations, all at 60 Hz with 5% droop.</summary>
public class PlantTests : Scratch
{
    private static readonly Dynamics Isolated = new() { InterconnectionMwPerHz = 0 };

    private static List<IntervalFacts> Play(Case source, string trip, bool cascades = true)
    {
        var system = new PowerSystem(source);
        var settings = new RunSettings
        {
            Recommit = RecommitMode.Off,
            Cascades = cascades,
            Disturbances = EventArgument.Trips(trip.Split(' '), system),
        };
        return [.. Simulation.Play(system, DayAhead.Commit(system).RequireSchedule(), settings)];
    }

    private static PlantSample At(List<IntervalFacts> day, int seconds) =>
        day.SelectMany(facts => facts.Trace).Single(sample => sample.Seconds == seconds);

    private static List<GridEvent> Events(List<IntervalFacts> day, string kind) =>
        [.. day.SelectMany(facts => facts.Events).Where(happened => happened.Kind == kind)];

    [Theory]
    [InlineData(0, 60 - 60 / (400.0 + 10))]
    [InlineData(1590, 60 - 60 / 2000.0)]
    public void The_frequency_after_a_trip_is_the_loss_over_governors_damping_and_the_interconnection(
        double interconnection,
        double hz
    )
    {
        // The governor gives 1,200 / (0.05 × 60) = 400 MW/Hz, and the load 600 / 60 = 10 MW/Hz.
        var source = OneBus([600], Unit("lost", 0, 60, 10), Unit("big", 0, 1200, 30)) with
        {
            Dynamics = new() { InterconnectionMwPerHz = interconnection },
        };
        var sample = At(Play(source, "lost@00:12"), 720);
        Assert.Equal((Math.Round(hz, 9), -60), (Math.Round(sample.FrequencyHz, 9), Math.Round(sample.ControlErrorMw, 9)));
    }

    [Fact]
    public void A_governor_at_its_limit_leaves_the_rest_to_the_others()
    {
        // "full" has 1 MW of room, so 59 MW fall on 400 + 10 MW/Hz.
        var full = Unit("full", 99, 100, 40) with { Status = 1 };
        var source = OneBus([600], Unit("lost", 0, 60, 10), full, Unit("big", 0, 1200, 30)) with { Dynamics = Isolated };
        Assert.Equal(60 - 59 / 410.0, At(Play(source, "lost@00:12"), 720).FrequencyHz, 1e-9);
    }

    [Fact]
    public void Reserve_deploys_at_its_ramp_without_waiting_for_the_next_dispatch()
    {
        // 60 MW at 6 MW a minute are within 1 MW after 9 minutes and 52 seconds.
        var source = OneBus(
            [100],
            Unit("lost", 0, 60, 10) with
            {
                Contingency = true,
            },
            Unit("spare", 0, 100, 30) with
            {
                RampUp = 360,
                RampDown = 360,
            }
        );
        var day = Play(source, "lost@00:11");
        Assert.Equal(
            [-60, -54, -36, -6],
            new[] { 0, 1, 4, 9 }.Select(minutes => Math.Round(At(day, 660 + 60 * minutes).ControlErrorMw, 6))
        );
        var measures = Assert.Single(DisturbanceMeasures.Of(day));
        Assert.Equal((9 + 52 / 60.0, true, 0), (measures.RecoveryMinutes, measures.RecoveredInTime, measures.UnservedMwh));
    }

    [Fact]
    public void A_non_spinning_unit_starts_after_its_delay_at_or_above_its_minimum()
    {
        var idle = Unit("idle", 20, 50, 80) with { InitialHours = -9, NonSpinMaxMw = 50, NonSpinCost = 1 };
        var day = Play(OneBus([40, 40], Unit("lost", 0, 60, 10) with { Contingency = true }, idle), "lost@00:30");
        Assert.Equal([-40, 0], new[] { 2396, 2400 }.Select(seconds => Math.Round(At(day, seconds).ControlErrorMw, 6)));
        Assert.Equal(0, day.Sum(facts => facts.Point.Shed.Sum()));
    }

    [Fact]
    public void One_relay_stage_arrests_a_fall_that_damping_cannot()
    {
        // 105 of 1,000 MW are lost with no room left. After a tenth is shed, 5 MW fall on 900 / 60 MW/Hz.
        var day = Play(
            OneBus([1000], Unit("lost", 0, 105, 10), Unit("rest", 0, 895, 30)) with
            {
                Dynamics = Isolated,
            },
            "lost@00:12"
        );
        Assert.Equal(
            (100, 59.3),
            (Math.Round(Assert.Single(Events(day, "relay-shed")).Mw, 6), Math.Round(At(day, 720).LowestHz, 6))
        );
        Assert.Equal(60 - 5 / 15.0, At(day, 720).FrequencyHz, 1e-9);
        Assert.Equal((105, 3), (Math.Round(day[^1].Point.Shed.Sum(), 6), day[^1].Alert));
    }

    [Fact]
    public void Overloads_cascade_sooner_the_larger_they_are()
    {
        // Three circuits carry 120 MW, and overloading them is so cheap that the dispatch lets it be.
        Line Circuit(string name, double rating) =>
            new(name, "A", "B", 0.1)
            {
                LimitMw = 40,
                EmergencyMw = rating,
                OverloadCost = 1,
            };
        Case Corridor(double last) =>
            OneBus([120], Unit("far", 0, 200, 10)) with
            {
                Buses = [new Bus("A") { FixedLoadMw = 1 }, new Bus("B", 1)],
                Lines = [Circuit("one", 40), Circuit("two", 40), Circuit("three", last)],
            };
        static IEnumerable<(int, string)> Tripped(List<IntervalFacts> day) =>
            Events(day, "trip").Where(trip => trip.Cause == "overload").Take(2).Select(trip => (trip.Seconds, trip.Element));

        // From 600 s on the second carries 1.5 times its rating, and lasts 300 / (1.5² − 1) = 240 s.
        // The third then carries 2 times its 60 MW, and lasts 300 / (2² − 1) = 100 s.
        Assert.Equal([(840, "two"), (940, "three")], Tripped(Play(Corridor(60), "one@00:10:04")));
        Assert.Empty(Tripped(Play(Corridor(60), "one@00:10:04", cascades: false)));
    }

    [Fact]
    public void Two_areas_split_and_each_carries_on_at_its_own_frequency()
    {
        // A exported 20 MW. Each area has 100 MW of load and 300 / 3 = 100 MW/Hz of governor.
        var source = OneBus([200], Unit("west", 0, 300, 10), Unit("east", 0, 300, 30) with { Bus = "B" }) with
        {
            Buses = [new Bus("A", 0.5), new Bus("B", 0.5)],
            Lines = [new Line("tie", "A", "B", 0.1) { LimitMw = 20 }],
            Dynamics = Isolated,
        };
        var day = Play(source, "tie@00:15");
        var swing = 20 / (100 + 100 / 60.0);
        Assert.Equal(
            [Math.Round(60 + swing, 9), Math.Round(60 - swing, 9)],
            day[3].Point.Islands.Select(island => Math.Round(island.FrequencyHz, 9))
        );
        Assert.Equal(
            [100, 100, 60, 60],
            day[^1]
                .Point.Output.Concat(day[^1].Point.Islands.Select(island => island.FrequencyHz))
                .Select(value => Math.Round(value, 6))
        );
        Assert.Equal(0, day.Sum(facts => facts.Point.Shed.Sum()));
    }

    [Fact]
    public void Tripping_L11_leaves_bus_7_dark_until_it_returns_and_the_rest_carries_on()
    {
        var settings = Rts24.Tripping("L11@20:00+60m");
        var day = Simulation.Play(Rts24.System, Rts24.Schedule(), settings).ToList();
        Assert.Contains(Events(day, "trip"), trip => trip is { Element: "G5", Cause: "over-frequency", Seconds: 72_000 });

        // Load comes back at 5% a minute.
        double[] shares = [.. Enumerable.Repeat(1.0, 13), 0.75, 0.5, 0.25, 0];
        Assert.Equal(shares, day[240..257].Select(facts => Math.Round(facts.Point.Shed[6] / facts.Point.Demand[6], 6)));
        Assert.Equal(0, day.Sum(facts => facts.Point.Shed.Sum() - facts.Point.Shed[6]), 1e-6);
        Assert.True(day[^1].Point.Output[4] >= 120);
    }

    [Fact]
    public void An_isolated_system_that_collapses_is_black_started_an_hour_later()
    {
        var source = OneBus([100, 100, 100], Unit("big", 0, 90, 10), Unit("small", 0, 20, 30)) with { Dynamics = Isolated };
        var day = Play(source, "big@00:10+30m");
        Assert.Equal((600, 4200), (Assert.Single(Events(day, "dark")).Seconds, Assert.Single(Events(day, "energised")).Seconds));
        Assert.Equal(0, day[^1].Point.Shed.Sum());
    }
}
