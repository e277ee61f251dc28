using GridOps.Market;
using GridOps.Operations;

namespace GridOps.Telemetry;

/// <summary>report.html of one run.</summary>
internal static class RunReport
{
    private const int MostAlerts = 6;
    private const int MostEvents = 500;

    public static string Render(RunStore store, RunSummary summary)
    {
        var (system, schedule, settings) = (store.System, store.Schedule!, store.Settings);
        var (horizon, intervals) = (system.Horizon, store.Intervals.Where(facts => facts.Point.Step > 0).ToList());
        var events = intervals.SelectMany(facts => facts.Events).ToList();
        var mode = summary.RealTime is not { } stage ? "day-ahead stage only"
            : $"{stage.Reserves} reserves, " + (settings.Scope == RunScope.WholeDay ? "the whole day dispatched at once" : $"dispatch looks {stage.Lookahead} intervals ahead");
        var page = new Page($"{system.Case.Name}, {summary.Date}", $"{schedule.Formulation} commitment over {horizon.Hours} hours, {mode}. Times are {horizon.Zone.Id}.");

        var shortfalls = ShortfallReport.Describe(horizon, schedule).ToList();
        page.Alerts(shortfalls.Take(MostAlerts));
        if (shortfalls.Count > MostAlerts) page.Alerts([$"{shortfalls.Count - MostAlerts} more hours fall short; shortfalls.csv lists them."]);
        if (summary.RealTime is { } day)
        {
            if (day.Intervals < horizon.Intervals) page.Alerts([$"The run stopped after {day.Intervals} of {horizon.Intervals} intervals."]);
            page.Figures("Real time", SummaryLines.RealTime(day));
        }

        page.Figures("Day ahead", SummaryLines.DayAhead(summary));
        var markers = events.Where(happened => happened.Kind is GridEvent.Trip or GridEvent.Return).Take(MostEvents)
            .Select(happened => new Marker(happened.Seconds / 60.0, $"{happened.Element} {(happened.Kind == GridEvent.Trip ? "trips" : "returns")}"));
        page.Charts(ChartSet.Of(horizon, markers, new RunCharts(system, schedule, intervals).All()));
        if (events.Count > 0)
        {
            page.Table(events.Count > MostEvents ? $"The first {MostEvents} of {events.Count} events" : "Events", ["Time", "Event", "Element", "MW"], events.Take(MostEvents).Select(happened =>
                new[] { $"{horizon.TimeAfter(happened.Seconds):MMM d HH:mm:ss}", Describe(happened.Kind), happened.Element, happened.Mw == 0 ? "" : $"{happened.Mw:N1}" }), "events");
        }

        return page.List("Inputs", settings.Notes).List("Assumed", system.Case.Assumptions).ToString();
    }

    private static string Describe(string kind) => kind switch
    {
        GridEvent.Trip => "Trip",
        GridEvent.Return => "Return to service",
        GridEvent.Start => "Start",
        GridEvent.Stop => "Stop",
        GridEvent.Call => "Unscheduled start",
        GridEvent.Island => "The grid splits",
        GridEvent.Recovered => "Area control error recovered",
        GridEvent.ShedStart => "Load shedding begins",
        GridEvent.ShedEnd => "Load shedding ends",
        _ => kind,
    };
}
