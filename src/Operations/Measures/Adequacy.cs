using GridOps.Grid;

namespace GridOps.Operations;

/// <summary>
/// The classical measure of reliability: the thermal capacity in service against the load, with no network and no commitment.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Adequacy
{
    private const double SecondsPerMinute = 60;

    // A smaller shortage is no loss of load.
    private const double LeastMw = 1e-4;

    /// <summary>The hours and the MWh by which capacity falls short, judged in the middle of each period.</summary>
    public static (double Hours, double Mwh) Shortfall(PowerSystem system, IEnumerable<Disturbance> outages)
    {
        var horizon = system.Horizon;
        var waiting = new Queue<Disturbance>(outages);
        var outOfService = new HashSet<string>();
        var hours = 0.0;
        var mwh = 0.0;
        for (var t = 1; t <= horizon.PeriodOf(horizon.Intervals); t++)
        {
            var middle = (t - 0.5) * SecondsPerMinute * horizon.PeriodMinutes;
            while (waiting.TryPeek(out var next) && next.Seconds <= middle)
            {
                waiting.Dequeue();
                if (next.Kind == DisturbanceKind.Trip)
                    outOfService.Add(next.Element);
                else if (next.Kind == DisturbanceKind.Return)
                    outOfService.Remove(next.Element);
            }

            var missing = system.Demand(load => load.Mean(t)).Sum();
            foreach (var unit in system.Case.Units)
                missing -= unit.Status.Mean(t) == 0 || outOfService.Contains(unit.Name) ? 0 : unit.MaxMw.Mean(t);
            if (missing > LeastMw)
            {
                hours += horizon.PeriodHours;
                mwh += missing * horizon.PeriodHours;
            }
        }

        return (hours, mwh);
    }
}
