using GridOps.Grid;
using GridOps.Market;

namespace GridOps.Operations;

// What an operator does that no disturbance does. An order that has lost its sense by the time it is carried out does nothing.
public sealed partial class DynamicPlant
{
    private void Obey(Disturbance order)
    {
        var amount = order.Amount;
        var index = Plan.System.ResourceNumber(order.Element) ?? -1;
        switch (order.Kind)
        {
            case DisturbanceKind.Deploy:
                _yard = _yard with { IsDeploying = true };
                RecordOrder(order, GridEvent.Deploy);
                break;
            case DisturbanceKind.Automatic:
                _yard = _yard with { IsManual = amount == 0, AgcSwitch = null };
                RecordOrder(order, GridEvent.Automatic, setting: amount);
                break;
            case DisturbanceKind.Agc:
                _yard = _yard with { AgcSwitch = amount != 0, IsDeploying = false };
                RecordOrder(order, GridEvent.Agc, setting: amount);
                break;
            case DisturbanceKind.Schedule:
                ObeySchedule(order, index);
                break;
            case DisturbanceKind.Call:
                ObeyCall(order, index);
                break;
            case DisturbanceKind.Declare:
                _yard = _yard with { DeclaredAlert = (int)amount };
                RecordOrder(order, GridEvent.Declared, setting: amount);
                break;
            case DisturbanceKind.Override or DisturbanceKind.Release:
                ObeyOverride(order, index);
                break;
            case DisturbanceKind.Start:
                ObeyStart(order, index);
                break;
            case DisturbanceKind.Stop:
                ObeyStop(order, index);
                break;
            case DisturbanceKind.Shed:
                ObeyShed(order);
                break;
            case DisturbanceKind.Restore:
                ObeyRestore(order);
                break;
        }
    }

    private void ObeySchedule(Disturbance order, int tie)
    {
        var schedule = new InterchangeOrder(_setpoint.Step, _fleet.Stations[tie].Target, order.Amount);
        Plan = Plan with { InterchangeOrders = Plan.InterchangeOrders.SetItem(tie, schedule) };
        RecordOrder(order, GridEvent.Interchange, setting: order.Amount);
    }

    private void ObeyCall(Disturbance order, int index)
    {
        var resource = ResourceModels.Of(Plan.System).ForEmergencies.Single(each => each.Index == index);
        if (!EmergencyCalls.MayBeCalled(Grid, resource))
            return;
        var call = resource.CallAt(_setpoint.Step);
        Plan = Plan.Call(call);
        var minutes = Horizon.PointMinutes * (call.Point - _setpoint.Step + 1);
        RecordOrder(order, GridEvent.Call, resource.MostMw(Plan.System.Horizon, _setpoint.Step), minutes);
    }

    private void ObeyOverride(Disturbance order, int resource)
    {
        var holds = order.Kind == DisturbanceKind.Override;
        var overrides = holds ? _orders.Overrides.SetItem(resource, order.Amount) : _orders.Overrides.Remove(resource);
        _orders = _orders with { Overrides = overrides };
        _fleet.Overrides = overrides;
        if (holds)
            RecordOrder(order, GridEvent.Override, setting: order.Amount);
        else
            RecordOrder(order, GridEvent.Release);
    }

    private void ObeyStart(Disturbance order, int unit)
    {
        var start = UnitOrders.Start(Plan, unit, _setpoint.Step);
        if (start.Plan is not { } started)
            return;
        if (started.Paths[unit][start.Point].Jumps)
            RecordOrder(order, GridEvent.Call, setting: Horizon.PointMinutes * (start.Point - _setpoint.Step + 1));
        else
            RecordOrder(order, GridEvent.Commit);
        Plan = started;
        _fleet.Change(started, Share);
    }

    private void ObeyStop(Disturbance order, int unit)
    {
        var stop = UnitOrders.Stop(Plan, unit, _setpoint.Step, _fleet.Stations[unit].Control);
        if (stop.Plan is not { } stopped)
            return;
        RecordOrder(order, GridEvent.Decommit);
        Plan = stopped;
        _fleet.Change(stopped, Share);
    }

    private void ObeyShed(Disturbance order)
    {
        var live = BusesOf(Plan.System, order.Element).Where(bus => _feeders.Served(bus) > 0).ToList();
        var part = Math.Min(1, order.Amount / Math.Max(Tolerance.Rounding, live.Sum(_feeders.Served)));
        var shed = 0.0;
        foreach (var bus in live)
            shed += ShedByHand(bus, part * _feeders.Served(bus) / _feeders.Demand[bus]);
        RecordOrder(order, GridEvent.ShedOrder, shed);
        PlaceLoads();
    }

    private void ObeyRestore(Disturbance order)
    {
        var held = BusesOf(Plan.System, order.Element)
            .Where(bus => !_feeders.Dark.Contains(bus) && _orders.HeldOff.ContainsKey(bus))
            .ToList();
        var off = held.Sum(bus => _orders.HeldOff[bus] * _feeders.Demand[bus]);
        var kept = Math.Max(0, 1 - order.Amount / Math.Max(Tolerance.Rounding, off));
        foreach (var bus in held)
        {
            var heldOff = kept > 0 ? _orders.HeldOff.SetItem(bus, kept * _orders.HeldOff[bus]) : _orders.HeldOff.Remove(bus);
            _orders = _orders with { HeldOff = heldOff };
        }

        RecordOrder(order, GridEvent.RestoreOrder, (1 - kept) * off);
    }

    private void RecordOrder(Disturbance order, string kind, double mw = 0, double? setting = null) =>
        _events.Add(new GridEvent(order.Seconds, kind, order.Element, mw) { Cause = order.Cause, Setting = setting });

    internal static IEnumerable<int> BusesOf(PowerSystem system, string place) =>
        place == Conditions.Everywhere ? Enumerable.Range(0, system.Case.Buses.Length) : [system.BusNumber(place)];

    private double ShedByHand(int bus, double share)
    {
        HoldOff([bus], share);
        return _feeders.Cut([bus], share);
    }

    private void HoldOff(IEnumerable<int> buses, double share) =>
        _orders = _orders with
        {
            HeldOff = _orders.HeldOff.SetItems(
                buses
                    .Where(bus => _feeders.Demand[bus] > 0)
                    .Select(bus => KeyValuePair.Create(bus, Math.Min(1, _orders.HeldOff.GetValueOrDefault(bus) + share)))
            ),
        };
}
