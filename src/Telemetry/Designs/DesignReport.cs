using GridOps.Grid;

namespace GridOps.Telemetry;

/// <summary>The pages of a design and of a sweep.</summary>
internal static class DesignReport
{
    /// <summary>What is built and what it comes to: a label, and a value for each design.</summary>
    public static IEnumerable<string[]> Rows(IReadOnlyList<Design> designs)
    {
        string[] Row(string label, Func<Design, string> value) => [label, .. designs.Select(value)];
        yield return ["Build"];
        var site = designs[0].Site;
        var places = designs.SelectMany(design => design.Installed).Select(built => (built.Technology, built.Node)).Distinct();
        foreach (
            var (technology, node) in places.OrderBy(place =>
                (site.Technologies.IndexOf(place.Technology), site.Nodes.IndexOf(place.Node))
            )
        )
            yield return Row($"{technology.Name} at {node.Name}", design =>
                design.Installed.FirstOrDefault(built => built.Technology == technology && built.Node == node) is { } built
                    ? SizeOf(built)
                    : "-"
            );
        yield return ["In a year"];
        foreach (var (label, value) in Figures)
            yield return Row(label, value);
    }

    public static string[] Columns(IReadOnlyList<Design> designs) =>
        ["", .. designs.Select(design => $"CO2 weight {design.Co2Weight}")];

    internal static string Render(Design design, IReadOnlyList<string> notes)
    {
        var site = design.Site;
        var weight =
            design.Co2Weight > 0
                ? $"a CO2 weight of {design.Co2Weight}, which comes to ${design.Co2Price:N0} a tonne"
                : "least cost";
        return new Page($"{site.Name}: design", $"{Method(design)}, for {weight}.")
            .Alerts(design.Warnings)
            .Alerts(
                design is { Secure: false, ExposedHours: > 0 }
                    ? [$"An outage would shed load in {design.ExposedHours:N0} hours of the year."]
                    : []
            )
            .Figures("In a year", Figures.Select(figure => (figure.Label, figure.Value(design))))
            .Table(
                "What to build, and where",
                ["Technology", "Node", "Kind", "Size", "Price", "Annuity", "MWh given in a year"],
                design.Installed.Select(
                    (built, i) =>
                        new[]
                        {
                            built.Technology.Name,
                            built.Node.Name,
                            DesignFolder.KindOf(built.Technology).Replace('-', ' '),
                            SizeOf(built),
                            $"${built.Price:N0}",
                            $"${built.Price * site.Annuity(built.Technology):N0}",
                            $"{design.OutputKwh(i) / 1000:N1}",
                        }
                ),
                "figures"
            )
            .Table(
                "Each outage, in the hour with the least to spare",
                ["Outage", "Day", "Hour", "Lost kW", "Reserve kW", "Curtailment paid for, kW", "Uncovered kW"],
                design
                    .Hours.SelectMany(hour => hour.Outages.Select(outage => (hour, outage)))
                    .GroupBy(each => (each.outage.Installation, each.outage.Name))
                    .OrderBy(alike => alike.Key.Installation)
                    .Select(alike =>
                        alike.MaxBy(each => (Math.Round(each.outage.LostKw - each.outage.ReserveKw, 2), each.outage.LostKw))
                    )
                    .Select(each =>
                        (string[])
                            [
                                each.outage.Name,
                                each.hour.Day.Name,
                                $"{each.hour.Hour + 1}",
                                .. new[]
                                {
                                    each.outage.LostKw,
                                    each.outage.ReserveKw,
                                    each.hour.CurtailedKw,
                                    each.hour.UncoveredKw(each.outage),
                                }.Select(kw => $"{Math.Round(kw, 1) + 0.0:N1}"),
                            ]
                    ),
                "figures"
            )
            .Charts(new ChartSet([], [], [.. DesignCharts.Of(design)]))
            .Table(
                "Voltages",
                ["Node", "Lowest AC, pu", "Highest AC, pu", "Median error of the linear voltage", "Largest error"],
                Voltages(design),
                "figures"
            )
            .List("Inputs", notes)
            .List("Assumed", site.Assumptions)
            .ToString();
    }

    internal static string RenderSweep(IReadOnlyList<Design> designs, IReadOnlyList<string> notes)
    {
        var reports = designs.ToDictionary(
            design => $"CO2 weight {design.Co2Weight}",
            design => $"{DesignFolder.FolderOf(design)}/{RunFolder.Report}"
        );
        return new Page($"{designs[0].Site.Name}: cost against CO2", $"{Method(designs[0])}.")
            .Alerts(designs.SelectMany(design => design.Warnings.Select(warning => $"CO2 weight {design.Co2Weight}: {warning}")))
            .Table("The designs", Columns(designs), Rows(designs), "figures")
            .Charts(new ChartSet([], [], [.. DesignCharts.TradeOff(designs)]))
            .List("Each design", reports.Keys, name => reports[name])
            .List("Inputs", notes)
            .List("Assumed", designs[0].Site.Assumptions)
            .ToString();
    }

    private static (string Label, Func<Design, string> Value)[] Figures =>
        [
            ("Total cost", design => $"${design.TotalCost:N0}"),
            ("Investment", design => $"${design.InvestmentCost:N0}"),
            ("Operation", design => $"${design.OperatingCost:N0}"),
            ("Curtailment after outages", design => $"${Math.Round(design.CurtailmentCost) + 0.0:N0}"),
            ("CO2", design => $"{design.Co2Tonnes:N0} t"),
            ("Hours exposed to an outage", design => $"{design.ExposedHours:N0}"),
            ("Largest voltage error", design => design.VoltageErrorPercent is { } error ? $"{error:0.000}%" : "no AC solution"),
            ("Feeder losses, left out", design => $"{Math.Round(design.LossesKwh / 1000) + 0.0:N0} MWh"),
            ("Gap", design => $"{100 * design.Gap:0.00}%"),
        ];

    private static string Method(Design design) =>
        $"{design.Hours.Length} hourly steps, {(design.Secure ? "secure against the loss of any engine, array or battery" : "with no outage secured")}";

    private static string SizeOf(Installation built) =>
        built.Technology switch
        {
            Engine engine => $"{built.Size} x {engine.UnitKw:#,0.#} kW",
            Store => $"{built.Size:#,0.#} kWh",
            _ => $"{built.Size:#,0.#} kW",
        };

    private static IEnumerable<string[]> Voltages(Design design)
    {
        var hours = design.Hours.Where(hour => !hour.AcVoltagePu.IsEmpty).ToList();
        foreach (var (i, node) in design.Site.Nodes.Index().Where(_ => hours.Count > 0))
        {
            var (voltages, errors) = (
                hours.Select(hour => hour.AcVoltagePu[i]).ToList(),
                hours.Select(hour => hour.VoltageErrorPercent(i)).Order().ToList()
            );
            yield return
            [
                node.Name,
                $"{voltages.Min():0.0000}",
                $"{voltages.Max():0.0000}",
                $"{errors[errors.Count / 2]:0.000}%",
                $"{errors[^1]:0.000}%",
            ];
        }
    }
}
