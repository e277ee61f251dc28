using GridOps.Actors;
using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;
using GridOps.Telemetry;

namespace GridOps.Cli;

/// <summary>The gap while committing, then the clock and the events.</summary>
internal sealed class LiveProgress(Terminal terminal, Horizon horizon, bool goesOn) : RunObserver
{
    private const int MostShortfalls = 8;
    private const int MostCommitted = 4;

    public override void Committing(CommitmentProgress progress)
    {
        var known = double.IsFinite(progress.Cost);
        var gap = SummaryLines.Percent(Math.Min(1, progress.Gap));
        if (progress.Round == 0)
            terminal.Status(() =>
                known
                    ? $"Committing: best {SummaryLines.Dollars(progress.Cost)}, gap {gap}"
                    : "Committing: looking for a first schedule"
            );
        else
            terminal.Progress(
                $"Round {progress.Round}: lower bound {SummaryLines.Dollars(progress.Bound)}, "
                    + (known ? $"upper bound {SummaryLines.Dollars(progress.Cost)}, gap {gap}" : "no upper bound yet")
            );
    }

    public override void Committed(Schedule schedule)
    {
        var day = horizon.Days > 1 ? $" for {horizon.TimeOf(schedule.FirstPeriod * horizon.PointsPerPeriod):yyyy-MM-dd}" : "";
        terminal.Progress(
            $"{schedule.Formulation} committed{day} in {schedule.Seconds:0.0} s: {SummaryLines.Dollars(schedule.TotalCost)}, gap {SummaryLines.Percent(schedule.Gap)}."
        );
        if (schedule.Status == ScheduleStatus.TimeLimit)
            terminal.Progress("Warning: the time limit ended the search; this is the best secure schedule found.");
        if (schedule.Status == ScheduleStatus.Feasible)
            terminal.Progress(
                $"The schedule is secure, and proven within {SummaryLines.Percent(schedule.Gap)} of the optimum. To prove a closer gap, give --gap with the default --method."
            );
        if (schedule is { WorstCase: not null, Gap: >= 1 })
            terminal.Progress(
                "Warning: the search ended before it had bounded the worst case, so the schedule is not proven robust."
            );
        var shortfalls = ShortfallReport.Describe(horizon, schedule).ToList();
        var prefix = goesOn || schedule.Status != ScheduleStatus.Insecure ? "Warning: " : "";
        foreach (var line in shortfalls.Take(MostShortfalls))
            terminal.Progress(prefix + line);
        if (shortfalls.Count > MostShortfalls)
            terminal.Progress($"{shortfalls.Count - MostShortfalls} more hours fall short; shortfalls.csv lists them.");
        if (schedule.Status == ScheduleStatus.Insecure)
            terminal.Progress(
                (goesOn ? "Going on with the least insecure schedule. " : "") + ShortfallReport.Advice(schedule.Periods)
            );
    }

    public override void Restarting(Exception cause) =>
        terminal.Progress($"Warning: an actor failed ({cause.Message}). The run goes on from its store.");

    public override void Recorded(IntervalFacts facts)
    {
        var rebalanced = facts.Events.Where(happened => happened.Kind == GridEvent.Rebalance).ToList();
        if (rebalanced.Count > 0)
            terminal.Progress(
                $"The case's initial outputs do not meet its load, and were moved by {rebalanced.Sum(moved => moved.Mw):#,0.##} MW; events.csv lists them."
            );
        var told = facts
            .Events.Except(rebalanced)
            .Where(happened => happened.Kind is not (GridEvent.Start or GridEvent.Stop))
            .ToList();
        var committed = told.FindAll(happened => happened.Kind == GridEvent.Commit);
        foreach (var happened in told)
        {
            var time = $"{horizon.TimeAfter(happened.Seconds):MM-dd HH:mm:ss}";
            if (happened.Kind != GridEvent.Commit || committed.Count <= MostCommitted)
                terminal.Progress($"{time}  {Words.Of(happened)}");
            else if (happened == committed[0])
                terminal.Progress($"{time}  {committed.Count} units are committed for more hours; events.csv lists them");
        }

        terminal.Status(() =>
            $"{horizon.TimeOf(facts.Point.Step):MM-dd HH:mm}  load {facts.Point.Demand.Sum():N0} MW, reserve {facts.Point.ReserveUp.Sum() + facts.Point.NonSpin.Sum():N0} MW"
        );
    }
}
