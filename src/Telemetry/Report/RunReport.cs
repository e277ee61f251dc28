using GridOps.Grid;
using GridOps.Market;
using GridOps.Operations;

namespace GridOps.Telemetry;

/// <summary>report.html of one run.</summary>
internal static class RunReport
{
    private const int MostAlerts = 6;
    private const int MostEvents = 500;
    private const int MostPoints = 7 * 288;

    public static string Render(RunStore store, RunSummary summary, Backcast? backcast = null)
    {
        var (system, schedule, settings) = (store.System, store.Schedule!, store.Settings);
        var (horizon, intervals) = (system.Horizon, Thinned(store.Intervals.Skip(1), system.Horizon.Intervals));

        // Scheduled starts and stops give way where there are too many events to list.
        var (events, disturbances) = (
            store.Intervals.SelectMany(facts => facts.Events).ToList(),
            DisturbanceMeasures.Of(store.Intervals)
        );
        if (events.Count > MostEvents)
            events.RemoveAll(happened => happened.Kind is GridEvent.Start or GridEvent.Stop or GridEvent.Alert);
        var mode = summary.RealTime is not { } stage
            ? "day-ahead stage only"
            : $"{stage.Reserves} reserves, "
                + (
                    settings.Scope == RunScope.WholeDay
                        ? "the whole day dispatched at once"
                        : $"dispatch looks {stage.Lookahead} intervals ahead, {stage.Plant} plant"
                );
        var asked = settings.Commitment;
        var guarded =
            (asked.IsRobust ? ", robust" : "")
            + (asked.IntraHourSecure ? ", secure within the hour" : "")
            + (asked.MarginMw > 0 ? $" and {asked.MarginMw} MW of the forecast" : "");
        var page = new Page(
            Title(system.Case, summary, backcast),
            $"{schedule.Formulation} commitment over {summary.DayAhead.Hours} hours{guarded}, {mode}. Times are {horizon.Zone.Id}."
        );

        var shortfalls = ShortfallReport.Describe(horizon, schedule).ToList();
        page.Alerts(SummaryLines.Headlines(summary.RealTime));
        var charts = new RunCharts(system, schedule, intervals, events);
        var network = charts.Network();
        var parties = summary.RealTime is null ? [] : Party.AllOf(store, schedule);
        var tallies = new RunTallies(system, RunPoint.Of(store, schedule, isRealTime: intervals.Count > 0));
        page.Findings(new RunFindings(system, tallies, disturbances, parties) { HasMap = network is not null }.All());
        var opening = backcast is { Points.Count: > 0 } ? Open(page, backcast) : [];
        page.Alerts(shortfalls.Take(MostAlerts));
        if (shortfalls.Count > MostAlerts)
            page.Alerts([$"{shortfalls.Count - MostAlerts} more hours fall short; shortfalls.csv lists them."]);
        if (summary.RealTime is { } day)
        {
            if (day.Intervals < store.LastPlannedPoint)
                page.Alerts([
                    $"The run stopped after {day.Intervals} of {store.LastPlannedPoint} intervals. `gridops resume` goes on with it.",
                ]);
            page.Figures("Real time", SummaryLines.RealTime(day));
        }

        page.Figures("Day ahead", SummaryLines.DayAhead(summary));
        if (disturbances.Count > 0)
            page.Table(
                RunFindings.DisturbancesTitle,
                SummaryLines.DisturbanceColumns,
                disturbances.Take(MostEvents).Select(measures => SummaryLines.Disturbance(horizon, measures)),
                "events"
            );

        var markers = events
            .Where(happened => happened.IsDisturbance)
            .Take(MostEvents)
            .Select(happened => new Marker(
                happened.Seconds / 60.0,
                Words.Of(happened with { Mw = 0, Cause = "" }).Replace(" to service", "")
            ));
        var traces = settings.Plant == PlantKind.Dynamic ? TraceCharts.Of(system, store.Intervals) : [];
        page.Charts(ChartSet.Of(horizon, markers, opening.Concat(charts.All(traces))) with { Network = network });
        if (schedule.WorstCase is { Deviations.IsEmpty: false })
            page.Table(
                "The worst case that was found",
                ["Hour", "More load, MW", "At buses", "Less wind and sun, MW", "At plants"],
                WorstCaseFiles.Rows(system.Case, schedule),
                "events"
            );
        if (summary.RealTime is not null)
            page.Table(
                RunFindings.AccountsTitle,
                ["Account", "Day ahead", "Real time", "Services", "Make-whole", "Total", "Cost", "Profit"],
                parties.Select(Row).Where(row => row[^1] == "" || row.Skip(1).Any(cell => cell != "0")),
                "figures timeline"
            );
        if (events.Count > 0)
        {
            page.Table(
                events.Count > MostEvents ? $"The first {MostEvents} of {events.Count} events" : "Events",
                ["Time", "Event"],
                events
                    .Take(MostEvents)
                    .Select(happened => new[] { $"{horizon.TimeAfter(happened.Seconds):MMM d HH:mm:ss}", Words.Of(happened) }),
                "events"
            );
        }

        return page.List("Inputs", settings.Notes)
            .List("Assumed", [.. system.Case.Assumptions, .. Defaults(system.Case, settings)])
            .ToString();
    }

