namespace GridOps.Tests;

/// <summary>With no event and a perfect forecast, real time is the schedule at a finer step.</summary>
public class QuietDayTests : Scratch
{
    /// <summary>
    /// PW states every five-minute value of these cases' straight profiles. Real time may still differ from it by what a unit that
    /// steps gives or withholds in a period, by the half interval that its sums lag, and by stored energy that it leaves or uses.
    /// </summary>
    private static double Bound(Case source, Schedule schedule)
    {
        var changes = schedule.Periods.Zip(schedule.Periods.Skip(1));
        var stepped = changes.Sum(pair =>
            source.Units.Select((unit, i) => pair.First.On[i] == pair.Second.On[i] ? 0 : unit.MaxMw.Highest).Sum()
        );
        var dearest = source
            .Units.Select(unit => source.CostOf(unit).At(140, 1) - source.CostOf(unit).At(139, 1))
            .Concat(source.FlexibleLoads.Select(load => load.Bid.Highest))
            .Max();
        var mwh =
            stepped * source.Horizon.PeriodHours / 2
            + LaggedMwh(schedule)
            + source.Storage.Sum(battery => battery.DischargeMw.Highest * Horizon.PointHours);
        return dearest * mwh + 0.02 * Turnover(source, schedule) + schedule.ReserveCost;
    }

    private static double LaggedMwh(Schedule schedule) =>
        schedule.Periods[0].Output.Zip(schedule.Periods[^1].Output, (first, last) => Math.Abs(last - first)).Sum()
        * Horizon.PointHours
        / 2;

    /// <summary>The schedule's costs and its bids, each counted as positive.</summary>
    private static double Turnover(Case source, Schedule schedule)
    {
        var bids = source.FlexibleLoads.Sum(load => load.Bid.Highest * load.DemandMw.Means.Average()) * source.Horizon.Hours;
        return schedule.CommitmentCost + Math.Abs(schedule.DispatchCost) + bids;
    }

    /// <summary>It may cost 15% of its turnover less still, since the dispatch need not keep to straight lines within a period.</summary>
    [Fact]
    public void A_quiet_day_serves_and_costs_what_was_scheduled() => RandomRun.Check(RandomRun.Quiet, 40, drawn =>
        {
            // A dispatch that sheds for reserve may do so between the instants at which the schedule holds it.
            var reserves = drawn.Case.Reserves.Select(service => service with { ShedBelowShare = 0 });
            var run = drawn with
            {
                Case = drawn.Case with { Reserves = [.. reserves] },
                Settings = drawn.Settings with
                {
                    Commitment = new() { Formulation = Formulation.PW, Gap = 0 },
                },
            };
            var folder = In($"{Guid.NewGuid():N}");
            if (run.Play(folder) is not { DayAhead.Status: "optimal", RealTime: var day } summary)
                return;
            using var store = Telemetry.RunStore.Open(folder);
            var schedule = store.Schedule;
            var isServed = schedule.Periods.All(period => period.Shed.Sum() == 0) && summary.DayAhead.PenaltyCost == 0;
            var beginsAsScheduled =
                store
                    .Intervals.First()
                    .Point.Output.Zip(schedule.Periods[0].Output)
                    .All(mw => Math.Abs(mw.First - mw.Second) < 1e-6) || run.Case.Units.All(unit => unit.InitialMw is null);
            if (!isServed || !beginsAsScheduled)
                return;
            Assert.True(day.Blackouts == 0, day.FirstBlackout);
            Assert.True(day.LoadShedMwh < 1e-6, $"{day.LoadShedMwh} MWh were shed");
            Assert.True(day.OvergenerationMwh < 1e-6, $"{day.OvergenerationMwh} MWh were spilled");

            // A schedule that uses up everything leaves nothing for the half interval by which five-minute sums lag it.
            var rate = run.Case.Quotas.Sum(quota => quota.RateOf(run.Case.Units[0]));
            var excess = day.QuotaExcess?.Values.Sum() ?? 0;
            Assert.True(excess <= rate * LaggedMwh(schedule), $"The quota was exceeded by {excess}.");
            var bound = Bound(run.Case, schedule);
            Assert.True(
                day.TotalCost <= schedule.TotalCost + bound
                    && day.TotalCost >= schedule.TotalCost - bound - 0.15 * Turnover(run.Case, schedule),
                $"It cost {day.TotalCost}, and {schedule.TotalCost} was scheduled, within {bound}."
            );
        });
}
