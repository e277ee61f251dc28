using GridOps.Market;
using GridOps.Operations;

namespace GridOps.Web;

internal sealed record UnitView(string Status, double Output, double Setpoint, double Min, double Max, double Spare)
{
    /// <summary>$/MWh at its bus, or null while no market sets the outputs.</summary>
    public double? Price { get; init; }

    /// <summary>$ over the drill's finished intervals.</summary>
    public double Revenue { get; init; }

    public double Cost { get; init; }

    public static UnitView Of(IGridNow seen, OperatingPoint now, ResourceModel resource, Account? account)
    {
        var grid = seen.Grid;
        var plan = grid.Plan;
        var index = resource.Index;
        var setpoint = seen.Setpoint;
        var (least, most) = resource.Limits(plan.System.Horizon, now.Step, now.Output[index]);
        var status = StatusOf(grid, seen.Yard, now, resource);
        var planned = plan.InterchangeOrders.GetValueOrDefault(index)?.ToMw ?? setpoint.Output[index];
        var target = status == "tripped" ? 0 : grid.Overrides.GetValueOrDefault(index, planned);
        return new UnitView(
            status,
            Math.Round(now.Output[index], 1),
            Math.Round(target, 1),
            Math.Round(least, 1),
            Math.Round(most, 1),
            Math.Round(ManualDispatch.Spare(plan, now, index), 1)
        )
        {
            Price = setpoint.Price.IsEmpty ? null : Math.Round(setpoint.Price[plan.System.ResourceBus[index]], 2),
            Revenue = Math.Round(account?.Total ?? 0),
            Cost = Math.Round(account?.Cost ?? 0),
        };
    }

    private static string StatusOf(GridState grid, Switchyard yard, OperatingPoint now, ResourceModel resource)
    {
        if (grid.Plan.OutOfService.Contains(resource.Name))
            return "tripped";
        if (grid.Overrides.ContainsKey(resource.Index))
            return "held";
        if (yard.Curtailed.Contains(resource.Name))
            return "curtailed";
        if (resource.LevelNumber is { } number)
            return $"{now.Level[number]:0} MWh";
        if (ResourceModels.Of(grid.Plan.System).ForEmergencies.Contains(resource))
            return Call(grid.Plan, now, resource.Index);
        return resource.Index < grid.Plan.Paths.Length ? Commitment(grid.Plan, now, resource.Index) : "on";
    }

    private static string Commitment(OperatingPlan plan, OperatingPoint now, int unit)
    {
        var path = plan.Paths[unit];
        var isStillStarting = path[now.Step].Jumps && now.Output[unit] == 0;
        if (path[now.Step].Up && !isStillStarting)
            return "on";
        var up = Enumerable.Range(now.Step, Math.Max(0, plan.LastPoint - now.Step)).FirstOrDefault(point => path[point].Up);
        if (up > 0)
            return $"up at {plan.System.Horizon.TimeOf(up):HH:mm}";
        return now.Output[unit] > 0 ? "stopping" : "off";
    }

    private static string Call(OperatingPlan plan, OperatingPoint now, int index)
    {
        if (!plan.EmergencyCalls.TryGetValue(index, out var call) || call.Until < now.Step)
            return "off";
        return call.Point > now.Step ? $"up at {plan.System.Horizon.TimeOf(call.Point):HH:mm}" : "on";
    }
}
