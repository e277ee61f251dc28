namespace GridOps.Tests;

public class IntraHourTests : Scratch
{
    private const double Margin = 8;

    [Theory]
    [InlineData("20190416")]
    [InlineData("20200814")]
    [InlineData("20191103")]
    public async Task A_recorded_day_is_secure_at_every_point_with_fixed_reserves(string day)
    {
        var load = Needs.Data($"caiso/long/demand-{day}.csv");
        var run = await Audited(
            "run",
            "rts24",
            "--load",
            load,
            "--intra-hour-secure",
            "--gap",
            "2%",
            "--reserves",
            "fixed",
            "--lookahead",
            "day"
        );
        Assert.All(["load_shed", "contingency_shed", "infeasible_reserve"], measure =>
            Assert.Equal(0, Figure(run, $"real_time.{measure}_mwh"), 1e-3)
        );
    }

    [Fact]
    public void A_peak_within_the_hour_commits_the_unit_that_the_hourly_profile_does_without()
    {
        // The straight lines stay at 90 MW, but the load is 110 at half past one. Only the dear unit, which steps, can add the 10.
        var points = Enumerable.Range(0, 37).Select(k => k == 18 ? 110.0 : 90);
        var source = Synthetic
            .OneBus(
                [90, 90, 90],
                Synthetic.Unit("Base", 0, 100, 10),
                Synthetic.Unit("Peaker", 5, 50, 50) with
                {
                    InitialHours = -9,
                }
            )
            .WithLoad(Bus.SystemZone, Series.Of([90], [90], points));
        Assert.DoesNotContain(source.Commit(Formulation.PW).Periods, period => period.On[1]);
        var schedule = Secure(source, 0);
        Assert.Equal([false, false, true, false], schedule.Periods.Select(period => period.On[1]));
        Assert.Equal(0, Shortfall(source, schedule), 1e-4);
    }

    [Fact]
    public void A_day_that_starts_with_every_unit_off_is_secure_from_its_first_point()
    {
        var source = CaseLoader.Load("six-bus-storage");
        Assert.Equal(0, Shortfall(source, Secure(source, 5)), 1e-3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    public void No_load_inside_the_margin_breaks_the_guarantee_and_one_outside_it_does(int seed)
    {
        var (source, random) = (Synthetic.Random(seed, hours: 3), new Random(seed));
        source = source with
        {
            Storage =
            [
                new Storage("Store", "2", 10, 10, 20)
                {
                    InitialMwh = 10,
                    ChargeEfficiency = 0.9,
                    ReserveUpCost = 1,
                    ReserveDownCost = 1,
                },
            ],
        };
        var forecast = Enumerable.Range(0, 37).Select(k => 200 + 15 * Math.Sin(k / 5.0) + 3 * random.NextDouble()).ToList();
        Case With(IEnumerable<double> offsets) =>
            source.WithLoad(Bus.SystemZone, Series.OfRecording([.. forecast.Zip(offsets, (mw, offset) => mw + offset)], 12));
        var schedule = Secure(With(forecast.Select(_ => 0.0)), Margin);
        for (var trial = 0; trial < 8; trial++)
        {
            // It moves as fast as it may, and lingers at the edges.
            var (offset, direction) = (Margin * (2 * random.NextDouble() - 1), 1);
            var walk = forecast
                .Select(_ =>
                    offset = Math.Clamp(offset + (direction *= random.Next(6) == 0 ? -1 : 1) * Margin / 4, -Margin, Margin)
                )
                .ToList();
            Assert.Equal(0, Shortfall(With(walk), schedule), 1e-2);
        }

        Assert.True(Shortfall(With(forecast.Select(_ => 10 * Margin)), schedule) > 1);
    }

    private static Schedule Secure(Case source, double margin) =>
        Assert
            .IsType<Solved>(
                DayAhead.Commit(
                    new PowerSystem(source),
                    new()
                    {
                        IntraHourSecure = true,
                        MarginMw = margin,
                        Gap = 1e-3,
                    }
                )
            )
            .Schedule;

    /// <summary>MW of everything that the whole-day dispatch with fixed reserves falls short by, summed over its points.</summary>
    private static double Shortfall(Case actual, Schedule schedule) =>
        RealTime
            .Evaluate(new OperatingPlan(new PowerSystem(actual), schedule), new() { Reserves = ReserveMode.Fixed })
            .Skip(1)
            .Sum(point => point.Shed.Sum() + point.Surplus.Sum() + point.Shortfalls.Sum(shortfall => shortfall.Mw));
}
