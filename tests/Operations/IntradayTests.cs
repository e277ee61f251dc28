using static GridOps.Tests.Synthetic;

namespace GridOps.Tests;

public class IntradayTests : Scratch
{
    private static readonly Unit Slow = Unit("slow", 40, 100, 30, noLoad: 100) with
    {
        FastStart = false,
        StartupHours = 2,
        ShutdownHours = 1,
        InitialHours = -9,
    };

    private static List<IntervalFacts> Play(Case source, RunSettings settings, params string[] trips)
    {
        var system = new PowerSystem(source);
        settings = settings with { Plant = PlantKind.Ideal, Disturbances = EventArgument.Trips(trips, system) };
        return [.. Simulation.Play(system, Simulation.CommitFirstDay(system, settings).Schedule, settings)];
    }

    private static IEnumerable<double> Hourly(List<IntervalFacts> day, int unit, int from, int to) =>
        Enumerable.Range(from, to - from + 1).Select(hour => Math.Round(day[12 * hour].Point.Output[unit], 6));

    private static Case TwoDays(Func<int, double> load, params Unit[] units)
    {
        var source = OneBus([.. Enumerable.Range(1, 48).Select(load)], units);
        return source with { Horizon = source.Horizon with { Days = 2 } };
    }

    [Theory]
    [InlineData(RecommitMode.Events, new double[] { 0, 20, 40, 80, 80 })]
    [InlineData(RecommitMode.Periodic, new double[] { 0, 0, 20, 40, 80 })]
    [InlineData(RecommitMode.Off, new double[] { 0, 0, 0, 0, 0 })]
    public void After_a_trip_a_slow_unit_starts_as_soon_as_its_trajectory_allows(RecommitMode mode, double[] outputs)
    {
        var source = OneBus([80, 80, 80, 80, 80, 80], Unit("lost", 0, 100, 10), Slow);
        Assert.Equal(outputs, Hourly(Play(source, new() { Recommit = mode, RecommitMinutes = 120 }, "lost@00:20"), 1, 1, 5));
    }

    [Fact]
    public void A_recommitment_honours_the_minimum_down_time()
    {
        var rested = Unit("rested", 10, 100, 30, noLoad: 100) with { InitialHours = -1, MinDownHours = 4 };
        Assert.Equal(
            [0, 0, 0, 80],
            Hourly(Play(OneBus([80, 80, 80, 80], Unit("lost", 0, 100, 10), rested), new(), "lost@00:20"), 1, 1, 4)
        );
    }

    [Fact]
    public void A_quick_unit_is_called_within_the_hour()
    {
        var quick = Unit("quick", 10, 100, 30, noLoad: 100) with { InitialHours = -9, StartDelayMinutes = 15 };
        var day = Play(OneBus([80, 80], Unit("lost", 0, 100, 10), quick), new(), "lost@00:10");
        Assert.Equal([0, 10, 80], day[4..7].Select(facts => Math.Round(facts.Point.Output[1], 6)));
    }

    [Fact]
    public void A_start_in_progress_goes_on_through_midnight()
    {
        // The load needs the slow unit from 01:00 on the second day, so it leaves 0 at 23:00.
        var source = TwoDays(hour => hour >= 26 ? 160 : 80, Unit("base", 0, 100, 10), Slow);
        Assert.Equal([0, 20, 40, 60], Hourly(Play(source, new()), 1, 23, 26));
    }

    [Fact]
    public void Hours_on_carry_over_midnight()
    {
        var peaker = Unit("peaker", 10, 100, 30, noLoad: 100) with { InitialHours = -9, MinUpHours = 12 };
        var day = Play(TwoDays(hour => hour is 23 or 24 ? 110 : 80, Unit("base", 0, 100, 10), peaker), new());
        Assert.Equal(12 * 12, day.Count(facts => facts.Point.On[1]));
        Assert.True(day[12 * 34].Point.On[1]);
    }

    [Fact]
    public void Hours_off_carry_into_the_start_up_cost_of_the_next_day()
    {
        var starts = Unit("starts", 10, 100, 30, noLoad: 1000) with
        {
            InitialHours = -2,
            StartupCosts = [new(0, 100), new(36, 700)],
        };
        var day = Play(TwoDays(hour => hour == 40 ? 110 : 80, Unit("base", 0, 100, 10), starts), new());
        Assert.Equal(700 + 1000, day.Sum(facts => facts.Costs.Commitment), 1e-6);
    }

    [Fact]
    public void The_market_sees_the_forecast_and_the_plant_meets_the_actual()
    {
        var source = OneBus([100, 100], Unit("only", 0, 200, 10));
        var day = Play(
            source.WithLoad(Bus.SystemZone, ((Series)100).WithForecasts(70, Series.Of([90], recorded: [90, 90, 90, 95]))),
            new()
        );
        Assert.Equal(70, day[3].Scheduled[0], 1e-6);

        // The hour-ahead forecast was 10 MW low, and then rises by 5 MW that never come.
        Assert.Equal([100, 105, 100], day[2..5].Select(facts => Math.Round(facts.Point.Output[0], 6)));
        Assert.Equal((100, -5), (day[3].Point.Demand[0], Math.Round(day[3].Point.Inflow, 6)));
    }

    [Fact]
    public void Recorded_forecasts_are_scaled_by_the_actual_loads_factor()
    {
        // In the file the peak is 27,023 MW, and the day-ahead forecast of the first hour is 20,840 MW.
        var settings = new CaseSettings
        {
            LoadFiles = [Needs.Data("caiso/long/demand-20190416.csv")],
            Forecast = ForecastKind.Recorded,
        };
        Assert.Equal(20_840 * 2500 / 27_023.0, CaseLoader.Load("rts24", settings).Loads[Bus.SystemZone].DayAhead.Mean(1), 1e-6);
    }

    [Fact]
    public void Synthetic_errors_have_their_stated_spread_and_memory()
    {
        var load = CaseLoader.Load("rts24", new() { Days = 366, Forecast = ForecastKind.Recorded }).Loads[Bus.SystemZone];
        var errors = Enumerable.Range(1, 8760).Select(t => load.DayAhead.Mean(t) / load.Mean(t) - 1).ToList();
        var variance = errors.Average(error => error * error);
        Assert.InRange(Math.Sqrt(variance), 0.018, 0.022);
        Assert.Equal(Math.Exp(-1 / 6.0), errors.Zip(errors.Skip(1), (a, b) => a * b).Average() / variance, 0.03);
    }

    [Fact]
    public void When_every_solver_fails_the_last_setpoints_hold_and_the_run_goes_on()
    {
        // A cost that no solver takes, in the second hour alone.
        var source = OneBus([100, 130, 130], Unit("only", 0, 200, 10)) with { Renewables = [new Renewable("odd", "A", 1, 1)] };
        var broken = source with
        {
            Renewables = [source.Renewables[0] with { EnergyCost = Series.OfBlocks([0, double.NaN, 0]) }],
        };
        var day = Simulation
            .Play(new PowerSystem(broken), source.Commit(), Ideal with { Dispatch = new() { Lookahead = 1 } })
            .ToList();
        Assert.Equal(
            Enumerable.Range(13, 12),
            day.Where(facts => facts.Events.Any(happened => happened.Kind == "dispatch-failed")).Select(facts => facts.Point.Step)
        );
        Assert.Equal(day[12].Point.Output[0], day[24].Point.Output[0]);
        Assert.Equal(129, day[36].Point.Output[0], 1e-6);
    }
}
