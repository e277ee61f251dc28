using GridOps.Formats;
using GridOps.Grid;
using GridOps.Market;
using static GridOps.Formats.Csv;

namespace GridOps.Telemetry;

/// <summary>A robust commitment's worst case: as a table, and as a case folder that replays it under that commitment.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class WorstCaseFiles
{
    public const string Table = "worst_case.csv",
        Folder = "worst-case";

    internal static void Write(string folder, Case source, Schedule schedule)
    {
        if (schedule.WorstCase is not { } worst)
            return;
        using var table = new StreamWriter(Path.Combine(folder, Table));
        table.WriteRow("hour", "kind", "element", "share", "mw");
        foreach (var deviation in worst.Deviations)
        {
            var sign = deviation.IsLoad ? 1 : -1;
            table.WriteRow(
                Round(deviation.Period * source.Horizon.PeriodHours),
                deviation.IsLoad ? "load" : "wind",
                deviation.Element,
                Round(sign * deviation.Share),
                Round(sign * Mw(source, schedule, deviation))
            );
        }

        var day = UncertaintySet.Realise(source, worst.Deviations).Committed((unit, t) => schedule.Periods[t].On[unit]);
        CaseFolder.Write(day with { Name = $"{source.Name}, worst case" }, Path.Combine(folder, Folder));
    }

    /// <summary>One row for each period that deviates.</summary>
    internal static IEnumerable<string[]> Rows(Case source, Schedule schedule) =>
        from deviation in schedule.WorstCase?.Deviations ?? []
        group deviation by deviation.Period into period
        let kinds = period.ToLookup(deviation => deviation.IsLoad)
        select (string[])
            [
                $"{period.Key * source.Horizon.PeriodHours:0.##}",
                .. Enumerable
                    .Range(0, 2)
                    .Select(kind => kinds[kind == 0])
                    .SelectMany(moved =>
                        new[]
                        {
                            $"{moved.Sum(deviation => Mw(source, schedule, deviation)):N1}",
                            string.Join(", ", moved.Select(deviation => deviation.Element)),
                        }
                    ),
            ];

    private static double Mw(Case source, Schedule schedule, Deviation deviation)
    {
        double Read(Series series) =>
            schedule.Formulation == Formulation.PW ? series.End(deviation.Period) : series.Mean(deviation.Period);
        if (!deviation.IsLoad)
            return deviation.Share * Read(source.Renewables.First(plant => plant.Name == deviation.Element).AvailableMw);
        var bus = source.Buses.First(each => each.Name == deviation.Element);
        return deviation.Share * bus.LoadShare * Read(source.Loads[bus.LoadZone]);
    }
}
