using GridOps.Grid;

namespace GridOps.Audit;

/// <summary>How much of a service a state requires, worked out again from the case, the outputs and the reserves.</summary>
internal static class Requirements
{
    public static double Of(State state, ReserveRequirement service)
    {
        var system = state.Actual;
        var load = system.Demand(state.Read).Sum();
        var imports = system.Case.Interties.Sum(tie => state.Output[system.ResourceNumber(tie.Name)!.Value]);
        var largestLoss = 0.0;
        foreach (var (i, unit) in system.Case.Units.Index())
            largestLoss = Math.Max(largestLoss, unit.SingleLossShare * (state.Output[i] + state.Up[i]));

        var byLoad = service.LoadShare * load + service.GenerationShare * (load - imports);
        var byLoss = service.LargestLossShare * largestLoss;
        var ramp = service is { IsFlexibleRamp: true, FollowsNetLoad: true } ? NetLoadChange(state, service.Minutes!.Value) : 0;
        return Math.Max(0, state.Read(service.Mw) + (service.Upward ? ramp : -ramp) + Math.Max(byLoad, byLoss));
    }

    /// <summary>More than any dispatch of the state could have required.</summary>
    public static double Most(State state, ReserveRequirement service)
    {
        var source = state.Actual.Case;
        var exports = source.Interties.Sum(tie => Math.Max(0, tie.ExportMw.Highest));
        var imports = source.Interties.Sum(tie => Math.Max(0, tie.ImportMw.Highest));
        var largest = source.Units.Select(unit => unit.MaxMw.Highest).Append(0).Max();
        var renewables = service.IsFlexibleRamp ? source.Renewables.Sum(plant => plant.AvailableMw.Highest) : 0;
        return Of(state, service)
            + service.GenerationShare * (imports + exports)
            + service.LargestLossShare * largest
            + renewables;
    }

    /// <summary>Whether its awards are part of the reserve that the tables list for a resource.</summary>
    public static bool IsAgainstOutages(Case source, ReserveRequirement service) =>
        !service.IsFlexibleRamp && !(service.Minutes > source.ReserveDeploymentMinutes);

    public static double ReportedShort(State state, ReserveRequirement service) =>
        state.Reported(service.IsFlexibleRamp ? "ramp-shortfall" : "reserve-shortfall", service.Name);

    /// <summary>In real time as it was forecast, and a day ahead as a share of the move to the next period.</summary>
    private static double NetLoadChange(State state, double minutes)
    {
        var system = state.Actual;
        var horizon = system.Horizon;
        double NetLoad(int step)
        {
            double Read(Series series) => state.Foresee(series, step);
            var inService = system.Case.Renewables.Where(plant => state.On[system.ResourceNumber(plant.Name)!.Value]);
            return system.Demand(Read).Sum() - inService.Sum(plant => Read(plant.AvailableMw));
        }

        if (state.IsRealTime)
            return NetLoad(Math.Min(state.Step + (int)minutes / Horizon.PointMinutes, horizon.Points)) - NetLoad(state.Step);
        return (NetLoad(Math.Min(state.Step + 1, horizon.Periods)) - NetLoad(state.Step)) * minutes / horizon.PeriodMinutes;
    }
}
