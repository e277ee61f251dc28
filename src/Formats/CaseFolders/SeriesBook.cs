using GridOps.Grid;

namespace GridOps.Formats;

/// <summary>
/// The quantities of a case folder that vary in time, in columns named <c>element:quantity</c>: period means in series.csv,
/// values at the periods' ends in series_power.csv, and five-minute values in recorded.csv.
/// </summary>
internal sealed class SeriesBook
{
    public const string Means = "series.csv",
        Ends = "series_power.csv",
        Recorded = "recorded.csv";

    private const string DayAhead = "_day_ahead",
        HourAhead = "_hour_ahead";

    // The quantities that may be infinite.
    private static readonly string[] Ratings = [":limit_mw", ":emergency_mw", ":forward_mw", ":reverse_mw"];

    private readonly OrderedDictionary<string, Series> _series = [];
    private readonly Dictionary<string, (SourceFile File, double[] Values)>[] _read =
    [
        [],
        [],
        [],
    ];
    private readonly HashSet<string> _taken = [];

    /// <summary>The last period of series.csv, if there is one.</summary>
    public int? Periods { get; private set; }

    public static SeriesBook Read(Func<string, SourceFile?> open, int periodMinutes)
    {
        var book = new SeriesBook();
        foreach (var (kind, name) in new[] { Means, Ends, Recorded }.Index())
        {
            if (open(name) is not { } file)
                continue;
            var table = Table.Read(file, kind == 2 ? "minute" : "hour");
            var rows = kind == 2 ? InOrder(table, "minute", Horizon.PointMinutes) : InOrder(table, "hour", periodMinutes / 60.0);
            if (kind == 0)
                book.Periods = rows.Count - 1;
            foreach (
                var (index, column) in table
                    .Columns.Index()
                    .Where(column => column.Item != "" && Table.Key(column.Item) is not ("hour" or "minute"))
            )
            {
                var values = rows.Select(row =>
                        row.Number(index, unbounded: IsRating(column))
                        ?? throw row.Error(column, "the cell holds no number. Fill it in.")
                    )
                    .ToArray();
                var (text, colon) = (Csv.Unguard(column), Csv.Unguard(column).LastIndexOf(':'));
                if (
                    colon < 0
                    || !book._read[kind]
                        .TryAdd(Name(text[..colon].Trim(), text[(colon + 1)..].Trim().ToLowerInvariant()), (file, values))
                )
                    throw file.Error(
                        $"row {table.Header.Line}, column {TableRow.Excerpt(column)}: name each column once, as element:quantity, such as G1:max_mw."
                    );
            }
        }

        return book;
    }

    /// <summary>The rows by their place in time, from 0. A table that starts at the first step lends that row to step 0.</summary>
    public static List<TableRow> InOrder(Table table, string column, double step)
    {
        if (table.Rows.Count == 0)
            throw table.File.Error($"there are no rows below the header. Give one for each {column}.");
        var rows = table.Rows.OrderBy(row => row.Number(column)).ToList();
        var first = rows[0].Number(column) > step / 2 ? 1 : 0;
        foreach (var (index, row) in rows.Index())
        {
            if (Math.Abs(row.Number(column) / step - index - first) > 0.05)
                throw row.Error(
                    column,
                    $"it is {row.Number(column)} where {(index + first) * step:0.###} is due. Give every step once, with none left out."
                );
        }

        return first == 0 ? rows : [rows[0], .. rows];
    }

    /// <param name="stated">The series as another table gives it, to which a recording may be added.</param>
    public Series? Take(string element, string quantity, Series? stated = null)
    {
        var name = Name(element, quantity);
        var (means, ends, recorded) = (Values(0, name), Values(1, name), Values(2, name));
        if (means is null && stated is null)
            return null;
        _taken.Add(name);
        return Series
            .Of(means ?? [.. stated!.Means], ends ?? (means is null ? [.. stated!.Ends] : null), recorded)
            .WithForecasts(Take(element, quantity + DayAhead), Take(element, quantity + HourAhead));
    }

    /// <summary>Nothing may be left over, and nothing may stop before the horizon does.</summary>
    public void CheckAllTaken(Horizon horizon)
    {
        foreach (var (kind, columns) in _read.Index())
        {
            foreach (var (name, (file, values)) in columns)
            {
                if (!_taken.Contains(name))
                    throw file.Error(
                        $"column {TableRow.Excerpt(name)}: no element has such a quantity that can vary, or {Means} lacks it. Correct the name."
                    );
                if (values.Length <= (kind == 2 ? horizon.Points : horizon.Periods))
                    throw file.Error($"it stops before hour {horizon.Hours}, where the case ends. Add the missing rows.");
            }
        }
    }

    /// <summary>Notes a series for writing, and returns what stands for it in its element's table.</summary>
    public double? Put(string element, string quantity, Series series)
    {
        if (series.IsConstant)
            return series.Mean(0);
        Keep(Name(element, quantity), series);
        return series.Highest;
    }

    /// <summary>A load has no table of its own, so even a constant one is a column.</summary>
    public void PutLoad(string zone, Series series) => Keep(Name(zone, "load_mw"), series);

    /// <param name="skipHourly">A series whose hourly values another table holds.</param>
    public IEnumerable<(string File, string Text)> Write(Horizon horizon, string skipHourly)
    {
        var hourly = _series.Where(entry => entry.Key != skipHourly).ToList();
        return new[]
        {
            Write(Means, "hour", horizon.Periods, horizon.PeriodHours, hourly, (series, t) => series.Mean(t)),
            Write(
                Ends,
                "hour",
                horizon.Periods,
                horizon.PeriodHours,
                [.. hourly.Where(entry => !entry.Value.Ends.IsEmpty)],
                (series, t) => series.End(t)
            ),
            Write(
                Recorded,
                "minute",
                horizon.Points,
                Horizon.PointMinutes,
                [.. _series.Where(entry => !entry.Value.Recorded.IsEmpty)],
                (series, k) => series.At(k, horizon.PointsPerPeriod)
            ),
        }.Where(file => file.Text != "");
    }

    public static string Name(string element, string quantity) => $"{element}:{quantity}";

    private static bool IsRating(string column) =>
        Ratings.Any(rating => column.EndsWith(rating, StringComparison.OrdinalIgnoreCase));

    private static (string File, string Text) Write(
        string file,
        string key,
        int last,
        double step,
        List<KeyValuePair<string, Series>> columns,
        Func<Series, int, double> value
    )
    {
        if (columns.Count == 0)
            return (file, "");
        using var writer = new StringWriter();
        writer.WriteRow([key, .. columns.Select(column => column.Key)]);
        for (var i = 0; i <= last; i++)
            writer.WriteRow([Csv.Round(i * step), .. columns.Select(column => (object)value(column.Value, i))]);
        return (file, writer.ToString());
    }

    private void Keep(string name, Series series)
    {
        _series[name] = series;
        if (series.DayAhead is { } day)
            _series[name + DayAhead] = day;
        if (series.HourAhead is { } hour)
            _series[name + HourAhead] = hour;
    }

    private double[]? Values(int kind, string name) => _read[kind].TryGetValue(name, out var column) ? column.Values : null;
}
