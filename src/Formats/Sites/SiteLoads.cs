using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>A site's loads.csv: which column feeds which node, over the days that <see cref="SiteCalendar"/> finds in it.</summary>
internal sealed class SiteLoads(
    SourceFile file,
    ImmutableArray<NodeRow> nodes,
    Dictionary<object, TableRow> places,
    Action<string> warn
)
{
    public const string FileName = "loads.csv";

    private const double KeptShare = 0.9;

    public ImmutableArray<SiteDay> Read(int? year, bool needsSun)
    {
        var (table, days, typical) = SiteCalendar.Read(file, year, warn);
        var (sun, columns) = (needsSun ? table.Require("sun") : table.Find("sun"), LoadColumns(table));
        double Mean(List<TableRow> rows, int column, double most, string remedy) =>
            rows.Average(row =>
                row.Number(column) is not { } value
                    ? throw row.Error(table.Columns[column], "the cell holds no number. Fill it in.")
                : value >= 0 && value <= most ? value
                : throw row.Error(table.Columns[column], $"it is {value}. {remedy}")
            );
        SiteDay Day(CalendarDay day)
        {
            var loads = new double[Enum.GetValues<Carrier>().Length, nodes.Length, SiteDay.Hours];
            foreach (var (column, carrier, takers) in columns)
            {
                foreach (var (hour, rows) in day.Hours.Index())
                {
                    var kw = Mean(rows, column, 1e7, "Give a load from 0 to 1e7 kW.");
                    foreach (var (node, share) in takers)
                        loads[(int)carrier, node, hour] += share * kw;
                }
            }

            const string Remedy = "Give what an array yields as a share of its size: W/m² divided by 1,000.";
            return new(
                day.Month,
                day.Type,
                day.Count,
                SiteDay.Loads(nodes.Length, (carrier, node, hour) => loads[(int)carrier, node, hour]),
                [.. day.Hours.Select(rows => sun is { } column ? Mean(rows, column, 1.5, Remedy) : 0)]
            );
        }

        ImmutableArray<SiteDay> given = [.. days.Select(Day)];
        if (typical)
            return given;
        var reduced = TypicalDays.Of(given);
        WarnOfLostPeak(given, reduced);
        return reduced;
    }

    /// <summary>A peak day is the whole site's, so a node that peaks on another day is sized for less than it needs.</summary>
    private void WarnOfLostPeak(ImmutableArray<SiteDay> real, ImmutableArray<SiteDay> typical)
    {
        var (carrier, node, kw, kept) = Enum.GetValues<Carrier>()
            .SelectMany(carrier =>
                nodes.Select(
                    (row, i) =>
                        (
                            carrier,
                            row.Node,
                            Kw: real.Max(day => day.LoadKw[(int)carrier][i].Max()),
                            Kept: typical.Max(day => day.LoadKw[(int)carrier][i].Max())
                        )
                )
            )
            .MaxBy(peak => peak.Kept < KeptShare * peak.Kw ? peak.Kw - peak.Kept : 0);
        if (kept < KeptShare * kw)
            warn(
                $"{file.Name}: the {carrier.ToString().ToLowerInvariant()} load of node {node.Name} reaches {kw:#,0.#} kW, but only {kept:#,0.#} kW on the typical days, "
                    + "since it peaks apart from the site. Check its line or plant for that, or give typical days of your own."
            );
    }

    private List<(int Column, Carrier Carrier, List<(int Node, double Share)> Takers)> LoadColumns(Table table)
    {
        var (columns, seen) = (new List<(int, Carrier, List<(int, double)>)>(), new HashSet<(string, Carrier)>());
        var unused = table.UnusedColumns.ToHashSet();
        var carriers = Enum.GetValues<Carrier>().ToDictionary(carrier => Table.Key($"{carrier}_kw"));
        foreach (var (column, header) in table.Columns.Index().Where(column => unused.Contains(column.Item)))
        {
            var colon = header.LastIndexOf(':');
            var (owner, quantity) = (Csv.Unguard(header[..Math.Max(0, colon)].Trim()), Table.Key(header[(colon + 1)..]));
            InputException Error(string cause) =>
                file.Error($"row {table.Header.Line}, column {TableRow.Excerpt(header)}: {cause}");
            if (carriers.TryGetValue(quantity, out var carrier))
            {
                if (!seen.Add((owner, carrier)))
                    throw Error("it is there twice. Keep one.");
                columns.Add((column, carrier, Takers(owner, Error)));
            }
            else if (colon >= 0 || quantity.EndsWith("kw", StringComparison.Ordinal))
                throw Error("this is no known load. Name it NODE:electric_kw, NODE:heating_kw or NODE:cooling_kw.");
            else
                warn($"{file.Name}: the column '{TableRow.Excerpt(header)}' is not read. Loads are named as NODE:electric_kw.");
        }

        if (columns.Count == 0)
            throw file.Error($"row {table.Header.Line}: no column is a load. Name them as {nodes[0].Node.Name}:electric_kw.");
        if (
            nodes.FirstOrDefault(node => (node.Zone != "" || node.Share > 0) && !seen.Any(known => known.Item1 == node.Zone)) is
            { } idle
        )
            throw places[idle].Error($"{FileName} has no load for its zone '{idle.Zone}'. Add one, or correct load_zone.");
        return columns;
    }

    /// <summary>The nodes that share a zone's column, or else the one whose own it is.</summary>
    private List<(int Node, double Share)> Takers(string owner, Func<string, InputException> error)
    {
        var members = nodes
            .Index()
            .Where(node => node.Item.Zone == owner && (owner != "" || node.Item.Share > 0 || nodes.Length == 1));
        List<(int Node, double Share)> zone = [.. members.Select(node => (node.Index, node.Item.Share ?? 1))];
        var own = nodes.Index().Where(node => node.Item.Node.Name == owner).Select(node => (node.Index, 1.0)).ToList();
        if (zone.Count > 0 && own.Count > 0 && !zone.SequenceEqual(own))
            throw error($"'{owner}' is both a node and a load zone. Rename the zone.");
        if (zone.Count > 0)
        {
            return zone.Sum(node => node.Share) is var total && Math.Abs(total - 1) <= 0.005 && zone.All(node => node.Share >= 0)
                ? zone
                : throw error(
                    $"the load_share of its nodes in nodes.csv adds up to {total:0.####}. Give shares from 0 that add up to 1."
                );
        }

        return own.Count > 0 ? own
            : owner == "" ? throw error("it names no node. Write NODE: before it, or give the nodes a load_share.")
            : throw error(
                $"'{TableRow.Excerpt(owner)}' is neither a node nor a load zone. The nearest are {Names.Nearest(owner, nodes.SelectMany(node => new[] { node.Node.Name, node.Zone }).Where(name => name != ""))}."
            );
    }
}
