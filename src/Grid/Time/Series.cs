namespace GridOps.Grid;

/// <summary>
/// A quantity over a case's horizon, as each stage sees it: the mean of a period, the value at a period's end, and the value
/// at a five-minute point. Period 0 and point 0 are the horizon's start. Past the last value, the last value holds.
/// </summary>
public sealed class Series
{
    private Series(ImmutableArray<double> means, ImmutableArray<double> ends, ImmutableArray<double> recorded)
    {
        (Means, Ends, Recorded) = (means, ends, recorded);
        var all = means.Concat(ends).Concat(recorded).DefaultIfEmpty();
        (Lowest, Highest) = (all.Min(), all.Max());
    }

    /// <summary>One value for each period from 0, or a single value for a constant.</summary>
    public ImmutableArray<double> Means { get; }

    /// <summary>Values at the periods' ends. Empty where they follow from the means.</summary>
    public ImmutableArray<double> Ends { get; }

    /// <summary>Values at the five-minute points. Empty where they are interpolated.</summary>
    public ImmutableArray<double> Recorded { get; }

    /// <summary>What was expected a day ahead, where that differs from what happens.</summary>
    public Series? DayAhead { get; private init; }

    /// <summary>What was expected an hour ahead. The day-ahead forecast stands in where this is absent.</summary>
    public Series? HourAhead { get; private init; }

    public bool IsConstant => Means.Length == 1 && Ends.IsEmpty && Recorded.IsEmpty && DayAhead is null && HourAhead is null;

    public double Highest { get; }

    public double Lowest { get; }

    public static implicit operator Series(double constant) => new([constant], [], []);

    /// <summary>From the means of periods 1 to T.</summary>
    public static Series OfBlocks(IReadOnlyList<double> blocks) => Of([blocks[0], .. blocks]);

    /// <summary>From values that start at period 0.</summary>
    public static Series Of(IEnumerable<double> means, IEnumerable<double>? ends = null, IEnumerable<double>? recorded = null)
    {
        var series = new Series([.. means], [.. ends ?? []], [.. recorded ?? []]);
        ArgumentOutOfRangeException.ThrowIfZero(series.Means.Length, nameof(means));
        return series.Lowest == series.Highest ? series.Means[0] : series;
    }

    /// <summary>From five-minute points, with the hourly profiles of Nycander et al. 2021, section 3.2.</summary>
    public static Series OfRecording(IReadOnlyList<double> points, int pointsPerPeriod) =>
        Of(ProfileFit.Means(points, pointsPerPeriod), ProfileFit.Ends(points, pointsPerPeriod), points);

    public double Mean(int period) => Held(Means, period);

    public double End(int period) =>
        !Ends.IsEmpty ? Held(Ends, period)
        : period <= 0 ? Means[0]
        : Between(Mean(period), Mean(period + 1), 0.5);

    public double At(int point, int pointsPerPeriod)
    {
        if (!Recorded.IsEmpty)
            return Held(Recorded, point);
        var periods = (double)point / pointsPerPeriod;
        if (!Ends.IsEmpty)
            return Between(End((int)periods), End((int)periods + 1), periods % 1);

        // A mean belongs to the middle of its period.
        if (periods < 0.5)
            return Between(Means[0], Mean(1), 2 * periods);
        var before = (int)(periods + 0.5);
        return Between(Mean(before), Mean(before + 1), periods + 0.5 - before);
    }

    /// <summary>What is expected at a point: the latest forecast, moved by its error at the point <paramref name="now"/>.</summary>
    public double Expected(int point, int now, int pointsPerPeriod) =>
        (HourAhead ?? DayAhead) is { } forecast
            ? forecast.At(point, pointsPerPeriod) + At(now, pointsPerPeriod) - forecast.At(now, pointsPerPeriod)
            : At(point, pointsPerPeriod);

    public Series WithForecasts(Series? dayAhead, Series? hourAhead = null) =>
        dayAhead == DayAhead && hourAhead == HourAhead
            ? this
            : new(Means, Ends, Recorded) { DayAhead = dayAhead, HourAhead = hourAhead };

    /// <summary>Changes every value, of the forecasts too.</summary>
    public Series Select(Func<double, double> change) =>
        Of(Means.Select(change), Ends.Select(change), Recorded.Select(change))
            .WithForecasts(DayAhead?.Select(change), HourAhead?.Select(change));

    /// <summary>A series whose period t is this one's period <c>source[t]</c>.</summary>
    public Series Rearrange(IReadOnlyList<int> source, int pointsPerPeriod)
    {
        if (IsConstant)
            return this;
        var points = source.Skip(1).SelectMany(period => Enumerable.Range((period - 1) * pointsPerPeriod + 1, pointsPerPeriod));
        return Of(
                source.Select(Mean),
                Ends.IsEmpty ? null : source.Select(End),
                Recorded.IsEmpty ? null : points.Prepend(source[0] * pointsPerPeriod).Select(point => At(point, pointsPerPeriod))
            )
            .WithForecasts(DayAhead?.Rearrange(source, pointsPerPeriod), HourAhead?.Rearrange(source, pointsPerPeriod));
    }

    private static double Held(ImmutableArray<double> values, int index) => values[Math.Clamp(index, 0, values.Length - 1)];

    // Equal ends are returned as they are, since a limit may be infinite.
    private static double Between(double from, double to, double share) => from == to ? from : from + share * (to - from);
}
