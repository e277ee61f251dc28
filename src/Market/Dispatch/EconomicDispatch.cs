using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>One period's outputs, flows and prices, and its cost in $/h.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed record OptimalPowerFlow(OperatingPoint Point, double TotalCost);

/// <summary>The DC optimal power flow: one period alone, with no ramps, reserves or outages.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class EconomicDispatch
{
    /// <summary>
    /// Runs the units that are on at hour 0 or must run, and idle ones in merit order while load is shed. What still cannot be served
    /// shows as shed in the result.
    /// </summary>
    /// <exception cref="DispatchException">Every solver gave up.</exception>
    public static OptimalPowerFlow Solve(PowerSystem system, int period = 1)
    {
        var units = system.Case.Units;
        double Most(int unit) => units[unit].MaxMw.Mean(period);
        bool IsFree(int unit) => units[unit].Status.Mean(period) is Unit.Free;
        var on = units.Select((unit, index) => IsFree(index) ? unit.InitiallyOn : unit.Status.Mean(period) is not 0).ToArray();
        var meritOrder = Enumerable
            .Range(0, units.Length)
            .Where(unit => !on[unit] && IsFree(unit) && Most(unit) > 0)
            .OrderBy(unit => system.Case.CostOf(units[unit]).At(Most(unit), period) / Most(unit));
        var idle = new Queue<int>(meritOrder);
        var point = Solve(system, period, on);
        while (point.Shed.Sum() > Tolerance.Solver && idle.Count > 0)
        {
            var missing = point.Shed.Sum();
            while (missing > 0 && idle.TryDequeue(out var unit))
            {
                on[unit] = true;
                missing -= Most(unit);
            }

            point = Solve(system, period, on);
        }

        var running = ResourceModels.Of(system).All.Where(resource => point.On[resource.Index]);
        return new OptimalPowerFlow(point, running.Sum(resource => resource.CostPerHour(period, point.Output[resource.Index])));
    }

    private static OperatingPoint Solve(PowerSystem system, int period, bool[] on)
    {
        var (snapshot, result) = Solve(system, period, on, Penalties.Secure(system.Case));
        if (result.Solution is null)
            (snapshot, result) = Solve(system, period, on, Penalties.LeastInsecure(system.Case));
        return snapshot.Read(result.Solution ?? throw RealTime.GaveUp(snapshot, result.Status));
    }

    private static (Snapshot, SolveResult) Solve(PowerSystem system, int period, bool[] on, Penalties penalties)
    {
        var snapshot = new Snapshot(
            new Model(),
            system,
            system.Network,
            Moment.OfPeriod(system.Horizon, period, Formulation.EN),
            penalties
        );
        foreach (var resource in snapshot.Resources.InBuildOrder)
            resource.AddToOptimalPowerFlow(snapshot, on);
        Links.Offer(snapshot);
        Balance.Require(snapshot);
        using var solver = new Solver(snapshot.Model);
        StepSecurity[] security = [new(snapshot, outages: false, wholeStarts: false)];
        return (
            snapshot,
            security.SolveSecurely(() => solver.Solve(new SolveOptions { Relaxed = true }), others: snapshot.Tangents)
        );
    }
}
