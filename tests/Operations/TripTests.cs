using static GridOps.Tests.Synthetic;

namespace GridOps.Tests;

public class TripTests : Scratch
{
    private static readonly Lazy<List<RunState>> QuietDay = new(() =>
        [.. Simulation.Play(new RunState(Rts24.System, Rts24.Schedule()), new())]
    );

    private static IEnumerable<OperatingPoint> After(string element, int hour) =>
        Simulation
            .Play(QuietDay.Value[Math.Max(0, 12 * hour - 1)], Rts24.Tripping($"{element}@{hour}:00"))
            .Select(state => state.Last.Point);

    [Fact]
    public void Under_PW_reserves_replace_any_secured_element_at_any_hour_within_ten_minutes()
    {
        var source = Rts24.System.Case;
        var elements = source
            .Units.Select(unit => unit.Name)
            .Concat(source.Lines.Where(line => line.Contingency).Select(line => line.Name))
            .ToList();
        Assert.Equal(47, elements.Count);
        var trips = elements.SelectMany(element => Enumerable.Range(0, 24).Select(hour => (element, hour)));
        Parallel.ForEach(trips, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, trip =>
        {
            var points = After(trip.element, trip.hour).Take(3).ToList();
            Assert.True(
                points.Sum(point => point.Shed.Sum()) == 0
                    && points[2].Inflow == 0
                    && points[2].Total(ShortfallKind.Overload) == 0,
                $"{trip}"
            );
        });
    }

    [Theory]
    [InlineData("G6", 5)]
    [InlineData("G10", 18)]
    [InlineData("G5", 19)]
    [InlineData("L12", 17)]
    public void Under_PW_a_secured_outage_sheds_nothing_for_the_rest_of_the_day(string element, int hour) =>
        Assert.Equal(0, After(element, hour).Sum(point => point.Shed.Sum()));

    [Fact]
    public void Losing_three_large_units_at_the_peak_sheds_load_and_energy_still_balances()
    {
        var run = Export(Rts24.System, Rts24.Schedule(), Rts24.Tripping("G6@20:00", "G10@20:00", "G11@20:00"));
        Assert.InRange(Figure(run, "real_time.load_shed_mwh"), 500, 4 * 1391);
        Assert.All(Rows(run, "system.csv"), row =>
            Assert.Equal(
                row.Number("load_mw"),
                row.Number("generation_mw")
                    + row.Number("load_shed_mw")
                    - row.Number("overgeneration_mw")
                    + row.Number("inflow_mw")
                    + row.Number("damping_mw"),
                1e-3
            )
        );
        AssertPasses(run);
    }

    [Fact]
    public void An_island_balances_alone_and_rejoins()
    {
        var run = Export(
            Rts24.System,
            Rts24.Schedule(),
            Rts24.Tripping("L11@20:00+60m", "G13@21:30+1h") with
            {
                Plant = PlantKind.Ideal,
                Dispatch = new() { Reserves = ReserveMode.Fixed },
            }
        );

        // G5 cannot go below 120 MW, and bus 7 takes 4.4% of the load.
        var row = Rows(run, "system.csv").Single(row => row.Text("time").Contains("T20:30"));
        Assert.Equal(120 - 0.044 * row.Number("load_mw"), row.Number("overgeneration_mw"), 1e-3);
        Assert.Equal(0, Rows(run, "system.csv").Single(row => row.Text("time").Contains("T21:15")).Number("overgeneration_mw"));
        AssertPasses(run);
    }

    [Fact]
    public void Reserve_deploys_at_its_ramp_while_the_interconnection_carries_the_gap()
    {
        var source = OneBus(
            [100, 100],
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
        var day = source.Operate("lost@00:30+30m");
        Assert.Equal([0, 60, 30, 0], day[5..9].Select(facts => Math.Round(facts.Point.Inflow, 6)));
        Assert.Equal(0, day.Sum(facts => facts.Point.Shed.Sum()));
        Assert.Equal(
            ["trip", "recovered", "return"],
            day.SelectMany(facts => facts.Events).Select(happened => happened.Kind).Where(kind => kind != "alert")
        );
        Assert.Equal(60, day[^1].Point.Output[0], 1e-6);
    }

    [Fact]
    public void A_gap_that_outlasts_the_deployment_time_is_lost_load()
    {
        var day = OneBus([100], Unit("lost", 0, 100, 10), Unit("spare", 0, 100, 30) with { RampUp = 240 }).Operate("lost@00:30");
        Assert.Equal([0, 0, 60, 40, 20, 0], day[6..12].Select(facts => Math.Round(facts.Point.Shed.Sum(), 6)));
    }

    [Fact]
    public void A_non_spinning_unit_starts_when_nothing_else_serves_the_load()
    {
        var source = OneBus(
            [40, 40],
            Unit("lost", 0, 60, 10) with
            {
                Contingency = true,
            },
            Unit("idle", 20, 50, 80) with
            {
                InitialHours = -9,
                NonSpinMaxMw = 50,
                NonSpinCost = 1,
            }
        );
        var day = source.Operate("lost@00:30");
        Assert.Equal([0, 0, 40, 40], new[] { 6, 7, 8, 24 }.Select(point => Math.Round(day[point].Point.Output[1], 6)));
        Assert.Equal(0, day.Sum(facts => facts.Point.Shed.Sum()));
    }

    [Fact]
    public void A_trip_wins_over_must_run_and_must_take()
    {
        var source = OneBus([100], Unit("must", 30, 30, 10) with { Status = 1 }, Unit("spare", 0, 100, 30)) with
        {
            Renewables = [new Renewable("roof", "A", 20, 20) { MinMw = 20 }],
        };
        Assert.Equal([0, 100, 0], source.Operate("must@00:10", "roof@00:20")[8].Point.Output.Select(mw => Math.Round(mw, 6)));
    }

    [Fact]
    public void Load_is_not_shed_to_hold_reserve_or_against_outages_that_have_not_come()
    {
        var units = Enumerable.Range(0, 10).Select(i => Unit($"G{i}", 0, 10, 10) with { Contingency = true }).ToArray();
        var point = OneBus([100], units).Operate()[6].Point;
        Assert.Equal((0, 100), (point.Shed.Sum(), Math.Round(point.Total(ShortfallKind.ContingencyShed), 6)));
    }

    [Fact]
    public void A_one_interval_look_ahead_still_brings_a_slow_unit_down_for_its_stop()
    {
        var slow = Unit("slow", 40, 100, 10) with
        {
            FastStart = false,
            ShutdownHours = 1,
            StartupHours = 1,
            RampUp = 60,
            RampDown = 60,
            Status = Series.OfBlocks([1, 1, 0]),
        };
        var source = OneBus([150, 150, 150], slow, Unit("spare", 0, 200, 30));
        var day = Simulation
            .Play(new PowerSystem(source), source.Commit(), new() { Dispatch = new() { Lookahead = 1 } })
            .ToList();
        Assert.Equal(
            [100, 70, 40, 20, 0],
            new[] { 12, 18, 24, 30, 36 }.Select(point => Math.Round(day[point].Point.Output[0], 6))
        );
    }
}
