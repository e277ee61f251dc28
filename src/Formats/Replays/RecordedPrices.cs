using GridOps.Grid;
using NodaTime;

namespace GridOps.Formats;

/// <summary>Reads recorded LMPs by hub, utility area or node, and gives each zone the column that stands for it best.</summary>
internal static class RecordedPrices
{
    private const string North = "NP15";
    private const string Middle = "ZP26";
    private const string South = "SP15";

    // A zone's hub is best, then its main utility's area, then any other place in it. A null zone is the whole system.
    private static readonly (string Word, string? Zone, int Rank)[] Places =
    [
        ("np15slak", North, 2),
        ("zp26slak", Middle, 2),
        ("sp26slak", South, 2),
        ("np15", North, 0),
        ("zp26", Middle, 0),
        ("sp15", South, 0),
        ("pgae", North, 1),
        ("pge", North, 1),
        ("sce", South, 1),
        ("sdge", South, 3),
    ];

    private static readonly string[] SystemWords = ["price", "lmp", "energy", "average", "caiso", "system"];
    private static readonly string[] Components = ["congestion", "loss", "ghg", "mcc", "mcl"];

    /// <exception cref="InputException">A file is no table of prices over time.</exception>
    public static List<RecordedPrice> Read(IEnumerable<string> paths, Horizon horizon, Action<string> warn)
    {
        var found = new List<(RecordedPrice Price, int Rank)>();
        foreach (var path in paths)
        {
            var ofFile = Read(SourceFile.Read(path), horizon, warn)
                .Where(entry => entry.Price.Hourly.Any(double.IsFinite))
                .ToList();
            if (ofFile.Count == 0)
                warn($"{path} has no prices for {horizon.Date:yyyy-MM-dd}, so none of it is compared with.");
            found.AddRange(ofFile);
        }

        // The system's price is wanted only where no zone has its own.
        bool HasZones(bool isDayAhead) =>
            found.Exists(entry => entry.Price.IsDayAhead == isDayAhead && entry.Price.Zone is not null);
        return
        [
            .. found
                .OrderBy(entry => entry.Rank)
                .Select(entry => entry.Price)
                .Where(price => price.Zone is not null || !HasZones(price.IsDayAhead))
                .GroupBy(price => (price.IsDayAhead, price.Zone))
                .Select(Joined)
                .OrderBy(price => (!price.IsDayAhead, price.Zone)),
        ];
    }

    /// <summary>The best column, whose missing hours come from those of the same name in other files.</summary>
    private static RecordedPrice Joined(IEnumerable<RecordedPrice> ranked)
    {
        var best = ranked.First();
        var parts = ranked.Where(price => price.Source == best.Source).ToList();
        double At(int hour) => parts.Select(part => part.Hourly[hour]).FirstOrDefault(double.IsFinite, double.NaN);
        return best with { Hourly = [.. Enumerable.Range(0, best.Hourly.Length).Select(At)] };
    }

    private static List<(RecordedPrice Price, int Rank)> Read(SourceFile file, Horizon horizon, Action<string> warn)
    {
        var lines = DatedLines.Around(file, horizon.Date, horizon.Date.PlusDays(horizon.Days - 1));
        if (lines.IsAllFar)
            return [];
        LocalDate Undated()
        {
            warn($"{file.Name} holds no date, so it is taken for {horizon.Date:yyyy-MM-dd}.");
            return horizon.Date;
        }

        var all = RecordingTable.Read(lines.Near, horizon.Zone, null, horizon.Date, Undated, warn);
        var fileName = Path.GetFileName(file.Name);
        var prices = new List<(RecordedPrice Price, int Rank)>();
        foreach (var series in all.Where(series => !Components.Any(Table.Key(series.Name).Contains)))
        {
            var place = PlaceIn(series.Name);
            if (place is null && !SystemWords.Any(Table.Key(series.Name).Contains))
                continue;
            place ??= all.Count == 1 ? PlaceIn(fileName) : null;
            var isDayAhead = IsDayAhead(series.Name) ?? IsDayAhead(fileName) ?? series.StepMinutes >= TimeSpan.MinutesPerHour;
            prices.Add((new RecordedPrice(isDayAhead, place?.Zone, series.Name, Hourly(series, horizon)), place?.Rank ?? 0));
        }

        if (prices.Count == 0)
            throw file.Error("no column is of a known place. Name them NP15, ZP26 and SP15, or PGAE, SCE and SDGE, or price.");
        return prices;
    }

    private static (string? Zone, int Rank)? PlaceIn(string name)
    {
        foreach (var (word, zone, rank) in Places)
        {
            if (Table.Key(name).Contains(word))
                return (zone, rank);
        }

        return null;
    }

    /// <summary>Null where the name does not tell.</summary>
    private static bool? IsDayAhead(string name)
    {
        var words = name.ToLowerInvariant().Split([' ', '_', '-', '.', '(', ')']);
        if (words.Any(word => word is "da" or "dam") || Table.Key(name).Contains("dayahead"))
            return true;
        if (words.Any(word => word is "rt" or "rtm" or "rtd" or "rtpd" or "fmm") || Table.Key(name).Contains("realtime"))
            return false;
        return null;
    }

    /// <summary>A price is filed under the start of its interval.</summary>
    private static double[] Hourly(RecordedSeries series, Horizon horizon)
    {
        var byHour = series.Samples.ToLookup(
            sample => (int)Math.Floor((sample.Key - horizon.Start).TotalHours),
            sample => sample.Value
        );
        return [.. Enumerable.Range(0, horizon.Periods).Select(hour => byHour[hour].DefaultIfEmpty(double.NaN).Average())];
    }
}
