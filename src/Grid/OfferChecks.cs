namespace GridOps.Grid;

/// <summary>What interties, hydro and emergency resources must satisfy. Fields are named as the case folder's columns.</summary>
internal static class OfferChecks
{
    private const int MaxBlocks = 100;
    private const double MinutesPerDay = 24 * 60;

    public static void Check(Subject subject, OfferedResource resource)
    {
        subject.Require(
            resource.Blocks.Length <= MaxBlocks,
            $"it has {resource.Blocks.Length} blocks. Give at most {MaxBlocks}."
        );
        foreach (var (low, high) in resource.Blocks.Zip(resource.Blocks.Skip(1)))
        {
            subject.Ordered(("a block's up_to_mw", low.UpToMw), ("the next one's", high.UpToMw));
            subject.Ordered(("a block's price", low.Price), ("that of the next higher block,", high.Price));
        }

        if (resource is { MinDailyMwh: { } least, MaxDailyMwh: { } most })
            subject.Ordered(("min_daily_mwh", least), ("max_daily_mwh", most));
        subject.Require(
            resource.DailyDeviationCost is null or > 0,
            "daily_deviation_cost must be above 0. Leave it blank for limits that are hard."
        );
        if (resource is Intertie tie)
            CheckIntertie(subject, tie);
        if (resource is Hydro plant)
            CheckHydro(subject, plant);
    }

    public static void Check(Subject subject, EmergencyResource resource)
    {
        subject.NotNegative(("max_mw", resource.MaxMw), ("price", resource.Price));
        subject.Require(double.IsFinite(resource.MaxMw.Highest), "max_mw must be finite.");
        subject.Within("notice_min", resource.NoticeMinutes, 0, MinutesPerDay);
        subject.Within("duration_h", resource.DurationHours, 0.1, 24);
    }

    private static void CheckIntertie(Subject subject, Intertie tie)
    {
        // Either limit may be negative, which forces a flow the other way.
        subject.Ordered(("minus export_mw,", tie.ExportMw.Select(mw => -mw)), ("import_mw", tie.ImportMw));
        subject.Require(
            double.IsFinite(tie.ImportMw.Highest) && double.IsFinite(tie.ExportMw.Highest),
            "import_mw and export_mw must be finite."
        );
        subject.NotNegative(("co2_t_per_mwh", tie.Co2TonnesPerMwh));
        subject.Within("notice_min", tie.NoticeMinutes, 0, MinutesPerDay);
        subject.Within("ramp_min", tie.RampMinutes, 0, 60);
    }

    private static void CheckHydro(Subject subject, Hydro plant)
    {
        subject.NotNegative(
            ("min_mw", plant.MinMw),
            ("inflow_mw", plant.InflowMw),
            ("min_mwh", plant.MinMwh),
            ("sustain_h", plant.SustainHours),
            ("max_daily_mwh", plant.MaxDailyMwh ?? 0)
        );
        subject.Ordered(("min_mw", plant.MinMw), ("max_mw", plant.MaxMw));
        subject.Require(double.IsFinite(plant.MaxMw.Highest), "max_mw must be finite.");
        if (plant.ReservoirMwh is not { } full)
        {
            subject.Require(
                plant is { InflowMw.Highest: 0, InitialMwh: 0, MinMwh: 0, EndMinMwh: 0 },
                "it has an inflow or a level but no reservoir. Give reservoir_mwh, or a budget as max_daily_mwh."
            );
            return;
        }

        subject.Ordered(("min_mwh", plant.MinMwh), ("initial_mwh", plant.InitialMwh));
        subject.Ordered(("initial_mwh", plant.InitialMwh), ("reservoir_mwh", full));
        subject.Ordered(("end_min_mwh", plant.EndMinMwh), ("reservoir_mwh", full));
    }
}
