using GridOps.Operations;

namespace GridOps.Telemetry;

/// <summary>A summary as labelled figures, the same in the terminal and in the report.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class SummaryLines
{
    private const string Blackout = "0 Hz (blackout)";

    // Five-minute intervals never add up to an hourly schedule's energy exactly.
    private const double NoticeableShareOfLoad = 1e-3;

    public static IEnumerable<(string Label, string Value)> DayAhead(RunSummary summary)
    {
        var stage = summary.DayAhead;
        yield return ("Status", $"{stage.Status}, gap {Percent(stage.Gap)}");
        yield return ("Total cost", Dollars(stage.TotalCost));
        yield return ("Commitment cost", Dollars(stage.CommitmentCost));
        yield return ("Dispatch cost", Dollars(stage.DispatchCost));
        yield return ("Reserve cost", Dollars(stage.ReserveCost));
        if (stage.PenaltyCost > 0)
            yield return ("Penalties", Dollars(stage.PenaltyCost));
        if (stage.WorstCaseExtraCost is { } extra)
            yield return ("Added by the worst case", Dollars(extra));
        yield return ("Reserves", Mwh(stage.ReservesMwh));
        yield return ("Starts", $"{stage.Startups}");
        yield return ("Solve time", $"{stage.Seconds:0.0} s");
    }

    /// <param name="all">Whether to keep the rarer figures even where they are 0, so that runs line up.</param>
    public static IEnumerable<(string Label, string Value)> RealTime(RealTimeSummary stage, bool all = false)
    {
        if (stage.Blackouts > 0 && !all)
            yield return ("Blackouts", $"{stage.Blackouts}");
        yield return ("Total cost", Dollars(stage.TotalCost));
        yield return ("Demand", Mwh(stage.LoadMwh));
        yield return ("Load shed", Mwh(stage.LoadShedMwh));
        yield return ("Worst single contingency", $"{stage.WorstContingencyMw:#,0.#} MW at risk");
        yield return ("At risk, summed over outages", Mwh(stage.ContingencyShedMwh));
        yield return ("Infeasible reserves", Mwh(stage.InfeasibleReserveMwh));
        yield return ("Redispatch", Mwh(stage.RedispatchMwh));
        (string Label, double Value)[] rare =
        [
            ("Over-generation", stage.OvergenerationMwh),
            ("Reserve shortfall", stage.ReserveShortfallMwh),
            ("Line overloads", stage.OverloadMwh),
            ("Overloads after an outage", stage.ContingencyOverloadMwh),
            ("Unscheduled interchange", stage.InflowMwh),
            ("Renewables used", stage.RenewablesMwh),
            ("Renewables curtailed", stage.CurtailedMwh),
        ];
        foreach (var (label, value) in rare.Where(figure => all || Math.Abs(figure.Value) >= 0.005))
            yield return (label, Mwh(value));
        if (stage.NetImportsMwh is { } imports)
            yield return ("Net imports", Mwh(imports));
        if (stage.EmergencyMwh is { } emergency && (all || emergency > 0))
            yield return ("Emergency resources", Mwh(emergency));
        if (stage.DailyEnergyMissedMwh?.Values.Sum() is { } missed && missed > NoticeableShareOfLoad * stage.LoadMwh && !all)
            yield return ("Daily energy missed", Mwh(missed));
        if (stage.LowestFrequencyHz is { } lowest)
            yield return ("Lowest settled frequency", stage.Blackouts > 0 ? Blackout : $"{lowest:0.000} Hz");
        if (stage.HighestAlert > 0 && !all)
            yield return ("Highest emergency alert", $"level {stage.HighestAlert}");
        if (stage.Co2Tonnes > 0)
            yield return ("CO2", $"{stage.Co2Tonnes:N0} t");
        yield return ("Solve time", $"{stage.Seconds:0.0} s");
    }

    /// <summary>What a reader must not miss, as sentences to stand above the figures.</summary>
    internal static IEnumerable<string> Headlines(RealTimeSummary? stage)
    {
        if (stage is { FirstBlackout: { } first })
            yield return $"Blackout: {first}" + (stage.Blackouts > 1 ? $" There were {stage.Blackouts} blackouts in all." : "");
        foreach (var (quota, excess) in stage?.QuotaExcess ?? ImmutableSortedDictionary<string, double>.Empty)
            yield return $"The quota {quota} was exceeded by {excess:#,0.###} in real time.";
    }

    public static string[] DisturbanceColumns { get; } =
    [
        "Time",
        "Disturbance",
        "MW",
        "Lowest settled frequency",
        "ACE recovered (15 min)",
        "Reserve restored (105 min)",
        "Overloads",
        "Unserved",
        "Alert",
    ];

    public static string[] Disturbance(Grid.Horizon horizon, Operations.DisturbanceMeasures measures)
    {
        string Clock(double? minutes, bool inTime)
        {
            if (!measures.IsTimed)
                return "not reportable";
            return minutes is null ? "never" : $"{minutes:0.0} min{(inTime ? "" : ", late")}";
        }

        return
        [
            $"{horizon.TimeAfter(measures.Seconds):MMM d HH:mm:ss}",
            $"{measures.Kind} {measures.Elements}",
            $"{measures.Mw:N1}",
            LowestFrequency(measures),
            Clock(measures.RecoveryMinutes, measures.RecoveredInTime),
            Clock(measures.RestoredAfterMinutes, measures.RestoredInTime),
            $"{measures.OverloadMinutes:0.0} min",
            Mwh(measures.UnservedMwh),
            $"{measures.Alert}",
        ];
    }

    public static string Dollars(double value) => value < -0.5 ? $"-${-value:N0}" : $"${Math.Abs(value):N0}";

    public static string Percent(double share) => $"{100 * share:0.000}%";

    private static string Mwh(double value) =>
        Math.Abs(value) < 0.005 ? "0 MWh"
        : Math.Abs(value) < 100 ? $"{value:N2} MWh"
        : $"{value:N0} MWh";

    private static string LowestFrequency(DisturbanceMeasures measures)
    {
        if (measures.WentDark)
            return Blackout;
        return measures.NadirHz is { } lowest ? $"{lowest:0.000} Hz" : "";
    }
}
