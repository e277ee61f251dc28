using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>The state of the units at hour 0: from Prescient's initial_status.csv, or else assumed.</summary>
internal static class RtsGmlcInitialState
{
    public const string FileName = "initial_status.csv";

    public const string Assumption =
        "The data have no initial state: steam and nuclear units start on, with the combined cycles that the load needs, loaded in merit order. All are free to change.";

    private const double InitialMargin = 1.1;

    /// <summary>The file has a column for each unit, a row of hours on (or off, below 0), and may have a row of MW.</summary>
    public static Case Read(Case source, SourceFile file, Action<string> warn)
    {
        if (source.Units.IsEmpty)
            return source;
        var table = Table.ReadAny(file, [.. source.Units.Select(unit => unit.Name)]);
        if (table.Rows.Count is < 1 or > 3)
            throw file.Error(
                $"it has {table.Rows.Count} rows below the units' names. Give one of hours on or off, and one of MW."
            );
        Unit Started(Unit unit)
        {
            var hours = table.Rows[0].Number(unit.Name);
            if (hours == 0)
                throw table.Rows[0].Error(unit.Name, "0 hours is neither on nor off. Give hours on, or hours off below 0.");
            var mw = table.Rows.ElementAtOrDefault(1)?.OptionalNumber(unit.Name);
            return unit with { InitialHours = hours, InitialMw = mw ?? (hours > 0 ? unit.MinMw.Mean(0) : 0) };
        }

        var units = Imports.WithinRange(source.Units.Select(Started), file, warn);
        if (
            table.UnusedColumns.Except(source.AllResources().Select(resource => resource.Name)).ToList() is { Count: > 0 } unknown
        )
            warn(
                $"{file.Name}: gen.csv has no unit {Imports.Listed([.. unknown.Select(TableRow.Excerpt)])}, so that column is not read."
            );
        return source with { Units = units };
    }

    /// <summary>Switches on the spare units that the load at midnight needs, and loads those that are on, cheapest first.</summary>
    public static Case Assumed(Case source, HashSet<string> spare)
    {
        var perPeriod = source.Horizon.PointsPerPeriod;
        var net =
            source.Loads.Values.Sum(load => load.At(0, perPeriod))
            - source.Renewables.Sum(plant => plant.AvailableMw.At(0, perPeriod));
        var merit = source.Units.OrderBy(unit => unit.Cost.At(unit.MaxMw.Mean(0), 0) / unit.MaxMw.Mean(0)).ToList();
        var on = merit.Where(unit => unit.InitiallyOn).ToHashSet();
        foreach (var unit in merit.Where(unit => spare.Contains(unit.Name)))
        {
            if (on.Sum(running => running.MaxMw.Mean(0)) < InitialMargin * net)
                on.Add(unit);
        }

        var (missing, outputs) = (net - on.Sum(unit => unit.MinMw.Mean(0)), new Dictionary<string, double>());
        foreach (var unit in merit.Where(on.Contains))
        {
            var added = Math.Clamp(missing, 0, Math.Max(0, unit.MaxMw.Mean(0) - unit.MinMw.Mean(0)));
            (outputs[unit.Name], missing) = (unit.MinMw.Mean(0) + added, missing - added);
        }

        Unit Started(Unit unit) =>
            on.Contains(unit)
                ? unit with
                {
                    InitialMw = outputs[unit.Name],
                    InitialHours = Math.Max(24, unit.MinUpHours),
                }
                : unit with
                {
                    InitialMw = 0,
                };
        return source with { Units = [.. source.Units.Select(Started)] };
    }
}
