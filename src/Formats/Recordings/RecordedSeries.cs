using GridOps.Grid;
using NodaTime;

namespace GridOps.Formats;

/// <summary>One named quantity of a recording. It is parsed when first used, so that a fault in another column does no harm.</summary>
/// <param name="averaged">Whether each sample is the mean of the interval that starts at its instant, rather than a reading.</param>
internal sealed class RecordedSeries(string file, string name, bool averaged, Func<SortedList<Instant, double>> read)
{
    public const int LongestGapMinutes = 120;

    // Two files may round one reading differently.
    private const double SameWithin = 1e-3;

    private readonly Lazy<SortedList<Instant, double>> _samples = new(read);

    public string File => file;

    public string Name => name;

    public bool Averaged => averaged && StepMinutes > Horizon.PointMinutes;

    public SortedList<Instant, double> Samples => _samples.Value;

    /// <summary>The series of several files that this one joins, or none.</summary>
    public IReadOnlyList<RecordedSeries> Parts { get; private init; } = [];

    /// <summary>As its name tells. A name that tells nothing is taken for a load.</summary>
    public Quantity Quantity
    {
        get
        {
            var key = Table.Key(name);
            bool Has(params string[] words) => words.Any(key.Contains);
            if (Has("net", "lesssolar", "batter", "storage", "import", "export", "interchange", "response", "other"))
                return Quantity.Signed;
            if (Has("solar", "wind", "pv", "hydro", "gas", "nuclear", "coal", "bio", "geothermal", "renewable", "generation"))
                return Quantity.Generation;
            return Has("forecast", "ahead") ? Quantity.Forecast : Quantity.Demand;
        }
    }

    /// <summary>The commonest distance between samples.</summary>
    public int StepMinutes =>
        field > 0
            ? field
            : field =
                Samples.Count < 2
                    ? Horizon.PointMinutes
                    : Math.Max(
                        1,
                        Samples
                            .Keys.Zip(Samples.Keys.Skip(1), (a, b) => (int)(b - a).TotalMinutes)
                            .CountBy(step => step)
                            .OrderBy(step => step.Key)
                            .MaxBy(step => step.Value)
                            .Key
                    );

    /// <summary>The last instant of which the samples tell anything.</summary>
    public Instant End => Samples.Keys[^1] + Duration.FromMinutes(StepMinutes);

    public static RecordedSeries Join(IReadOnlyList<RecordedSeries> parts)
    {
        if (parts.Count == 1)
            return parts[0];
        SortedList<Instant, double> Read()
        {
            // One day's closing value yields to the next day's opening one.
            var inOrder = parts.Where(part => part.Samples.Count > 0).OrderBy(part => part.Samples.Keys[0]);
            var all = new Dictionary<Instant, double>();
            foreach (var (instant, value) in inOrder.SelectMany(part => part.Samples))
                all[instant] = value;
            return new SortedList<Instant, double>(all);
        }

        var files = string.Join(", ", parts.Select(part => Path.GetFileName(part.File)));
        return new RecordedSeries(files, parts[0].Name, parts[0].Averaged, Read) { Parts = parts };
    }

    /// <summary>The same quantity with other samples.</summary>
    public RecordedSeries With(IEnumerable<KeyValuePair<Instant, double>> samples) =>
        new(file, name, averaged, () => new SortedList<Instant, double>(samples.ToDictionary()));

    /// <summary>Where two of the joined files give different values for one time within a span, or null.</summary>
    public string? Contradiction(Instant from, Instant to, DateTimeZone zone)
    {
        var seen = new Dictionary<Instant, RecordedSeries>();
        foreach (var part in Parts.Where(part => part.Samples.Count > 0).OrderBy(part => part.Samples.Keys[0]))
        {
            foreach (var (instant, value) in part.Samples.Where(sample => sample.Key >= from && sample.Key <= to))
            {
                if (seen.TryAdd(instant, part))
                    continue;
                var earlier = seen[instant];
                var other = earlier.Samples[instant];
                var isHandOver = instant == earlier.Samples.Keys[^1] && instant == part.Samples.Keys[0];
                if (!isHandOver && Math.Abs(value - other) > SameWithin * Math.Max(Math.Abs(value), Math.Abs(other)))
                    return $"{earlier.File} and {part.File} contradict each other: '{name}' at {instant.InZone(zone).LocalDateTime:yyyy-MM-dd HH:mm} is {other:#,0.##} in one and {value:#,0.##} in the other.";
            }
        }

        return null;
    }

