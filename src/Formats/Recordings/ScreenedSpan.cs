using NodaTime;

namespace GridOps.Formats;

/// <summary>The readings of one series around a span of time, with those that cannot be true.</summary>
internal sealed class ScreenedSpan
{
    public const string KeepFlag = "--keep-readings";

    private const int MostNamed = 5;

    private readonly RecordedSeries _series;
    private readonly DateTimeZone _zone;
    private readonly List<BadReadings> _bad;

    /// <param name="others">The other series of its file.</param>
    /// <param name="leastFault">Readings that are off by less than this pass.</param>
    public ScreenedSpan(
        RecordedSeries series,
        IEnumerable<RecordedSeries> others,
        Instant from,
        Instant to,
        DateTimeZone zone,
        double leastFault = 0
    )
    {
        _series = series;
        _zone = zone;

        // Samples beyond a long gap say nothing about the span.
        var reach = Duration.FromMinutes(RecordedSeries.LongestGapMinutes + series.StepMinutes);
        var near = series.Samples.Where(sample => sample.Key >= from - reach && sample.Key <= to + reach).ToList();
        Times = [.. near.Select(sample => sample.Key)];
        Values = [.. near.Select(sample => sample.Value)];

        var screening = new Screening(Values, series.StepMinutes, series.Quantity);
        _bad = screening.Find(first => others.Any(other => other.TurnsToZerosAt(Times[first])));
        var step = Duration.FromMinutes(series.StepMinutes);
        _bad.RemoveAll(bad => Times[bad.First] > to || Times[bad.Last] + step <= from);
        _bad.RemoveAll(bad => bad.Fault != ReadingFault.Padding && SizeOf(bad) < leastFault);
        IsUnfinished = _bad.Exists(bad => bad.Fault == ReadingFault.Padding && Times[bad.First] + step < to);
    }

    public Instant[] Times { get; }

    public double[] Values { get; }

    /// <summary>Whether zeros stand in for the span's last readings.</summary>
    public bool IsUnfinished { get; }

    /// <summary>Why the readings cannot be mended, or null. A straight line is never worse than a frozen value, however long.</summary>
    public string? Refusal
    {
        get
        {
            var bad = _bad.Find(bad => bad.Fault != ReadingFault.Frozen && MinutesOf(bad) > RecordedSeries.LongestGapMinutes);
            if (bad is null)
                return null;
            var remedy = $"Get the whole day, choose another, or pass {KeepFlag} to take the file as it is.";
            return bad.Fault == ReadingFault.Padding
                ? $"'{_series.Name}' is padded with zeros from {At(bad.First)}, so the day is unfinished. {remedy}"
                : $"'{_series.Name}' has {Describe(bad)}, longer than the two hours that are filled. {remedy}";
        }
    }

    /// <summary>Names the faults, and unless they are to be kept, puts a straight line in the place of each.</summary>
    public void Mend(bool keep, Action<string> warn)
    {
        if (_bad.Count == 0)
            return;
        var named = Imports.Listed([.. _bad.Select(Describe)], MostNamed);
        var count = _bad.Sum(bad => bad.Last - bad.First + 1);
        var readings = count == 1 ? "That reading was" : $"Those {count} readings were";
        var done = keep ? "kept, as asked." : $"filled by interpolation; {KeepFlag} takes the file as it is.";
        warn($"{_series.File}: '{_series.Name}' has {named}. {readings} {done}");
        if (keep)
            return;

        var isBad = new bool[Values.Length];
        foreach (var bad in _bad)
            Array.Fill(isBad, true, bad.First, bad.Last - bad.First + 1);
        var sound = Enumerable.Range(0, Values.Length).Where(i => !isBad[i]).ToList();
        double Minutes(int i) => (Times[i] - Times[0]).TotalMinutes;
        double[] soundMinutes = [.. sound.Select(Minutes)];
        double[] soundValues = [.. sound.Select(i => Values[i])];
        foreach (var i in Enumerable.Range(0, Values.Length).Where(i => isBad[i] && sound.Count > 0))
            Values[i] = RecordedSeries.Interpolate(soundMinutes, soundValues, Minutes(i));
    }

    private double MinutesOf(BadReadings bad) => (Times[bad.Last] - Times[bad.First]).TotalMinutes + _series.StepMinutes;

    /// <summary>How far the readings lie from those on either side of them, at most.</summary>
    private double SizeOf(BadReadings bad)
    {
        var around = Values[Math.Max(0, bad.First - 1)..Math.Min(Values.Length, bad.Last + 2)];
        return around.Max() - around.Min();
    }

    private string At(int reading) => $"{Times[reading].InZone(_zone).LocalDateTime:yyyy-MM-dd HH:mm}";

    private string Describe(BadReadings bad)
    {
        var neighbour = Values[bad.First > 0 ? bad.First - 1 : Math.Min(bad.Last + 1, Values.Length - 1)];
        var extreme = Values[bad.First..(bad.Last + 1)].MaxBy(value => Math.Abs(value - neighbour));
        var when = bad.First == bad.Last ? $"at {At(bad.First)}" : $"from {At(bad.First)} to {At(bad.Last)[^5..]}";
        return bad.Fault switch
        {
            ReadingFault.Spike => $"a spike to {extreme:#,0.##} {when}",
            ReadingFault.DropOut => $"a drop-out to {extreme:#,0.##} {when}",
            ReadingFault.Impossible => $"an impossible {extreme:#,0.##} {when}",
            ReadingFault.Frozen => $"a reading frozen at {neighbour:#,0.##} {when}",
            _ => $"padding with zeros {when}",
        };
    }
}
