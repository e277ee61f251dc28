using GridOps.Grid;
using NodaTime;

namespace GridOps.Formats;

/// <summary>Reads one day from the files that cover it.</summary>
internal sealed class DayReader(LocalDate date, bool keepReadings, Action<string> warn)
{
    // A fuel's reading that is off by less is within what its plants really do, and hardly counts in a day of California.
    private const double LeastFuelFaultMw = 1000;

    // Fuels and demand are metered apart, and differ by a few percent.
    private const double MostImbalance = 0.1;

    private readonly Instant _from = Recording.Pacific.AtStartOfDay(date).ToInstant();
    private readonly Instant _to = Recording.Pacific.AtStartOfDay(date.PlusDays(1)).ToInstant();
    private readonly SeriesWarnings _warnings = new();
    private readonly Dictionary<string, double[]> _points = [];
    private readonly Dictionary<string, double> _meanMw = [];

    /// <summary>Where the day came from, as sentences.</summary>
    public List<string> Provenance { get; } = [];

    /// <exception cref="InputException">The files do not cover the day.</exception>
    public RecordedDay Read(ReplayFiles files)
    {
        var sources = new DaySources(files, date, FaultOf).Choose(warn);
        MoveLateDemand(sources);
        foreach (var source in sources.Values)
            Add(source);
        _warnings.Tell(warn);
        Describe(sources);

        if (_points.Remove(SeriesRoles.NetExports, out var exports) && !_points.ContainsKey(CaisoFuels.Imports))
        {
            _points[CaisoFuels.Imports] = [.. exports.Select(mw => -mw)];
            _meanMw[CaisoFuels.Imports] = -_meanMw[SeriesRoles.NetExports];
        }

        if (_points.Remove(SeriesRoles.Oil, out var oil))
            _points[CaisoFuels.Other] =
            [
                .. oil.Select((mw, point) => mw + (_points.GetValueOrDefault(CaisoFuels.Other)?[point] ?? 0)),
            ];
        if (_points.ContainsKey(SeriesRoles.Demand))
            Balance();
        else
            _points[SeriesRoles.Demand] = SumOfFuels();
        var hours = (_to - _from).TotalHours;
        var energies = CaisoFuels.WorkedOut.Where(_meanMw.ContainsKey).ToDictionary(fuel => fuel, fuel => hours * _meanMw[fuel]);
        return new RecordedDay(date, _points, energies);
    }

    private int PointCount => (int)(_to - _from).TotalMinutes / Horizon.PointMinutes + 1;

    private ScreenedSpan Screen(DaySource source, RecordedSeries series) =>
        new(
            series,
            source.File.All.Where(other => other.Name != series.Name),
            _from,
            _to,
            Recording.Pacific,
            SeriesRoles.IsFuel(source.Role) ? LeastFuelFaultMw : 0
        );

    private string? FaultOf(DaySource source) =>
        source.Series.Fault(_from, _to, Recording.Pacific) ?? (keepReadings ? null : Screen(source, source.Series).Refusal);

    private void MoveLateDemand(Dictionary<string, DaySource> sources)
    {
        if (sources.GetValueOrDefault(SeriesRoles.Demand) is not { File.IsEia: true } demand)
            return;
        if (demand.File.ByRole.GetValueOrDefault(SeriesRoles.DayAheadForecast) is not { } forecast)
            return;
        if (LateDemand.Moved(demand.Series, forecast, _from, _to) is not { } moved)
            return;
        var done = keepReadings ? "It was kept so, as asked." : $"It was moved back; {ScreenedSpan.KeepFlag} takes it as it is.";
        warn($"{demand.File.Name}: '{moved.Name}' runs an hour behind its forecast, as in EIA-930 from June 2022. {done}");
        if (!keepReadings)
            sources[SeriesRoles.Demand] = demand with { Series = moved };
    }

    private void Add(DaySource source)
    {
        var readings = Screen(source, source.Series);
        readings.Mend(keepReadings, _warnings.Of(source.Series));
        _points[source.Role] = source.Series.Points(readings, _from, _to, Recording.Pacific, _warnings.Of(source.Series));
        if (CaisoFuels.WorkedOut.Contains(source.Role) || source.Role == SeriesRoles.NetExports)
            _meanMw[source.Role] = MeanMw(source);
    }

    /// <summary>Of the day's own readings, and to the MW, so that nothing of when the fuel ran can reach the replay.</summary>
    private double MeanMw(DaySource source)
    {
        var own = source.Series.With(source.Series.Samples.Where(sample => sample.Key >= _from && sample.Key < _to));
        var readings = Screen(source, own);
        readings.Mend(keepReadings, _ => { });
        return Math.Round(readings.Values.Average());
    }

    private double[] SumOfFuels()
    {
        var fuels = _points
            .Where(entry => SeriesRoles.IsFuel(entry.Key))
            .OrderBy(entry => entry.Key, StringComparer.Ordinal)
            .ToList();
        return [.. Enumerable.Range(0, PointCount).Select(point => fuels.Sum(fuel => fuel.Value[point]))];
    }

    /// <summary>Sets the fuels against demand. Gas or imports that were not recorded are what the others leave.</summary>
    private void Balance()
    {
        double Mean(string role) => _points.GetValueOrDefault(role)?.Skip(1).Average() ?? 0;
        var demand = Mean(SeriesRoles.Demand);
        var fuels = CaisoFuels.Given.Sum(Mean) + CaisoFuels.WorkedOut.Sum(_meanMw.GetValueOrDefault);
        var rest = Math.Round(demand - fuels);
        if (Array.Find([CaisoFuels.NaturalGas, CaisoFuels.Imports], fuel => !_meanMw.ContainsKey(fuel)) is { } missing)
        {
            _meanMw[missing] = missing == CaisoFuels.Imports ? rest : Math.Max(0, rest);
            warn(
                $"{date:yyyy-MM-dd} has no record of {SeriesRoles.InWords(missing)}, "
                    + "so that day's energy is taken as what the other fuels leave of demand."
            );
            return;
        }

        if (Math.Abs(rest) > MostImbalance * demand)
            warn(
                $"On {date:yyyy-MM-dd} the fuels come to {fuels:N0} MW on average, and demand to {demand:N0} MW. "
                    + "Check that both are CAISO's, and in MW."
            );
    }

    private void Describe(Dictionary<string, DaySource> sources)
    {
        static string Named(IEnumerable<DaySource> used) =>
            string.Join(", ", used.Select(source => Path.GetFileName(source.File.Name)).Distinct())
            + $", every {used.First().Series.StepMinutes} minutes";
        var fuels = sources.Values.Where(source => SeriesRoles.IsFuel(source.Role)).ToList();
        var forecasts = sources.ContainsKey(SeriesRoles.DayAheadForecast) ? ", with forecasts" : "";
        var demand = sources.TryGetValue(SeriesRoles.Demand, out var own) ? Named([own]) + forecasts : "the sum of the fuels";
        Provenance.Add($"Fuels: {Named(fuels)}. Demand: {demand}.");
        if (fuels.Exists(source => source.File.HasBatteriesInOther))
            Provenance.Add("EIA-930's 'other' is taken for the batteries, and its hydro of every size for large hydro.");
    }
}
