using GridOps.Grid;
using NodaTime;

namespace GridOps.Formats;

/// <summary>The solar and wind that were curtailed on each day, in MWh.</summary>
internal sealed class CurtailmentTable
{
    private const double MwhPerGwh = 1000;

    private readonly DatedTable _table;
    private readonly (int Index, string Name)? _solar;
    private readonly (int Index, string Name)? _wind;

    /// <exception cref="InputException">The file is no table of curtailment by day.</exception>
    public CurtailmentTable(string path, LocalDate hint)
    {
        _table = new DatedTable(path, hint);
        _solar = ColumnOf(CaisoFuels.Solar);
        _wind = ColumnOf(CaisoFuels.Wind);
        if (_solar is null && _wind is null)
            throw _table.File.Error("it has no column of solar or wind. Give the columns date, solar_mwh and wind_mwh.");
        if (_table.Rows.Any(row => row.Days.Length > 1))
            throw _table.File.Error("its rows are months or years. Give one for each day.");
    }

    /// <summary>Null for what the file does not have of the day.</summary>
    public (double? SolarMwh, double? WindMwh) On(LocalDate day)
    {
        var row = _table.Rows.FirstOrDefault(row => row.Days.Contains(day))?.Row;
        return row is null ? default : (Mwh(row, _solar), Mwh(row, _wind));
    }

    private static double? Mwh(TableRow row, (int Index, string Name)? column)
    {
        if (column is not var (index, name))
            return null;
        var energy = row.Number(index);
        if (energy < 0)
            throw row.Error(name, $"{energy} is below 0. Give what was curtailed as a positive figure.");
        return Table.Key(name).Contains("gwh") ? MwhPerGwh * energy : energy;
    }

    private (int Index, string Name)? ColumnOf(string fuel)
    {
        var found = _table.Columns.Where(column => Table.Key(column.Name).Contains(fuel)).ToList();
        if (found.Count > 1)
            throw _table.File.Error(
                $"'{found[0].Name}' and '{found[1].Name}' are both of {fuel}. Keep one, with the day's total."
            );
        return found.Count == 1 ? found[0] : null;
    }
}
