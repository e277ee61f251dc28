using GridOps.Grid;
using GridOps.Optimization;

namespace GridOps.Market;

/// <summary>One period's outputs, flows and prices, and its cost in $/h.</summary>
public sealed record OptimalPowerFlow(OperatingPoint Point, double TotalCost);

/// <summary>The DC optimal power flow: one period alone, with no ramps, reserves or outages.</summary>
public static class EconomicDispatch
{
    // Fine enough for the prices of quadratic costs to be right to a cent or so.
    private const double ChordTolerance = 1e-8;

    /// <summary>
    /// Runs the units that are on at hour 0 or must run, and idle ones in merit order while load is shed. What still cannot be served
    /// shows as shed in the result.
    /// </summary>
    /// <exception cref="DispatchException">Every solver gave up.</exception>
    public static OptimalPowerFlow Solve(PowerSystem system, int period = 1)
    {
        var units = system.Case.Units;
        double Most(int unit) => units[unit].MaxMw.Mean(period);
        var on = units
            .Select(unit => unit.Status.Mean(period) is Unit.Free ? unit.InitiallyOn : unit.Status.Mean(period) is not 0)
            .ToArray();
        var idle = new Queue<int>(
            Enumerable
                .Range(0, units.Length)
                .Where(unit => !on[unit] && units[unit].Status.Mean(period) is Unit.Free && Most(unit) > 0)
                .OrderBy(unit => units[unit].Cost.At(Most(unit), period) / Most(unit))
        );
        var point = Solve(system, period, on);
        while (point.Shed.Sum() is > 1e-6 and var missing && idle.Count > 0)
        {
            for (; missing > 0 && idle.TryDequeue(out var unit); missing -= Most(unit))
                on[unit] = true;
            point = Solve(system, period, on);
        }

        var running = system
            .Case.Units.Select((unit, index) => point.On[index] ? unit.Cost.At(point.Output[index], period) : 0)
            .Sum();
        return new OptimalPowerFlow(point, running + IntervalCosts.OfOtherResources(system, point, period));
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
        foreach (var (index, unit) in system.Case.Units.Index())
        {
            if (!on[index])
                continue;
            snapshot.On[index] = 1;
            snapshot.Output[index] = unit.MinMw.Mean(period) + UnitCosts.AboveMinimum(snapshot, index, tolerance: ChordTolerance);
        }

        foreach (var (number, store) in system.Case.Storage.Index())
            StorageLimits.Idle(snapshot, number, store.InitialMwh);
        Curtailables.Offer(snapshot);
        Balance.Require(snapshot);
        using var solver = new Solver(snapshot.Model);
        StepSecurity[] security = [new(snapshot, outages: false, wholeStarts: false)];
        return (snapshot, security.SolveSecurely(() => solver.Solve(new SolveOptions { Relaxed = true })));
    }
}
