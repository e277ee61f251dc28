using NodaTime;

namespace GridOps.Formats;

/// <summary>A table with its times along a row, as CAISO's download button saves it, turned so that each time is a row.</summary>
/// <param name="Date">The one in its title.</param>
internal sealed record WideTable(List<Cells> Rows, LocalDate? Date)
{
    private const int LeastTimes = 12;

    /// <summary>Null for a table of another layout. Columns that hold neither a time nor the series' names are left out.</summary>
    public static WideTable? Turned(List<Cells> rows)
    {
        static bool IsTime(string cell) => Stamp.Parse(cell) is not null;
        var top = rows.Take(30).ToList().FindIndex(row => row.Values.Where(IsTime).Skip(LeastTimes - 1).Any());
        if (top < 0)
            return null;
        var header = rows[top].Values;
        var table = rows[top..];
        var columns = Enumerable.Range(0, table.Max(row => row.Values.Length)).ToList();

        // A heading with digits among the times is a mistyped one, which must be refused and not dropped.
        bool HoldsWords(int column) => table.Skip(1).Any(row => row[column].Count(char.IsLetter) > 2);
        bool IsOfTime(int column) =>
            rows[top][column] is var heading
            && (Stamp.Parse(heading)?.Minutes is not null || (heading is [>= '0' and <= '9', ..] && !HoldsWords(column)));
        var times = columns.FindAll(IsOfTime);
        var names = columns
            .Except(times)
            .OrderByDescending(column =>
                table.Skip(1).Select(row => row[column]).Where(cell => cell.Any(char.IsLetter)).Distinct().Count()
            )
            .ThenByDescending(column => Stamp.Find(rows[top][column]) is not null)
            .Take(1)
            .ToList();
        if (names.Count == 0 || times.Count == 0)
            return null;
        var turned = names.Concat(times).Select(column => new Cells(column + 1, [.. table.Select(row => row[column])]));
        return new WideTable([.. turned], Stamp.Find(header.ElementAtOrDefault(names[0]) ?? ""));
    }
}
