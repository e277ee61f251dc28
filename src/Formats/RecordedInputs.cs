using GridOps.Grid;
using NodaTime;

namespace GridOps.Formats;

/// <summary>Moves a case to the day and horizon that were asked for, and puts recorded load, solar and wind in place of its own.</summary>
internal static class RecordedInputs
{
    public static Case Apply(Case source, CaseSettings settings, Action<string> warn)
    {
        var own = source.Horizon;
        Recording? Open(IReadOnlyList<string> files, LocalDate? date)
        {
            if (files.Count == 0)
                return null;
            var recording = Recording.Read([.. files.Select(SourceFile.Read)], own.Zone, date, own.Date, warn);
            return settings.KeepReadings ? recording.KeepingReadings() : recording;
        }

        if (settings.Series is not null && settings.LoadFiles.Count == 0)
            throw new InputException("--series chooses a series of the --load file. Give that file too.");
        var (days, spare) = (
            settings.Days ?? own.Days,
            (int)Math.Ceiling(Math.Clamp(settings.HorizonHours ?? own.Hours - 24 * (own.Days - 1), 1, 400) / 24) - 1
        );
        if (days > 1 && settings.HorizonHours < 24)
            throw new InputException("--horizon must cover a whole day when there are several. Give 24 or more.");
        var demand = Open(settings.LoadFiles, settings.Date);
        var load = demand?.Load(settings.Series, settings.Date, days, spare);
        var renewables = Open(settings.RenewablesFiles, settings.Date);
        RecordedDays? Generation(string fuel, LocalDate? date) =>
            renewables?.Find([fuel], ["forecast", "ratio"], date, days, spare);
        var date = load?.Date
            ?? settings.Date
            ?? (Generation(Renewable.Solar, null) ?? Generation(Renewable.Wind, null))?.Date
            ?? own.Date;

        source = Moved(
            source,
            own with
            {
                Date = date,
                Days = days,
            },
            settings.HorizonHours,
            wholeDay: load is not null,
            load is null ? warn : _ => { }
        );
        if (load is not null)
        {
            // A file of net demand has a net day-ahead forecast, but only a gross one an hour ahead.
            var net =
                load.Series.Contains("net", StringComparison.OrdinalIgnoreCase)
                || load.Series.Contains(" less ", StringComparison.Ordinal);
            RecordedDays? Forecast(params string[] words) =>
                settings.Forecast == ForecastKind.Perfect
                    ? null
                    : demand!.Find(net ? [.. words, "net"] : words, net ? [] : ["net", "publish"], date, days, spare);
            source = WithLoad(
                source,
                load,
                Forecast("dayahead")
                    ?? Forecast("loadforecast")
                    ?? Forecast("demand", "dam")
                    ?? (net ? Forecast("netdemandforecast") : null),
                Forecast("hourahead"),
                warn
            );
        }

        if (renewables is null)
            return source;
        if (!source.Renewables.Any(plant => plant.Weather is not null))
            throw new InputException(
                "--renewables drives a case's solar and wind, and this case has none. Use rts24-solar, or add renewables.csv with a fuel column."
            );
        foreach (var fuel in source.Renewables.Select(plant => plant.Weather).OfType<string>().Distinct())
        {
            var recorded = Generation(fuel, date)
                ?? throw new InputException(
                    $"{settings.RenewablesFiles[0]}: it has no {fuel} series, only {string.Join(", ", renewables.SeriesNames)}. Give a fuel-mix or renewables file."
                );
            source = WithGeneration(source, fuel, recorded);
        }

        return source;
    }

