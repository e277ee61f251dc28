using GridOps.Actors;
using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Simulator;

/// <summary>Warns of schedules that fall short, and of restarts.</summary>
internal sealed class WarningObserver(Horizon horizon, RunLog log) : RunObserver
{
    public override void Committed(Schedule schedule)
    {
        if (schedule.Status == ScheduleStatus.TimeLimit)
            log.Warn("The time limit ended the search; this is the best secure schedule found.");
        if (schedule is { WorstCase: not null, Gap: >= 1 })
            log.Warn("The search ended before it had bounded the worst case, so the schedule is not proven robust.");
        foreach (var shortfall in ShortfallReport.Describe(horizon, schedule))
            log.Warn(shortfall);
    }

    public override void Restarting(Exception cause) =>
        log.Warn($"An actor failed ({cause.Message}). The run goes on from its store.");
}