    private static string Title(Case source, RunSummary summary, Backcast? backcast)
    {
        if (backcast is null)
            return $"{source.Name}, {summary.Date}";
        var last = source.Horizon.Days > 1 ? $" to {source.Horizon.Date.PlusDays(source.Horizon.Days - 1):yyyy-MM-dd}" : "";
        var whatIfs = backcast.Record.WhatIfs.Count > 0 ? $", with {string.Join(", ", backcast.Record.WhatIfs)}" : "";
        return $"{source.Name}, {summary.Date}{last}{whatIfs}: simulated against recorded";
    }

    /// <summary>Lays out the comparison with the record, and returns its charts.</summary>
    private static IEnumerable<Chart> Open(Page page, Backcast backcast)
    {
        page.Place(BackcastCharts.StacksPlace);
        page.Table("Errors", BackcastLines.Columns, BackcastLines.Rows(backcast.Errors()), "figures");
        page.Place(BackcastCharts.DetailsPlace);
        return new BackcastCharts(backcast).All();
    }

    /// <summary>What a party receives is positive. Only a unit has costs.</summary>
    private static string[] Row(Party party)
    {
        static string Whole(double dollars) => $"{Math.Round(dollars) + 0.0:N0}";
        double[] received = [party.DayAhead, party.RealTime, party.Services, party.MakeWhole, party.Total];
        string[] own = party.Kind == AccountKind.Unit ? [Whole(party.Cost), Whole(party.Profit)] : ["", ""];
        return [party.Name, .. received.Select(Whole), .. own];
    }

    /// <summary>A long run is drawn from the worst interval of every few, so that the page and its memory do not grow.</summary>
    private static List<IntervalFacts> Thinned(IEnumerable<IntervalFacts> intervals, int count) =>
        [
            .. intervals
                .Chunk((count + MostPoints - 1) / MostPoints)
                .Select(few =>
                    few.MaxBy(facts => (facts.Point.Shed.Sum(), facts.ReserveDeficit, facts.Point.Demand.Sum()))! with
                    {
                        Trace = [],
                        Dispatch = new(few[0].Point),
                    }
                ),
        ];

    private static IEnumerable<string> Defaults(Case source, RunSettings settings)
    {
        var (usual, dynamics) = (new Dynamics(), source.Dynamics);
        if (settings.Scope != RunScope.Rolling)
            yield break;
        if (source.Horizon.Intervals > MostPoints)
            yield return "The charts show the worst of every few intervals; the tables have them all.";
        if (settings.Disturbances.Any(disturbance => disturbance.Cause == Causes.Random))
        {
            foreach (
                var (what, rates, used) in new[]
                {
                    ("Units", Reliability.OfUnits, source.Units.Any(unit => unit.Reliability == Reliability.OfUnits)),
                    ("Lines", Reliability.OfLines, source.Lines.Any(line => line.Reliability == Reliability.OfLines)),
                }
            )
            {
                if (used)
                    yield return $"{what} without rates of their own fail every {rates.MttfHours:N0} hours on average, and are repaired in {rates.MttrHours}.";
            }
        }

        if (
            settings.Recommit != RecommitMode.Off
            && source.Units.Any(unit => unit.StartDelayMinutes is null && (unit.StartupHours == 0 || unit.NonSpinMaxMw > 0))
        )
            yield return $"Without a start delay of its own, a non-spinning unit starts in {source.ReserveDeploymentMinutes} minutes, and another without a trajectory in 30.";
        if (settings.Plant == PlantKind.Ideal)
            yield break;
        if (source.Units.Any(unit => unit.Droop == Dynamics.DefaultDroop))
            yield return $"Governors without a droop of their own have {100 * Dynamics.DefaultDroop}%.";
        if (dynamics.InterconnectionMwPerHz == usual.InterconnectionMwPerHz)
            yield return $"The interconnection gives {usual.InterconnectionMwPerHz:N0} MW/Hz.";
        if (dynamics.LoadDamping == usual.LoadDamping)
            yield return $"Load falls by {usual.LoadDamping}% for each percent of frequency.";
        if (dynamics.UnderFrequency.SequenceEqual(usual.UnderFrequency))
            yield return $"Relays shed a tenth of the load at each of {string.Join(", ", usual.UnderFrequency.Select(stage => $"{dynamics.FrequencyHz - stage.BelowHz:0.0}"))} Hz.";
        if (settings.Cascades && source.Lines.Any(line => line.EmergencyMw is null))
            yield return $"A line without an emergency rating heats up above {100 * Dynamics.DefaultEmergencyShare}% of its limit.";
    }
}
