using GridOps.Grid;

namespace GridOps.Market;

/// <summary>Cuts the case that one commitment sees out of a run: its stretch of time, as forecast, from the state really reached.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class CommitmentWindow
{
    private const double LookaheadHours = 6;

    // A forecast's present error says less and less about later hours.
    private const double ErrorFadeHours = 3;

    /// <param name="points">Whether to keep five-minute values.</param>
    public static Case FirstDay(PowerSystem system, bool points = false) =>
        system.Horizon.Days == 1 && !system.Case.HasForecasts
            ? system.Case
            : Cut(system.Case, 0, DayLength(system.Horizon, 0), series => series.DayAhead ?? series, points);

    /// <summary>The day that begins at the last point reached.</summary>
    public static Case NextDay(GridState state, bool points = false)
    {
        var plan = state.Plan;
        var now = state.Recent[^1];
        var first = plan.System.Horizon.PeriodOf(now.Step);
        var periods = DayLength(plan.System.Horizon, first);
        var forecast = Cut(plan.System.Case, first, periods, series => series.DayAhead ?? series, points);
        var window = Carry(state, forecast, first);
        Unit Measured(Unit unit, int index)
        {
            if (!unit.InitiallyOn)
                return unit with { InitialMw = 0 };
            var output = Math.Clamp(now.Output[index], unit.MinMw.Mean(0), unit.MaxMw.Mean(0));

            // Unless it was already on its way down, it stays up until it can have reached its minimum.
            var above = output - unit.MinMw.Mean(0);
            var stopping = first < plan.LastPeriod && !plan.Paths[index].On[first + 1];
            var held = above < Tolerance.Solver || stopping ? 0 : Math.Max(1, window.Horizon.PeriodsIn(above / unit.RampDown));
            return (unit with { InitialMw = output }).WithStatus(
                window.Horizon,
                (t, status) => t <= held && status != 0 ? 1 : status
            );
        }

        return window with
        {
            Units = [.. window.Units.Select(Measured)],
        };
    }

    /// <summary>What is left of the committed time, from the end of the current period. Nothing that is committed is withdrawn.</summary>
    public static Case Intraday(GridState state)
    {
        var plan = state.Plan;
        var horizon = state.Plan.System.Horizon;
        var now = state.NextPoint - 1;
        var first = horizon.PeriodOf(now);

        Series Corrected(Series series)
        {
            if (series.DayAhead is not { } forecast)
                return series;
            var error = series.At(now, horizon.PointsPerPeriod) - forecast.At(now, horizon.PointsPerPeriod);
            double Moved(double value, int t)
            {
                var fade = Math.Exp(-Math.Max(0, t - first) * horizon.PeriodHours / ErrorFadeHours);
                return Math.Max(Math.Min(0, value), value + error * fade);
            }

            return Series.Of(forecast.Means.Select(Moved), forecast.Ends.Select(Moved));
        }

        var window = Carry(state, Cut(plan.System.Case, first, plan.LastPeriod - first, Corrected), first);
        Unit Kept(Unit unit, int index)
        {
            if (plan.OutOfService.Contains(unit.Name))
                return unit;
            double Notice(int t) => ((first + t - 1) * horizon.PointsPerPeriod - now) * Horizon.PointMinutes;
            var delay = unit.InitiallyOn || unit.StartupHours > 0 ? 0 : window.StartDelayMinutes(unit);
            double Status(int t, double status)
            {
                if (plan.Paths[index].On[first + t])
                    return 1;
                return Notice(t) < delay ? 0 : status;
            }

            return unit.WithStatus(window.Horizon, Status);
        }

        // The window's quota is what is left of today's, and its share of tomorrow's.
        Quota Left(Quota quota, int number)
        {
            var today = Quotas.DayOf(horizon, now);
            var allowed = quota.PerDay * (plan.LastPoint - horizon.Midnight(today)) * Horizon.PointHours / TimeSpan.HoursPerDay;
            var left = Math.Max(0, allowed - state.QuotaUse.On(today, number));
            return quota with { PerDay = left * TimeSpan.HoursPerDay / ((plan.LastPoint - now) * Horizon.PointHours) };
        }

        return window with
        {
            Units = [.. window.Units.Select(Kept)],
            Quotas = [.. window.Quotas.Select(Left)],
        };
    }

    /// <summary>So many periods from the end of period <paramref name="first"/>, with the case's own initial state.</summary>
    public static Case Cut(Case source, int first, int periods) => Cut(source, first, periods, series => series);

    /// <summary>The window with nothing that its batteries must be charged for, since an outage may have left them no way to.</summary>
    internal static Case WithStorageAtRest(Case window)
    {
        static Storage AtRest(Storage store) =>
            store with
            {
                LossPerHour = 0,
                EndMinMwh = 0,
                EndMaxMwh = double.PositiveInfinity,
                MinMwh = store.MinMwh.Select(mwh => Math.Min(mwh, store.InitialMwh)),
                MaxMwh = store.MaxMwh.Select(mwh => Math.Max(mwh, store.InitialMwh)),
            };
        return window with { Storage = [.. window.Storage.Select(AtRest)] };
    }

    /// <summary>The day, and as much of the next as the last day sees beyond itself, or six hours.</summary>
    private static int DayLength(Horizon horizon, int first)
    {
        var midnight = Enumerable
            .Range(1, horizon.Days)
            .Select(horizon.Midnight)
            .First(point => point > first * horizon.PointsPerPeriod);
        var beyond = Math.Max(horizon.Periods - horizon.PeriodOf(horizon.Intervals), horizon.PeriodsIn(LookaheadHours));
        return Math.Min(horizon.Periods, horizon.PeriodOf(midnight) + beyond) - first;
    }

    private static Case Cut(Case source, int first, int periods, Func<Series, Series> forecast, bool points = false)
    {
        var horizon = source.Horizon;
        var kept = Enumerable.Range(first, periods + 1).ToList();
        var date = NodaTime.LocalDate.FromDateTime(horizon.TimeOf(first * horizon.PointsPerPeriod).Date);
        var count = horizon.PointsPerPeriod;
        Series Hourly(Series series)
        {
            var ends = series.Ends.IsEmpty ? null : kept.Select(series.End);
            if (!points || series.Recorded.IsEmpty)
                return Series.Of(kept.Select(series.Mean), ends);
            var recorded = Enumerable.Range(first * count, periods * count + 1).Select(point => series.At(point, count));
            return Series.Of(kept.Select(series.Mean), ends, recorded);
        }

        // A forecast may be below the plant's minimum.
        Renewable Possible(Renewable plant)
        {
            var means = kept.Select((_, t) => Math.Min(plant.MinMw.Mean(t), plant.AvailableMw.Mean(t)));
            return plant with { MinMw = Series.Of(means, plant.MinMw.Ends.IsEmpty ? null : plant.MinMw.Ends) };
        }

        var cut = source.SelectSeries(series => Hourly(forecast(series)));
        return cut with
        {
            Horizon = horizon with { Date = date, Periods = periods, Days = 1 },
            Renewables = [.. cut.Renewables.Select(Possible)],
        };
    }

    /// <summary>Each resource's state, and what is out of service, at the end of period <paramref name="first"/>.</summary>
    private static Case Carry(GridState state, Case window, int first)
    {
        bool IsOut(string name) => state.Plan.OutOfService.Contains(name);
        Resource Carried(Resource forecast, int index) =>
            ResourceModels.For(forecast, index, state.Plan.System).CarriedOver(state, first, window.Horizon);
        return window.SelectResources(Carried) with
        {
            Lines = [.. window.Lines.Select(line => line with { InService = line.InService && !IsOut(line.Name) })],
            Links = [.. window.Links.Select(link => IsOut(link.Name) ? link with { MinMw = 0, MaxMw = 0 } : link)],
        };
    }
}
