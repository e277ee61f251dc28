using GridOps.Grid;
using NodaTime;

namespace GridOps.Formats;

/// <summary>The price of gas or of carbon by date. Where a file has several columns of prices, a day has their mean.</summary>
internal sealed class PriceQuotes
{
    private const double MmbtuPerMcf = 1.037;

    // What California's power plants paid (EIA series N3045CA3) beyond the mean of the two citygates, in the year to October 2024.
    private const double TransportPerMmbtu = 0.87;

    // A quote stands for the days around it up to a week, and a line is drawn over a blank month or two.
    private const int ReachDays = 7;
    private const int LongestBlankDays = 65;

    private const int TitleLength = 1000;

    private readonly List<(DateInterval Days, double Price)[]> _columns = [];

    private PriceQuotes(DatedTable table, string[] words, Func<string, double, double> convert)
    {
        var all = table.Columns.ToList();
        var named = all.FindAll(column => column.Name.Contains('$') || words.Any(Table.Key(column.Name).Contains));
        if (named.Count == 0 && all.Count != 1)
            throw table.File.Error($"no column is clearly the price. Give it a name with its unit, such as usd_per_{words[0]}.");
        foreach (var (index, name) in named.Count > 0 ? named : all)
        {
            var quoted = table.Rows.Where(row => row.Row.Number(index) is not null);
            _columns.Add([.. quoted.Select(row => (row.Days, convert(Table.Key(name), row.Row.Number(index)!.Value)))]);
        }
    }

    /// <summary>What was done to the file's figures, as clauses.</summary>
    public SortedSet<string> Conversions { get; private init; } = [];

    /// <summary>In $/MMBtu, delivered to a plant.</summary>
    /// <exception cref="InputException">The file is no table of prices by date.</exception>
    public static PriceQuotes OfGas(string path, LocalDate hint)
    {
        var table = new DatedTable(path, hint);
        var conversions = new SortedSet<string>(StringComparer.Ordinal);
        double Delivered(string column, double price)
        {
            // EIA's downloads give the unit in a title, or in a column of its own.
            var unit =
                IsPerMcf(column) || column.Contains("btu") ? column : Table.Key(new([.. table.File.Text.Take(TitleLength)]));
            if (IsPerMcf(unit))
            {
                conversions.Add($"at {MmbtuPerMcf} MMBtu to the Mcf");
                price /= MmbtuPerMcf;
            }
            else if (!unit.Contains("btu"))
                conversions.Add("which names no unit");
            if (!column.Contains("citygate"))
                return price;
            conversions.Add($"with ${TransportPerMmbtu} for transport from the citygate");
            return price + TransportPerMmbtu;
        }

        return new PriceQuotes(table, ["mmbtu", "mcf", "usd", "dollars", "price", "citygate"], Delivered)
        {
            Conversions = conversions,
        };
    }

    /// <summary>In $ for each tonne of CO₂.</summary>
    /// <inheritdoc cref="OfGas" path="/exception"/>
    public static PriceQuotes OfCarbon(string path, LocalDate hint) =>
        new(new DatedTable(path, hint), ["tonne", "usd", "dollars", "price"], (_, price) => price);

    /// <summary>Null where no column has a quote near the day.</summary>
    public double? On(LocalDate day) =>
        _columns.Select(column => On(column, day)).Average() is { } price ? Math.Round(price, 2) : null;

    private static bool IsPerMcf(string key) => key.Contains("mcf") || key.Contains("thousandcubic");

    private static double? On((DateInterval Days, double Price)[] quotes, LocalDate day)
    {
        var last = Array.FindLastIndex(quotes, quote => quote.Days.Start <= day);
        if (last >= 0 && quotes[last].Days.Contains(day))
            return quotes[last].Price;
        var since = last >= 0 ? Period.DaysBetween(quotes[last].Days.End, day) : double.PositiveInfinity;
        var until = last + 1 < quotes.Length ? Period.DaysBetween(day, quotes[last + 1].Days.Start) : double.PositiveInfinity;
        if (since + until <= LongestBlankDays)
            return double.Lerp(quotes[last].Price, quotes[last + 1].Price, since / (since + until));
        if (Math.Min(since, until) > ReachDays)
            return null;
        return quotes[since <= until ? last : last + 1].Price;
    }
}
