using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>What interties and hydro share: a range, a price curve, and limits on each day's energy.</summary>
internal abstract class OfferedModel(OfferedResource resource, int index) : ResourceModel(resource, index)
{
    public override int BuildOrder => 3;

    public override bool TracksDailyEnergy => resource.HasDailyEnergy;

    public override (double Least, double Most) Limits(Horizon horizon, int point, double outputMw) => RangeAt(horizon, point);

    public override double CostPerHour(int period, double mw)
    {
        var cost = Pieces(period, Math.Min(0, mw), Math.Max(0, mw)).Sum(piece => piece.Mw * piece.Price);
        return Math.Sign(mw) * cost;
    }

    public override (double Least, double Most) DailyEnergy(Horizon horizon, int day, int lastPoint)
    {
        var midnight = horizon.Midnight(day);
        var nextMidnight = horizon.Midnight(day + 1);
        var points = Enumerable.Range(midnight + 1, Math.Min(nextMidnight, lastPoint) - midnight);
        double? Share(Series? daily) =>
            daily is null ? null : points.Sum(point => daily.Mean(horizon.PeriodOf(point))) / (nextMidnight - midnight);
        return (Share(resource.MinDailyMwh) ?? double.NegativeInfinity, Share(resource.MaxDailyMwh) ?? double.PositiveInfinity);
    }

    public override void AddToOptimalPowerFlow(Snapshot snapshot, IReadOnlyList<bool> running) =>
        Offer(snapshot, Range(snapshot.Moment));

    public override void LimitWithinHour(IntraHourSecurity security, Snapshot snapshot, double offset, Band reserve) =>
        RequireRoomForReserve(snapshot, reserve);

    /// <summary>Its daily limits have no multiplier, which leaves the bound valid but weaker.</summary>
    public override double Respond(RelaxedPeriod period, double price)
    {
        var t = period.Number;
        var (least, most) = Range(t, series => series.Mean(t));
        period.Value += CostPerHour(t, least) - price * least;
        return least + Pieces(t, least, most).Sum(piece => period.Choose(piece.Price - price, 0, piece.Mw));
    }

    public override (double Given, double Least, double Most) AtGivenStart(Horizon horizon, double scheduledMw) =>
        (scheduledMw, 0, 0);

    public override double Target(Horizon horizon, int point, double setpointMw)
    {
        // What has just come back has a setpoint of 0, whatever its minimum.
        var (least, most) = RangeAt(horizon, point);
        return Math.Clamp(setpointMw, Math.Min(0, least), Math.Max(0, most));
    }

    /// <summary>Its limits, with each read by <paramref name="read"/>.</summary>
    protected abstract (double Least, double Most) Range(Func<Series, double> read);

    /// <summary>$/MWh of one more MW at an output.</summary>
    protected virtual double MarginalPrice(int period, double mw)
    {
        var block = resource.Blocks.FirstOrDefault(each => mw <= each.UpToMw.Mean(period)) ?? resource.Blocks.LastOrDefault();
        return resource.EnergyCost.Mean(period) + (block?.Price.Mean(period) ?? 0);
    }

    protected (double Least, double Most) Range(Moment moment) => Range(moment.Period, moment.Read);

    protected (double Least, double Most) RangeAt(Horizon horizon, int point) =>
        Range(horizon.PeriodOf(point), series => series.At(point, horizon.PointsPerPeriod));

    /// <summary>Adds its output within a range, as the sum of its curve's pieces.</summary>
    protected void Offer(Snapshot snapshot, (double Least, double Most) range)
    {
        var period = snapshot.Moment.Period;
        snapshot.Enter(Family.Output, Index);
        snapshot.PayForEnergy(CostPerHour(period, range.Least));
        var parts = new List<Linear> { range.Least };
        foreach (var (mw, price) in Pieces(period, range.Least, range.Most))
        {
            parts.Add(snapshot.Model.Continuous(0, mw));
            snapshot.PayForEnergy(price * parts[^1]);
        }

        snapshot.On[Index] = 1;
        snapshot.Output[Index] = Linear.Sum(parts);
    }

    protected void RequireRoomForReserve(Snapshot snapshot, Band reserve)
    {
        var (least, most) = Range(snapshot.Moment);
        snapshot.Model.Require(snapshot.Output[Index] + reserve.Up <= most);
        snapshot.Model.Require(snapshot.Output[Index] - reserve.Down >= least);
    }

    /// <summary>Its range in a period of a commitment. An initial state that need not balance leaves it no choice.</summary>
    protected (double Least, double Most) ScheduledRange(Periods periods, Snapshot snapshot)
    {
        var (least, most) = Range(snapshot.Moment);
        if (snapshot.Moment.Step > 0 || (resource.InitialMw is null && !periods.InitialIsGiven))
            return (least, most);
        var initial = Math.Clamp(resource.InitialMw ?? 0, least, most);
        return (initial, initial);
    }

