using GridOps.Grid;
using Microsoft.Extensions.Logging;

namespace GridOps.Operations;

/// <summary>A line for each stage that is taken. Solves and events are information, and the routine stages are for debugging.</summary>
internal static partial class StageLog
{
    public static void Taken(Stage stage, Turn before, Turn after)
    {
        var log = after.Log;
        var isRoutineStep = !after.EndsInterval && after.Due.Count == 0;
        if (isRoutineStep || !log.IsEnabled(LogLevel.Information))
            return;

        var horizon = after.State.Grid.Plan.System.Horizon;
        var time = Stamp(horizon, after.Point * Horizon.PointSeconds);
        switch (stage)
        {
            case Stage.Scuc when before.Commitment is not null:
                ScucKept(log, time);
                break;
            case Stage.Scuc:
                Committed(log, horizon, after.Commitment!);
                break;
            case Stage.Sced when after.Dispatch!.Held:
                ScedFailed(log, time);
                break;
            case Stage.Sced when after.State.Yard.IsManual:
                ScedManual(log, time);
                break;
            case Stage.Sced:
                ScedSolved(log, time, after.SolveSeconds);
                break;
            case Stage.Injector when after.Due.Count > 0:
                foreach (var due in after.Due)
                {
                    var at = Stamp(horizon, due.Seconds);
                    Strikes(log, at, due.Kind, due.Element, due.Cause);
                }
                break;
            case Stage.Grid when after.Facts is { } facts:
                GridMoved(log, time, facts.Point.ControlError, facts.Events.Length);
                break;
            case var _ when after.EndsInterval:
                Done(log, time, stage);
                break;
        }
    }

    public static void Committed(ILogger log, Horizon horizon, Commitment commitment)
    {
        var time = Stamp(horizon, commitment.Point * Horizon.PointSeconds);
        var kind = commitment.DayAhead is null ? "intraday" : "day-ahead";
        if (commitment.Schedule is { } schedule)
            ScucSolved(log, time, kind, schedule.Seconds, 100 * schedule.Gap);
        else
            ScucFailed(log, time);
    }

    public static void Accepted(ILogger log, Horizon horizon, Disturbance live)
    {
        var time = Stamp(horizon, live.Seconds);
        Stored(log, time, live.Kind, live.Element);
    }

    [LoggerMessage(LogLevel.Warning, "Restart {Restart} of at most {Most}, from the run store, after an actor failed")]
    public static partial void Restarting(ILogger log, Exception cause, int restart, int most);

    [LoggerMessage(LogLevel.Information, "SCED: the whole day, solved in {Seconds:0.000} s")]
    public static partial void DayEvaluated(ILogger log, double seconds);

    private static string Stamp(Horizon horizon, int seconds) => $"{horizon.TimeAfter(seconds):MM-dd HH:mm:ss}";

    [LoggerMessage(LogLevel.Information, "{Time} SCUC: {Kind}, solved in {Seconds:0.000} s to a MIP gap of {Gap:0.00}%")]
    private static partial void ScucSolved(ILogger log, string time, string kind, double seconds, double gap);

    [LoggerMessage(LogLevel.Information, "{Time} SCUC: taken from the run store")]
    private static partial void ScucKept(ILogger log, string time);

    [LoggerMessage(LogLevel.Warning, "{Time} SCUC: no intraday schedule was found")]
    private static partial void ScucFailed(ILogger log, string time);

    [LoggerMessage(LogLevel.Information, "{Time} SCED: solved in {Seconds:0.000} s")]
    private static partial void ScedSolved(ILogger log, string time, double seconds);

    [LoggerMessage(LogLevel.Information, "{Time} SCED: off, under manual dispatch")]
    private static partial void ScedManual(ILogger log, string time);

    [LoggerMessage(LogLevel.Warning, "{Time} SCED: every solver failed, so the setpoints are held")]
    private static partial void ScedFailed(ILogger log, string time);

    [LoggerMessage(LogLevel.Information, "{Time} Injector: {Kind} {Element} ({Cause})")]
    private static partial void Strikes(ILogger log, string time, DisturbanceKind kind, string element, string cause);

    [LoggerMessage(LogLevel.Information, "{Time} Injector: {Kind} {Element} is accepted and stored")]
    private static partial void Stored(ILogger log, string time, DisturbanceKind kind, string element);

    [LoggerMessage(LogLevel.Debug, "{Time} Grid: ACE {Ace:0.0} MW, events {Events}")]
    private static partial void GridMoved(ILogger log, string time, double ace, int events);

    [LoggerMessage(LogLevel.Debug, "{Time} {Stage}: done")]
    private static partial void Done(ILogger log, string time, Stage stage);
}
