using GridOps.Grid;
using NodaTime;

namespace GridOps.Formats;

/// <summary>Parts what was recorded into what a replay is given, and what it is compared with.</summary>
internal sealed class ReplayReader(ReplaySettings settings, Action<string> note, Action<string> warn)
{
    private readonly IReadOnlyList<LocalDate> _dates = settings.Dates;

    /// <param name="download">For days that are neither given nor built in.</param>
    /// <exception cref="InputException">A file cannot be used, or the days are not covered.</exception>
    /// <exception cref="DownloadException">A day cannot be had.</exception>
    public async Task<(ReplayInputs Inputs, ReplayRecord Record)> ReadAsync(
        CaisoDownload download,
        CancellationToken cancellation
    )
    {
        if (settings.Data.Count > 0)
            return Read(settings.Data);
        return ReadBuiltIn() ?? Read(await FetchAsync(download, cancellation));
    }

    /// <summary>Null unless every day is built in.</summary>
    public (ReplayInputs Inputs, ReplayRecord Record)? ReadBuiltIn()
    {
        var builtIn = _dates.Select(BuiltInDays.Open).OfType<SourceFile>().ToList();
        if (builtIn.Count < _dates.Count)
            return null;
        var files = new ReplayFiles(_dates, warn);
        builtIn.ForEach(files.AddNamed);
        return Part(ReadDays(files));
    }

    /// <param name="paths">Files and folders of recordings.</param>
    /// <exception cref="InputException">A file cannot be used, or the days are not covered.</exception>
    public (ReplayInputs Inputs, ReplayRecord Record) Read(IReadOnlyList<string> paths)
    {
        var files = new ReplayFiles(_dates, warn);
        files.Add(paths);
        return Part(ReadDays(files));
    }

    private static double[] Joined(List<RecordedDay> days, string role, double missing)
    {
        // One day's closing value yields to the next day's opening one.
        double[] Of(RecordedDay day) => day.Points.GetValueOrDefault(role) ?? [.. Enumerable.Repeat(missing, day.Intervals + 1)];
        return [.. days.SelectMany(day => Of(day).SkipLast(1)), Of(days[^1])[^1]];
    }

    private async Task<List<string>> FetchAsync(CaisoDownload download, CancellationToken cancellation)
    {
        var paths = new List<string>();
        foreach (var date in _dates)
        {
            try
            {
                paths.AddRange(await download.FetchForReplayAsync(date, warn, cancellation));
            }
            catch (DownloadException error)
            {
                throw new DownloadException(
                    $"{error.Message} Without a download, give the recordings of {date:yyyy-MM-dd} with --data, "
                        + $"or replay a day that is built in: {string.Join(" or ", BuiltInDays.Dates)}."
                );
            }
        }

        return paths;
    }

    private List<RecordedDay> ReadDays(ReplayFiles files)
    {
        var days = new List<RecordedDay>();
        var provenance = new List<string>();
        foreach (var date in _dates)
        {
            var reader = new DayReader(date, settings.Case.KeepReadings, warn);
            days.Add(reader.Read(files));
            provenance.AddRange(reader.Provenance);
        }

        foreach (var sentence in provenance.Distinct())
            note(sentence);
        return days;
    }

    private (ReplayInputs Inputs, ReplayRecord Record) Part(List<RecordedDay> days)
    {
        var hours = (int)(Horizon.PointHours * days.Sum(day => day.Intervals) + 0.5);
        var horizon = new Horizon(settings.Date, Recording.Pacific, hours) { Days = days.Count };
        Series SeriesOf(string role) => Series.OfRecording(Joined(days, role, missing: 0), horizon.PointsPerPeriod);
        bool IsRecorded(string fuel) => days.Exists(day => day.Points.ContainsKey(fuel));

        if (
            settings.Imports == ImportMode.Recorded
            && days.Find(day => !day.Points.ContainsKey(CaisoFuels.Imports)) is { } lacking
        )
            throw new InputException($"The imports of {lacking.Date:yyyy-MM-dd} are not recorded. Leave out --imports recorded.");
        var totals = new DayFigures(settings, note, warn).Of(days);
        var given = CaisoFuels.Given.Where(IsRecorded).ToImmutableDictionary(fuel => fuel, SeriesOf);
        var inputs = new ReplayInputs(horizon, WithForecasts(SeriesOf(SeriesRoles.Demand), days, horizon), given, totals)
        {
            ImportLimit = settings.Imports == ImportMode.Recorded ? SeriesOf(CaisoFuels.Imports) : null,
            BatteryFactor = settings.BatteryFactor,
            SolarFactor = settings.SolarFactor,
            WindFactor = settings.WindFactor,
            LoadFactor = settings.LoadFactor,
        };
        var fuels = CaisoFuels.WorkedOut.Concat(CaisoFuels.Given).Where(IsRecorded);
        var record = new ReplayRecord(
            Joined(days, SeriesRoles.Demand, double.NaN),
            fuels.ToDictionary(fuel => fuel, fuel => Joined(days, fuel, double.NaN))
        )
        {
            Prices = ReadPrices(horizon),
            CurtailedMwh = totals.All(day => (day.CurtailedSolarMwh ?? day.CurtailedWindMwh) is not null)
                ? totals.Sum(day => (day.CurtailedSolarMwh ?? 0) + (day.CurtailedWindMwh ?? 0))
                : null,
            WhatIfs = [.. WhatIfs()],
        };
        return (inputs, record);
    }

    private Series WithForecasts(Series demand, List<RecordedDay> days, Horizon horizon)
    {
        bool OnEachDay(string role) => days.TrueForAll(day => day.Points.ContainsKey(role));
        if (settings.Case.Forecast == ForecastKind.Perfect || !OnEachDay(SeriesRoles.DayAheadForecast))
            return demand;
        Series Of(IReadOnlyList<double> points) => Series.OfRecording(points, horizon.PointsPerPeriod);
        var dayAhead = Of(Joined(days, SeriesRoles.DayAheadForecast, missing: 0));
        var hourAhead = OnEachDay(SeriesRoles.HourAheadForecast) ? Joined(days, SeriesRoles.HourAheadForecast, missing: 0) : null;
        return demand.WithForecasts(
            Series.Of(dayAhead.Means, dayAhead.Ends),
            hourAhead is null ? null : Of(Forecasts.WithoutSteps(hourAhead))
        );
    }

    private List<RecordedPrice> ReadPrices(Horizon horizon)
    {
        var prices = RecordedPrices.Read(settings.PriceFiles, horizon, warn);
        foreach (var market in prices.GroupBy(price => price.IsDayAhead))
        {
            var places = market.Select(price => $"'{price.Source}' for {price.Zone ?? "the whole system"}");
            note($"Recorded {(market.Key ? "day-ahead" : "real-time")} prices: {string.Join(", ", places)}.");
        }

        return prices;
    }

    private IEnumerable<string> WhatIfs() =>
        new (string Name, double Factor)[]
        {
            ("batteries", settings.BatteryFactor),
            ("solar", settings.SolarFactor),
            ("wind", settings.WindFactor),
            ("load", settings.LoadFactor),
        }
            .Where(change => change.Factor != 1)
            .Select(change => $"{change.Name} × {change.Factor}");
}
