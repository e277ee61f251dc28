using System.Text.Encodings.Web;
using System.Text.Json;
using GridOps.Grid;

namespace GridOps.Formats;

internal static class CaseFolderWriter
{
    public static Dictionary<string, string> Write(Case source)
    {
        // load.csv is per unit, and a profile far above its peak would read as a mistake.
        var system = source.Loads.GetValueOrDefault(Bus.SystemZone);
        var extreme = system is null ? 0 : Math.Max(system.Highest, -system.Lowest);
        if (extreme > 5 * source.PeakMw)
            source = source with { PeakMw = extreme };

        var book = new SeriesBook();
        var files = new Dictionary<string, string> { [CaseFolder.Settings] = Settings(source, book) };
        void Add<T>(CaseTable<T> table, ImmutableArray<T> items, bool always = false)
            where T : notnull
        {
            if (always || !items.IsEmpty)
                files[table.File] = table.Write(items, book);
        }

        Add(CaseTables.Buses, source.Buses, always: true);
        Add(CaseTables.Lines, source.Lines, always: true);
        Add(CaseTables.Units, source.Units, always: true);
        Add(CaseTables.Links, source.Links);
        Add(CaseTables.Interfaces, source.Interfaces);
        Add(CaseTables.Fuels, source.Fuels);
        Add(CaseTables.Renewables, source.Renewables);
        Add(CaseTables.Storage, source.Storage);
        Add(CaseTables.FlexibleLoads, source.FlexibleLoads);
        Add(CaseTables.Hydro, source.Hydro);
        Add(CaseTables.Interties, source.Interties);
        Add(CaseTables.EmergencyResources, source.EmergencyResources);
        Add(CaseTables.Reserves, source.Reserves);
        Add(CaseTables.Quotas, source.Quotas);
        AddRows(
            files,
            CaseFolder.Offers,
            ["unit", "reserve", "price", "quadratic", "max_mw"],
            source
                .AllResources()
                .SelectMany(resource =>
                    resource.Offers.Select(offer =>
                        new object?[] { resource.Name, offer.Reserve, offer.Price, offer.Quadratic, offer.MaxMw }
                    )
                )
        );
        AddRows(files, CaseFolder.OfferCurves, OfferCurves.Header, OfferCurves.Rows(source, book));
        AddRows(
            files,
            CaseFolder.ReserveCurves,
            ["reserve", "short_mw", "price"],
            source.Reserves.SelectMany(service =>
                service.Curve.Select(step => new object?[] { service.Name, step.ShortMw, step.Price })
            )
        );
        AddRows(
            files,
            CaseFolder.CostCurves,
            ["unit", "mw", "cost"],
            source.Units.SelectMany(unit =>
                (unit.Cost is PiecewiseCost curve ? curve.Points : []).Select(
                    (point, i) =>
                        new object?[]
                        {
                            unit.Name,
                            book.Put(unit.Name, $"point{i + 1}_mw", point.Mw),
                            book.Put(unit.Name, $"point{i + 1}_cost", point.Cost),
                        }
                )
            )
        );
        AddRows(
            files,
            CaseFolder.StartupCosts,
            ["unit", "hours_off", "cost"],
            source
                .Units.Where(unit => unit.StartupCosts.Length > 1)
                .SelectMany(unit => unit.StartupCosts.Select(start => new object?[] { unit.Name, start.HoursOff, start.Cost }))
        );

        foreach (
            var (zone, load) in source.Loads.Where(load =>
                source.Buses.Any(bus => bus.LoadZone == load.Key && bus.LoadShare != 0)
            )
        )
            book.PutLoad(zone, load);
        if (system is not null)
        {
            var (columns, peak) = (system.Ends.IsEmpty ? 2 : 3, Math.Max(source.PeakMw, 1e-9));
            AddRows(
                files,
                CaseFolder.Load,
                new[] { "hour", "energy", "power" }[..columns],
                Enumerable
                    .Range(0, source.Horizon.Periods + 1)
                    .Select(t =>
                        new object?[] { Csv.Round(t * source.Horizon.PeriodHours), system.Mean(t) / peak, system.End(t) / peak }[
                            ..columns
                        ]
                    )
            );
        }

        foreach (var (file, text) in book.Write(source.Horizon, SeriesBook.Name(Bus.SystemZone, "load_mw")))
            files[file] = text;
        return files;
    }

    private static void AddRows(Dictionary<string, string> files, string name, string[] header, IEnumerable<object?[]> rows)
    {
        var all = rows.ToList();
        if (all.Count == 0)
            return;
        using var writer = new StringWriter();
        foreach (var row in all.Prepend(header))
            writer.WriteRow(row);
        files[name] = writer.ToString();
    }

    private static string Settings(Case source, SeriesBook book)
    {
        // A JSON string is a YAML string, whatever it holds.
        static string Quoted(string text) => $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";
        var horizon = source.Horizon;
        FormattableString[] lines =
        [
            $"format: {CaseFolder.VersionOf(source)}",
            $"name: {Quoted(source.Name)}",
            $"peak_mw: {source.PeakMw}",
            $"date: {horizon.Date:yyyy-MM-dd}",
            $"time_zone: {horizon.Zone.Id}",
            $"hours: {horizon.Hours}",
            $"days: {horizon.Days}",
            $"step_minutes: {horizon.PeriodMinutes}",
            $"base_mva: {source.BaseMva}",
            $"reserve_deployment_minutes: {source.ReserveDeploymentMinutes}",
            $"load_shed_cost: {source.LoadShedCost}",
            $"contingency_shed_cost: {source.ContingencyShedCost}",
            $"infeasible_reserve_cost: {source.InfeasibleReserveCost}",
            $"day_ahead_shedding: {(source.DayAheadShedding ? "yes" : "no")}",
            $"preventive_lines: {(source.PreventiveLines ? "yes" : "no")}",
            $"energy_blocks: {(source.EnergyBlocks ? "yes" : "no")}",
            $"{CaseFolder.LoadDeviation}: {book.Put(Bus.SystemZone, CaseFolder.LoadDeviation, source.LoadDeviation)}",
            $"{CaseFolder.WindDeviation}: {book.Put(Bus.SystemZone, CaseFolder.WindDeviation, source.WindDeviation)}",
            .. DynamicsSettings.Write(source.Dynamics),
        ];
        if (source.CarbonPrice.Highest > 0)
            lines =
            [
                .. lines,
                $"{CaseFolder.CarbonPrice}: {book.Put(Bus.SystemZone, CaseFolder.CarbonPrice, source.CarbonPrice)}",
            ];
        var assumptions = source.Assumptions.IsEmpty
            ? ""
            : "assumptions:\n" + string.Concat(source.Assumptions.Select(text => $"  - {Quoted(text)}\n"));
        return string.Concat(lines.Select(line => FormattableString.Invariant(line) + "\n")) + assumptions;
    }
}