    /// <summary>A one-day profile follows the wall clock through a clock change, and repeats where the horizon outlasts it.</summary>
    private static Case Moved(Case source, Horizon moved, double? hours, bool wholeDay, Action<string> warn)
    {
        var own = source.Horizon;
        var daily =
            own.Days == 1 && own.Periods * own.PeriodMinutes is var minutes && (minutes == 1440 || minutes == own.DayMinutes);
        var (lastDay, end) = (moved.PeriodOf(moved.Midnight(moved.Days - 1)), moved.PeriodOf(moved.Midnight(moved.Days)));
        moved = moved with
        {
            Periods =
                hours is { } asked ? Math.Max(lastDay + own.PeriodsIn(asked), moved.Days > 1 ? end : 0)
                : daily ? end
                : moved.Days != own.Days ? Math.Clamp(own.Periods, end, end + own.PeriodsIn(12))
                : wholeDay ? Math.Max(own.Periods, end)
                : own.Periods,
        };
        if (moved.Periods > 1_000_000 / own.PeriodMinutes)
            return source with { Horizon = moved };

        var byClock = own.Hours == 24 && (moved.DayMinutes != 1440 || moved.Days > 1);
        var cycle = Math.Min(own.Periods, 1440 / own.PeriodMinutes);
        int Source(int t)
        {
            if (t == 0)
                return 0;
            if (byClock)
                return (int)moved.TimeOf((t - 1) * own.PointsPerPeriod).TimeOfDay.TotalMinutes / own.PeriodMinutes + 1;
            return t <= own.Periods ? t : own.Periods - cycle + (t - own.Periods - 1) % cycle + 1;
        }

        var order = Enumerable.Range(0, moved.Periods + 1).Select(Source).ToList();
        if (moved.Hours > own.Hours + (hours is null ? 1 : 0))
            warn($"The case's profiles end at hour {own.Hours}; beyond it their last {cycle * own.PeriodHours} hours repeat.");
        return (
            byClock || moved.Periods != own.Periods
                ? source.SelectSeries(series => series.Rearrange(order, own.PointsPerPeriod))
                : source
        ) with
        {
            Horizon = moved,
        };
    }

    private static Case WithLoad(
        Case source,
        RecordedDays load,
        RecordedDays? dayAhead,
        RecordedDays? hourAhead,
        Action<string> warn
    )
    {
        var highest = load.Points.Take(source.Horizon.Midnight(source.Horizon.Days) + 1).Max();
        if (highest <= 0)
            throw new InputException(
                $"'{load.Series}' is never above 0, so it cannot be scaled to the peak. Choose another series with --series."
            );
        if (load.Points.Length <= source.Horizon.Points)
            warn($"The recorded load ends at hour {(load.Points.Length - 1) / 12}; beyond it the last 24 hours repeat.");

        // Zones keep their shares of the case's own energy.
        var (profile, total) = (Extended(load, source.Horizon), source.Loads.Values.Sum(zone => zone.Means.Average()));
        if (dayAhead is not null)
        {
            // Forecasts are published as staircases, of hours and of quarters, whose steps are not meant.
            var ahead = Extended(dayAhead, source.Horizon);
            var smooth = Forecasts.WithoutSteps(hourAhead?.Points ?? []);
            profile = profile.WithForecasts(
                Series.Of(ahead.Means, ahead.Ends),
                hourAhead is null ? null : Extended(hourAhead with { Points = [.. smooth] }, source.Horizon)
            );
        }

        if (total <= 0)
            throw new InputException(
                "--load replaces the case's load, and this case has none to place it at its buses. Give the buses their load first."
            );
        return source.Loads.Aggregate(source, (recorded, zone) =>
            recorded.WithLoad(zone.Key, profile.Select(mw => mw * source.PeakMw / highest * (zone.Value.Means.Average() / total)))
        );
    }

    private static Case WithGeneration(Case source, string fuel, RecordedDays recorded)
    {
        // Solar plants draw a little at night, which is load rather than generation.
        var highest = Math.Max(recorded.Points.Take(source.Horizon.Midnight(source.Horizon.Days) + 1).Max(), 1e-9);
        var shares = Extended(
                recorded with
                {
                    Points = [.. recorded.Points.Select(mw => Math.Max(0, mw) / highest)],
                },
                source.Horizon
            )
            .Select(share => Math.Clamp(share, 0, 1));
        Renewable Driven(Renewable plant)
        {
            var available = shares.Select(share => share * plant.CapacityMw);
            return plant with { AvailableMw = available, MinMw = plant.MinMw.Highest > 0 ? available : 0 };
        }

        return source with
        {
            Renewables = [.. source.Renewables.Select(plant => plant.Weather == fuel ? Driven(plant) : plant)],
        };
    }

    private static Series Extended(RecordedDays recorded, Horizon horizon)
    {
        var points = recorded.Points.Take(horizon.Points + 1).ToList();
        var day = Math.Min(288, points.Count - 1);
        while (points.Count <= horizon.Points)
            points.Add(points[^day]);
        return Series.OfRecording(points, horizon.PointsPerPeriod);
    }
}
