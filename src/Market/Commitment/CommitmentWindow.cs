using GridOps.Grid;

namespace GridOps.Market;

/// <summary>Cuts the case that one commitment sees out of a run: its stretch of time, as forecast, from the state really reached.</summary>
public static class CommitmentWindow
{
    private const double LookaheadHours = 6;

    // A forecast's present error says less and less about later hours.
    private const double ErrorFadeHours = 3;

    private const double LongAgo = 1e4;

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
        var window = Carry(
            state,
            Cut(plan.System.Case, first, DayLength(plan.System.Horizon, first), series => series.DayAhead ?? series, points),
            first
        );
        Unit Measured(Unit unit, int index)
        {
            if (!unit.InitiallyOn)
                return unit with { InitialMw = 0 };
            var output = Math.Clamp(now.Output[index], unit.MinMw.Mean(0), unit.MaxMw.Mean(0));

            // Unless it was already on its way down, it stays up until it can have reached its minimum.
            var above = output - unit.MinMw.Mean(0);
            var stopping = first < plan.LastPeriod && !plan.Paths[index].On[first + 1];
            var held = above < 1e-6 || stopping ? 0 : Math.Max(1, window.Horizon.PeriodsIn(above / unit.RampDown));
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
            IEnumerable<double> Moved(ImmutableArray<double> values) =>
                values.Select(
                    (value, t) =>
                        Math.Max(
                            Math.Min(0, value),
                            value + error * Math.Exp(-Math.Max(0, t - first) * horizon.PeriodHours / ErrorFadeHours)
                        )
                );
            return Series.Of(Moved(forecast.Means), Moved(forecast.Ends));
        }

        var window = Carry(state, Cut(plan.System.Case, first, plan.LastPeriod - first, Corrected), first);
        Unit Kept(Unit unit, int index)
        {
            if (plan.OutOfService.Contains(unit.Name))
                return unit;
            double Notice(int t) => ((first + t - 1) * horizon.PointsPerPeriod - now) * Horizon.PointMinutes;
            var delay = unit.InitiallyOn || unit.StartupHours > 0 ? 0 : window.StartDelayMinutes(unit);
            return unit.WithStatus(
                window.Horizon,
                (t, status) =>
                    plan.Paths[index].On[first + t] ? 1
                    : Notice(t) < delay ? 0
                    : status
            );
        }

        // The window's quota is what is left of today's, and its share of tomorrow's.
        Quota Left(Quota quota, int number)
        {
            var today = Quotas.DayOf(horizon, now);
            var allowed = quota.PerDay * (plan.LastPoint - horizon.Midnight(today)) * Horizon.PointHours / 24;
            var left = Math.Max(0, allowed - state.QuotaUse.On(today, number));
            return quota with { PerDay = left * 24 / ((plan.LastPoint - now) * Horizon.PointHours) };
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
        Series Hourly(Series series) =>
            Series.Of(
                kept.Select(series.Mean),
                series.Ends.IsEmpty ? null : kept.Select(series.End),
                points && !series.Recorded.IsEmpty
                    ? Enumerable.Range(first * count, periods * count + 1).Select(point => series.At(point, count))
                    : null
            );
        var cut = source.SelectSeries(series => Hourly(forecast(series)));
        return cut with
        {
            Horizon = horizon with { Date = date, Periods = periods, Days = 1 },
            Renewables =
            [
                .. cut.Renewables.Select(plant =>
                    plant with
                    {
                        MinMw = Series.Of(
                            kept.Select((_, t) => Math.Min(plant.MinMw.Mean(t), plant.AvailableMw.Mean(t))),
                            plant.MinMw.Ends.IsEmpty ? null : plant.MinMw.Ends
                        ),
                    }
                ),
            ],
        };
    }

    /// <summary>Hours on and off, trajectories in progress, storage levels and outages, at the end of period <paramref name="first"/>.</summary>
    private static Case Carry(GridState state, Case window, int first)
    {
        var plan = state.Plan;
        var horizon = window.Horizon;
        bool IsOut(string name) => plan.OutOfService.Contains(name);
        Storage Store(Storage store, int number)
        {
            if (IsOut(store.Name))
                store = store with { ChargeMw = 0, DischargeMw = 0, MinChargeMw = 0, MinDischargeMw = 0, LossPerHour = 0 };
            var level = Math.Clamp(state.Recent[^1].Level[number], store.MinMwh.Mean(1), store.MaxMwh.Mean(1));

            // Half of what the rates allow, so that an end target is never what makes a window impossible.
            var gain = horizon.Hours / 2 * store.ChargeMw.Lowest * store.ChargeEfficiency.Lowest;
            var loss = horizon.Hours / 2 * store.DischargeMw.Lowest;
            return store with
            {
                InitialMwh = level,
                EndMinMwh = Math.Min(store.EndMinMwh, level + gain),
                EndMaxMwh = Math.Max(store.EndMaxMwh, level - loss),
            };
        }

        return window with
        {
            Units =
            [
                .. window.Units.Select(
                    (unit, index) =>
                        IsOut(unit.Name)
                            ? unit with
                            {
                                InitialHours = -LongAgo,
                                InitialMw = null,
                                Status = 0,
                                NonSpinMaxMw = 0,
                            }
                            : Carry(plan, unit, index, first, horizon)
                ),
            ],
            Lines = [.. window.Lines.Select(line => line with { InService = line.InService && !IsOut(line.Name) })],
            Links = [.. window.Links.Select(link => IsOut(link.Name) ? link with { MinMw = 0, MaxMw = 0 } : link)],
            Renewables =
            [
                .. window.Renewables.Select(plant => IsOut(plant.Name) ? plant with { AvailableMw = 0, MinMw = 0 } : plant),
            ],
            FlexibleLoads = [.. window.FlexibleLoads.Select(load => IsOut(load.Name) ? load with { DemandMw = 0 } : load)],
            Storage = [.. window.Storage.Select(Store)],
        };
    }

    private static Unit Carry(OperatingPlan plan, Unit unit, int index, int first, Horizon window)
    {
        var path = plan.Paths[index];
        var whole = plan.System.Case.Units[index];
        var logic = path.Logic(whole, plan.System.Horizon);
        unit = unit with
        {
            InitialHours = path.HoursAt(whole, plan.System.Horizon, first),
            InitialMw = null,
            StartUnderway = false,
        };
        if (unit.InitiallyOn)
            return unit;

        var start = Enumerable.Range(1, logic.StartupPeriods).FirstOrDefault(t => logic.Start(first + t).Constant == 1);
        if (start > 0)
            return (unit with { StartUnderway = true }).WithStatus(
                window,
                (t, status) =>
                    t < start ? 0
                    : t == start ? 1
                    : status
            );

        // A must-run unit that has been out is not bound to be up before it can be.
        var soonest = Math.Max(logic.StartupPeriods + 1, logic.MinDown + 1 - window.PeriodsIn(-unit.InitialHours));
        return unit.WithStatus(window, (t, status) => status == 1 && t <= soonest ? Unit.Free : status);
    }
}
