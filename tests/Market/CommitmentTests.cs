using static GridOps.Tests.Synthetic;

namespace GridOps.Tests;

/// <summary>One unit's rules, each against a hand calculation. A flexible unit at $50 takes up what is left.</summary>
public class CommitmentTests : Scratch
{
    private static readonly Unit Flexible = Unit("flexible", 0, 500, 50) with { Status = 1 };

    private Schedule Checked(Case source, Formulation formulation = Formulation.EN)
    {
        var schedule = source.Commit(formulation);
        AssertPasses(Export(new PowerSystem(source), schedule, new()));
        return schedule;
    }

    [Fact]
    public void Initial_hours_on_count_toward_the_minimum_up_time() =>
        Assert.Equal(
            [20, 20, 0, 0],
            Checked(OneBus([100, 100, 100, 100], Unit("dear", 20, 50, 90) with { MinUpHours = 5, InitialHours = 3 }, Flexible))
                .Outputs(0)
        );

    [Fact]
    public void Initial_hours_off_count_toward_the_minimum_down_time() =>
        Assert.Equal(
            [0, 0, 0, 50],
            Checked(
                    OneBus([100, 100, 100, 100], Unit("cheap", 20, 50, 10) with { MinDownHours = 4, InitialHours = -1 }, Flexible)
                )
                .Outputs(0)
        );

    [Fact]
    public void A_minimum_time_longer_than_the_horizon_holds_to_its_end() =>
        Assert.Equal(
            [0, 100, 20, 20],
            Checked(
                    OneBus([100, 600, 100, 100], Unit("dear", 20, 150, 90) with { MinUpHours = 168, InitialHours = -9 }, Flexible)
                )
                .Outputs(0)
        );

    [Theory]
    [InlineData(Formulation.EN, new[] { 0.0, 0, 100, 100 })]
    [InlineData(Formulation.ENs, new[] { 10.0, 30, 100, 100 })]
    [InlineData(Formulation.PW, new[] { 20.0, 40, 100, 100 })]
    public void A_slow_unit_cannot_begin_its_start_before_hour_0(Formulation formulation, double[] outputs)
    {
        var slow = Unit("slow", 40, 100, 10) with { FastStart = false, StartupHours = 2, ShutdownHours = 1, InitialHours = -9 };
        Assert.Equal(outputs, Checked(OneBus([200, 200, 200, 200], slow, Flexible), formulation).Outputs(0));
    }

    [Fact]
    public void A_shut_down_in_progress_at_hour_0_goes_on()
    {
        var slow = Unit("slow", 60, 100, 90) with { FastStart = false, StartupHours = 1, ShutdownHours = 3, InitialHours = -1 };
        Assert.Equal([20, 0, 0], Checked(OneBus([200, 200, 200], slow, Flexible), Formulation.PW).Outputs(0));
    }

    [Fact]
    public void A_unit_whose_minimum_is_above_its_ramp_can_still_start_and_stop()
    {
        var stiff = Unit("stiff", 80, 100, 10) with
        {
            RampUp = 12,
            RampDown = 12,
            InitialHours = -1,
            Status = Series.OfBlocks([0, -1, -1, 0]),
        };
        var source = OneBus([200, 200, 200, 200], stiff, Flexible);
        Assert.Equal([0, 92, 92, 0], Checked(source).Outputs(0));
        var day = source.Operate();
        Assert.Equal([0, 81, 81, 0], new[] { 12, 13, 36, 37 }.Select(point => Math.Round(day[point].Point.Output[0], 6)));
    }

    [Fact]
    public void Ramps_up_and_down_differ()
    {
        var unit = Unit("cheap", 0, 100, 10) with { RampUp = 30, RampDown = 50, InitialMw = 0 };
        Assert.Equal([30, 60, 60, 10], Checked(OneBus([200, 200, 200, 10], unit, Flexible)).Outputs(0));
    }

