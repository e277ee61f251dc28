namespace GridOps.Formats;

/// <summary>What a recorded series measures, which decides how fast it can really move.</summary>
internal enum Quantity
{
    Demand,

    /// <summary>A forecast of demand, which is published as a staircase.</summary>
    Forecast,

    /// <summary>Net demand, or anything else that may pass through 0.</summary>
    Signed,
    Generation,
}

internal enum ReadingFault
{
    Spike,
    DropOut,
    Impossible,
    Frozen,

    /// <summary>Zeros to the end, in place of readings that had not been taken yet.</summary>
    Padding,
}

/// <summary>Neighbouring readings that cannot be true, by their places in the series.</summary>
internal sealed record BadReadings(ReadingFault Fault, int First, int Last);

/// <summary>
/// Finds the faults of telemetry in a series. A fault leaves the curve abruptly and rejoins it; a real step stays, or is small.
/// Every threshold is a share of the series' own level, so its unit does not matter. docs/formats/recordings.md gives the rules.
/// </summary>
internal sealed class Screening
{
    private const int BriefMinutes = 25;
    private const int LongMinutes = 120;
    private const int FrozenMinutes = 30;
    private const int LongFrozenMinutes = 180;

    // A spike stands this many ordinary steps clear of its neighbours.
    private const double OrdinarySteps = 8;

    // Shares of the level.
    private const double Abrupt = 0.2;
    private const double NextToNothing = 0.01;
    private const double Unchanged = 1e-4;
    private const double CatchUp = 0.04;

    private readonly double[] _values;
    private readonly int _stepMinutes;
    private readonly Quantity _quantity;
    private readonly double _level;
    private readonly double _spike;

    public Screening(double[] values, int stepMinutes, Quantity quantity)
    {
        _values = values;
        _stepMinutes = stepMinutes;
        _quantity = quantity;

        // Zeros and fillers such as -9999 say nothing of the level, however many there are.
        var telling = quantity == Quantity.Signed ? values.Select(Math.Abs) : values.Where(value => value > 0);
        _level = Percentile(telling, 0.9);
        var ordinaryStep = Percentile(values.Zip(values.Skip(1), (before, after) => Math.Abs(after - before)), 0.8);
        _spike = Math.Max(SpikeShare * _level, OrdinarySteps * ordinaryStep);
    }

    private bool IsLoad => _quantity is Quantity.Demand or Quantity.Forecast;

    private double SpikeShare =>
        (_quantity, _stepMinutes) switch
        {
            (Quantity.Generation, _) or (_, > 15) => 0.35,
            (Quantity.Demand, <= 5) => 0.05,
            _ => 0.15,
        };

    /// <summary>The most readings of a fault that is told by its shape alone.</summary>
    private int BriefCount => Math.Max(2, BriefMinutes / _stepMinutes);

    /// <param name="othersEndAt">Whether other series of the file turn to zeros at a reading, and stay so.</param>
    public List<BadReadings> Find(Func<int, bool> othersEndAt)
    {
        var found = new List<BadReadings>();
        if (_level == 0 || _values.Length <= 2 * BriefCount)
            return found;

        for (var first = 0; first < _values.Length; first++)
        {
            var before = first > 0 && found.LastOrDefault()?.Last != first - 1 ? _values[first - 1] : (double?)null;
            var bad = Padding(first, othersEndAt) ?? Impossible(first) ?? Excursion(first, before) ?? Frozen(first);
            if (bad is null)
                continue;
            found.Add(bad);
            first = bad.Last;
        }

        return found;
    }

    private static double Percentile(IEnumerable<double> values, double share)
    {
        var sorted = values.Order().ToList();
        return sorted.Count == 0 ? 0 : sorted[(int)(share * (sorted.Count - 1))];
    }

    /// <summary>The last of the readings from one on that all pass a test.</summary>
    private int RunEnd(int first, Func<double, bool> passes)
    {
        var last = first;
        while (last + 1 < _values.Length && passes(_values[last + 1]))
            last++;
        return last;
    }

    /// <summary>A plant that trips also gives 0 from then on, so generation counts as padded only along with other series.</summary>
    private BadReadings? Padding(int first, Func<int, bool> othersEndAt)
    {
        if (first == 0 || _values[first] != 0 || Math.Abs(_values[first - 1]) < NextToNothing * _level)
            return null;
        var last = RunEnd(first, value => value == 0);
        if (last < _values.Length - 1)
            return null;
        var isAbrupt = Math.Abs(_values[first - 1]) > Abrupt * _level;
        var isPadded = (isAbrupt && _quantity != Quantity.Generation) || othersEndAt(first);
        return isPadded ? new BadReadings(ReadingFault.Padding, first, last) : null;
    }

