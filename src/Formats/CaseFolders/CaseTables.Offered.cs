using GridOps.Grid;

namespace GridOps.Formats;

// The tables of hydro, interties and emergency resources.
internal static partial class CaseTables
{
    public static CaseTable<Hydro> Hydro { get; } =
        AtBus("hydro.csv", "unit", name => new Hydro(name, "", 0, 0))
            .Varying("max_mw", h => h.MaxMw, (h, v) => h with { MaxMw = v })
            .Optional()
            .Varying("min_mw", h => h.MinMw, (h, v) => h with { MinMw = v })
            .Offer()
            .Number("reservoir_mwh", h => h.ReservoirMwh, (h, v) => h with { ReservoirMwh = v })
            .Varying("inflow_mw", h => h.InflowMw, (h, v) => h with { InflowMw = v })
            .Number("initial_mwh", h => h.InitialMwh, (h, v) => h with { InitialMwh = v })
            .Number("min_mwh", h => h.MinMwh, (h, v) => h with { MinMwh = v })
            .Number("end_min_mwh", h => h.EndMinMwh, (h, v) => h with { EndMinMwh = v })
            .Number("sustain_h", h => h.SustainHours, (h, v) => h with { SustainHours = v })
            .ReserveCosts()
            .Labels();

    public static CaseTable<Intertie> Interties { get; } =
        AtBus("interties.csv", "intertie", name => new Intertie(name, "", 0, 0))
            .Varying("import_mw", i => i.ImportMw, (i, v) => i with { ImportMw = v })
            .Varying("export_mw", i => i.ExportMw, (i, v) => i with { ExportMw = v })
            .Optional()
            .Offer()
            .Number("notice_min", i => i.NoticeMinutes, (i, v) => i with { NoticeMinutes = v })
            .Number("ramp_min", i => i.RampMinutes, (i, v) => i with { RampMinutes = v })
            .Number("co2_t_per_mwh", i => i.Co2TonnesPerMwh, (i, v) => i with { Co2TonnesPerMwh = v })
            .Text("fuel", i => i.Fuel, (i, v) => i with { Fuel = v });

    public static CaseTable<EmergencyResource> EmergencyResources { get; } =
        AtBus("emergency.csv", "resource", name => new EmergencyResource(name, "", 0, 0))
            .Varying("max_mw", e => e.MaxMw, (e, v) => e with { MaxMw = v })
            .Number("price", e => e.Price, (e, v) => e with { Price = v })
            .Optional()
            .Number("notice_min", e => e.NoticeMinutes, (e, v) => e with { NoticeMinutes = v })
            .Number("duration_h", e => e.DurationHours, (e, v) => e with { DurationHours = v })
            .Text("fuel", e => e.Fuel, (e, v) => e with { Fuel = v });

    private static CaseTable<T> Offer<T>(this CaseTable<T> table)
        where T : OfferedResource =>
        table
            .Varying("energy_cost", r => r.EnergyCost, (r, v) => (T)((OfferedResource)r with { EnergyCost = v }))
            .Number("initial_mw", r => r.InitialMw, (r, v) => (T)((OfferedResource)r with { InitialMw = v }))
            .Varying("min_daily_mwh", r => r.MinDailyMwh, (r, v) => (T)((OfferedResource)r with { MinDailyMwh = v }))
            .Varying("max_daily_mwh", r => r.MaxDailyMwh, (r, v) => (T)((OfferedResource)r with { MaxDailyMwh = v }))
            .Number(
                "daily_deviation_cost",
                r => r.DailyDeviationCost,
                (r, v) => (T)((OfferedResource)r with { DailyDeviationCost = v })
            );
}