    /// <summary>Adds the row of each daily limit that ends with the last of the periods.</summary>
    protected void RequireDailyEnergy(Periods periods, Snapshot last)
    {
        if (!resource.HasDailyEnergy || last.Moment.Step == 0 || LimitEndingAt(last) is not { } limit)
            return;
        Linear MeanOutput(int t) =>
            periods.Formulation == Formulation.PW
                ? 0.5 * (periods.Steps[t - 1].Output[Index] + periods.Steps[t].Output[Index])
                : periods.Steps[t].Output[Index];

        var hours = last.Moment.Hours;
        var price = resource.DailyDeviationCost ?? last.Penalties.Shortfall;
        var energy = hours * Linear.Sum(Enumerable.Range(limit.After + 1, limit.Last - limit.After).Select(MeanOutput));
        last.Enter(Family.Limits, Index, Part.DailyEnergy);
        var excess = last.Shortfall(ShortfallKind.DailyEnergy, Name, price);
        var lack = last.Shortfall(ShortfallKind.DailyEnergy, Name, price);
        last.Model.Require((energy - hours * excess + hours * lack).Within(limit.LeastMwh, limit.MostMwh));
    }

    /// <summary>Its element in a later commitment's window, with its output at midnight or else what is left of the day's limits.</summary>
    protected T WithDayCarriedOver<T>(T element, GridState state, int first)
        where T : OfferedResource
    {
        var plan = state.Plan;
        var horizon = plan.System.Horizon;
        if (plan.OutOfService.Contains(Name))
            return element with { InitialMw = null, MinDailyMwh = null, MaxDailyMwh = null };
        if (IsAtMidnight(state))
            return element with { InitialMw = state.Recent[^1].Output[Index] };
        if (!element.HasDailyEnergy)
            return element with { InitialMw = null };

        // The rest of the current period lies before the window, and is taken to go on as now.
        var now = state.Recent[^1];
        var today = Quotas.DayOf(horizon, now.Step);
        var hoursToWindow = (first * horizon.PointsPerPeriod - now.Step) * Horizon.PointHours;
        var used = state.DailyEnergyUse.On(today, Index) + hoursToWindow * now.Output[Index];
        var limits = new List<EnergyLimit>();
        for (var day = today; horizon.Midnight(day) < plan.LastPoint; day++)
        {
            var (least, most) = ResourceModels.Of(plan.System)[Index].DailyEnergy(horizon, day, plan.LastPoint);
            var after = Math.Max(0, horizon.PeriodOf(horizon.Midnight(day)) - first);
            var last = Math.Min(plan.LastPeriod, horizon.PeriodOf(horizon.Midnight(day + 1))) - first;
            var spent = day == today ? used : 0;
            limits.Add(new EnergyLimit(after, last, least - spent, most - spent));
        }

        return element with
        {
            InitialMw = null,
            LimitsLeft = [.. limits],
        };
    }

    protected static bool IsAtMidnight(GridState state)
    {
        var horizon = state.Plan.System.Horizon;
        return Quotas.DayOf(horizon, state.NextPoint) != Quotas.DayOf(horizon, state.NextPoint - 1);
    }

    /// <summary>A limit that is given for whole periods holds throughout each, as a rating does. A recorded one is read as a load is.</summary>
    private (double Least, double Most) Range(int period, Func<Series, double> read)
    {
        var (least, most) = Range(series => series.Ends.IsEmpty && series.Recorded.IsEmpty ? series.Mean(period) : read(series));
        return (Math.Min(least, most), most);
    }

    private EnergyLimit? LimitEndingAt(Snapshot last)
    {
        var t = last.Moment.Period;
        if (resource.LimitsLeft is { } left)
            return left.FirstOrDefault(limit => limit.Last == t);
        var horizon = last.Case.Horizon;
        var end = t * horizon.PointsPerPeriod;
        var day = Quotas.DayOf(horizon, end);
        if (t < horizon.Periods && end < horizon.Midnight(day + 1))
            return null;
        var (least, most) = DailyEnergy(horizon, day, end);
        return new EnergyLimit(horizon.PeriodOf(horizon.Midnight(day)), t, least, most);
    }

    /// <summary>The curve between two outputs as straight pieces. It may bend at 0, where imports begin.</summary>
    private IEnumerable<(double Mw, double Price)> Pieces(int period, double least, double most)
    {
        var bends = resource.Blocks.Select(block => block.UpToMw.Mean(period)).Append(0);
        var from = least;
        foreach (var to in bends.Where(mw => mw > least && mw < most).Order().Append(most))
        {
            if (to - from < Tolerance.Rounding)
                continue;
            yield return (to - from, MarginalPrice(period, (from + to) / 2));
            from = to;
        }
    }
}
