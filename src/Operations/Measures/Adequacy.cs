using GridOps.Grid;

namespace GridOps.Operations;

/// <summary>The classical measure of reliability: the thermal capacity in service against the load, with no network and no commitment.</summary>
public static class Adequacy
{
    /// <summary>The hours and the MWh by which capacity falls short, judged in the middle of each period.</summary>
    public static (double Hours, double Mwh) Shortfall(PowerSystem system, IEnumerable<Disturbance> outages)
    {
        var horizon = system.Horizon;
        var waiting = new Queue<Disturbance>(outages);
        var outOfService = new HashSet<string>();
        var sum = (Hours: 0.0, Mwh: 0.0);
        for (var t = 1; t <= horizon.PeriodOf(horizon.Intervals); t++)
        {
            while (waiting.TryPeek(out var next) && next.Seconds <= (t - 0.5) * 60 * horizon.PeriodMinutes)
            {
                if (waiting.Dequeue().Kind == DisturbanceKind.Trip)
                    outOfService.Add(next.Element);
                else if (next.Kind == DisturbanceKind.Return)
                    outOfService.Remove(next.Element);
            }

            var missing = system.Demand(load => load.Mean(t)).Sum();
            foreach (var unit in system.Case.Units)
                missing -= unit.Status.Mean(t) == 0 || outOfService.Contains(unit.Name) ? 0 : unit.MaxMw.Mean(t);
            if (missing > 1e-4)
                sum = (sum.Hours + horizon.PeriodHours, sum.Mwh + missing * horizon.PeriodHours);
        }

        return sum;
    }
}
