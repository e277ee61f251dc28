using GridOps.Grid;

namespace GridOps.Market;

/// <summary>Says in words where a schedule falls short.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class ShortfallReport
{
    /// <summary>One sentence for each period that falls short, about the worst thing in it.</summary>
    public static IEnumerable<string> Describe(Horizon horizon, Schedule schedule) =>
        from period in schedule.Periods
        let causes = Describe(period)
        where causes is not null
        let hour = (schedule.FirstPeriod + period.Step) * horizon.PeriodHours
        select $"Hour {hour:0.##} {Verdict(schedule, period)}: {causes}.";

    /// <summary>What falls short at one point, or null.</summary>
    public static string? Describe(OperatingPoint point)
    {
        var worst = point.Shortfalls.MaxBy(shortfall => shortfall.Mw);
        var others = point.Shortfalls.Length > 1 ? $" (and {point.Shortfalls.Length - 1} lesser shortfalls)" : "";
        var causes = new[]
        {
            point.Shed.Sum() > 0 ? $"{point.Shed.Sum():0.##} MW of load cannot be served" : null,
            point.Surplus.Sum() > 0 ? $"{point.Surplus.Sum():0.##} MW of generation has nowhere to go" : null,
            worst is null ? null : Describe(worst) + others,
        }
            .OfType<string>()
            .ToList();
        return causes.Count > 0 ? string.Join("; ", causes) : null;
    }

    /// <summary>What would cure each kind of shortfall that some periods have, as sentences.</summary>
    internal static string Advice(IReadOnlyList<OperatingPoint> periods)
    {
        bool Has(ShortfallKind kind) => periods.Any(period => period.Total(kind) > 0);
        var advice = new List<string>();
        if (periods.Any(period => period.Surplus.Sum() > 0))
            advice.Add(
                "More must run than the load, or the lines, can take: raise --peak, or lower the min_mw of must-run units and renewables, or free their status."
            );
        if (periods.Any(period => period.Shed.Sum() > 0))
            advice.Add("To serve all the load, lower --peak, or add capacity; if lines are at their limits, raise --line-scale.");
        if (Has(ShortfallKind.Overload))
            advice.Add("To relieve the lines, raise --line-scale.");
        if (Has(ShortfallKind.ContingencyShed) || Has(ShortfallKind.ContingencyOverload))
            advice.Add("To secure the outages, lower --peak, raise --line-scale, or pass --contingencies none.");
        if (Has(ShortfallKind.ReserveShortfall) || Has(ShortfallKind.RampShortfall))
            advice.Add("To meet the reserve, lower it in reserves.csv, give it a shortfall_cost, or let more units offer it.");
        if (Has(ShortfallKind.Quota))
            advice.Add("To keep the quota, raise its per_day in quotas.csv, or add units that it does not cover.");
        if (Has(ShortfallKind.DailyEnergy))
            advice.Add("To keep the daily energy, widen min_daily_mwh and max_daily_mwh, or give a daily_deviation_cost.");
        return string.Join(' ', advice);
    }

    private static string Verdict(Schedule schedule, OperatingPoint period)
    {
        if (schedule.Status == ScheduleStatus.Insecure)
            return "cannot be secured";
        if (
            period.Shortfalls.Any(shortfall =>
                shortfall.Kind is ShortfallKind.Voltage or ShortfallKind.AcOverload or ShortfallKind.AcDiverged
            )
        )
            return "fails the AC check";
        return "falls short, at the case's own penalty";
    }

    private static string Describe(Shortfall shortfall) =>
        shortfall.Kind switch
        {
            ShortfallKind.ContingencyShed => $"losing {shortfall.Element} leaves {shortfall.Mw:0.##} MW unserved",
            ShortfallKind.Overload => $"{shortfall.Element} is {shortfall.Mw:0.##} MW over its limit",
            ShortfallKind.ContingencyOverload => $"an outage puts {shortfall.Element} {shortfall.Mw:0.##} MW over its limit",
            ShortfallKind.Quota => $"the quota {shortfall.Element} is exceeded",
            ShortfallKind.DailyEnergy => $"{shortfall.Element} misses its daily energy",
            ShortfallKind.InterchangeCut => $"{shortfall.Element} is {shortfall.Mw:0.##} MW off its schedule",
            ShortfallKind.Voltage => $"the voltage at bus {shortfall.Element} is {shortfall.Mw:0.####} pu outside its limits",
            ShortfallKind.AcOverload => $"{shortfall.Element} is {shortfall.Mw:0.##} MVA over its limit",
            ShortfallKind.AcDiverged => "the power flow does not converge",
            ShortfallKind.RampShortfall => $"the flexible ramp {shortfall.Element} is {shortfall.Mw:0.##} MW short",
            _ => $"reserve {shortfall.Element} is {shortfall.Mw:0.##} MW short",
        };
}
