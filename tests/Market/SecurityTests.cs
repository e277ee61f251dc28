using GridOps.Optimization;
using static GridOps.Tests.Synthetic;

namespace GridOps.Tests;

public class SecurityTests : Scratch
{
    public static TheoryData<int, Formulation> Seeds =>
        [.. Enumerable.Range(0, 18).Select(seed => (seed, (Formulation)(seed % 3)))];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Generation_and_the_written_out_model_agree(int seed, Formulation formulation)
    {
        var (system, options) = (new PowerSystem(Random(seed)), new CommitmentOptions { Formulation = formulation, Gap = 0 });
        var generated = DayAhead.Commit(system, options).RequireSchedule();
        var written = DayAhead
            .Commit(
                system,
                options with
                {
                    Method = SolveMethod.Extensive,
                    Solver = seed % 2 == 0 ? SolverKind.Highs : SolverKind.Scip,
                }
            )
            .RequireSchedule();
        Assert.Equal(written.Status, generated.Status);
        Assert.Equal(written.TotalCost, generated.TotalCost, 1e-5 * written.TotalCost);
        Assert.True(generated.Rows < written.Rows);

        double FirstDispatch(SolveMethod method) =>
            Simulation
                .Play(system, generated, new() { Dispatch = new() { Method = method } })
                .Take(8)
                .Sum(facts => facts.Costs.Dispatch + facts.Costs.Reserve);
        Assert.Equal(FirstDispatch(SolveMethod.Extensive), FirstDispatch(SolveMethod.Generation), 0.5);
        AssertPasses(Export(system, generated, new() { Dispatch = new() { Reserves = (ReserveMode)(seed % 2) } }));
    }

    [Fact]
    public void The_others_reserve_covers_each_unit()
    {
        var source = OneBus(
            [100],
            Unit("cheap", 0, 100, 10) with
            {
                Contingency = true,
                ReserveUpCost = 1,
            },
            Unit("dear", 0, 100, 30) with
            {
                ReserveUpCost = 2,
            }
        );
        var schedule = source.Commit();
        Assert.Equal((1000, 200), (Math.Round(schedule.DispatchCost, 6), Math.Round(schedule.ReserveCost, 6)));
    }

    [Fact]
    public void Reserve_is_limited_to_ten_minutes_of_ramp()
    {
        // Ten minutes of 360 MW/h cover 60 MW, so the cheap unit is held there.
        var source = OneBus(
            [100, 100],
            Unit("cheap", 0, 100, 10) with
            {
                Contingency = true,
            },
            Unit("dear", 0, 100, 30) with
            {
                RampUp = 360,
                InitialMw = 40,
            }
        );
        Assert.Equal([60, 60], source.Commit().Outputs(0));
    }

    [Theory]
    [InlineData(false, 90)]
    [InlineData(true, 70)]
    public void A_line_outage_is_met_by_reserve_or_by_holding_back(bool preventive, double cheapOutput)
    {
        // Without AC, all that A gives flows on AB, whose emergency rating is 70 MW.
        var source = Triangle(
            [90],
            Unit("cheap", 0, 100, 10) with
            {
                ReserveDownCost = 1,
            },
            Unit("dear", 0, 100, 30) with
            {
                Bus = "C",
                ReserveUpCost = 2,
            }
        );
        source = source with
        {
            PreventiveLines = preventive,
            Lines =
            [
                source.Lines[0] with
                {
                    LimitMw = 50,
                    EmergencyMw = 70,
                },
                source.Lines[1],
                source.Lines[2] with
                {
                    Contingency = true,
                },
            ],
        };
        var schedule = source.Commit();
        Assert.Equal([cheapOutput], schedule.Outputs(0));
        Assert.Equal(preventive ? 0 : 20 * (1 + 2), schedule.ReserveCost, 1e-6);
        AssertPasses(Export(new PowerSystem(source), schedule, new()));
    }

    [Fact]
    public void The_outage_of_a_radial_line_exposes_the_load_behind_it()
    {
        var source = OneBus([50], Unit("G", 0, 100, 10), Unit("local", 0, 20, 30) with { Bus = "B" }) with
        {
            Buses = [new Bus("A"), new Bus("B", 1)],
            Lines = [new Line("feeder", "A", "B", 0.1) { Contingency = true }],
        };
        var schedule = Assert.IsType<Insecure>(DayAhead.Commit(new PowerSystem(source))).Schedule;
        Assert.Equal(
            ["Hour 1 cannot be secured: losing feeder leaves 30 MW unserved."],
            ShortfallReport.Describe(source.Horizon, schedule)
        );
        AssertPasses(Export(new PowerSystem(source), schedule, new()));
    }

    [Fact]
    public void A_non_spinning_unit_gives_at_least_its_minimum()
    {
        // Covering 20 MW with a unit that starts at 30 needs 10 MW of room to back down.
        var source = OneBus(
            [70],
            Unit("small", 20, 20, 1) with
            {
                Contingency = true,
                Status = 1,
            },
            Unit("full", 0, 50, 2) with
            {
                ReserveDownCost = 3,
            },
            Unit("idle", 30, 40, 50) with
            {
                InitialHours = -5,
                NonSpinMaxMw = 40,
                NonSpinCost = 1,
            }
        );
        var hour = source.Commit().Periods[1];
        Assert.Equal((30, 10), (Math.Round(hour.NonSpin[2], 6), Math.Round(hour.ReserveDown[1], 6)));
    }

    [Fact]
    public void A_time_limit_keeps_a_secure_schedule_or_says_that_there_is_none()
    {
        Assert.Contains(
            "--time-limit",
            Assert.IsType<Unscheduled>(DayAhead.Commit(Rts24.System, new() { TimeLimitSeconds = 1e-3 })).Reason
        );

        // The search is told that time is up as soon as it has any schedule.
        var found = false;
        var model = new CommitmentModel(
            Rts24.System,
            Formulation.PW,
            SolveMethod.Generation,
            Penalties.Secure(Rts24.System.Case)
        );
        var (_, schedule) = new CommitmentSearch(model, new(), 0, () => found ? 0 : 1e6)
        {
            Progress = progress => found |= double.IsFinite(progress.Cost),
        }.Run();
        Assert.Equal(ScheduleStatus.TimeLimit, schedule.Status);
        Assert.InRange(1_069_127, schedule.Bound, schedule.TotalCost + 1);
        AssertPasses(Export(Rts24.System, schedule, new() { Scope = RunScope.DayAheadOnly }));
    }
}
