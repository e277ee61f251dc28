using GridOps.Grid;

namespace GridOps.Audit;

/// <summary>Interties and hydro: their limits, their price curves, their daily energy, and the hours that interchange keeps.</summary>
internal static class OfferedChecks
{
    private const string DailyEnergy = "daily-energy";

    /// <summary>In real time an intertie's schedule may be cut toward 0, and a reservoir that is empty gives what it can.</summary>
    public static (double Least, double Most) Range(OfferedResource resource, int index, State state)
    {
        double Limit(Series series) =>
            series.Ends.IsEmpty && series.Recorded.IsEmpty ? series.Mean(state.Period) : state.Read(series);
        if (resource is Intertie tie)
        {
            var imports = Limit(tie.ImportMw);
            var exports = Math.Max(Limit(tie.ExportMw), -imports);
            return state.IsRealTime ? (Math.Min(0, -exports), Math.Max(0, imports)) : (-exports, imports);
        }

        var plant = (Hydro)resource;
        var most = Math.Max(0, Limit(plant.MaxMw));
        var least = Math.Clamp(Limit(plant.MinMw), 0, most);
        return (state.IsRealTime && ReservoirChecks.IsRunningDry(plant, index, state) ? 0 : least, most);
    }

    /// <summary>$/h: the area under the curve from 0 to an output.</summary>
    public static double Cost(OfferedResource resource, double mw, int period, Case source)
    {
        var cost = mw * resource.EnergyCost.Mean(period);
        var from = double.NegativeInfinity;
        foreach (var (n, block) in resource.Blocks.Index())
        {
            var to = n == resource.Blocks.Length - 1 ? double.PositiveInfinity : block.UpToMw.Mean(period);
            cost += block.Price.Mean(period) * (Math.Clamp(mw, from, to) - Math.Clamp(0, from, to));
            from = to;
        }

        if (resource is Intertie tie)
            cost += Math.Max(0, mw) * tie.Co2TonnesPerMwh * source.CarbonPrice.Mean(period);
        return cost;
    }

    public static void CheckSchedule(RunRecord run, Findings findings)
    {
        var horizon = run.System.Horizon;
        var isPiecewise = run.Formulation == "pw";
        foreach (var (i, resource) in Offered(run))
        {
            double Before(State period) => run.Periods[period.Step - 1].Output[i];
            double MeanMw(State period) => isPiecewise ? (Before(period) + period.Output[i]) / 2 : period.Output[i];
            foreach (var day in run.Periods.Skip(1).GroupBy(period => DayOf(horizon, period.Step * horizon.PointsPerPeriod)))
                CheckDay(horizon, resource, day, MeanMw, findings);
            if (resource is not Intertie)
                continue;

            double Change(State period) => period.Output[i] - Before(period);
            foreach (var period in run.Periods.Skip(1).Where(each => (each.Step - 1) * horizon.PeriodMinutes % 60 != 0))
            {
                var expected = isPiecewise ? Change(run.Periods[period.Step - 1]) : 0;
                findings.Within(
                    Check.Ramps,
                    Change(period),
                    expected,
                    expected,
                    period,
                    resource.Name,
                    "its change within the hour"
                );
            }
        }
    }

    public static void CheckRealTime(RunRecord run, Findings findings)
    {
        var horizon = run.System.Horizon;
        foreach (var (i, resource) in Offered(run))
        {
            var days = run.Points.GroupBy(point => DayOf(horizon, point.Step));
            foreach (var day in days.Where(day => day.Last().Step == Math.Min(horizon.Intervals, horizon.Midnight(day.Key + 1))))
                CheckDay(horizon, resource, day, point => point.Output[i], findings);
            if (resource is Intertie tie)
                InterchangeChecks.Check(run, tie, i, findings);
        }
    }

    private static IEnumerable<(int Index, OfferedResource Resource)> Offered(RunRecord run) =>
        run
            .System.Resources.Index()
            .Where(each => each.Item is OfferedResource)
            .Select(each => (each.Index, (OfferedResource)each.Item));

    private static int DayOf(Horizon horizon, int point) => (horizon.TimeOf(point - 1).Date - horizon.TimeOf(0).Date).Days;

    /// <summary>A day's energy is within its limits, or what it misses them by is reported.</summary>
    private static void CheckDay(
        Horizon horizon,
        OfferedResource resource,
        IGrouping<int, State> day,
        Func<State, double> meanMw,
        Findings findings
    )
    {
        var hoursOfDay = (horizon.Midnight(day.Key + 1) - horizon.Midnight(day.Key)) * Horizon.PointHours;
        double Limit(Series daily) => day.Sum(state => daily.Mean(state.Period) * state.Hours / hoursOfDay);
        var energy = day.Sum(state => state.Hours * meanMw(state));
        var lack = resource.MinDailyMwh is { } least ? Math.Max(0, Limit(least) - energy) : 0;
        var excess = resource.MaxDailyMwh is { } most ? Math.Max(0, energy - Limit(most)) : 0;
        var reported = day.Sum(state => state.Hours * state.Reported(DailyEnergy, resource.Name));
        var missed = lack + excess;
        findings.Within(
            Check.Limits,
            reported,
            missed,
            missed,
            day.Last(),
            resource.Name,
            "the daily energy that it missed, in shortfalls.csv,"
        );
    }
}
