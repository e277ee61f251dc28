using GridOps.Formats;
using GridOps.Grid;

namespace GridOps.Telemetry;

/// <summary>The tables, the summary and the report of a design, or of a sweep of them.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class DesignFolder
{
    internal const string Built = "design.csv",
        Operation = "operation.csv",
        Outages = "outages.csv",
        Voltages = "node_voltages.csv",
        Sweep = "sweep.csv",
        Site = "site",
        Weights = "weights";

    private static readonly string[] When = ["season", "day_type", "days", "hour"];

    /// <param name="source">The design as a case.</param>
    /// <param name="notes">What was said while the site was read.</param>
    public static void Write(string folder, Design design, Case source, IReadOnlyList<string> notes)
    {
        CaseFolder.Write(source, Path.Combine(folder, "case"));
        void Table(string name, string[] columns, Func<DesignHour, IEnumerable<object?[]>> rows) =>
            WriteTable(
                Path.Combine(folder, name),
                [.. When, .. columns],
                design.Hours.SelectMany(hour =>
                    rows(hour)
                        .Select(row =>
                            (object?[])[hour.Day.Season, Words.Of(hour.Day.Type), hour.Day.Count, hour.Hour + 1, .. row]
                        )
                )
            );
        WriteTable(
            Path.Combine(folder, Built),
            ["technology", "node", "kind", "units", "size_kw", "size_kwh", "price", "annual_cost", "output_kwh"],
            design.Installed.Select(
                (built, i) =>
                    new object?[]
                    {
                        built.Technology.Name,
                        built.Node.Name,
                        KindOf(built.Technology),
                        built.Technology is Engine ? built.Size : null,
                        built.Technology is Store ? null : built.Capacity,
                        built.Technology is Store ? built.Capacity : null,
                        built.Price,
                        built.Price * design.Site.Annuity(built.Technology),
                        design.OutputKwh(i),
                    }
            )
        );
        Table(
            Operation,
            ["node", "kind", "element", "electric_kw", "heating_kw", "cooling_kw", "level_kwh"],
            hour => Flows(design, hour)
        );
        Table(
            Outages,
            ["outage", "lost_kw", "reserve_kw", "curtailed_kw", "uncovered_kw"],
            hour =>
                hour.Outages.Select(outage =>
                    new object?[] { outage.Name, outage.LostKw, outage.ReserveKw, hour.CurtailedKw, hour.UncoveredKw(outage) }
                )
        );
        Table(
            Voltages,
            ["node", "linear_pu", "ac_pu"],
            hour =>
                design.Site.Nodes.Select(
                    (node, i) =>
                        new object?[] { node.Name, hour.VoltagePu[i], hour.AcVoltagePu.IsEmpty ? null : hour.AcVoltagePu[i] }
                )
        );
        RunSummary.Write(folder, new { Site = design.Site.Name, Design = Summary(design) });
        File.WriteAllText(Path.Combine(folder, RunFolder.Report), DesignReport.Render(design, notes));
    }

    /// <summary>Each design has a folder of its own under weights/.</summary>
    public static void WriteSweep(string folder, IReadOnlyList<(Design Design, Case Case)> designs, IReadOnlyList<string> notes)
    {
        foreach (var (design, source) in designs)
            Write(Path.Combine(folder, FolderOf(design)), design, source, notes);
        List<Design> all = [.. designs.Select(each => each.Design)];
        WriteTable(
            Path.Combine(folder, Sweep),
            ["co2_weight", "co2_price", "total_cost", "co2_t", "gap"],
            all.Select(design =>
                new object?[] { design.Co2Weight, design.Co2Price, design.TotalCost, design.Co2Tonnes, design.Gap }
            )
        );
        RunSummary.Write(folder, new { Site = all[0].Site.Name, Sweep = all.Select(Summary) });
        File.WriteAllText(Path.Combine(folder, RunFolder.Report), DesignReport.RenderSweep(all, notes));
    }

    /// <summary>Keeps the input beside the results.</summary>
    public static void WriteSite(string folder, SiteFolder site) => site.CopyTo(Path.Combine(folder, Site));

    internal static string FolderOf(Design design) => FormattableString.Invariant($"{Weights}/{design.Co2Weight}");

    internal static string KindOf(Technology technology) =>
        technology switch
        {
            Converter converter => Words.Of(converter.Kind),
            Store store => $"{Words.Of(store.Carrier)}-storage",
            _ => "engine",
        };

    private static object Summary(Design design) =>
        new
        {
            design.TotalCost,
            design.InvestmentCost,
            design.OperatingCost,
            design.CurtailmentCost,
            Co2T = design.Co2Tonnes,
            design.VoltageErrorPercent,
            design.LossesKwh,
            design.ExposedHours,
            design.Secure,
            design.Co2Weight,
            design.Co2Price,
            Steps = design.Hours.Length,
            design.Gap,
            design.Seconds,
        };

    /// <summary>What each element gives to its node, so that each carrier's column adds up to nothing.</summary>
    private static IEnumerable<object?[]> Flows(Design design, DesignHour hour)
    {
        var carriers = Enum.GetValues<Carrier>();
        object?[] Row(string node, string kind, string element, Func<Carrier, double> kw, double? level = null) =>
            [node, kind, element, .. carriers.Select(carrier => (object)kw(carrier)), level];
        object?[] Heat(string node, string kind, string element, double kw) =>
            Row(node, kind, element, carrier => carrier == Carrier.Heating ? kw : 0);
        foreach (var (built, now) in design.Installed.Zip(hour.Running))
        {
            var (technology, level) = (built.Technology, built.Technology is Store ? now.LevelKwh : (double?)null);
            var parts =
                technology is Engine ? now.UnitKw.Select((kw, unit) => (built.UnitName(unit), kw)) : [(built.Name, now.Kw)];
            foreach (var (name, kw) in parts)
                yield return Row(built.Node.Name, KindOf(technology), name, carrier => technology.Yield(carrier) * kw, level);
        }

        foreach (var (i, node) in design.Site.Nodes.Index())
        {
            if (carriers.Any(carrier => hour.Day.Load(carrier, i, hour.Hour) > 0))
                yield return Row(node.Name, "load", "", carrier => -hour.Day.Load(carrier, i, hour.Hour));
            if (hour.VentedKw[i] > 1e-6)
                yield return Heat(node.Name, "vented", "", -hour.VentedKw[i]);
        }

        foreach (var (pipe, kw) in design.Site.Pipes.Zip(hour.PipeKw).Where(pipe => Math.Abs(pipe.Second) > 1e-6))
        {
            yield return Heat(kw > 0 ? pipe.From : pipe.To, "pipe", pipe.Name, -Math.Abs(kw));
            yield return Heat(kw > 0 ? pipe.To : pipe.From, "pipe", pipe.Name, (1 - pipe.Loss) * Math.Abs(kw));
        }
    }

    private static void WriteTable(string path, string[] columns, IEnumerable<object?[]> rows)
    {
        using var table = new StreamWriter(path);
        table.WriteRow(columns);
        foreach (var row in rows)
            table.WriteRow(row.Select(cell => cell is double number ? Csv.Round(number) : cell));
    }
}
