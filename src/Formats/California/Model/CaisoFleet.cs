using GridOps.Grid;
using NodaTime;
using NodaTime.Text;

namespace GridOps.Formats;

/// <summary>A gas plant, or a zone's small ones together.</summary>
/// <param name="Units">How many parts it has that start apart.</param>
/// <param name="HeatRate">MMBtu for each MWh of gross output: as measured, or else typical.</param>
internal sealed record GasPlant(string Name, string Zone, GasTechnology Technology, double Mw, int Units, double HeatRate);

/// <summary>The nameplate ratings of one zone.</summary>
internal sealed record ZoneCapacity(string Zone, double SolarMw, double WindMw, double BatteryMw, double BatteryMwh);

/// <summary>What was in service in one month, by EIA-860.</summary>
internal sealed record CaisoFleet(ImmutableArray<GasPlant> Gas, ImmutableArray<ZoneCapacity> Zones)
{
    public double BatteryMw => Zones.Sum(zone => zone.BatteryMw);

    /// <exception cref="InputException">The date lies before the built-in years.</exception>
    public static CaisoFleet Of(LocalDate date, Action<string> warn)
    {
        var months = Rows("capacity.csv", "month").ToLookup(MonthOf);
        var first = months.Min(rows => rows.Key);
        var last = months.Max(rows => rows.Key);
        var month = date.ToYearMonth();
        if (month < first)
            throw new InputException(
                $"{date:yyyy-MM-dd}: the built-in CAISO fleet begins in {first:yyyy-MM}. Choose a later day."
            );
        if (month > last)
        {
            warn($"The built-in fleet ends in {last:yyyy-MM}, so that month's, the latest, stands in for {month:yyyy-MM}'s.");
            month = last;
        }

        return new CaisoFleet(GasPlantsOf(month.Year), [.. months[month].Select(CapacityOf)]);
    }

    /// <summary>The rows of one of the system's built-in tables.</summary>
    public static IReadOnlyList<TableRow> Rows(string file, string keyColumn) =>
        Table.Read(BuiltIns.Open("california-system", file)!, keyColumn).Rows;

    public static YearMonth MonthOf(TableRow row) => YearMonthPattern.Iso.Parse(row.Text("month")).Value;

    private static ZoneCapacity CapacityOf(TableRow row) =>
        new(row.Text("zone"), row.Number("solar_mw"), row.Number("wind_mw"), row.Number("battery_mw"), row.Number("battery_mwh"));

    /// <summary>A plant has a row for each of its parts that has years of its own.</summary>
    private static ImmutableArray<GasPlant> GasPlantsOf(int year) =>
        [
            .. Rows("gas_plants.csv", "plant")
                .Where(row => year >= (row.OptionalNumber("first_year") ?? year))
                .Where(row => year <= (row.OptionalNumber("last_year") ?? year))
                .GroupBy(row => row.Text("plant"))
                .Select(GasPlantOf),
        ];

    private static GasPlant GasPlantOf(IGrouping<string, TableRow> parts)
    {
        var first = parts.First();
        var technology = first.Choice<GasTechnology>("technology");
        var heatRate = first.OptionalNumber("heat_rate") ?? TypicalPlant.Of(technology).HeatRate;
        var units = (int)parts.Sum(row => row.Number("units"));
        return new GasPlant(parts.Key, first.Text("zone"), technology, parts.Sum(row => row.Number("mw")), units, heatRate);
    }
}