    /// <summary>Whether it drops to 0 at an instant, and stays there. A series that cannot be read tells nothing.</summary>
    public bool TurnsToZerosAt(Instant instant)
    {
        try
        {
            var first = Samples.IndexOfKey(instant);
            return first > 0 && Samples.Values[first - 1] != 0 && Samples.Values.Skip(first).All(value => value == 0);
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>What keeps the series from covering a span, or null.</summary>
    public string? Fault(Instant from, Instant to, DateTimeZone zone)
    {
        string At(Instant instant) => $"{instant.InZone(zone).LocalDateTime:yyyy-MM-dd HH:mm}";
        if (Samples.Count == 0)
            return $"'{name}' has no values. Choose another series with --series.";
        if (StepMinutes > 60)
            return $"'{name}' has a value every {StepMinutes} minutes. Give at least one an hour.";
        if (Samples.Keys[0] >= to || End <= from)
            return $"'{name}' runs from {At(Samples.Keys[0])} to {At(Samples.Keys[^1])}, and has nothing for {At(from)[..10]}. Choose a day within it with --date.";
        return Gaps(from, to)
            .Where(gap => (gap.To - gap.From).TotalMinutes > LongestGapMinutes)
            .Select(gap =>
                $"'{name}' has a gap from {At(gap.From)} to {At(gap.To)}, longer than the two hours that are filled. Complete it, or choose another day."
            )
            .FirstOrDefault();
    }

    /// <summary>Five-minute points over a span that has no <see cref="Fault"/>.</summary>
    public double[] Points(ScreenedSpan readings, Instant from, Instant to, DateTimeZone zone, Action<string> warn)
    {
        var gaps = Gaps(from, to).ToList();
        if (gaps.Count > 0)
        {
            var spans = gaps.Take(3)
                .Select(gap =>
                    $"{gap.From.InZone(zone).LocalDateTime:yyyy-MM-dd HH:mm} for {(gap.To - gap.From).TotalMinutes:0} minutes"
                );
            warn(
                $"{file}: {gaps.Sum(gap => Math.Ceiling((gap.To - gap.From).TotalMinutes / StepMinutes))} missing values of '{name}' were filled by interpolation, "
                    + $"in {gaps.Count} gap{(gaps.Count > 1 ? "s" : "")}: {string.Join("; ", spans)}{(gaps.Count > 3 ? "; ..." : "")}."
            );
        }

        var minutes = readings.Times.Select(time => (time - from).TotalMinutes).ToArray();
        var values = readings.Values;
        var count = (int)(to - from).TotalMinutes / Horizon.PointMinutes + 1;
        if (Averaged)
            (minutes, values) = KeepingMeans(minutes, values);
        return [.. Enumerable.Range(0, count).Select(point => Interpolate(minutes, values, point * Horizon.PointMinutes))];
    }

    public static double Interpolate(double[] minutes, double[] values, double at)
    {
        var index = Array.BinarySearch(minutes, at);
        if (index >= 0)
            return values[index];
        var next = ~index;
        return next == 0 ? values[0]
            : next == values.Length ? values[^1]
            : double.Lerp(values[next - 1], values[next], (at - minutes[next - 1]) / (minutes[next] - minutes[next - 1]));
    }

    /// <summary>Corners at the intervals' middles, moved until each interval's five-minute points have its mean.</summary>
    private (double[] Minutes, double[] Values) KeepingMeans(double[] starts, double[] means)
    {
        var (middles, corners) = (starts.Select(start => start + StepMinutes / 2.0).ToArray(), means.ToArray());
        for (var pass = 0; pass < 60; pass++)
        {
            for (var i = 0; i < corners.Length; i++)
                corners[i] +=
                    means[i]
                    - Enumerable
                        .Range(1, StepMinutes / Horizon.PointMinutes)
                        .Average(k => Interpolate(middles, corners, starts[i] + k * Horizon.PointMinutes));
        }

        return (middles, corners);
    }

    /// <summary>The stretches without a sample. A day need not have its closing value, nor an hourly table its opening one.</summary>
    private IEnumerable<(Instant From, Instant To)> Gaps(Instant from, Instant to)
    {
        var step = Duration.FromMinutes(StepMinutes);
        var due = from;
        foreach (var instant in Samples.Keys.Where(instant => instant >= from && instant < to).Append(to))
        {
            var opening = due == from && !averaged && StepMinutes > Horizon.PointMinutes && instant - due == step;
            if (instant - due >= step && !opening)
                yield return (due, instant);
            due = instant + step;
        }
    }
}
