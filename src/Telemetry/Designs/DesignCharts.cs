using GridOps.Grid;

namespace GridOps.Telemetry;

/// <summary>The charts of a design, each of which shows one typical day at a time.</summary>
internal static class DesignCharts
{
    public static IEnumerable<Chart> Of(Design design)
    {
        // The day that sizes the engines is shown first.
        var highest = design.Site.Days.MaxBy(day => day.PeakKw(Carrier.Electric));
        var days = design.Hours.Chunk(SiteDay.Hours).OrderBy(hours => !ReferenceEquals(hours[0].Day, highest)).ToList();
        Chart Daily(string title, string note, string unit, IEnumerable<Line> lines) =>
            new(
                title,
                note,
                unit,
                "lines",
                [.. Enumerable.Range(1, SiteDay.Hours).Select(hour => (double)hour)],
                [
                    .. days.SelectMany(hours =>
                        lines.Select(line => Trace.Of(line.Name, line.Style, hours, line.Value, line.Colour, hours[0].Day.Name))
                    ),
                ]
            )
            {
                Axis = "Hour #",
            };

        foreach (
            var carrier in Enum.GetValues<Carrier>()
                .Where(carrier => design.Installed.Any(built => built.Technology.Yield(carrier) != 0))
        )
            yield return Daily(
                $"{carrier} dispatch",
                "Supply is above the axis. What is taken besides the load is below it.",
                "kW",
                Balance(design, carrier)
            );
        var stores = design.Installed.Index().Where(each => each.Item.Technology is Store).ToList();
        if (stores.Count > 0)
            yield return Daily(
                "Stored",
                "At the end of each hour.",
                "kWh",
                stores.Select(each => new Line(each.Item.Name, "line", hour => hour.Running[each.Index].LevelKwh))
            );
        foreach (
            var source in design.Hours.SelectMany(hour => hour.Outages).Select(outage => outage.Installation).Distinct().Order()
        )
        {
            // An engine's first unit is the one that gives most. While none runs, all the reserve is there.
            SiteOutage? Own(DesignHour hour) => hour.Outages.FirstOrDefault(outage => outage.Installation == source);
            var built = design.Installed[source];
            yield return Daily(
                $"Reserve against the loss of {built.Name}",
                built.Technology is Engine ? "Of its unit with the most output; 0 while none runs." : "The whole of it is lost.",
                "kW",
                [
                    new("Reserve", "area", hour => Own(hour)?.ReserveKw ?? 0, "#9cc7ad"),
                    new("Curtailment paid for", "area", hour => hour.CurtailedKw, "#e6a245"),
                    new("Lost", "line", hour => Own(hour)?.LostKw ?? 0, Trace.Red),
                ]
            );
        }

        if (design is { VoltageErrorPercent: not null, Site.Nodes.Length: > 1 })
            yield return Chart.Duration(
                "Error of the linear voltages",
                "Against the AC power flow, over all nodes and steps.",
                "%",
                "#% of voltages",
                [("Error", design.Hours.SelectMany(hour => hour.VoltagePu.Select((_, node) => hour.VoltageErrorPercent(node))))]
            );
    }

    /// <summary>Nothing where every weight gives the same CO2.</summary>
    public static IEnumerable<Chart> TradeOff(IReadOnlyList<Design> designs)
    {
        var most = designs.Max(design => design.Co2Tonnes);
        double Cut(Design design) => most > 0 ? Math.Round(100 - 100 * design.Co2Tonnes / most, 1) : 0;
        var points = designs.OrderBy(Cut).DistinctBy(Cut).ToList();
        if (points.Count < 2)
            yield break;
        yield return new(
            "Yearly cost against the cut in CO2",
            $"From {most:N0} t a year. Straight lines join the designs.",
            "$",
            "lines",
            [.. points.Select(Cut)],
            [
                Trace.Of("Investment", "area", points, design => design.InvestmentCost),
                Trace.Of("Operation and curtailment", "area", points, design => design.OperatingCost + design.CurtailmentCost),
                Trace.Of("Total", "line", points, design => design.TotalCost, Trace.Ink),
            ]
        )
        {
            Axis = "#% less CO2",
        };
    }

    private static IEnumerable<Line> Balance(Design design, Carrier carrier)
    {
        foreach (var (i, built) in design.Installed.Index().Where(each => each.Item.Technology.Yield(carrier) != 0))
            yield return new(built.Name, "area", hour => built.Technology.Yield(carrier) * hour.Running[i].Kw);
        if (carrier == Carrier.Heating)
        {
            yield return new("Vented", "area", hour => -hour.VentedKw.Sum(), "#c9ced6");
            if (!design.Site.Pipes.IsEmpty)
                yield return new(
                    "Lost in pipes",
                    "area",
                    hour => -design.Site.Pipes.Zip(hour.PipeKw, (pipe, kw) => pipe.Loss * Math.Abs(kw)).Sum(),
                    Trace.Grey
                );
        }

        yield return new("Load", "line", hour => hour.Day.TotalKw(carrier, hour.Hour), Trace.Ink);
    }

    private sealed record Line(string Name, string Style, Func<DesignHour, double> Value, string? Colour = null);
}