    /// <summary>Load at or below 0, or generation far below it. A curve that glides there is somebody's real profile.</summary>
    private BadReadings? Impossible(int first)
    {
        if (_quantity == Quantity.Signed)
            return null;
        var ceiling = IsLoad ? NextToNothing * _level : -0.5 * _level;
        if (_values[first] > ceiling || (first > 0 && _values[first - 1] <= ceiling))
            return null;

        var last = RunEnd(first, value => value <= ceiling);
        var jump = Math.Max(Abrupt * _level, _spike / 2);
        var entersAbruptly = first == 0 || _values[first - 1] - _values[first] > jump;
        var leavesAbruptly = last == _values.Length - 1 || _values[last + 1] - _values[last] > jump;
        if (!entersAbruptly || !leavesAbruptly)
            return null;
        var isNegative = _values[first..(last + 1)].Any(value => value < 0);
        return new BadReadings(isNegative ? ReadingFault.Impossible : ReadingFault.DropOut, first, last);
    }

    /// <summary>Readings that all lie far outside the span of the two sound ones around them.</summary>
    /// <param name="before">Null at the series' start, and just after another fault.</param>
    private BadReadings? Excursion(int first, double? before)
    {
        if (before is null && first > 0)
            return null;
        var longest = Math.Min(Math.Max(BriefCount, LongMinutes / _stepMinutes), _values.Length - first);
        for (var count = 1; count <= longest; count++)
        {
            var readings = _values.AsSpan(first, count);
            if (before is { } sound && Math.Abs(readings[^1] - sound) <= Math.Min(_spike, Abrupt * _level))
                return null;
            double? after = first + count < _values.Length ? _values[first + count] : null;
            if (Judge(readings.ToArray(), before, after) is { } fault)
                return new BadReadings(fault, first, first + count - 1);
        }

        return null;
    }

    private ReadingFault? Judge(double[] readings, double? before, double? after)
    {
        if ((before ?? after) is not { } one)
            return null;
        var other = after ?? one;
        var low = Math.Min(one, other);
        var high = Math.Max(one, other);
        var distance = readings.Min(value => Math.Max(value - high, low - value));
        var isBrief = readings.Length <= BriefCount;

        // With a neighbour on one side only, it may be the beginning of a real step.
        if (before is null || after is null)
            return isBrief && distance > 3 * _spike ? ReadingFault.Spike : null;
        if (distance <= high - low)
            return null;

        var vanishes = readings.All(value => value <= NextToNothing * _level) && low > Abrupt * _level;
        var isExactlyZero = readings.All(value => value == 0);
        if (isBrief && vanishes && (distance > _spike || isExactlyZero))
            return ReadingFault.DropOut;
        if (isBrief)
            return distance > _spike ? ReadingFault.Spike : null;

        // Load may be shed, and a plant be out, for hours. Neither rises by as much for so short a time.
        var rise = readings.Min() - high;
        return rise > Math.Max(_spike, (IsLoad ? 0.5 : 1) * _level) ? ReadingFault.Spike : null;
    }

    /// <summary>A lively series that repeats its last reading, and then jumps to where it has meanwhile gone.</summary>
    private BadReadings? Frozen(int first)
    {
        const int Around = 6;
        if (_quantity == Quantity.Forecast || first <= Around || Math.Abs(_values[first]) < 0.1 * _level)
            return null;
        var held = _values[first - 1];
        bool IsHeld(double value) => Math.Abs(value - held) <= Unchanged * _level;
        if (!IsHeld(_values[first]) || IsHeld(_values[first - 2]))
            return null;

        var last = RunEnd(first, IsHeld);
        var minutes = (last - first + 1) * _stepMinutes;
        if (minutes < Math.Max(FrozenMinutes, 3 * _stepMinutes))
            return null;
        bool Moves(int i) => i >= _values.Length || _values[i] != _values[i - 1];
        var isLively = Enumerable.Range(1, Around).Count(back => Moves(first - back) && Moves(last + back)) >= Around - 2;
        var glidesIn = Math.Abs(held - _values[first - 2]) < _spike / 2;
        if (!isLively || !glidesIn)
            return null;

        // At the series' end no jump gives it away, so it must have lasted for hours, and have been as rough as a measurement.
        if (last + 2 >= _values.Length)
            return minutes >= LongFrozenMinutes && IsRoughBefore(first)
                ? new BadReadings(ReadingFault.Frozen, first, last)
                : null;

        var needed = _quantity == Quantity.Generation && minutes < LongFrozenMinutes ? Abrupt : CatchUp;
        var jump = Math.Max(Math.Abs(_values[last + 1] - held), Math.Abs(_values[last + 2] - held));
        var catchesUp = jump > Math.Max(needed * _level, _quantity == Quantity.Generation ? 0 : _spike / 2);

        // The first reading after it may be only part of the way.
        var isPartial = Math.Abs(_values[last + 2] - _values[last + 1]) > _spike;
        return catchesUp ? new BadReadings(ReadingFault.Frozen, first, isPartial ? last + 1 : last) : null;
    }

    /// <summary>Whether the curve bent one way and the other several times in the readings before one.</summary>
    private bool IsRoughBefore(int reading)
    {
        const int Looked = 12;
        const int Turns = 4;
        var bends = Enumerable
            .Range(reading - Looked - 1, Looked)
            .Where(i => i > 0)
            .Select(i => _values[i + 1] - 2 * _values[i] + _values[i - 1])
            .Where(bend => Math.Abs(bend) > Unchanged * _level)
            .ToList();
        return bends.Zip(bends.Skip(1)).Count(pair => pair.First * pair.Second < 0) >= Turns;
    }
}