    [Theory]
    [InlineData(-1, 100)]
    [InlineData(-3, 400)]
    [InlineData(-30, 900)]
    public void A_start_is_hot_warm_or_cold_by_the_hours_off(double initialHours, double cost)
    {
        var unit = Unit("unit", 10, 100, 10) with
        {
            InitialHours = initialHours,
            StartupCosts = [new(1, 100), new(3, 400), new(8, 900)],
        };
        var source = OneBus([100], unit, Flexible);
        Assert.Equal(cost, Checked(source).CommitmentCost, 1e-6);
        Assert.Equal(cost, source.Operate().Sum(facts => facts.Costs.Commitment), 1e-6);
    }

    [Fact]
    public void Must_run_planned_outages_and_varying_limits_are_kept()
    {
        var unit = Unit("unit", 10, 100, 90) with { Status = Series.OfBlocks([1, 0, 1]), MinMw = Series.OfBlocks([10, 10, 25]) };
        Assert.Equal([10, 0, 25], Checked(OneBus([100, 100, 100], unit, Flexible)).Outputs(0));
    }

    [Fact]
    public void Energy_cost_ramps_and_minimum_times_scale_with_the_step()
    {
        var dear = Unit("dear", 20, 50, 90, noLoad: 40) with { MinUpHours = 1.5, InitialHours = 1, InitialMw = 20 };
        var source = OneBus([100, 100, 100, 100], dear, Unit("cheap", 0, 100, 10) with { RampUp = 40, InitialMw = 0 }, Flexible);
        var schedule = Checked(source with { Horizon = source.Horizon with { PeriodMinutes = 15 } });
        Assert.Equal([20, 20, 0, 0], schedule.Outputs(0));
        Assert.Equal([10, 20, 30, 40], schedule.Outputs(1));
        Assert.Equal((2 * 40 + 40 * 90 + 100 * 10 + 260 * 50) / 4.0, schedule.TotalCost, 1e-6);
    }

    [Fact]
    public void Cost_points_outside_the_range_are_clipped()
    {
        var curve = new PiecewiseCost([new(0, 0), new(50, 500), new(200, 9500)]);
        var schedule = Checked(OneBus([30, 600], Unit("unit", 20, 100, 0) with { Cost = curve }, Flexible));
        Assert.Equal(300 + (500 + 50 * 60) + 500 * 50, schedule.TotalCost, 1e-6);
    }

    [Fact]
    public void A_non_convex_curve_is_refused_by_name()
    {
        var source = OneBus(
            [30],
            Unit("odd", 0, 100, 0) with
            {
                Cost = new PiecewiseCost([new(0, 0), new(50, 1000), new(100, 1200)]),
            }
        );
        Assert.StartsWith(
            "odd: its cost curve is non-convex",
            Assert.Throws<CaseException>(() => new PowerSystem(source)).Message
        );
    }

    [Fact]
    public void Quadratic_costs_meet_at_equal_marginal_cost()
    {
        // 10 + 0.2 a = 14 + 0.1 b with a + b = 200 gives a = 80, b = 120, at $26.
        var source = OneBus(
            [200],
            Unit("a", 0, 200, 0) with
            {
                Cost = new PolynomialCost(0, 10, 0.1),
            },
            Unit("b", 0, 200, 0) with
            {
                Cost = new PolynomialCost(0, 14, 0.05),
            }
        );
        Assert.Equal(3840, Checked(source).TotalCost, 3840 * 3e-4);
        var flow = EconomicDispatch.Solve(new PowerSystem(source));
        Assert.Equal(3840, flow.TotalCost, 0.01);
        Assert.Equal(26, flow.Point.Price[0], 0.02);
    }

    [Fact]
    public void An_initial_output_outside_the_limits_names_the_unit() =>
        Assert.StartsWith(
            "big: initial_mw 120",
            Assert
                .Throws<CaseException>(() => new PowerSystem(OneBus([30], Unit("big", 0, 100, 1) with { InitialMw = 120 })))
                .Message
        );

    [Fact]
    public void A_fixed_status_that_cannot_be_met_names_the_unit()
    {
        var source = OneBus([100], Flexible, Unit("torn", 10, 50, 10) with { Status = 1, InitialHours = -1, MinDownHours = 4 });
        Assert.StartsWith(
            "torn has no possible schedule",
            Assert.IsType<Unscheduled>(DayAhead.Commit(new PowerSystem(source))).Reason
        );
    }
}
