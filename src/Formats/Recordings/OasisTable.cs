using NodaTime;

namespace GridOps.Formats;

/// <summary>CAISO's OASIS reports: one row for each interval, area and market run, in GMT and in no order.</summary>
internal static class OasisTable
{
    private const string Start = "INTERVALSTARTTIME_GMT",
        System = "CA ISO-TAC";
    private const string Component = "LMP_TYPE";

    // Nearest to what happened first, which is the order in which a series is chosen.
    private static readonly string[] Runs = ["ACTUAL", "RTM 5MIN", "RTD", "RTM 15MIN", "RTPD", "HASP", "DAM", "2DA", "7DA"];

    public static List<RecordedSeries> Read(Table table)
    {
        if (table.Find(Component) is not null)
            return Prices(table);
        var renewables = table.Find("RENEWABLE_TYPE") is not null;
        var place = renewables ? "TRADING_HUB" : "TAC_AREA_NAME";
        var rows = renewables ? table.Rows : [.. table.Rows.Where(row => row.Text(place) == System)];
        if (rows.Count == 0)
            throw table.File.Error($"no row is for {System}, the whole system. Download the report with that area.");
        string Run(TableRow row) =>
            row.Text("MARKET_RUN_ID") is var run && run == "RTM"
                ? row.Text("XML_DATA_ITEM").Contains("15MIN")
                    ? "RTM 15MIN"
                    : "RTM 5MIN"
                : run;
        return
        [
            .. rows.GroupBy(row => (Quantity: renewables ? row.Text("RENEWABLE_TYPE") : "Demand", Run: Run(row)))
                .OrderBy(group => (uint)Array.IndexOf(Runs, group.Key.Run))
                .ThenBy(group => group.Key.Quantity, StringComparer.Ordinal)
                .Select(group => new RecordedSeries(
                    table.File.Name,
                    $"{group.Key.Quantity} {group.Key.Run}",
                    averaged: true,
                    () => Sum(group, place, "MW")
                )),
        ];
    }

    /// <summary>The LMP of each node in each market, without its components.</summary>
    private static List<RecordedSeries> Prices(Table table)
    {
        // The day-ahead report calls its prices MW.
        var column = Array.Find(["VALUE", "PRC"], name => table.Find(name) is not null) ?? "MW";
        return
        [
            .. table
                .Rows.Where(row => row.Text(Component) == "LMP")
                .GroupBy(row => $"{row.Text("NODE")} {row.Text("MARKET_RUN_ID")}")
                .Select(node => new RecordedSeries(table.File.Name, node.Key, averaged: true, () => Sum(node, "NODE", column))),
        ];
    }

    /// <summary>An interval that lacks one of the hubs is a gap, not a dip.</summary>
    private static SortedList<Instant, double> Sum(IEnumerable<TableRow> rows, string place, string column)
    {
        var hubs = rows.GroupBy(row => row.Text(place))
            .Select(hub =>
            {
                var stamps = hub.Select(row =>
                        (
                            row,
                            Stamp.Parse(row.Text(Start)) is { HasDate: true } stamp
                                ? stamp
                                : throw row.Error(Start, "this is not a date and time. Download the report again.")
                        )
                    )
                    .ToList();
                var (instants, samples) = (
                    TimeColumn.Resolve(stamps, Start, DateTimeZone.Utc, () => default, null, american: true).Instants,
                    new Dictionary<Instant, double>()
                );
                foreach (var (i, row) in hub.Index().Where(entry => entry.Item.Has(column)))
                    RecordingTable.Add(samples, instants[i]!.Value, row.Number(column), row, column);
                return samples;
            })
            .ToList();
        return new(
            hubs[0]
                .Keys.Where(instant => hubs.All(hub => hub.ContainsKey(instant)))
                .ToDictionary(instant => instant, instant => hubs.Sum(hub => hub[instant]))
        );
    }
}
